"""Points on a plot that can be dragged."""

from dataclasses import dataclass
from typing import Any, Literal

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPen, QPolygonF
from PySide6.QtWidgets import QGraphicsObject, QGraphicsSceneMouseEvent

from vaxgui.exhibits.palette import Colour
from vaxgui.widgets.common.theme import colour, surface

CURSORS = {
    "x": Qt.CursorShape.SizeHorCursor,
    "y": Qt.CursorShape.SizeVerCursor,
    "both": Qt.CursorShape.SizeAllCursor,
}
_REACH = 12


@dataclass(frozen=True)
class Handle:
    key: str
    x: float
    # None keeps it at the top of the plot, as the grip of a line across it.
    y: float | None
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
        painter.setPen(QPen(surface("card"), 1))
        painter.setBrush(colour(self.handle.colour))
        # Arrows on a grip, which no data point has.
        moves = self.handle.moves
        across, up = (6 if moves == "y" else 9), (6 if moves == "x" else 9)
        painter.drawRoundedRect(QRectF(-across, -up, 2 * across, 2 * up), 4, 4)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(surface("card"))
        for way in {"x": (1, -1), "y": (1j, -1j), "both": (1, -1, 1j, -1j)}[moves]:
            corners = (way * corner for corner in (7, 3 + 2.6j, 3 - 2.6j))
            painter.drawPolygon(QPolygonF([QPointF(z.real, z.imag) for z in corners]))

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
