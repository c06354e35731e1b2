"""The yearly table, in which values are typed over and left out of the fit."""

import math
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QLocale, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from vaxgui.core.data.checks import DataWarning
from vaxgui.core.data.observations import SERIES, Observations
from vaxgui.core.errors import InputError
from vaxgui.document.document import Document
from vaxgui.widgets.common.controls import tip
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.common.number_field import parse_number
from vaxgui.widgets.common.theme import surface
from vaxgui.widgets.data.edits import Cell, marked, toggled, with_typed

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_NO_PARENT = QModelIndex()
_TITLES = ("Coverage, %", "Incidence", "Disruption")
_MARK = "disruption"
_COLUMNS = (*SERIES, _MARK)
_SHOWN_AS = {"coverage": 100, "incidence": 1}


class _Values(QAbstractTableModel):
    """A row for every year from the first to the last, so that a gap can be filled."""

    def __init__(self, editor: "Editor") -> None:
        super().__init__(editor)
        self._editor = editor
        self.years = range(0)
        self.values: dict[Cell, float] = {}
        self.excluded: frozenset[Cell] = frozenset()
        self.doubts: dict[Cell, str] = {}
        self.marks: dict[int, str] = {}

    def show(self, data: Observations, warnings: list[DataWarning]) -> None:
        self.values = {
            (name, year): value
            for name in SERIES
            for year, value in zip(data.years.tolist(), getattr(data, name).tolist(), strict=True)
            if not math.isnan(value)
        }
        self.excluded, self.marks = data.excluded, dict(data.disruptions)
        self.doubts = {cell: warning.message for warning in warnings for cell in warning.cells}
        if (years := range(data.years[0], data.years[-1] + 1)) != self.years:
            self.beginResetModel()
            self.years = years
            self.endResetModel()
        self.dataChanged.emit(self.index(0, 0), self.index(len(years) - 1, len(_COLUMNS) - 1))

    def cell(self, index: _Index) -> Cell:
        return _COLUMNS[index.column()], self.years[index.row()]

    def rowCount(self, parent: _Index = _NO_PARENT) -> int:
        return len(self.years)

    def columnCount(self, parent: _Index = _NO_PARENT) -> int:
        return len(_COLUMNS)

    def flags(self, index: _Index) -> Qt.ItemFlag:
        flags = super().flags(index) | Qt.ItemFlag.ItemIsEditable
        filled = index.isValid() and self.cell(index) in self.values
        return flags | Qt.ItemFlag.ItemIsUserCheckable if filled else flags

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        across = orientation == Qt.Orientation.Horizontal
        if role == _Role.DisplayRole:
            return _TITLES[section] if across else str(self.years.start + section)
        return None

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        cell = self.cell(index)
        if cell[0] == _MARK:
            reason = self.marks.get(cell[1], "")
            hint = tip(reason or "Type a known cause, such as a stock-out. Delete removes it.")
            texts: dict[int, str] = {
                _Role.DisplayRole: reason,
                _Role.EditRole: reason,
                _Role.ToolTipRole: hint,
            }
            return texts.get(role)
        if cell not in self.values:
            return None
        shown, left_out = self.values[cell] * _SHOWN_AS[cell[0]], cell in self.excluded
        by_role: dict[int, Any] = {
            _Role.DisplayRole: f"{shown:.9g}",
            _Role.EditRole: f"{shown:.14g}",
            _Role.CheckStateRole: Qt.CheckState.Unchecked if left_out else Qt.CheckState.Checked,
            _Role.ForegroundRole: surface("disabled") if left_out else None,
            _Role.BackgroundRole: surface("warning") if cell in self.doubts else None,
            _Role.ToolTipRole: tip(self.doubts.get(cell, "Untick to leave it out of the fit.")),
        }
        return by_role.get(role)

    def setData(self, index: _Index, value: Any, role: int = _Role.EditRole) -> bool:
        if role == _Role.CheckStateRole:
            self._editor.toggle([self.cell(index)])
        elif value != (self.data(index, _Role.EditRole) or ""):
            self._editor.enter(str(value or ""), [self.cell(index)])
        return True


class Editor(QTableView):
    def __init__(self, document: Document, messages: MessageBar) -> None:
        super().__init__(showGrid=False, cornerButtonEnabled=False)
        self.setTabKeyNavigation(False)
        self.setAccessibleName("Yearly data")
        self._document, self._messages = document, messages
        self.values = _Values(self)
        self.setModel(self.values)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.verticalHeader().setMinimumSectionSize(0)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)

    def selected_cells(self) -> list[Cell]:
        return [self.values.cell(index) for index in self.selectedIndexes()]

    def go_to(self, series: str, year: int) -> None:
        if year in self.values.years:
            at = self.values.years.index(year), int(series == SERIES[1])
            self.setCurrentIndex(self.values.index(*at))
            self.setFocus()

    def enter(self, text: str, cells: list[Cell]) -> None:
        """Empty text makes gaps, and takes marks away."""
        with self._messages.catching():
            typed = {cell: _parsed(text, cell) for cell in cells if cell[0] != _MARK}
            edited = with_typed(self._document.project, typed)
            if edited.data and not (text and typed):
                years = [year for name, year in cells if name == _MARK]
                edited = replace(edited, data=marked(edited.data, years, text))
            if edited.data != self._document.project.data:
                self._document.edit("data edit", edited)

    def toggle(self, cells: list[Cell]) -> None:
        project = self._document.project
        if project.data and (filled := [cell for cell in cells if cell in self.values.values]):
            data = toggled(project.data, filled)
            self._document.edit("choice of values", replace(project, data=data))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            cells = self.selected_cells()
            self.enter("", [c for c in cells if c in self.values.values or c[0] == _MARK])
        elif event.key() == Qt.Key.Key_Space:
            self.toggle(self.selected_cells())
        else:
            super().keyPressEvent(event)


def _parsed(text: str, cell: Cell) -> float:
    series, year = cell
    if not text.strip():
        return math.nan
    bare = text.strip().removesuffix("%") if series == "coverage" else text
    value = parse_number(bare, comma_is_decimal=QLocale().decimalPoint() == ",")
    if value < 0:
        raise InputError(f"The {series} of {year} cannot be “{text}”; it must be 0 or more.")
    return float(f"{value / _SHOWN_AS[series]:.15g}")
