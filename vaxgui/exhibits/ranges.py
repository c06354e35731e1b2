"""The range and the ticks of an axis, which are the same on screen and in a figure.

Both are in view coordinates: true values, or their logarithms on a log axis.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from vaxgui.exhibits.plot import Axis, Band, Bars, Cells, Dots, Guide, Layer, Line, Plot

Range = tuple[float, float]
_MARGIN = 0.04


def to_view(axis: Axis, values: Any) -> Any:
    values = np.asarray(values, float)
    return np.log10(np.where(values > 0, values, np.nan)) if axis.log else values


def from_view(axis: Axis, position: float) -> float:
    return 10 ** min(max(position, -300), 300) if axis.log else position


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


def round_ticks(axis: Axis, low: float, high: float, room: float) -> tuple[float, list[float]]:
    """The spacing, or 0 if it is uneven, and about `room` ticks at most."""
    if not 0 < high - low < math.inf:
        return 0, []
    if axis.log and high - low < 2.2:
        return 0, _within_decades(low, high, room)
    least = (high - low) / room
    step = _round_step(max(least, 1) if axis.log or axis.style == "year" else least)
    return step, [i * step for i in range(math.ceil(low / step), math.floor(high / step) + 1)]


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


def shade_range(cells: Cells) -> tuple[float, float]:
    values = cells.values[np.isfinite(cells.values)]
    low, high = cells.limits or ((values.min(), values.max()) if values.size else (0, 1))
    return float(low), float(high if high > low else low + 1)
