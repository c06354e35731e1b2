"""The project's data: the table, what would spoil a fit, and the plots."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QFrame, QMenu, QPlainTextEdit, QPushButton, QWidget

from vaxgui.core.data.checks import Correction, DataWarning
from vaxgui.document.document import Document
from vaxgui.exhibits.data import data_summary, data_table
from vaxgui.files.reading.record import import_of
from vaxgui.widgets.common.controls import (
    ElidedLabel,
    button,
    card,
    column,
    holder,
    label,
    row,
    tool_button,
)
from vaxgui.widgets.common.folding_group import FoldingGroup
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.data.editor import Editor
from vaxgui.widgets.data.edits import warnings_for
from vaxgui.widgets.data.marking import MarkingDialog
from vaxgui.widgets.data.plots import DataPlots
from vaxgui.widgets.export.actions import export_table


class LoadedView(QWidget):
    def __init__(
        self,
        document: Document,
        messages: MessageBar,
        actions: Mapping[str, Callable[[], object]],
        go_on: Callable[[], object],
    ) -> None:
        super().__init__()
        self._document = document
        self.warnings: list[DataWarning] = []
        self._frames: list[QFrame] = []
        self.editor, self.plots = Editor(document, messages), DataPlots("Observed")
        self.summary, self._warning_rows = ElidedLabel(role="muted"), column(gap=4)
        self._warning_box = holder(self._warning_rows)
        self.story = QPlainTextEdit(readOnly=True)
        self.story.setAccessibleName("How the files were read")
        self.story.setMaximumHeight(150)
        self._source = FoldingGroup("How it was read")
        self._source.rare.addWidget(self.story)
        self.next_button = button("Go to Answers", go_on, primary=True)

        years = QMenu(self)
        years.addAction("Before the first", partial(self._add_year, -1))
        years.addAction("After the last", partial(self._add_year, 1))
        self.add_year = QPushButton("Add year")
        self.add_year.setMenu(years)
        self.mark_button = button("Mark a disruption…", self._mark)
        export = tool_button("export", "Export the data as CSV", self._export)
        hint = label("Type over a value. Untick it to leave it out of the fit.", "muted", wrap=True)
        heading = row((label("Yearly data", "heading"), 1), export)
        side = card(
            column(
                heading,
                (self.editor, 1),
                hint,
                row((self.mark_button, 1), self.add_year),
                self._source,
                gap=5,
            )
        )
        side.setFixedWidth(max(54 * self.fontMetrics().horizontalAdvance("n"), 390))
        buttons = [button(text, action) for text, action in actions.items()]
        top = row(*buttons, (self.summary, 1), self.next_button)
        plots = (self.plots.coverage, 1), (self.plots.incidence, 1)
        self.setLayout(row(side, (column(top, self._warning_box, *plots, gap=6), 1), gap=6))
        for series, view in (
            ("coverage", self.plots.coverage),
            ("incidence", self.plots.incidence),
        ):
            view.canvas.clicked.connect(lambda x, _, name=series: self.editor.go_to(name, round(x)))

    def refresh(self) -> None:
        project = self._document.project
        assert project.data
        self._show_warnings(warnings_for(project))
        self.editor.values.show(project.data, self.warnings)
        self.plots.show(project.data, self.warnings)
        self.summary.setText(data_summary(project.data))
        record = import_of(project)
        lines = [f"{file.name}: {' '.join(file.found)}" for file in record.files]
        self.story.setPlainText("\n\n".join([*lines, *record.notes]))
        self._source.setVisible(bool(lines))

    def _show_warnings(self, warnings: list[DataWarning]) -> None:
        self.warnings = warnings
        while self._frames:
            frame = self._frames.pop()
            frame.hide()
            frame.deleteLater()
        for warning in warnings:
            remedies = [button(r.label, partial(self._apply, r)) for r in warning.remedies]
            layout = row((label(warning.message, wrap=True), 1), *remedies)
            layout.setContentsMargins(10, 4, 4, 4)
            frame = QFrame()
            frame.setProperty("level", "warning")
            frame.setLayout(layout)
            self._warning_rows.addWidget(frame)
            self._frames.append(frame)
        self._warning_box.setVisible(bool(warnings))

    def _apply(self, remedy: Correction) -> None:
        project = self._document.project
        assert project.data
        self._document.edit(remedy.label.lower(), replace(project, data=remedy.apply(project.data)))

    def _add_year(self, step: int) -> None:
        year = self.editor.values.years[0 if step < 0 else -1] + step
        self.editor.enter("", [("coverage", year)])
        self.editor.go_to("coverage", year)

    def _mark(self) -> None:
        assert self._document.project.data
        years = [year for _, year in self.editor.selected_cells()]
        dialog = MarkingDialog(self, self._document.project.data, years)
        if dialog.exec():
            self._document.edit(
                "disruption", replace(self._document.project, data=dialog.marked_data())
            )
        dialog.deleteLater()

    def _export(self) -> None:
        if data := self._document.project.data:
            export_table(self, data_table(data))
