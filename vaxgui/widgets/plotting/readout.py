"""What to say about the place under the pointer."""

from collections.abc import Iterator

import numpy as np

from vaxgui.core.common import wording
from vaxgui.exhibits.plot import Band, Bars, Cells, Dots, Layer, Line, Plot
from vaxgui.exhibits.ranges import to_view
from vaxgui.widgets.plotting.axes import describe

_MOST_LINES = 7


def readout(plot: Plot, x: float, y: float) -> str:
    if plot.x.style == "year" and not any(isinstance(layer, Cells) for layer in plot.layers):
        lines = [text for layer in plot.layers if layer.label for text in _at_year(plot, layer, x)]
        return "\n".join([describe(plot.x, x), *lines[-_MOST_LINES:]])
    for layer in plot.layers:
        if isinstance(layer, Cells) and plot.x.style == "year":
            width = np.ptp(layer.x_range) / layer.values.shape[1]
            x += width / 2 - (x - layer.x_range[0]) % width
    lines = [f"{axis.label}: {describe(axis, v)}" for axis, v in ((plot.x, x), (plot.y, y))]
    for layer in plot.layers:
        if isinstance(layer, Cells):
            lines += _in_cell(plot, layer, x, y)
    return "\n".join(line.removeprefix(": ") for line in lines)


def _at_year(plot: Plot, layer: Layer, year: float) -> Iterator[str]:
    if isinstance(layer, Line | Dots):
        times, series = layer.x, [layer.y]
    elif isinstance(layer, Band):
        times, series = layer.x, [layer.low, layer.high]
    elif isinstance(layer, Bars):
        times, series = layer.position, [layer.value]
    else:
        return
    if not np.isfinite(times).any():
        return
    nearest = np.nanargmin(np.abs(times - year))
    if abs(times[nearest] - year) <= 0.5 and (len(times) > 8 or not isinstance(layer, Line)):
        values = [values[nearest] for values in series]
    elif isinstance(layer, Line):
        values = [np.interp(year, times, layer.y, left=np.nan, right=np.nan)]
    else:
        return
    if np.isfinite(values).all():
        yield f"{layer.label}: {' to '.join(describe(plot.y, value) for value in values)}"


def _in_cell(plot: Plot, layer: Cells, x: float, y: float) -> Iterator[str]:
    place = []
    sides = (plot.y, layer.y_range, y), (plot.x, layer.x_range, x)
    for (axis, ends, value), count in zip(sides, layer.values.shape, strict=True):
        low, high, here = to_view(axis, (*ends, value))
        if not low <= here < high:
            return
        place.append(min(int((here - low) / (high - low) * count), count - 1))
    value = float(layer.values[tuple(place)])
    if not np.isfinite(value):
        return
    if layer.classes:
        yield layer.classes[int(value)][0]
    else:
        yield f"{layer.label}: {wording.percent(value) if layer.percent else wording.number(value)}"
