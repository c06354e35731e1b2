"""Shows a `Table`, with its title and an export button."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from vaxgui.exhibits.table import Table
from vaxgui.widgets.common.controls import column, label, row, tip, tool_button
from vaxgui.widgets.common.exhibit_view import ExhibitView
from vaxgui.widgets.export.actions import export_table

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_NO_PARENT = QModelIndex()
_EMPTY = Table("empty", "", (), ())


class _Cells(QAbstractTableModel):
    table = _EMPTY

    def rowCount(self, parent: _Index = _NO_PARENT) -> int:
        return len(self.table.rows)

    def columnCount(self, parent: _Index = _NO_PARENT) -> int:
        return len(self.table.columns)

    def holds_text(self, section: int) -> bool:
        return any(isinstance(cells[section], str) for cells in self.table.rows)

    def _alignment(self, section: int) -> Qt.AlignmentFlag:
        align = Qt.AlignmentFlag
        return align.AlignVCenter | (
            align.AlignLeft if self.holds_text(section) else align.AlignRight
        )

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.TextAlignmentRole:
            return self._alignment(index.column())
        if role not in (_Role.DisplayRole, _Role.ToolTipRole):
            return None
        cell = self.table.rows[index.row()][index.column()]
        text = self.table.columns[index.column()].text(cell)
        return text if role == _Role.DisplayRole else tip(text if cell is None else str(cell))

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= self.columnCount():
            return None
        heading = self.table.columns[section]
        if role == _Role.TextAlignmentRole:
            return self._alignment(section)
        return {_Role.DisplayRole: heading.title, _Role.ToolTipRole: tip(heading.help)}.get(role)  # type: ignore[call-overload]


class TableView(ExhibitView):
    # The user picked this row, with the mouse or the keys.
    row_chosen = Signal(int)

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._cells = _Cells(self)
        self._choosing = False
        self.caption = label(role="muted", wrap=True)
        self.view = QTableView(showGrid=False, wordWrap=False)
        self.view.setTabKeyNavigation(False)
        self.view.setAccessibleName(name)
        self.view.setModel(self._cells)
        self.view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.view.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.view.verticalHeader().hide()
        self.view.verticalHeader().setMinimumSectionSize(0)
        self.view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.view.horizontalHeader().setHighlightSections(False)
        self.view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.view.selectionModel().selectionChanged.connect(self._report)
        self.export_button = tool_button("export", f"Export {name} as CSV", self._export)
        # Further controls go in here.
        self.tools = row()
        layout = column(row((self.title, 1), self.tools, self.export_button), self.view, gap=2)
        layout.addWidget(self.caption)
        layout.setContentsMargins(10, 5, 6, 6)
        self.setLayout(layout)
        self.caption.hide()

    @property
    def table(self) -> Table:
        return self._cells.table

    def set_table(self, table: Table) -> None:
        if table == self.table:
            return
        chosen = self.chosen_row()
        self._cells.beginResetModel()
        self._cells.table = table
        self._cells.endResetModel()
        self._entitle(table)
        self.caption.setText(table.caption)
        self.caption.setVisible(bool(table.caption))
        self._fit_columns()
        self.choose_row(chosen)

    def chosen_row(self) -> int | None:
        rows = self.view.selectionModel().selectedRows()
        return rows[0].row() if rows else None

    def choose_row(self, index: int | None) -> None:
        self._choosing = True
        if index is None:
            self.view.clearSelection()
        else:
            self.view.selectRow(index)
        self._choosing = False

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _fit_columns(self) -> None:
        """Spare room is shared; a lack of it is taken from the widest column, down to a point."""
        metrics, table = self.view.fontMetrics(), self.table
        widths = [
            18
            + max(
                map(metrics.horizontalAdvance, (c.title, *(c.text(r[i]) for r in table.rows[:200])))
            )
            for i, c in enumerate(table.columns)
        ]
        if not widths:
            return
        spare = self.width() - 30 - sum(widths)
        if spare < 0:
            widest = widths.index(max(widths))
            widths[widest] = max(widths[widest] + spare, min(widths[widest], 140))
        for section, width in enumerate(widths):
            self.view.setColumnWidth(section, width + max(spare, 0) // len(widths))

    def _report(self) -> None:
        if not self._choosing and (index := self.chosen_row()) is not None:
            self.row_chosen.emit(index)

    def _export(self) -> None:
        export_table(self, self.marked(self.table))
