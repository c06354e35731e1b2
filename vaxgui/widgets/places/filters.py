"""Narrows the table to a status, or to the names that hold some text."""

from collections import Counter
from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QLineEdit, QToolButton, QWidget

from vaxgui.core.common.wording import searchable
from vaxgui.core.places.rows import STATUSES, PlaceRow
from vaxgui.widgets.common.controls import row

_ALL, _TOTALS = "all", "totals"


class Filters(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.search = QLineEdit(placeholderText="Find a place", clearButtonEnabled=True)
        self.search.setAccessibleName("Find a place")
        self.search.setFixedWidth(24 * self.fontMetrics().horizontalAdvance("n"))
        self.chips = {group: QToolButton() for group in (_ALL, *STATUSES, _TOTALS)}
        self._groups = QButtonGroup(self)
        for group, chip in self.chips.items():
            chip.setCheckable(True)
            chip.setAccessibleName(f"Show: {group}")
            self._groups.addButton(chip)
        self.setLayout(row(self.search, *self.chips.values(), None, gap=4))
        self.reset()
        self.search.textChanged.connect(self.changed)
        self._groups.buttonClicked.connect(self.changed)

    def reset(self) -> None:
        self.chips[_ALL].setChecked(True)
        self.search.clear()

    def narrowed(self, rows: Sequence[PlaceRow]) -> list[PlaceRow]:
        """Each button counts the rows that it would show."""
        wanted = searchable(self.search.text().strip())
        found = [row for row in rows if wanted in searchable(row.name)] if wanted else rows
        counts = Counter(map(_group, found)) | Counter({_ALL: len(found)})
        present = {_ALL, *map(_group, rows)}
        for group, chip in self.chips.items():
            chip.setText(f" {group.capitalize()} {counts[group]:,} ")
            chip.setVisible(group in present or chip.isChecked())
        shown = next(group for group, chip in self.chips.items() if chip.isChecked())
        return [row for row in found if shown in (_ALL, _group(row))]


def _group(place: PlaceRow) -> str:
    return _TOTALS if place.is_total else place.status
