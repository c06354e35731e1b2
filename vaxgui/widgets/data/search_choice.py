"""A list that is searched by typing."""

from PySide6.QtCore import QModelIndex, QSortFilterProxyModel, Qt, QTimer
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit, QListView

from vaxgui.files.reading.matching import best_matches
from vaxgui.files.reading.words import folded
from vaxgui.widgets.common.controls import Choice


class _Matching(QSortFilterProxyModel):
    """The entries that hold every typed word, whatever their case and accents."""

    words: tuple[str, ...] = ()

    def filterAcceptsRow(self, row: int, parent: object) -> bool:
        source = self.sourceModel()
        text = folded(source.index(row, 0).data() or "") if self.words else ""
        return all(word in text for word in self.words)


class SearchChoice(Choice):
    """Its first option stands for no choice, and shows as an empty field."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.field = QLineEdit()
        self.field.setAccessibleName(name)
        self.field.setStyleSheet("QLineEdit { border: none; padding: 0; background: transparent; }")
        self.setLineEdit(self.field)
        self.setInsertPolicy(Choice.InsertPolicy.NoInsert)
        self.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setCompleter(None)  # type: ignore[arg-type]
        self._matching = _Matching(self)
        self._matching.setSourceModel(self.model())
        self.hits = QCompleter(self._matching, self, maxVisibleItems=12)
        self.hits.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.hits.setWidget(self)
        self._popup = QListView(uniformItemSizes=True)
        self._popup.setStyleSheet("QListView { border: 1px solid gray; } ::item { padding: 3px; }")
        self.hits.setPopup(self._popup)
        self.hits.activated[str].connect(self._take)  # type: ignore[index]
        self.field.textEdited.connect(self._search)
        self.field.returnPressed.connect(self._take_typed)

    def set_value(self, value: object) -> None:
        super().set_value(value)
        self._show_choice()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._popup.isVisible() and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.ignore()  # It is for the list of hits, and must not choose a second time.
        else:
            super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if event.reason() == Qt.FocusReason.MouseFocusReason:
            QTimer.singleShot(0, self, self.field.selectAll)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self._show_choice()

    def _show_choice(self) -> None:
        self.field.setText(self.itemText(self.currentIndex()) if self.currentIndex() > 0 else "")
        self.field.setCursorPosition(0)

    def _search(self, typed: str) -> None:
        self._matching.words = tuple(folded(typed).split())
        self._matching.invalidate()
        shown = [self._matching.index(at, 0).data() for at in range(self._matching.rowCount())]
        popup = self._popup
        popup.setMinimumWidth(min(popup.sizeHintForColumn(0) + 24, 700))
        self.hits.complete()
        best = (best_matches(typed, shown)[1] or [0])[0]
        popup.setCurrentIndex(
            self.hits.completionModel().index(best, 0) if shown else QModelIndex()
        )

    def _take_typed(self) -> None:
        if not self.field.text() and self.currentIndex() > 0:
            self._take(self.itemText(0))

    def _take(self, text: str) -> None:
        self.setCurrentIndex(self.findText(text))
        self._show_choice()
        self.chosen.emit(self.value())
