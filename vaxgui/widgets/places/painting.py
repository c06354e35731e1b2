"""The cells of the table of places: a small curve, a status, or a figure with its detail."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from vaxgui.core.data.falls import coverage_values
from vaxgui.core.data.observations import Observations
from vaxgui.core.places.rows import YEARS_AHEAD, PlaceRow
from vaxgui.exhibits.palette import COVERAGE, Colour
from vaxgui.widgets.common.theme import colour, surface

STATUS_COLOURS: dict[str, Colour] = {
    "falling": "red",
    "still low": "orange",
    "recovering": "sky",
    "recovered": "green",
}
# A curve spans this much coverage at least, so that a steady place looks steady.
_LEAST_RANGE = 0.2
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


def paint_curve(
    painter: QPainter, box: QRectF, row: PlaceRow, data: Observations, span: tuple[int, int]
) -> None:
    """`span` is the years of data that all rows show."""
    years, values = coverage_values(data)
    years, values = years[years >= span[0]], values[years >= span[0]]
    if not years.size:
        return
    ahead = row.outlook.median if row.outlook else np.empty(0)
    drawn = np.concatenate([values, ahead])
    middle, height = (drawn.max() + drawn.min()) / 2, max(np.ptp(drawn), _LEAST_RANGE)
    step = box.width() / (span[1] + YEARS_AHEAD - span[0])

    def points(x: Iterable[float], y: Iterable[float]) -> list[QPointF]:
        return [
            QPointF(
                box.left() + (year - span[0]) * step,
                box.center().y() - (value - middle) / height * box.height(),
            )
            for year, value in zip(x, y, strict=True)
        ]

    curve = points(years, values)
    painter.setPen(QPen(colour(COVERAGE), 1.5, Qt.PenStyle.DotLine))
    painter.drawPolyline([curve[-1], *points(years[-1] + 1 + np.arange(ahead.size), ahead)])
    painter.setPen(QPen(surface("muted"), 1.1))
    painter.drawPolyline(QPolygonF(curve))
    painter.setPen(QPen(colour("red"), 1.9, c=Qt.PenCapStyle.RoundCap))
    for fall in row.falls:
        down = np.flatnonzero((years >= fall.before_year) & (years <= fall.lowest_year))
        painter.drawPolyline(QPolygonF([curve[at] for at in down]))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(surface("text"))
    painter.drawEllipse(curve[-1], 1.6, 1.6)


def paint_status(painter: QPainter, box: QRectF, status: str) -> None:
    if tint := STATUS_COLOURS.get(status):
        metrics = painter.fontMetrics()
        pill = QRectF(0, 0, metrics.horizontalAdvance(status) + 12, metrics.height() + 2)
        pill.moveTopLeft(QPointF(box.left() - 6, box.center().y() - pill.height() / 2))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour(tint, 0.3))
        painter.drawRoundedRect(pill, pill.height() / 2, pill.height() / 2)
    _write(painter, box, status, surface("text" if tint else "muted"))


def paint_doubt(painter: QPainter, box: QRectF) -> QRectF:
    """A mark at the right end; gives the room that is left."""
    side = painter.fontMetrics().height()
    mark = QRectF(box.right() - side, box.center().y() - side / 2, side, side)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour("orange", 0.5))
    painter.drawEllipse(mark)
    painter.setPen(surface("text"))
    painter.drawText(mark, Qt.AlignmentFlag.AlignCenter, "!")
    return box.adjusted(0, 0, -side - 8, 0)


def paint_figure(painter: QPainter, box: QRectF, figure: str, detail: str) -> None:
    metrics = painter.fontMetrics()
    after = metrics.horizontalAdvance(f" {detail}") if detail else 0
    figure = metrics.elidedText(figure, Qt.TextElideMode.ElideRight, int(box.width()) + 8 - after)
    _write(painter, box, figure, surface("text"))
    rest = box.adjusted(metrics.horizontalAdvance(f"{figure} "), 0, 0, 0)
    _write(painter, rest, detail, surface("muted"))


def _write(painter: QPainter, box: QRectF, text: str, ink: QColor) -> None:
    painter.setPen(ink)
    painter.drawText(box, _LEFT | Qt.TextFlag.TextDontClip | Qt.TextFlag.TextSingleLine, text)
