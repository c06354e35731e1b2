"""The table of places, which sorts by any column."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    QRectF,
    Qt,
    Signal,
)
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from vaxgui.core.data.observations import Observations
from vaxgui.core.data.places import PlaceSet
from vaxgui.core.places.rows import PlaceRow
from vaxgui.exhibits.places_plots import SHOWN_YEARS
from vaxgui.widgets.common.controls import tip
from vaxgui.widgets.common.theme import surface
from vaxgui.widgets.places.columns import CURVE, PLACE, STATUS, PlacesColumn
from vaxgui.widgets.places.painting import paint_curve, paint_doubt, paint_figure, paint_status

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_NO_PARENT = QModelIndex()
_PADDING, _TICK = 7, 19
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class _PlaceCells(QAbstractTableModel):
    tick_toggled = Signal(str)

    rows: Sequence[PlaceRow] = ()
    columns: Sequence[PlacesColumn] = ()
    ticked: Sequence[str] = ()

    def rowCount(self, parent: _Index = _NO_PARENT) -> int:
        return len(self.rows)

    def columnCount(self, parent: _Index = _NO_PARENT) -> int:
        return len(self.columns)

    def texts(self, index: _Index) -> tuple[str, str]:
        row, column = self.rows[index.row()], self.columns[index.column()]
        return ("", "") if column.value(row) is None else column.text(row)

    def flags(self, index: _Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsUserCheckable if self._has_tick(index) else flags

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.AccessibleTextRole:
            return " ".join(self.texts(index)).strip()
        if role == _Role.ToolTipRole:
            row = self.rows[index.row()]
            return tip(f"{row.name}\n{row.note}".strip()) if index.column() <= STATUS else None
        if role == _Role.CheckStateRole and self._has_tick(index):
            ticked = self.rows[index.row()].name in self.ticked
            return Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked
        return None

    def setData(self, index: _Index, value: Any, role: int = _Role.EditRole) -> bool:
        self.tick_toggled.emit(self.rows[index.row()].name)
        return True

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        return {_Role.DisplayRole: column.title, _Role.ToolTipRole: tip(column.help)}.get(role)  # type: ignore[call-overload]

    def _has_tick(self, index: _Index) -> bool:
        return index.column() == PLACE and self.rows[index.row()].last_year is not None


class _CellPainter(QStyledItemDelegate):
    def __init__(self, cells: _PlaceCells) -> None:
        super().__init__(cells)
        self._cells = cells
        self.tables: dict[str, Observations] = {}
        self.span = (0, 0)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        row, section = self._cells.rows[index.row()], index.column()
        if section == PLACE:
            # For the tick. The style would ask each of the other cells for all its roles.
            option.state &= ~QStyle.StateFlag.State_HasFocus
            super().paint(painter, option, index)
        elif option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, surface("info"))
        box = QRectF(option.rect).adjusted(_PADDING + _TICK * (section == PLACE), 3, -_PADDING, -3)
        painter.save()
        painter.setClipRect(option.rect)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if section == PLACE and row.in_doubt:
            box = paint_doubt(painter, box)
        if section == STATUS:
            paint_status(painter, box, row.status)
        elif section != CURVE:
            paint_figure(painter, box, *self._cells.texts(index))
        elif data := self.tables.get(row.name):
            paint_curve(painter, box, row, data, self.span)
        painter.restore()


class PlacesTable(QTableView):
    """It keeps its chosen place and its scroll position as rows come and go."""

    # The user chose another row, or another order.
    choice_changed = Signal()
    order_changed = Signal()
    # Each with the place's name.
    opened = Signal(str)
    tick_toggled = Signal(str)

    def __init__(self) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setTabKeyNavigation(False)
        self.setAccessibleName("Places")
        self._cells = _PlaceCells(self)
        self._painter = _CellPainter(self._cells)
        self._given: Sequence[PlaceRow] = ()
        self._sorted_by, self._descending, self._arranging = CURVE, False, False
        self.setModel(self._cells)
        self.setItemDelegate(self._painter)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 13)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setDefaultAlignment(_LEFT)
        header.sectionClicked.connect(self._sort)
        self._cells.tick_toggled.connect(self.tick_toggled)
        self.selectionModel().selectionChanged.connect(self._report_choice)

    @property
    def rows(self) -> Sequence[PlaceRow]:
        """In the order shown."""
        return self._cells.rows

    @property
    def chosen(self) -> PlaceRow | None:
        selected = self.selectionModel().selectedRows()
        return self.rows[selected[0].row()] if selected else None

    def set_places(self, places: PlaceSet) -> None:
        tables = self._painter.tables = {p.name: p.data for p in places.places if p.data}
        last = max((int(data.years[-1]) for data in tables.values()), default=0)
        first = min((int(data.years[0]) for data in tables.values()), default=0)
        self._painter.span = (max(first, last + 1 - SHOWN_YEARS), last)
        self._sorted_by, self._descending = CURVE, False
        self.clearSelection()
        self.scrollToTop()

    def set_rows(self, rows: Sequence[PlaceRow], columns: Sequence[PlacesColumn]) -> None:
        """`rows` go by concern."""
        self._given = rows
        self._arrange(columns)

    def set_ticked(self, names: Sequence[str]) -> None:
        self._cells.ticked = names
        self.viewport().update()

    def choose(self, name: str) -> None:
        if (at := self._position(name)) is not None:
            self.selectRow(at)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        chosen = self.chosen
        if chosen and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.opened.emit(chosen.name)
        elif chosen and chosen.last_year and event.key() == Qt.Key.Key_Space:
            self.tick_toggled.emit(chosen.name)
        else:
            super().keyPressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Two quick clicks on a tick are no wish to leave the tab."""
        at = event.position().toPoint()
        if (row := self.rowAt(at.y())) >= 0 and at.x() > _PADDING + _TICK:
            self.opened.emit(self.rows[row].name)
        else:
            super().mouseDoubleClickEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """The search field does this."""

    def _sort(self, section: int) -> None:
        again = section == self._sorted_by != CURVE
        highest_first = self._cells.columns[section].highest_first
        self._sorted_by, self._descending = (
            section,
            not self._descending if again else highest_first,
        )
        self._arrange(self._cells.columns)
        self.scrollToTop()
        self.order_changed.emit()

    def _arrange(self, columns: Sequence[PlacesColumn]) -> None:
        """Rows without a value come last either way, and totals after them."""
        value = columns[self._sorted_by].value
        valued = [row for row in self._given if value(row) is not None]
        valued.sort(key=value, reverse=self._descending)
        rows = [*valued, *(row for row in self._given if value(row) is None)]
        rows.sort(key=lambda row: row.is_total)
        if rows != self.rows or not self._cells.columns:
            self._reset(rows, columns)
        self._cells.columns = columns
        self._fit_columns()
        self.viewport().update()
        self.horizontalHeader().viewport().update()
        header, order = self.horizontalHeader(), Qt.SortOrder
        header.setSortIndicatorShown(self._sorted_by != CURVE)
        shown = order.DescendingOrder if self._descending else order.AscendingOrder
        header.setSortIndicator(self._sorted_by, shown)

    def _reset(self, rows: Sequence[PlaceRow], columns: Sequence[PlacesColumn]) -> None:
        chosen, scrolled = self.chosen, self.verticalScrollBar().value()
        self._arranging = True
        self._cells.beginResetModel()
        self._cells.rows, self._cells.columns = rows, columns
        self._cells.endResetModel()
        if chosen and (at := self._position(chosen.name)) is not None:
            flags = QItemSelectionModel.SelectionFlag
            self.selectionModel().setCurrentIndex(
                self._cells.index(at, PLACE), flags.Select | flags.Rows
            )
        self.verticalScrollBar().setValue(scrolled)
        self._arranging = False

    def _fit_columns(self) -> None:
        """The names have the room that is left."""
        measure = self.fontMetrics().horizontalAdvance
        widths = [
            max(measure(column.sample), measure(column.title) + 12) + 2 * _PADDING
            for column in self._cells.columns
        ]
        for section, width in enumerate(widths):
            spare = max(self.viewport().width() - sum(widths), 0) if section == PLACE else 0
            self.setColumnWidth(section, width + spare)

    def _position(self, name: str) -> int | None:
        return next((at for at, row in enumerate(self.rows) if row.name == name), None)

    def _report_choice(self) -> None:
        if not self._arranging:
            self.choice_changed.emit()
