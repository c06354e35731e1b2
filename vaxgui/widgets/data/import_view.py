"""The preview of an import: choices on the left; the cells and the plots on the right."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabBar, QWidget

from vaxgui.core.data.checks import describe_part_years
from vaxgui.core.project import Project
from vaxgui.exhibits.data import data_summary
from vaxgui.files.reading.cells.sheet import Sheet
from vaxgui.files.reading.choices import Unclear, quoted
from vaxgui.files.reading.meaning.subject import LabelNeeded
from vaxgui.files.reading.preview import Draft, Preview, picking
from vaxgui.files.reading.record import ImportRecord
from vaxgui.widgets.common import controls
from vaxgui.widgets.common.controls import button, card, column, holder, label, row
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.data.destination import Destination
from vaxgui.widgets.data.file_panel import FilePanel
from vaxgui.widgets.data.plots import DataPlots
from vaxgui.widgets.data.sheet_view import SheetView

_MOST_NOTES = 5
_MOST_BUTTONS = 3
_MOST_SHEETS = 60
# The questions that have one likely answer, or no list of their own.
_ACTIONS = {"missing": "Make it a gap", "kind": "Read as {}"}


class ImportView(QWidget):
    # The drafts that the user wants to see next.
    wanted = Signal(object)

    def __init__(
        self, add: Callable[[], object], discard: Callable[[], object], accept: Callable[[], object]
    ) -> None:
        super().__init__()
        self.preview = Preview()
        self.panels: list[FilePanel] = []
        self._sheets: list[Sheet] = []
        self.messages, self.plots = MessageBar(), DataPlots("Previewed")
        self.sheet_tabs = QTabBar(expanding=False)
        self.sheet_tabs.setAccessibleName("Files and sheets")
        self.cells, self.summary = SheetView(), label(role="muted", wrap=True)
        self.destination = Destination()
        self.import_button = button("Import", accept, primary=True)
        self.discard_button = button("Discard", discard)
        self._files = column(None, gap=14)
        self._files.setContentsMargins(0, 0, 4, 0)

        self._buttons = button("Add file…", add), self.discard_button, self.import_button
        buttons = row(*self._buttons[:-1], (self.import_button, 1))
        side = card(
            column((controls.scrolling(self._files), 1), self.summary, self.destination, buttons)
        )
        side.setFixedWidth(max(54 * self.fontMetrics().horizontalAdvance("n"), 390))
        self._plot_row = holder(row((self.plots.coverage, 1), (self.plots.incidence, 1), gap=6))
        cells = card(column(self.sheet_tabs, self.cells, gap=2))
        self.setLayout(
            row(side, (column(self.messages, (cells, 5), (self._plot_row, 4), gap=6), 1), gap=6)
        )
        self.sheet_tabs.currentChanged.connect(self._show_cells)

    @property
    def drafts(self) -> list[Draft]:
        return [file.draft for file in self.preview.files]

    def show_preview(self, preview: Preview, project: Project) -> None:
        self.preview = preview
        imported, places = preview.imported, preview.places
        self._show_panels()
        self._show_sheets()
        self.destination.show_for(project, preview)
        data = imported.data if imported else None
        self.plots.show(data)
        self._plot_row.setVisible(data is not None)
        self.summary.setText(data_summary(data).replace(" · ", "\n") if data else "")
        self.summary.setVisible(data is not None)
        self.import_button.setText(f"Import all {len(places.places):,}" if places else "Import")
        self.import_button.setEnabled(bool(imported or places))
        self.messages.clear()
        self._show_problem()
        self._show_notes()

    def _show_notes(self) -> None:
        """Where the file may be read another way, a button does what the option would."""
        imported, places = self.preview.imported, self.preview.places
        record = imported.record if imported else ImportRecord()
        notes = [
            *describe_part_years(record.part_years),
            *record.notes,
            *(places.notes if places else ()),
        ]
        logs = imported.logs if imported else places.logs if places else ()
        others = [(at, other) for at, log in enumerate(logs) for other in dict.fromkeys(log.others)]
        for number, (at, other) in enumerate(others[:_MOST_BUTTONS]):
            notes = [note for note in notes if not note.endswith(str(other))]
            action = other.action, partial(self._answer, at, other.option, other.value)
            self.messages.post(f"other-{number}", other.note, "warning", action)
        if len(notes) > _MOST_NOTES:
            notes[_MOST_NOTES - 1 :] = [" ".join(notes[_MOST_NOTES - 1 :])]
        self.messages.post("notes", "\n".join(notes), "warning")

    def _answer(self, at: int, option: str, text: str) -> None:
        self._replace(at, self.drafts[at].answering(option, text))

    def _show_panels(self) -> None:
        files, imported = self.preview.files, self.preview.imported
        while len(self.panels) > len(files):
            panel = self.panels.pop()
            panel.hide()
            panel.deleteLater()
        for at in range(len(self.panels), len(files)):
            panel = FilePanel()
            panel.edited.connect(partial(self._replace, at))
            panel.removed.connect(partial(self._replace, at, None))
            panel.picked.connect(partial(self._pick, at))
            self.panels.append(panel)
            self._files.insertWidget(at, panel)
            panel.show()
        for at, (panel, file) in enumerate(zip(self.panels, files, strict=True)):
            found = imported.record.files[at].found if imported else ()
            panel.show_file(file, imported.logs[at].guesses if imported else {}, found)
        # Walking the layouts instead would leave Python holding items that Qt later deletes.
        fields = [field for panel in self.panels for field in panel.fields()]
        for first, second in pairwise(
            [self.sheet_tabs, self.cells, *fields, *self.destination.boxes, *self._buttons]
        ):
            QWidget.setTabOrder(first, second)

    def _replace(self, at: int, draft: Draft | None) -> None:
        drafts = self.drafts
        drafts[at : at + 1] = [draft] if draft else []
        self.wanted.emit(drafts)

    def _pick(self, at: int, name: str, term: str | None) -> None:
        self.wanted.emit(picking(self.preview.files, at, name, term))

    def _show_sheets(self) -> None:
        imported = self.preview.imported
        read = {series.task.table for series in imported.series} if imported else set()
        named = []
        for file in self.preview.files:
            tables = sorted(file.tables, key=lambda table: table not in read)
            sheets = [table.sheet for table in tables] or (
                file.source.sheets if file.source else ()
            )
            for sheet in sheets[:_MOST_SHEETS]:
                named.append((sheet, ": ".join(filter(None, [file.draft.name, sheet.name]))))
        if [sheet for sheet, _ in named] != self._sheets:
            self._sheets = []
            while self.sheet_tabs.count():
                self.sheet_tabs.removeTab(0)
            for _, name in named:
                self.sheet_tabs.addTab(name.replace("&", "&&"))
            self._sheets = [sheet for sheet, _ in named]
        self._show_cells()

    def _show_cells(self) -> None:
        sheet = self._sheets[self.sheet_tabs.currentIndex()] if self._sheets else None
        tables = [t for file in self.preview.files for t in file.tables if t.sheet is sheet]
        read = self.preview.imported.series if self.preview.imported else ()
        series = [one for one in read if one.task.table in tables]
        self.cells.show_sheet(sheet, tables[0] if tables else None, series)

    def _show_problem(self) -> None:
        problem = self.preview.problem
        if places := self.preview.places:
            count = len(places.places)
            text = f"There are {count:,} places. Import them all to see where coverage is slipping"
            self.messages.post("problem", f"{text}, or pick one on the left.", "info")
            self.import_button.setFocus()
        elif isinstance(problem, LabelNeeded):
            self.messages.post("problem", self._ask_for_label(problem), "info")
        elif isinstance(problem, Unclear):
            named = [at for at, one in enumerate(self.drafts) if problem.cause.startswith(one.name)]
            action = None
            if named and problem.option in _ACTIONS:
                answer = partial(self._answer, named[0], problem.option, problem.example)
                action = _ACTIONS[problem.option].format(problem.example), answer
            self.messages.post("problem", problem.cause, "warning", action)
            for at in named:
                self.panels[at].point_at(problem.option)
        else:
            self.messages.post("problem", str(problem or ""))
        if problem is None and not any(panel.format.more.isChecked() for panel in self.panels):
            self.import_button.setFocus()

    def _ask_for_label(self, problem: LabelNeeded) -> str:
        name = problem.labels.name
        for panel, file in zip(self.panels, self.preview.files, strict=True):
            for table in file.tables:
                if problem.labels in table.labels and name in panel.pickers:
                    panel.pickers[name].setFocus()
                    if table.sheet in self._sheets:
                        self.sheet_tabs.setCurrentIndex(self._sheets.index(table.sheet))
                    return f"{file.draft.name} holds several series. Choose one {quoted(name)}."
        return f"{problem.cause} They are in the Coverage and Incidence lists."
