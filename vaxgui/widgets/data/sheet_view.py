"""A file's cells as they are, with the header and the chosen values marked."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QHeaderView, QTableView

from vaxgui.exhibits import palette
from vaxgui.files.reading.cells.sheet import Sheet, column_letters
from vaxgui.files.reading.layout.table import SheetTable
from vaxgui.files.reading.yearly.series import Series
from vaxgui.widgets.common.controls import tip
from vaxgui.widgets.common.theme import colour, surface

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_NO_PARENT = QModelIndex()
_MEASURED_COLUMNS = 100
_MEASURED_ROWS = 100
_WIDEST = 190


class _SheetModel(QAbstractTableModel):
    sheet: Sheet | None = None
    table: SheetTable | None = None
    series: Sequence[Series] = ()

    def rowCount(self, parent: _Index = _NO_PARENT) -> int:
        return self.sheet.codes.shape[0] if self.sheet else 0

    def columnCount(self, parent: _Index = _NO_PARENT) -> int:
        return self.sheet.codes.shape[1] if self.sheet else 0

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        assert self.sheet
        row, column = index.row(), index.column()
        text = str(self.sheet.text(row, column)[:500])
        in_header = self.table is not None and row in self.table.header.rows
        if role == _Role.DisplayRole:
            return text
        if role == _Role.ToolTipRole:
            return tip(text)
        if role == _Role.ForegroundRole and self.table and not in_header:
            return None if _holds(self.table.rows, row) else surface("disabled")
        if role == _Role.BackgroundRole:
            for series in self.series:
                if column in series.measure.columns and _holds(
                    series.task.table.rows[series.rows], row
                ):
                    return colour(
                        palette.COVERAGE if series.kind != "incidence" else palette.CASES, 0.2
                    )
            return surface("hover") if in_header else None
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if role != _Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return self.sheet.row_name(section) if self.sheet else None
        # The names stay in sight when the chosen rows lie far below the header.
        named = self.table.header.rows if self.table and self.sheet is self.table.sheet else ()
        name = str(self.sheet.text(named[-1], section)[:60]) if self.sheet and named else ""
        return f"{column_letters(section)}\n{' '.join(name.split())}"


def _holds(rows: np.ndarray, row: int) -> bool:
    at = np.searchsorted(rows, row)
    return bool(at < rows.size and rows[at] == row)


class SheetView(QTableView):
    def __init__(self) -> None:
        super().__init__(wordWrap=False, cornerButtonEnabled=False)
        self.setTabKeyNavigation(False)
        self.setAccessibleName("The file's cells")
        self._cells = _SheetModel(self)
        self.setModel(self._cells)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setDefaultSectionSize(64)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(0)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)

    def show_sheet(
        self, sheet: Sheet | None, table: SheetTable | None, series: Sequence[Series]
    ) -> None:
        cells = self._cells
        if sheet is not cells.sheet:
            cells.beginResetModel()
            cells.sheet = sheet
            cells.endResetModel()
        if table is not cells.table or table is None:
            cells.table = table
            cells.headerDataChanged.emit(
                Qt.Orientation.Horizontal, 0, max(cells.columnCount() - 1, 0)
            )
            self._fit_columns(table.header.rows.start if table else 0)
        cells.series = series
        self.viewport().update()
        self.executeDelayedItemsLayout()
        first = int(series[0].task.table.rows[series[0].rows[0]]) if series else 0
        fits = first < self.viewport().height() // self.verticalHeader().defaultSectionSize()
        self.verticalScrollBar().setValue(0 if fits else first - 2)

    def _fit_columns(self, top: int) -> None:
        if sheet := self._cells.sheet:
            step = sheet.codes.shape[0] // _MEASURED_ROWS + 1
            rows = np.concatenate([sheet.codes[top : top + 3], sheet.codes[top::step]])
            for column, codes in enumerate(rows[:, :_MEASURED_COLUMNS].T):
                texts = (text[:60] for text in sheet.distinct(codes))
                width = max(map(self.fontMetrics().horizontalAdvance, texts), default=0)
                self.setColumnWidth(column, min(max(width + 26, 48), _WIDEST))
