"""The table of pinned scenarios beside the current one, and what can be done to a pin."""

from collections.abc import Sequence

from PySide6.QtWidgets import QLineEdit

from vaxgui.core.population import known_population
from vaxgui.core.scenarios.edits import without_scare
from vaxgui.core.scenarios.pins import Pins
from vaxgui.document.document import Document
from vaxgui.exhibits.source import fit_on_sliders
from vaxgui.exhibits.whatif import PinOutcome, what_if_table
from vaxgui.widgets.common.controls import button, tip
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.common.table_view import TableView

_LONGEST_NAME = 80
_MOST_ROWS_SHOWN = 4
_RENAME = "Choose a pin to rename it"


class WhatIfTable(TableView):
    def __init__(self, document: Document, messages: MessageBar) -> None:
        super().__init__("What-ifs")
        self._document, self._messages = document, messages
        self.no_scare = button("Add “no scare”", self._pin_calm)
        self.name = QLineEdit(placeholderText=_RENAME, maxLength=_LONGEST_NAME)
        self.name.setAccessibleName(_RENAME)
        self.name.setFixedWidth(self.fontMetrics().horizontalAdvance(_RENAME) + 30)
        self.restore, self.remove = button("Restore", self._restore), button("Remove", self._remove)
        self.restore.setToolTip(tip("Put the chosen pin on the sliders"))
        for tool in (self.no_scare, self.name, self.restore, self.remove):
            self.tools.addWidget(tool)
        self.name.editingFinished.connect(self._rename)
        self.row_chosen.connect(self._show_chosen)

    def show_rows(self, rows: Sequence[PinOutcome]) -> None:
        self.set_table(what_if_table(rows, known_population(self._document.project)))
        line = self.view.verticalHeader().defaultSectionSize()
        self.view.setFixedHeight(line * (min(len(rows), _MOST_ROWS_SHOWN) + 1) + 4)
        self._show_chosen()

    def pins(self) -> Pins:
        return self._document.project.find(Pins) or Pins()

    def pin(self) -> None:
        pins, project = self.pins(), self._document.project
        name = "Pinned fit" if fit_on_sliders(project) else f"Scenario {len(pins.entries) + 1}"
        self._document.record("pin", pins.adding(name, project.scenario))

    def _chosen(self) -> int | None:
        """The chosen pin. The table may lag behind the pins, so it is found by name."""
        index, names = self.chosen_row(), [pin.name for pin in self.pins().entries]
        name = self.table.rows[index][0] if index else None
        return names.index(name) if isinstance(name, str) and name in names else None

    def _show_chosen(self) -> None:
        index = self._chosen()
        for tool in (self.name, self.restore, self.remove):
            tool.setEnabled(index is not None)
        if index is None or not self.name.isModified():
            self.name.setText("" if index is None else self.pins().entries[index].name)

    def _pin_calm(self) -> None:
        with self._messages.catching():
            pins, calm = self.pins(), without_scare(self._document.scenario)
            known = [pin.name for pin in pins.entries if pin.scenario == calm]
            self._messages.post(
                "calm", f"That is already pinned, as “{known[0]}”." if known else "", "info"
            )
            if not known:
                self._document.record("pin", pins.adding("No scare", calm))

    def _rename(self) -> None:
        typed, index = self.name.isModified(), self._chosen()
        self.name.setModified(False)
        if typed and index is not None:
            with self._messages.catching():
                self._document.record("pin's name", self.pins().renaming(index, self.name.text()))
        self._show_chosen()

    def _restore(self) -> None:
        if (index := self._chosen()) is not None:
            self._document.edit_scenario("restored pin", self.pins().entries[index].scenario)

    def _remove(self) -> None:
        if (index := self._chosen()) is not None:
            self.choose_row(None)
            self._document.record("removal of a pin", self.pins().removing(index))
