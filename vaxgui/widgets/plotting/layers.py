"""Paints each kind of layer. As items of pyqtgraph's scene they take several times as long."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.functions import create_qpolygonf, ndarray_from_qpolygonf
from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPixmap, QPolygonF

from vaxgui.core.common.arrays import Floats
from vaxgui.exhibits.plot import Band, Bars, Cells, Dots, Guide, Layer, Line, Marker, Plot, Spans
from vaxgui.exhibits.ranges import Range, shade_range, to_view
from vaxgui.widgets.common.theme import colour, surface
from vaxgui.widgets.plotting import styles

_FAR_OFF_SCREEN = 1e7
_FEW_POINTS, _PIXELS_APART = 200, 3.0


class Viewport:
    """The part of a plot that is in view, and its place on the screen."""

    def __init__(self, rect: QRectF, plot: Plot, x: Range, y: Range) -> None:
        self.rect, self.x, self.y = rect, plot.x, plot.y
        self._wide, self._tall = rect.width() / (x[1] - x[0]), rect.height() / (y[0] - y[1])
        self._left, self._top = rect.left() - x[0] * self._wide, rect.top() - y[1] * self._tall

    def across(self, values: Any) -> Any:
        return to_view(self.x, values) * self._wide + self._left

    def down(self, values: Any) -> Any:
        return to_view(self.y, values) * self._tall + self._top


def _polygon(x: Floats, y: Floats) -> QPolygonF:
    polygon = create_qpolygonf(x.size)
    points = ndarray_from_qpolygonf(polygon)
    points[:, 0], points[:, 1] = x, y
    np.maximum(np.minimum(points, _FAR_OFF_SCREEN, out=points), -_FAR_OFF_SCREEN, out=points)
    return polygon


def _stretches(whole: np.ndarray) -> list[slice]:
    """The runs of true values."""
    if whole.all():
        return [slice(None)] if whole.size else []
    padded = np.concatenate(([False], whole, [False]))
    edges = (padded[1:] != padded[:-1]).nonzero()[0].tolist()
    return list(map(slice, edges[::2], edges[1::2]))


def _thinned(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """A point every few pixels looks the same as all of them, and paints far quicker."""
    if x.size <= _FEW_POINTS:
        return x, y
    dx, dy = x[1:] - x[:-1], y[1:] - y[:-1]
    lengths = np.abs(dx) + np.abs(dy)
    stage = (lengths.cumsum() * (1 / _PIXELS_APART)).astype(int)
    keep = np.ones(x.size, bool)
    # Both ends of a long move stay, and so does every peak and trough.
    turns = (dx[1:] * dx[:-1] < 0) | (dy[1:] * dy[:-1] < 0)
    keep[1:-1] = (stage[1:] != stage[:-1]) | (lengths[:-1] >= _PIXELS_APART) | turns
    return x[keep], y[keep]


def _line(painter: QPainter, layer: Line, view: Viewport) -> None:
    x, y = view.across(layer.x), view.down(layer.y)
    parts = [_polygon(*_thinned(x[part], y[part])) for part in _stretches(np.isfinite(x + y))]
    styles.stroke(painter, parts, *styles.line_style(layer))
    if layer.arrows:
        _arrows(painter, layer, x + 1j * y, view.rect)


def _arrows(painter: QPainter, layer: Line, points: np.ndarray, rect: QRectF) -> None:
    """Evenly spaced along the part of the curve that is in view."""
    off = points - complex(rect.center().x(), rect.center().y())
    inside = (abs(off.real) < rect.width() / 2) & (abs(off.imag) < rect.height() / 2)
    moves = np.where(inside[1:] & inside[:-1], points[1:] - points[:-1], 0)
    travelled = np.abs(moves).cumsum()
    if not travelled.size or travelled[-1] < 20:
        return
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour(layer.colour))
    at = travelled.searchsorted((np.arange(layer.arrows) + 0.5) / layer.arrows * travelled[-1])
    for tip, move in zip(points[at].tolist(), moves[at].tolist(), strict=True):
        corners = (tip + move / abs(move) * corner for corner in (6, -4 + 4j, -4 - 4j))
        painter.drawPolygon([QPointF(z.real, z.imag) for z in corners])


def _dots(painter: QPainter, layer: Dots, view: Viewport) -> None:
    """Stamps one picture of the marker."""
    ink, ratio = colour(layer.colour), painter.device().devicePixelRatio()
    fill = surface("card") if layer.hollow else ink
    stamp = _stamp(layer.marker, layer.size, ink.rgb(), fill.rgb(), ratio)
    half, rect = stamp.width() / ratio / 2, view.rect
    wide, tall = rect.width() / 2 + 1, rect.height() / 2 + 1
    middle_x, middle_y = rect.center().x(), rect.center().y()
    places = zip(view.across(layer.x).tolist(), view.down(layer.y).tolist(), strict=True)
    # A marker on the plot's edge stays whole.
    painter.setClipping(False)
    painter.setPen(ink)
    for index, (left, top) in enumerate(places):
        if not (abs(left - middle_x) <= wide and abs(top - middle_y) <= tall):
            continue
        painter.drawImage(QPointF(left - half, top - half), stamp)
        if index < len(layer.tags):
            # Towards the middle, so that a tag at the edge is not cut off.
            metrics, tag = painter.fontMetrics(), layer.tags[index]
            left += -half - metrics.horizontalAdvance(tag) if left > middle_x else half
            top += -half if top > middle_y else half + metrics.ascent()
            painter.drawText(QPointF(left, top), tag)


@lru_cache(maxsize=128)
def _stamp(marker: Marker, size: float, edge: int, fill: int, ratio: float) -> QImage:
    side = math.ceil((size + 2) * ratio)
    image = QImage(side, side, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(0)
    image.setDevicePixelRatio(ratio)
    pen, brush = pg.mkPen(QColor(edge), width=ratio), pg.mkBrush(QColor(fill))
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(side / ratio / 2, side / ratio / 2)
        drawSymbol(painter, styles.SYMBOLS[marker], size, pen, brush)
    return image


def _fill_boxes(painter: QPainter, view: Viewport, xs: Any, ys: Any, brush: Any) -> None:
    """`xs` and `ys` each hold the boxes' two edges, in pixels."""
    rect = view.rect
    left, right = (np.clip(edge, rect.left(), rect.right()) for edge in xs)
    top, bottom = (np.clip(edge, rect.top(), rect.bottom()) for edge in ys)
    boxes = np.array(np.broadcast_arrays(left, top, right - left, bottom - top)).T
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    for box in boxes[np.isfinite(boxes).all(axis=1)].tolist():
        painter.fillRect(QRectF(*box).normalized(), brush)


def _bars(painter: QPainter, layer: Bars, view: Viewport) -> None:
    along, beside = (view.across, view.down) if layer.horizontal else (view.down, view.across)
    # On a log axis a bar from 0 begins outside the view.
    bases = np.nan_to_num(along(layer.base), nan=-math.inf if layer.horizontal else math.inf)
    sides = [beside(layer.position + way * layer.width / 2) for way in (-1, 1)]
    edges = sides, (bases, along(layer.value))
    xs, ys = edges[::-1] if layer.horizontal else edges
    _fill_boxes(painter, view, xs, ys, colour(layer.colour, styles.BAR_OPACITY))


def _spans(painter: QPainter, layer: Spans, view: Viewport) -> None:
    xs, ys = (view.across(layer.starts), view.across(layer.ends)), (-math.inf, math.inf)
    _fill_boxes(painter, view, xs, ys, colour(layer.colour, styles.SPAN_OPACITY))


def _band(painter: QPainter, layer: Band, view: Viewport) -> None:
    x, high = view.across(layer.x), view.down(layer.high)
    low = view.down(np.maximum(layer.low, 1e-30) if view.y.log else layer.low)
    # Smooth edges are slow, so they are for the kept picture and not for a drag's frames.
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, isinstance(painter.device(), QPixmap))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour(layer.colour, layer.opacity))
    for part in _stretches(np.isfinite(x + low + high)):
        outline = (x[part], x[part][::-1]), (low[part], high[part][::-1])
        painter.drawPolygon(_polygon(*map(np.concatenate, outline)))


def _guide(painter: QPainter, layer: Guide, view: Viewport) -> None:
    rect, at = view.rect, float((view.across if layer.axis == "x" else view.down)(layer.value))
    if abs(at) < _FAR_OFF_SCREEN:
        at = math.floor(at) + 0.5
        upright = QPointF(at, rect.top()), QPointF(at, rect.bottom())
        level = QPointF(rect.left(), at), QPointF(rect.right(), at)
        line = QPolygonF(upright if layer.axis == "x" else level)
        styles.stroke(painter, [line], layer.colour, layer.dash)


def _cells(painter: QPainter, layer: Cells, view: Viewport) -> None:
    if layer.classes:
        shades = [colour(name, styles.CLASS_OPACITY).getRgb() for _, name in layer.classes]
        table, index = np.array(shades, np.uint8), layer.values
    else:
        table = styles.shade_table(layer.ramp, layer.opposite)
        low, high = shade_range(layer)
        index = (layer.values.clip(low, high) - low) / (high - low) * (len(table) - 1)
    blank = np.zeros((1, 4), np.uint8)
    pixels = np.vstack([table, blank])[np.where(np.isfinite(index), index, -1).astype(int)[::-1]]
    (left, right), (bottom, top) = view.across(layer.x_range), view.down(layer.y_range)
    rows, columns = layer.values.shape
    image = QImage(pixels.data, columns, rows, QImage.Format.Format_RGBA8888)
    if rows > (height := math.ceil((bottom - top) * painter.device().devicePixelRatio())) > 0:
        # Rows that share a pixel are blended, so that none is lost.
        image = image.scaled(columns, height, mode=Qt.TransformationMode.SmoothTransformation)
    painter.drawImage(QRectF(left, top, right - left, bottom - top), image)


_PAINTERS: dict[type, Callable[[QPainter, Any, Viewport], None]] = {
    Line: _line,
    Dots: _dots,
    Bars: _bars,
    Band: _band,
    Spans: _spans,
    Guide: _guide,
    Cells: _cells,
}


def paint_layers(painter: QPainter, layers: tuple[Layer, ...], view: Viewport) -> None:
    for layer in layers:
        painter.setClipRect(view.rect.toAlignedRect())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _PAINTERS[type(layer)](painter, layer, view)
    painter.setClipping(False)


def same_layer(old: Layer, new: Layer) -> bool:
    if old is new or type(old) is not type(new):
        return old is new
    for a, b in zip(vars(old).values(), vars(new).values(), strict=True):
        if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
            if np.shape(a) != np.shape(b) or np.asarray(a).tobytes() != np.asarray(b).tobytes():
                return False
        elif a != b:
            return False
    return True
