"""Each kind of layer as pyqtgraph items, which are reused from frame to frame."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPainterPath, QPolygonF
from PySide6.QtWidgets import QGraphicsPathItem

from vaxgui.exhibits.palette import Colour
from vaxgui.exhibits.plot import (
    Band,
    Bars,
    Cells,
    Dots,
    Guide,
    Layer,
    Line,
    Marker,
    Plot,
    Spans,
)
from vaxgui.widgets.common.theme import colour, surface
from vaxgui.widgets.plotting.axes import to_view
from vaxgui.widgets.plotting.styles import (
    BAR_OPACITY,
    CLASS_OPACITY,
    SPAN_OPACITY,
    SYMBOLS,
    line_style,
    pen,
    shade_range,
    shade_table,
)

_FAR_OFF_SCREEN = 1e5
_FEW_POINTS, _PIXELS_APART = 200, 3.0


def _whole_view(item: Any) -> QRectF:
    """As an item's bounds: pyqtgraph's exact ones cost more than they save in painting."""
    box = item.getViewBox()
    return box.viewRect() if isinstance(box, pg.ViewBox) else QRectF()


class _ViewFiller(pg.GraphicsObject):
    boundingRect = _whole_view

    def viewTransformChanged(self) -> None:
        self.prepareGeometryChange()
        super().viewTransformChanged()


class _Curve(pg.PlotCurveItem):
    boundingRect = _whole_view

    def __init__(self) -> None:
        super().__init__()
        self._arrows = 0
        self._points = np.empty((2, 0))

    def show_layer(self, layer: Line, plot: Plot) -> None:
        stroke, self._arrows = pen(*line_style(layer)), layer.arrows
        self._points = np.array([to_view(plot.x, layer.x), to_view(plot.y, layer.y)])
        self.setData(*self._thinned(), pen=stroke, connect="finite", antialias=True)
        self.setSegmentedLineMode("on" if stroke.widthF() > 1 and layer.dash == "solid" else "off")

    def viewTransformChanged(self) -> None:
        super().viewTransformChanged()
        if self._points.shape[1] > _FEW_POINTS:
            self.setData(*self._thinned())

    def _thinned(self) -> Any:
        """A point every few pixels looks the same as all of them, and paints far quicker."""
        box = self.getViewBox()
        if self._points.shape[1] <= _FEW_POINTS or not isinstance(box, pg.ViewBox):
            return self._points
        scale = np.array([box.width(), box.height()]) / np.ptp(box.viewRange(), axis=1)
        moves = np.diff(self._points) * scale[:, None]
        lengths = np.nan_to_num(np.hypot(*moves), nan=_PIXELS_APART, posinf=_PIXELS_APART)
        keep = np.r_[True, np.diff(np.cumsum(np.r_[0, lengths]) // _PIXELS_APART) > 0]
        # Both ends of a long move stay, and so does every peak and trough.
        keep[:-1] |= lengths >= _PIXELS_APART
        keep[1:-1] |= (moves[:, 1:] * moves[:, :-1] < 0).any(axis=0)
        keep[-1] = True
        return self._points[:, keep]

    def paint(self, painter: QPainter, *rest: Any) -> None:
        super().paint(painter, *rest)
        if self._arrows:
            self._paint_arrows(painter)

    def _paint_arrows(self, painter: QPainter) -> None:
        """Evenly spaced along the part of the curve that is in view."""
        matrix, view = painter.transform(), self.viewRect()
        x, y = self.getData()
        points = (x * matrix.m11() + matrix.dx()) + 1j * (y * matrix.m22() + matrix.dy())
        inside = (abs(x - view.center().x()) < view.width() / 2) & (
            abs(y - view.center().y()) < view.height() / 2
        )
        moves = np.where(inside[1:] & inside[:-1], np.diff(points), 0)
        travelled = np.cumsum(np.abs(moves))
        if not travelled.size or travelled[-1] < 20:
            return
        painter.resetTransform()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(self.opts["pen"].color())
        marks = (np.arange(self._arrows) + 0.5) / self._arrows * travelled[-1]
        for index in np.searchsorted(travelled, marks):
            heading = moves[index] / abs(moves[index])
            corners = points[index] + heading * np.array([6, -4 + 4j, -4 - 4j])
            painter.drawPolygon(QPolygonF([QPointF(z.real, z.imag) for z in corners]))


class _Scatter(_ViewFiller):
    """Stamps one picture of the marker: a tenth of the work of pyqtgraph's general scatter plot."""

    def show_layer(self, layer: Dots, plot: Plot) -> None:
        self._layer, self._places = layer, (to_view(plot.x, layer.x), to_view(plot.y, layer.y))
        self.update()

    def paint(self, painter: QPainter, *_rest: Any) -> None:
        layer, matrix, (x, y) = self._layer, painter.transform(), self._places
        across, down = x * matrix.m11() + matrix.dx(), y * matrix.m22() + matrix.dy()
        middle = matrix.map(self.boundingRect().center())
        ink, ratio = colour(layer.colour), painter.device().devicePixelRatio()
        fill = surface("card") if layer.hollow else ink
        stamp = _stamp(layer.marker, layer.size, ink.name(), fill.name(), ratio)
        half, metrics = stamp.width() / ratio / 2, painter.fontMetrics()
        painter.resetTransform()
        painter.setPen(ink)
        for index in np.flatnonzero(np.hypot(across, down) < _FAR_OFF_SCREEN):
            left, top = across[index], down[index]
            painter.drawImage(QPointF(left - half, top - half), stamp)
            if index < len(layer.tags):
                # Towards the middle, so that a tag at the edge is not cut off.
                width = metrics.horizontalAdvance(tag := layer.tags[index])
                left += -half - width if left > middle.x() else half
                top += -half if top > middle.y() else half + metrics.ascent()
                painter.drawText(QPointF(left, top), tag)


@lru_cache(maxsize=128)
def _stamp(marker: Marker, size: float, edge: str, fill: str, ratio: float) -> QImage:
    side = math.ceil((size + 2) * ratio)
    image = QImage(side, side, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(0)
    image.setDevicePixelRatio(ratio)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(side / ratio / 2, side / ratio / 2)
        drawSymbol(painter, SYMBOLS[marker], size, pg.mkPen(edge, width=ratio), pg.mkBrush(fill))
    return image


class _Shape(QGraphicsPathItem):
    def _fill(self, path: QPainterPath, name: Colour, opacity: float) -> None:
        self.setPen(Qt.PenStyle.NoPen)
        self.setBrush(colour(name, opacity))
        self.setPath(path)


class _Bars(_Shape):
    def show_layer(self, layer: Bars, plot: Plot) -> None:
        across, along = (plot.y, plot.x) if layer.horizontal else (plot.x, plot.y)
        tops = to_view(along, layer.value)
        # On a log axis a bar from 0 begins far below the view.
        bases = np.nan_to_num(to_view(along, layer.base + 0 * tops), nan=np.nanmin([*tops, 0]) - 20)
        sides = to_view(across, layer.position) - layer.width / 2
        path = QPainterPath()
        for side, base, top in zip(sides, bases, tops, strict=True):
            if np.isfinite(side + top):
                box = (base, side, top - base, layer.width)
                path.addRect(*(box if layer.horizontal else (box[1], box[0], box[3], box[2])))
        self._fill(path, layer.colour, BAR_OPACITY)


class _Band(_Shape):
    def show_layer(self, layer: Band, plot: Plot) -> None:
        x, high = to_view(plot.x, layer.x), to_view(plot.y, layer.high)
        low = to_view(plot.y, np.maximum(layer.low, 1e-30) if plot.y.log else layer.low)
        whole = np.flatnonzero(np.isfinite(x + low + high))
        path = QPainterPath()
        for part in np.split(whole, np.flatnonzero(np.diff(whole) > 1) + 1):
            back = part[::-1]
            path.addPath(pg.arrayToQPath(np.r_[x[part], x[back]], np.r_[low[part], high[back]]))
        self._fill(path, layer.colour, layer.opacity)


class _Spans(_ViewFiller):
    def show_layer(self, layer: Spans, plot: Plot) -> None:
        starts, ends = to_view(plot.x, layer.starts), to_view(plot.x, layer.ends)
        self._stretches, self._colour = list(zip(starts, ends, strict=True)), layer.colour
        self.update()

    def paint(self, painter: QPainter, *_rest: Any) -> None:
        view, fill = self.boundingRect(), colour(self._colour, SPAN_OPACITY)
        for start, end in self._stretches:
            painter.fillRect(QRectF(start, view.top(), end - start, view.height()), fill)


class _Guide(pg.InfiniteLine):
    def show_layer(self, layer: Guide, plot: Plot) -> None:
        position = float(to_view(getattr(plot, layer.axis), layer.value))
        self.setVisible(bool(np.isfinite(position)))
        self.setAngle(90 if layer.axis == "x" else 0)
        self.setPen(pen(layer.colour, layer.dash))
        self.setPos(np.nan_to_num(position))


class _Image(pg.ImageItem):
    def show_layer(self, layer: Cells, plot: Plot) -> None:
        if layer.classes:
            table = np.array(
                [colour(c, CLASS_OPACITY).getRgb() for _, c in layer.classes], np.uint8
            )
            index = layer.values
        else:
            table, (low, high) = shade_table(layer.ramp, layer.opposite), shade_range(layer)
            index = (layer.values.clip(low, high) - low) / ((high - low) or 1) * (len(table) - 1)
        blank = np.zeros((1, 4), np.uint8)
        pixels = np.vstack([table, blank])[np.where(np.isfinite(index), index, -1).astype(int)]
        self.setImage(pixels, autoLevels=False, axisOrder="row-major")
        (left, right), (bottom, top) = (
            to_view(plot.x, layer.x_range),
            to_view(plot.y, layer.y_range),
        )
        self.setRect(QRectF(left, bottom, right - left, top - bottom))


_ITEMS: dict[type, Any] = {
    Line: _Curve,
    Dots: _Scatter,
    Bars: _Bars,
    Band: _Band,
    Spans: _Spans,
    Guide: _Guide,
    Cells: _Image,
}


def _same(old: Layer | None, new: Layer) -> bool:
    if old is None or old is new:
        return old is new
    return all(
        np.array_equal(a, b) if isinstance(a, np.ndarray) or isinstance(b, np.ndarray) else a == b
        for a, b in zip(vars(old).values(), vars(new).values(), strict=True)
    )


class LayerItems:
    """The items in one view box. A layer that has not changed is not drawn again."""

    def __init__(self, box: pg.ViewBox) -> None:
        self._box = box
        self._drawn: list[tuple[Layer, Any]] = []

    def show(self, plot: Plot, *, afresh: bool) -> None:
        spare, self._drawn = self._drawn, []
        for depth, layer in enumerate(plot.layers):
            alike = [pair for pair in spare if type(pair[0]) is type(layer)]
            if alike:
                old, item = next((pair for pair in alike if pair[0] is layer), alike[0])
                spare = [pair for pair in spare if pair[1] is not item]
            else:
                old, item = None, _ITEMS[type(layer)]()
                self._box.addItem(item, ignoreBounds=True)
            if afresh or not _same(old, layer):
                item.show_layer(layer, plot)
            item.setZValue(depth)
            self._drawn.append((layer, item))
        for _, item in spare:
            self._box.removeItem(item)
