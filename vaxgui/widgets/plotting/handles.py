"""Points on a plot that can be dragged."""

from dataclasses import dataclass
from typing import Any, Literal

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPen
from PySide6.QtWidgets import QGraphicsObject, QGraphicsSceneMouseEvent

from vaxgui.exhibits.palette import Colour
from vaxgui.widgets.common.theme import colour, surface

CURSORS = {
    "x": Qt.CursorShape.SizeHorCursor,
    "y": Qt.CursorShape.SizeVerCursor,
    "both": Qt.CursorShape.SizeAllCursor,
}
_REACH = 9


@dataclass(frozen=True)
class Handle:
    key: str
    x: float
    y: float
    help: str
    moves: Literal["x", "y", "both"] = "both"
    colour: Colour = "ink"


class HandleItem(QGraphicsObject):
    """It reports where the pointer takes it, and moves only when its owner says so."""

    pressed = Signal()
    dragged = Signal(str, QPointF)
    released = Signal()
    right_clicked = Signal(str)

    def __init__(self, handle: Handle) -> None:
        super().__init__()
        self.handle = handle
        self._grip = QPointF()
        self.setZValue(1000)

    def boundingRect(self) -> QRectF:
        return QRectF(-_REACH, -_REACH, 2 * _REACH, 2 * _REACH)

    def paint(self, painter: QPainter, *_rest: Any) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(colour(self.handle.colour), 2))
        painter.setBrush(surface("card"))
        painter.drawEllipse(QPointF(), 5, 5)

    def mousePressEvent(self, event: QGraphicsSceneMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._grip = event.pos()
            self.pressed.emit()

    def mouseMoveEvent(self, event: QGraphicsSceneMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.dragged.emit(self.handle.key, event.scenePos() - self._grip)

    def mouseReleaseEvent(self, event: QGraphicsSceneMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.released.emit()
        elif event.button() == Qt.MouseButton.RightButton:
            self.right_clicked.emit(self.handle.key)
