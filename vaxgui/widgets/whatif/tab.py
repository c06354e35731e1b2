"""Pinned scenarios beside the current one."""

from dataclasses import replace
from functools import lru_cache, partial

from PySide6.QtWidgets import QLineEdit

from vaxgui.core.models.parameters import POPULATION
from vaxgui.core.project import Project
from vaxgui.core.runs.outcome import outcome_of
from vaxgui.core.runs.simulation import simulate_without_waiting
from vaxgui.core.scenarios.edits import without_scare
from vaxgui.core.scenarios.pins import Pins
from vaxgui.document.document import Document
from vaxgui.document.jobs import Job
from vaxgui.exhibits import whatif
from vaxgui.widgets.common.controls import button, label, row, tip
from vaxgui.widgets.common.number_field import NumberField
from vaxgui.widgets.common.tab import Tab
from vaxgui.widgets.common.table_view import TableView
from vaxgui.widgets.plotting.view import PlotView, share_time_axis

# A usual run is then drawn in the same frame as the edit.
_PATIENCE = 0.015
_LONGEST_NAME = 80
_ROWS_SHOWN = 5


class WhatIfTab(Tab):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._asked: Project | None = None
        self._follow = lru_cache(64)(partial(outcome_of, run_with=simulate_without_waiting))
        self.new_name = _name_field("Name for the current scenario")
        self.pin = button("Pin current scenario", self._pin, primary=True)
        self.no_scare = button("Add “no scare”", self._pin_calm)
        self.population = NumberField(POPULATION.label, digits=9, width=100)
        self.population.setToolTip(tip(POPULATION.help))
        self.name = _name_field("Choose a pin to rename it")
        self.restore, self.remove = button("Restore", self._restore), button("Remove", self._remove)
        self.restore.setToolTip(tip("Make the chosen pin the current scenario"))
        self.table = TableView("What-ifs")
        for tool in (self.name, self.restore, self.remove):
            self.table.tools.addWidget(tool)
        height = self.table.view.verticalHeader().defaultSectionSize() * (_ROWS_SHOWN + 1)
        self.table.view.setFixedHeight(height + 8)
        self.coverage, self.cases = PlotView("Coverage"), PlotView("Cases")
        share_time_axis((self.coverage, self.cases))

        pinning = self.new_name, self.pin, self.no_scare
        self.body.setSpacing(6)
        self.body.addLayout(row(*pinning, None, label(POPULATION.label), self.population))
        self.body.addWidget(self.table)
        self.body.addWidget(self.coverage, 1)
        self.body.addWidget(self.cases, 1)

        self.job = Job(self, poll_ms=5)
        self.job.finished.connect(self._receive)
        self.new_name.returnPressed.connect(self._pin)
        self.name.editingFinished.connect(self._rename)
        self.table.row_chosen.connect(self._show_chosen)
        self.population.edited.connect(self._set_population)
        self.population.rejected.connect(self.messages.refuse)

    def refresh(self) -> None:
        project = self.document.project
        self.population.set_value(project.population)
        if not self.job.running:
            self._asked = project
            self.job.start(lambda _: whatif.what_ifs(project, self._follow), patience=_PATIENCE)
        self._show_chosen()

    def forget(self) -> None:
        super().forget()
        self.table.choose_row(None)
        for view in (self.coverage, self.cases):
            view.canvas.forget_zoom()

    def _receive(self, rows: tuple[whatif.PinOutcome, ...]) -> None:
        population, hold = self.document.project.population, self.document.dragging
        self.table.set_table(whatif.what_if_table(rows, population))
        self.coverage.set_plot(whatif.coverage_plot(rows), hold=hold)
        cases = whatif.cases_plot(rows, population)
        self.cases.set_plot(cases, hold=hold)
        self.cases.setVisible(bool(cases.layers))
        self._show_chosen()
        if self._asked is not self.document.project:
            self.refresh()

    def _pins(self) -> Pins:
        return self.document.project.find(Pins) or Pins()

    def _chosen(self) -> int | None:
        """The chosen pin. The table may lag behind the pins, so it is found by name."""
        index, names = self.table.chosen_row(), [pin.name for pin in self._pins().entries]
        name = self.table.table.rows[index][0] if index else None
        return names.index(name) if isinstance(name, str) and name in names else None

    def _show_chosen(self) -> None:
        index = self._chosen()
        for tool in (self.name, self.restore, self.remove):
            tool.setEnabled(index is not None)
        if index is None or not self.name.isModified():
            self.name.setText("" if index is None else self._pins().entries[index].name)

    def _pin(self) -> None:
        pins = self._pins()
        name = self.new_name.text().strip() or f"Scenario {len(pins.entries) + 1}"
        self.new_name.clear()
        self.document.record("pin", pins.adding(name, self.document.scenario))

    def _pin_calm(self) -> None:
        pins, calm = self._pins(), without_scare(self.document.scenario)
        known = [pin.name for pin in pins.entries if pin.scenario == calm]
        self.messages.post(
            "calm", f"That is already pinned, as “{known[0]}”." if known else "", "info"
        )
        if not known:
            self.document.record("pin", pins.adding("No scare", calm))

    def _rename(self) -> None:
        typed, index = self.name.isModified(), self._chosen()
        self.name.setModified(False)
        if typed and index is not None:
            with self.messages.catching():
                self.document.record("pin's name", self._pins().renaming(index, self.name.text()))
        self._show_chosen()

    def _restore(self) -> None:
        if (index := self._chosen()) is not None:
            self.document.edit_scenario("restored pin", self._pins().entries[index].scenario)

    def _remove(self) -> None:
        if (index := self._chosen()) is not None:
            self.table.choose_row(None)
            self.document.record("removal of a pin", self._pins().removing(index))

    def _set_population(self, people: float) -> None:
        with self.messages.catching():
            project = replace(self.document.project, population=POPULATION.checked(people))
            self.document.edit("population", project)


def _name_field(purpose: str) -> QLineEdit:
    field = QLineEdit(placeholderText=purpose, maxLength=_LONGEST_NAME)
    field.setAccessibleName(purpose)
    field.setFixedWidth(field.fontMetrics().horizontalAdvance(purpose) + 30)
    return field
