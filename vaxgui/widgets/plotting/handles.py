"""Points on a plot that can be dragged."""

from dataclasses import dataclass
from typing import Literal

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from vaxgui.exhibits.palette import Colour
from vaxgui.widgets.common.theme import colour, surface
from vaxgui.widgets.plotting.layers import Viewport

CURSORS = {
    "x": Qt.CursorShape.SizeHorCursor,
    "y": Qt.CursorShape.SizeVerCursor,
    "both": Qt.CursorShape.SizeAllCursor,
}
_HALF = 9
_WAYS = {"x": (1, -1), "y": (1j, -1j), "both": (1, -1, 1j, -1j)}
_ARROWS = {
    moves: [
        [QPointF((way * z).real, (way * z).imag) for z in (7, 3 + 2.6j, 3 - 2.6j)] for way in ways
    ]
    for moves, ways in _WAYS.items()
}


@dataclass(frozen=True)
class Handle:
    """The canvas reports where the pointer takes it; it moves only when its owner says so."""

    key: str
    x: float
    # None keeps it at the top of the plot, as the grip of a line across it.
    y: float | None
    help: str
    moves: Literal["x", "y", "both"] = "both"
    colour: Colour = "ink"

    def place(self, view: Viewport) -> QPointF:
        down = view.rect.top() + _HALF if self.y is None else float(view.down(self.y))
        return QPointF(float(view.across(self.x)), down)

    def distance(self, view: Viewport, point: QPointF) -> float:
        """Up to 1 on the handle; more beside it, or if it is out of view."""
        place = self.place(view)
        offset = max(abs(place.x() - point.x()), abs(place.y() - point.y()))
        return offset / (_HALF + 2) if _in_view(view, place) else 2

    def paint(self, painter: QPainter, view: Viewport) -> None:
        """Arrows on a grip, which no data point has."""
        if not _in_view(view, place := self.place(view)):
            return
        across, up = (6 if self.moves == other else _HALF for other in "yx")
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(place)
        painter.setPen(QPen(surface("card"), 1))
        painter.setBrush(colour(self.colour))
        painter.drawRoundedRect(QRectF(-across, -up, 2 * across, 2 * up), 4, 4)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(surface("card"))
        for arrow in _ARROWS[self.moves]:
            painter.drawPolygon(arrow)
        painter.resetTransform()


def _in_view(view: Viewport, place: QPointF) -> bool:
    rect, x, y = view.rect, place.x(), place.y()
    return rect.left() - 2 <= x <= rect.right() + 2 and rect.top() - 2 <= y <= rect.bottom() + 2
