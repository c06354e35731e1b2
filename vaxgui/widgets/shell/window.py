"""The main window: the tabs, the parameter panel beside them, and files that arrive."""

import importlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSettings, QSize
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QFrame, QMainWindow, QSizePolicy, QStackedWidget, QTabBar

from vaxgui.core.project import Project
from vaxgui.core.scenarios.edits import model_of
from vaxgui.document.document import Document
from vaxgui.document.jobs import Job
from vaxgui.files.examples import EXAMPLES, Example, load_example
from vaxgui.widgets.common.controls import column, holder, row, tool_button
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.common.tab import Tab
from vaxgui.widgets.common.theme import icon
from vaxgui.widgets.parameters.panel import ParameterPanel
from vaxgui.widgets.project.files import SUFFIX, ProjectFiles
from vaxgui.widgets.shell.help import HelpWindow
from vaxgui.widgets.shell.menus import Menus

# A tab is imported and made when it is first shown, which keeps the start quick.
TABS = {
    "Explore": ("explore", "ExploreTab"),
    "Data": ("data", "DataTab"),
    "Fit": ("fit", "FitTab"),
    "Compare": ("compare", "CompareTab"),
    "Uncertainty": ("uncertainty", "UncertaintyTab"),
    "Forecast": ("forecast", "ForecastTab"),
    "What-ifs": ("whatif", "WhatIfTab"),
    "Regimes": ("regimes", "RegimesTab"),
    "Tipping points": ("tipping", "TippingTab"),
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
        self._tabs: dict[str, Tab] = {}
        self._help: HelpWindow | None = None
        self.messages = MessageBar()
        self.messages.setObjectName("window-messages")
        self.messages.setContentsMargins(8, 6, 8, 0)
        self.files = ProjectFiles(self, self.document, self.messages)
        self.panel, self._pages = ParameterPanel(self.document), QStackedWidget()
        self.tab_bar = QTabBar(expanding=False)
        self.tab_bar.setAccessibleName("Tabs")
        for title in TABS:
            self.tab_bar.addTab(title)
        self.menus = Menus(self)

        header = QFrame()
        header.setObjectName("header")
        header.setLayout(row((self.tab_bar, 1), gap=2))
        for action in (self.menus.undo, self.menus.redo):
            arrow = tool_button("undo", action.iconText())
            arrow.setDefaultAction(action)
            header.layout().addWidget(arrow)  # type: ignore[union-attr]
        header.setContentsMargins(4, 0, 8, 0)
        work = row(self.panel, (column(self.messages, (self._pages, 1), gap=0), 1), gap=0)
        self.setCentralWidget(holder(column(header, (work, 1), gap=0)))

        self.tab_bar.currentChanged.connect(self._show_current)
        self.panel.wants_model_help.connect(self.show_model_help)
        self.document.loaded.connect(self.messages.clear)
        self._show_current()
        if not self.restoreGeometry(QSettings().value("geometry", b"")):  # type: ignore[arg-type]
            self.resize(_USUAL_SIZE.boundedTo(self.screen().availableSize() - _FRAME))

    def tab(self, title: str) -> Any:
        if title not in self._tabs:
            package, name = TABS[title]
            module = importlib.import_module(f"vaxgui.widgets.{package}.tab")
            tab = self._tabs[title] = getattr(module, name)(self.document)
            tab.wants_tab.connect(self.show_tab)
            self._pages.addWidget(tab)
        return self._tabs[title]

    def show_tab(self, title: str) -> Any:
        self.tab_bar.setCurrentIndex(list(TABS).index(title))
        return self.tab(title)

    def _show_current(self) -> None:
        tab = self.tab(list(TABS)[self.tab_bar.currentIndex()])
        self.panel.setVisible(tab.shows_parameters)
        self._pages.setCurrentWidget(tab)
        # A stack would otherwise be as wide as its widest page, also beside the panel.
        for other in self._tabs.values():
            policy = QSizePolicy.Policy.Preferred if other is tab else QSizePolicy.Policy.Ignored
            other.setSizePolicy(policy, policy)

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
        self._help = self._help or HelpWindow(self)
        self._help.show()
        self._help.raise_()
        return self._help

    def show_model_help(self) -> None:
        self.help_window().show_model(model_of(self.document.scenario))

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
        if self._help:
            self._help.close()
        super().closeEvent(event)
