"""Labels, buttons and layouts. Text given to these is never read as markup."""

import html
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any, Literal, TypeVar

from PySide6.QtCore import QEvent, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSpinBox,
    QStackedWidget,
    QToolButton,
    QToolTip,
    QVBoxLayout,
    QWidget,
)

from vaxgui.widgets.common.theme import icon, surface

GAP = 8
Box = TypeVar("Box", bound=QBoxLayout)
# A widget or a layout, alone or with its stretch; None is empty space that stretches.
Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | None


def label(
    text: str = "",
    role: Literal["", "heading", "title", "figure", "muted"] = "",
    *,
    wrap: bool = False,
) -> QLabel:
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    widget.setProperty("role", role)
    return widget


class ElidedLabel(QLabel):
    """One line that ends in … when there is no room, and is whole in its tooltip."""

    def __init__(self, text: str = "", role: str = "") -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText)
        self.setProperty("role", role)

    def minimumSizeHint(self) -> QSize:
        return QSize(20, super().minimumSizeHint().height())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and not self.toolTip():
            QToolTip.showText(event.globalPos(), tip(self.text()), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(
            self.text(), Qt.TextElideMode.ElideRight, self.width() + 1
        )
        with QPainter(self) as painter:
            painter.setPen(surface("muted" if self.property("role") == "muted" else "text"))
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, text)


def tip(text: str) -> str:
    """Text made safe for a tooltip, which Qt would otherwise read as HTML."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def set_tip(widget: QWidget, text: str) -> None:
    """For what is refreshed on every frame: setting a tooltip is slow, even to the same text."""
    if widget.toolTip() != (safe := tip(text)):
        widget.setToolTip(safe)


def button(text: str, action: Callable[[], object], *, primary: bool = False) -> QPushButton:
    widget = QPushButton(text)
    widget.setProperty("primary", primary)
    widget.clicked.connect(lambda: action())
    return widget


def tool_button(
    icon_name: str, name: str, action: Callable[[], object] | None = None
) -> QToolButton:
    widget = QToolButton()
    widget.setIcon(icon(icon_name))
    widget.setIconSize(QSize(14, 14))
    widget.setToolTip(tip(name))
    widget.setAccessibleName(name)
    if action:
        widget.clicked.connect(lambda: action())
    return widget


def log_switch() -> QToolButton:
    widget = QToolButton()
    widget.setText("Log")
    widget.setCheckable(True)
    widget.setToolTip(tip("Logarithmic axis"))
    return widget


def share_evenly(*widgets: QWidget) -> None:
    """Let their layout's stretch decide their sizes, whatever they hold."""
    for widget in widgets:
        widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)


def _filled(box: Box, parts: Iterable[Part], gap: int) -> Box:
    box.setContentsMargins(0, 0, 0, 0)
    box.setSpacing(gap)
    for part in parts:
        item, stretch = part if isinstance(part, tuple) else (part, 0)
        if item is None:
            box.addStretch(1)
        elif isinstance(item, QLayout):
            box.addLayout(item, stretch)
        else:
            box.addWidget(item, stretch)
    return box


def row(*parts: Part, gap: int = GAP) -> QHBoxLayout:
    return _filled(QHBoxLayout(), parts, gap)


def column(*parts: Part, gap: int = GAP) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts, gap)


def form(*rows: tuple[str, QWidget | QLayout]) -> QFormLayout:
    layout = QFormLayout(verticalSpacing=5, horizontalSpacing=GAP)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    for caption, field in rows:
        layout.addRow(label(caption), field)
    return layout


def holder(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def stack(*pages: QWidget) -> QStackedWidget:
    widget = QStackedWidget()
    for page in pages:
        widget.addWidget(page)
    return widget


def card(layout: QLayout) -> QFrame:
    frame = QFrame()
    frame.setObjectName("card")
    layout.setContentsMargins(10, GAP, 10, GAP)
    frame.setLayout(layout)
    return frame


def scrolling(layout: QLayout) -> QScrollArea:
    """Scrolls up and down only."""
    area = QScrollArea(widgetResizable=True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    content = holder(layout)
    content.setObjectName("content")
    area.setWidget(content)
    return area


def order_tabs(*parts: QWidget) -> None:
    """Lead the Tab key through these and what is in them, for rows that were added late.

    Walking the layouts would need `itemAt`, whose stale wrappers can corrupt PySide's memory.
    """
    stops = (
        stop
        for part in parts
        for stop in ([part] if _takes_tab(part) else filter(_takes_tab, part.findChildren(QWidget)))
    )
    for first, second in pairwise(stops):
        QWidget.setTabOrder(first, second)


def _takes_tab(widget: QWidget) -> bool:
    return bool(widget.focusPolicy() & Qt.FocusPolicy.TabFocus) and not widget.focusProxy()


class Choice(QComboBox):
    """A list of (value, text). `chosen` reports the user's picks, never the program's."""

    chosen = Signal(object)

    def __init__(self, name: str, options: Iterable[tuple[Any, str]] = ()) -> None:
        super().__init__(maxVisibleItems=25)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(name)
        self._values: list[Any] = []
        self.set_options(options)
        self.activated.connect(self._report)

    def set_options(self, options: Iterable[tuple[Any, str]]) -> None:
        pairs = list(options)
        if pairs != [(value, self.itemText(i)) for i, value in enumerate(self._values)]:
            self.clear()
            self._values = [value for value, _ in pairs]
            self.addItems([text for _, text in pairs])

    def value(self) -> Any:
        return self._values[self.currentIndex()] if self.currentIndex() >= 0 else None

    def set_value(self, value: Any) -> None:
        self.setCurrentIndex(self._values.index(value) if value in self._values else -1)

    def minimumSizeHint(self) -> QSize:
        return super().minimumSizeHint().boundedTo(QSize(110, 100))

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling a panel must not change what passes under the pointer.

    def _report(self) -> None:
        self.chosen.emit(self.value())


class WholeNumber(QSpinBox):
    """`edited` reports the user's changes, never the program's."""

    edited = Signal(int)

    def __init__(self, name: str, low: int, high: int) -> None:
        super().__init__(minimum=low, maximum=high)
        self.setKeyboardTracking(False)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(name)
        self.valueChanged.connect(self.edited)

    def set_value(self, value: int) -> None:
        if value != self.value():
            with QSignalBlocker(self):
                self.setValue(value)

    def set_range(self, low: int, high: int) -> None:
        with QSignalBlocker(self):
            self.setRange(low, high)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()
