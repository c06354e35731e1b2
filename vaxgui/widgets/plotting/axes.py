"""True values to screen coordinates and back, and the axes that label them."""

import html
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetrics

from vaxgui.exhibits import wording
from vaxgui.exhibits.plot import Axis, Band, Bars, Cells, Dots, Guide, Layer, Line, Plot

Range = tuple[float, float]
_MARGIN = 0.04
# In pixels: how far an upright title may reach past each end of its axis, and below that.
_OVERHANG, _ROOM_BELOW = 9, 14
# In pixels: categories that are closer go unnamed, and a longer name is cut short.
_LEAST_APART, _LONGEST_NAME = 11, 130
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def to_view(axis: Axis, values: Any) -> Any:
    """pyqtgraph's log mode moves only some kinds of item, so all are moved here."""
    values = np.asarray(values, float)
    return np.log10(np.where(values > 0, values, np.nan)) if axis.log else values


def from_view(axis: Axis, position: float) -> float:
    return 10 ** min(max(position, -300), 300) if axis.log else position


def looks(axis: Axis) -> object:
    """All that an axis's picture depends on, besides the range in view."""
    return axis.label, axis.style, axis.log, axis.categories


def describe(axis: Axis, value: float) -> str:
    if axis.categories:
        return axis.categories[min(max(round(value), 0), len(axis.categories) - 1)]
    if axis.style == "percent":
        return f"{wording.number(100 * value, 3)}%"
    return wording.date(round(value, 1)) if axis.style == "year" else wording.number(value, 3)


def _values_along(layer: Layer, side: str) -> Iterator[Any]:
    if isinstance(layer, Line | Dots):
        yield getattr(layer, side)
    elif isinstance(layer, Band):
        yield from (layer.x,) if side == "x" else (layer.low, layer.high)
    elif isinstance(layer, Bars) and layer.horizontal == (side == "x"):
        yield from (layer.value, layer.base)
    elif isinstance(layer, Bars):
        yield from (layer.position - layer.width / 2, layer.position + layer.width / 2)
    elif isinstance(layer, Cells):
        yield getattr(layer, f"{side}_range")
    elif isinstance(layer, Guide) and layer.axis == side:
        yield layer.value


def whole_range(plot: Plot, side: str) -> Range:
    """The view that shows every layer, within the axis's limits."""
    axis: Axis = getattr(plot, side)
    parts = [np.ravel(v) for layer in plot.layers for v in _values_along(layer, side)]
    values = to_view(axis, np.concatenate([[np.nan], *parts]))
    values = values[np.isfinite(values)]
    found = (values.min(), values.max()) if values.size else (0.0, 1.0)
    given = [math.nan if end is None else float(to_view(axis, end)) for end in axis.limits]
    low, high = (own if math.isnan(end) else end for own, end in zip(found, given, strict=True))
    if high - low <= 1e-9 * abs(high):
        spread = 0.1 * abs(low) or 1.0
        low, high = (low, low + spread) if math.isnan(given[1]) else (high - spread, high)
    if any(isinstance(layer, Cells) for layer in plot.layers):
        return low, high
    # Even at a limit there is a sliver of room, so that a line along it stays whole.
    below, above = (_MARGIN if math.isnan(end) else _MARGIN / 4 for end in given)
    return low - below * (high - low), high + above * (high - low)


class AxisItem(pg.AxisItem):
    def __init__(self, orientation: str) -> None:
        self._axis = Axis("")
        super().__init__(orientation, maxTickLength=0)
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, maxTextLevel=0, hideOverlappingLabels=False)

    def set_axis(self, axis: Axis) -> None:
        old, self._axis = self._axis, axis
        if looks(old) != looks(axis):
            # Years need no caption, and stacked time plots need the room.
            named = axis.label and not (axis.style == "year" and axis.label == "Year")
            self.setLabel(html.escape(axis.label) if named else None)
            self.picture = None
            self.update()

    def resizeEvent(self, ev: Any = None) -> None:
        """A title that is longer than the plot is tall shrinks to fit."""
        super().resizeEvent(ev)
        if self.orientation == "left" and self.label is not None:
            height, length = self.size().height(), self.label.boundingRect().width()
            scale = min((height + 2 * _OVERHANG + _ROOM_BELOW) / length, 1)
            self.label.setScale(scale)
            self.label.setY(max((height + scale * length) / 2, scale * length - _OVERHANG))

    def boundingRect(self) -> QRectF:
        # pyqtgraph leaves out a tick's text if it reaches past the end of the axis.
        return super().boundingRect().adjusted(-14, -8, 14, 8)

    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[float, list[float]]]:
        low, high = sorted((low, high))
        if self._axis.categories:
            shown = range(max(math.ceil(low), 0), min(int(high) + 1, len(self._axis.categories)))
            return [(1, list(map(float, shown)))] if len(shown) * _LEAST_APART <= pixels else []
        if not 0 < high - low < math.inf:
            return []
        room = max(pixels / (26 if self.orientation == "left" else 62), 2)
        least = (high - low) / room
        if self._axis.log and high - low < 2.2:
            return [(0, _within_decades(low, high, room))]
        if self._axis.log or self._axis.style == "year":
            least = max(least, 1)
        step = _round_step(least)
        return [
            (step, [i * step for i in range(math.ceil(low / step), math.floor(high / step) + 1)])
        ]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._tick(value, spacing) for value in values]

    def _tick(self, position: float, spacing: float) -> str:
        axis, value = self._axis, from_view(self._axis, position)
        if axis.categories:
            metrics, name = QFontMetrics(self.font()), describe(axis, value)
            return metrics.elidedText(name, Qt.TextElideMode.ElideRight, _LONGEST_NAME)
        if axis.style == "year":
            return describe(axis, value)
        if axis.style == "percent":
            return f"{wording.number(100 * value, 5)}%"
        if axis.log and position == round(position) and not -3 < position < 4:
            return f"10{str(round(position)).translate(_SUPERSCRIPT)}"
        for size, suffix in ((1e6, "M"), (1e3, "k")):
            if 0 < abs(value) < 1e9 and (value if axis.log else 2 * spacing) >= size:
                return f"{value / size:g}{suffix}"
        if not axis.log and 1e-4 <= spacing < 1e-3:
            return f"{value:.4f}" if value else "0"
        return wording.number(value, 5)


def _round_step(least: float) -> float:
    decade = 10 ** math.floor(math.log10(least))
    return next(size * decade for size in (1, 2, 5, 10) if size * decade >= least * (1 - 1e-9))


def _within_decades(low: float, high: float, room: float) -> list[float]:
    """Ticks for a log axis that is too short for whole powers of ten."""
    if high - low < 0.7:
        bottom, top = 10.0 ** np.clip((low, high), -300, 300)
        step = _round_step(max((top - bottom) / room, 1e-300))
        values = np.arange(math.ceil(bottom / step), math.floor(top / step) + 1) * step
        return np.log10(values).tolist()
    sizes = (1, 2, 5) if room > 3 * (high - low) else (1, 3)
    powers = range(math.floor(low), math.ceil(high))
    return [t for p in powers for size in sizes if low <= (t := p + math.log10(size)) <= high]
