"""A list that is searched by typing."""

from collections.abc import Iterable
from itertools import islice
from typing import Any

from PySide6.QtCore import QModelIndex, QStringListModel, Qt, QTimer
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit, QListView

from vaxgui.core.common.wording import searchable
from vaxgui.files.reading.text.matching import best_matches
from vaxgui.widgets.common.controls import Choice

# The rest of a longer list is reached by searching.
_MOST_LISTED = 1000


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
        self._matching = QStringListModel(self)
        self.hits = QCompleter(self._matching, self, maxVisibleItems=12)
        self.hits.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.hits.setWidget(self)
        self._popup = QListView(uniformItemSizes=True)
        self._popup.setStyleSheet("QListView { border: 1px solid gray; } ::item { padding: 3px; }")
        self.hits.setPopup(self._popup)
        self.hits.activated[str].connect(self._take)  # type: ignore[index]
        self.field.textEdited.connect(self._search)
        self.field.returnPressed.connect(self._take_typed)

    def set_options(self, options: Iterable[tuple[Any, str]]) -> None:
        self._options: dict[str, Any] = {text: value for value, text in options}
        self._plain: list[str] = []

    def set_value(self, value: Any) -> None:
        pairs = enumerate(self._options.items())
        super().set_options((v, text) for at, (text, v) in pairs if at < _MOST_LISTED or v == value)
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
        self._plain = self._plain or searchable("\0".join(self._options)).split("\0")
        found: Iterable[tuple[str, str]] = zip(self._options, self._plain, strict=False)
        for word in searchable(typed).split():
            found = [pair for pair in found if word in pair[1]]
        shown = [text for text, _ in islice(found, _MOST_LISTED)]
        self._matching.setStringList(shown)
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
        self.set_value(self._options[text])
        self.chosen.emit(self._options[text])
