"""The main window: the tabs, the parameter panel beside them, and files that arrive."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSettings, QSize
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QFrame, QMainWindow

from vaxgui.core.project import Project
from vaxgui.document.document import Document
from vaxgui.document.jobs import Job
from vaxgui.files.examples import EXAMPLES, Example, load_example
from vaxgui.widgets.common.controls import button, column, holder, row, tool_button
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.common.theme import icon
from vaxgui.widgets.parameters.panel import ParameterPanel
from vaxgui.widgets.project.files import SUFFIX, ProjectFiles
from vaxgui.widgets.shell.help import Help, HelpWindow
from vaxgui.widgets.shell.menus import Menus
from vaxgui.widgets.shell.source_label import SourceLabel
from vaxgui.widgets.shell.tabs import TabEntry, Tabs

TABS = {
    "Data": TabEntry("data", "DataTab"),
    "Places": TabEntry("places", "PlacesTab"),
    "Answers": TabEntry("answers", "AnswersTab"),
    "Explore": TabEntry("explore", "ExploreTab"),
    "Fit": TabEntry("fit", "FitTab"),
    "Compare": TabEntry("compare", "CompareTab", under="Fit"),
    "Uncertainty": TabEntry("uncertainty", "UncertaintyTab", under="Fit"),
    "Forecast": TabEntry("forecast", "ForecastTab"),
    "Regimes": TabEntry("regimes", "RegimesTab", under="Long run"),
    "Tipping points": TabEntry("tipping", "TippingTab", under="Long run"),
}
_USUAL_SIZE = QSize(1366, 768)
# Room for the title bar and borders, whose size is not known before the window is shown.
_FRAME = QSize(8, 40)


class MainWindow(QMainWindow):
    def __init__(self, project: Project | None = None) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.setWindowIcon(icon("vaxgui"))
        self.document = Document(project or load_example(EXAMPLES[0].key), self)
        self.messages = MessageBar()
        self.messages.setObjectName("window-messages")
        self.messages.setContentsMargins(8, 6, 8, 0)
        self.files = ProjectFiles(self, self.document, self.messages)
        self.panel, self.tabs = ParameterPanel(self.document), Tabs(self.document, TABS)
        self.tab_bar, self.source = self.tabs.bar, SourceLabel()
        self.help = Help(self, self.document)
        self.load_button = button("Load your data", self.choose_data)
        self.menus = Menus(self, self.document, self.files, self.tabs, self.help)
        self._lay_out()

        self.tabs.changed.connect(self._follow_tab)
        self.tabs.wants_project.connect(self.files.replace_with)
        self.menus.wants_data.connect(self.choose_data)
        self.menus.wants_example.connect(self.open_example)
        self.panel.wants_model_help.connect(self.help.show_model)
        self.document.loaded.connect(self.messages.clear)
        self.show_tab("Explore")
        if not self.restoreGeometry(QSettings().value("geometry", b"")):  # type: ignore[arg-type]
            self.resize(_USUAL_SIZE.boundedTo(self.screen().availableSize() - _FRAME))

    def _lay_out(self) -> None:
        line = row(self.tab_bar, None, self.source, self.load_button, gap=10)
        arrows = row(gap=2)
        for action in (self.menus.undo, self.menus.redo):
            arrow = tool_button("undo", action.iconText())
            arrow.setDefaultAction(action)
            arrows.addWidget(arrow)
        line.addLayout(arrows)
        header = QFrame()
        header.setObjectName("header")
        header.setLayout(line)
        header.setContentsMargins(4, 0, 8, 0)
        page = column(self.messages, self.tabs.page_bar, (self.tabs.stack, 1), gap=0)
        self.setCentralWidget(holder(column(header, (row(self.panel, (page, 1), gap=0), 1), gap=0)))

    def tab(self, title: str) -> Any:
        return self.tabs.page(title)

    def show_tab(self, title: str) -> Any:
        return self.tabs.show(title)

    def _follow_tab(self) -> None:
        self.panel.setVisible(self.tabs.current.shows_parameters)
        self.source.show_source(self.tabs.current.source)

    def choose_data(self) -> None:
        self.show_tab("Data").choose_files()

    def open_paths(self, paths: Sequence[Path]) -> None:
        """A project, data files, or both."""
        projects = [path for path in paths if path.suffix.lower() == SUFFIX]
        if projects:
            self.files.open(projects[0])
        if tables := [path for path in paths if path not in projects]:
            self.show_tab("Data").open_files(tables)

    def open_example(self, example: Example) -> None:
        project = load_example(example.key)
        if self.files.replace_with(project):
            self.show_tab(example.tab)
            self.messages.post("example", project.description, "info")

    def help_window(self) -> HelpWindow:
        return self.help.window()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        urls = event.mimeData().urls()
        self.open_paths([Path(url.toLocalFile()) for url in urls if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_close():
            event.ignore()
            return
        QSettings().setValue("geometry", self.saveGeometry())
        for job in self.findChildren(Job):
            job.drop()
        self.help.close()
        super().closeEvent(event)
