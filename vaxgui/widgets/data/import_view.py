"""The preview of an import: choices on the left; the cells and the plots on the right."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QTabBar, QWidget

from vaxgui.core.data.checks import describe_part_years
from vaxgui.core.data.observations import Observations
from vaxgui.exhibits.data import data_summary
from vaxgui.files.reading.cells.sheet import Sheet
from vaxgui.files.reading.choices import Unclear, quoted
from vaxgui.files.reading.meaning.subject import LabelNeeded
from vaxgui.files.reading.preview import Draft, Preview, picking
from vaxgui.widgets.common import controls
from vaxgui.widgets.common.controls import button, card, column, holder, label, row
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.data.edits import series_in
from vaxgui.widgets.data.file_panel import FilePanel
from vaxgui.widgets.data.plots import DataPlots
from vaxgui.widgets.data.sheet_view import SheetView

_MOST_NOTES = 5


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
        self.keep = QCheckBox()
        self.import_button = button("Import", accept, primary=True)
        self.discard_button = button("Discard", discard)
        self._files = column(None, gap=14)
        self._files.setContentsMargins(0, 0, 4, 0)

        self._buttons = button("Add file…", add), self.discard_button, self.import_button
        buttons = row(*self._buttons[:-1], (self.import_button, 1))
        side = card(column((controls.scrolling(self._files), 1), self.summary, self.keep, buttons))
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

    def show_preview(self, preview: Preview, loaded: Observations | None) -> None:
        self.preview = preview
        imported = preview.imported
        self._show_panels()
        self._show_sheets()
        self._offer_to_keep(loaded)
        data, record = (imported.data, imported.record) if imported else (None, None)
        parts = record.part_years if record else ()
        self.plots.show(data)
        self._plot_row.setVisible(data is not None)
        self.summary.setText(data_summary(data).replace(" · ", "\n") if data else "")
        self.import_button.setEnabled(imported is not None)
        notes = [*describe_part_years(parts), *record.notes] if record else []
        if len(notes) > _MOST_NOTES:
            notes[_MOST_NOTES - 1 :] = [" ".join(notes[_MOST_NOTES - 1 :])]
        self.messages.post("notes", "\n".join(notes), "warning")
        self._show_problem()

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
            [self.sheet_tabs, self.cells, *fields, self.keep, *self._buttons]
        ):
            QWidget.setTabOrder(first, second)

    def _replace(self, at: int, draft: Draft | None) -> None:
        drafts = self.drafts
        drafts[at : at + 1] = [draft] if draft else []
        self.wanted.emit(drafts)

    def _pick(self, at: int, name: str, term: str | None) -> None:
        self.wanted.emit(picking(self.preview.files, at, name, term))

    def _show_sheets(self) -> None:
        named = [
            (sheet, f"{file.draft.name}: {sheet.name}" if sheet.name else file.draft.name)
            for file in self.preview.files
            if file.source
            for sheet in file.source.sheets
            if not file.tables or any(table.sheet is sheet for table in file.tables)
        ]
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

    def _offer_to_keep(self, loaded: Observations | None) -> None:
        new = series_in(self.preview.imported.data) if self.preview.imported else set()
        lacking = series_in(loaded) - new if new else set()
        text = f"Keep the {min(lacking)} that is loaded" if lacking else ""
        if text != self.keep.text():
            self.keep.setText(text)
            # Data that fill a gap are a second half; data that replace a series are a new start.
            self.keep.setChecked(bool(lacking) and not new & series_in(loaded))
        self.keep.setVisible(bool(lacking))

    def _show_problem(self) -> None:
        problem = self.preview.problem
        if isinstance(problem, LabelNeeded):
            self.messages.post("problem", self._ask_for_label(problem), "info")
        elif isinstance(problem, Unclear):
            self.messages.post("problem", problem.cause, "warning")
            for panel in self._named_in(problem.cause):
                panel.point_at(problem.option)
        else:
            self.messages.post("problem", str(problem or ""))
        if problem is None and not any(panel.format.more.isChecked() for panel in self.panels):
            self.import_button.setFocus()

    def _named_in(self, message: str) -> Sequence[FilePanel]:
        return [panel for panel in self.panels if message.startswith(panel.draft.name)]

    def _ask_for_label(self, problem: LabelNeeded) -> str:
        name = problem.labels.name
        for panel, file in zip(self.panels, self.preview.files, strict=True):
            for table in file.tables:
                if problem.labels in table.labels and name in panel.pickers:
                    panel.pickers[name].setFocus()
                    self.sheet_tabs.setCurrentIndex(self._sheets.index(table.sheet))
                    return f"{file.draft.name} holds several series. Choose one {quoted(name)}."
        return f"{problem.cause} They are in the Coverage and Incidence lists."
