"""Each kind of layer, drawn so that it can be told from the others without colour."""

from collections import defaultdict
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, LinearSegmentedColormap, ListedColormap, to_rgb
from matplotlib.patches import Patch

from vaxgui.core.common.arrays import Floats
from vaxgui.exhibits.palette import LIGHT, Colour
from vaxgui.exhibits.plot import Axis, Band, Bars, Cells, Dots, Guide, Layer, Line, Plot, Spans
from vaxgui.files.figures.lettering import wrapped
from vaxgui.files.tables import cell_edges
from vaxgui.files.text import printable

_DASHES = {"solid": "-", "dashed": "--", "dotted": ":", "dash-dot": "-."}
_MARKERS = {
    "circle": "o",
    "square": "s",
    "diamond": "D",
    "triangle": "^",
    "cross": "X",
    "star": "*",
}
# What tells apart the first, second, third … of layers that differ only in colour.
_LINE_MARKS = ("", "s", "^", "D", "v", "o", "P", "<", ">")
_HATCHES = ("", "///", "...", "\\" * 3, "xxx", "---", "|||", "+++", "oo")
_CELL_OPACITY = 0.4
_FAINT = "#e8edf3"


class Painter:
    def __init__(self, axes: Axes, plot: Plot, text: float) -> None:
        self.text = text
        self.legend: dict[str, Artist] = {}
        self.axes, self._plot = axes, plot
        # The colour bar, which the figure puts beside the panel.
        self.bar: Axes | None = None
        self._stroke = text / 6
        self._depth = 1.0
        self._colours_by_look: dict[object, list[Colour]] = defaultdict(list)

    def draw(self, layer: Layer) -> None:
        self._depth += 1 / (1 + len(self._plot.layers))
        key: Artist | None = None
        match layer:
            case Line():
                key = self._line(layer)
            case Dots():
                key = self._dots(layer)
            case Bars():
                key = self._bars(layer)
            case Band():
                key = self._band(layer)
            case Guide():
                key = self._guide(layer)
            case Spans():
                key = self._spans(layer)
            case Cells():
                self._classes(layer) if layer.classes else self._shades(layer)
        if key and layer.label:
            self.legend.setdefault(layer.label, key)

    def add_arrows(self) -> None:
        """At even distances along what is seen of a line, so only once the ranges are set."""
        axes = self.axes
        axes.autoscale_view()
        to_panel = axes.transData - axes.transAxes
        for line in self._plot.layers:
            if not isinstance(line, Line) or not line.arrows or len(line.x) < 2:
                continue
            points = to_panel.transform(np.column_stack(self._shown(line.x, line.y)))
            inside = np.abs(points - 0.5).max(axis=1) <= 0.5
            steps = np.diff(points, axis=0)
            travelled = np.where(inside[1:] & inside[:-1], np.hypot(*steps.T), 0).cumsum()
            if travelled[-1] < 0.05:
                continue
            marks = (np.arange(line.arrows) + 0.5) / line.arrows * travelled[-1]
            for place in np.searchsorted(travelled, marks):
                tip = points[place] + steps[place] / 2
                tail = tip - 0.01 * steps[place] / np.hypot(*steps[place])
                style = {"arrowstyle": "-|>", "color": LIGHT[line.colour], "lw": 0}
                style |= {"shrinkA": 0, "shrinkB": 0, "mutation_scale": 1.5 * self.text}
                axes.annotate("", tip, tail, "axes fraction", arrowprops=style)

    def _variant(self, look: object, colour: Colour, choices: tuple[str, ...]) -> str:
        colours = self._colours_by_look[look]
        if colour not in colours:
            colours.append(colour)
        return choices[colours.index(colour) % len(choices)]

    def _shown(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return _drawable(x, self._plot.x), _drawable(y, self._plot.y)

    def _line(self, line: Line) -> Artist:
        look = (line.dash, line.thin)
        return self.axes.plot(
            *self._shown(line.x, line.y),
            color=LIGHT[line.colour],
            linestyle=_DASHES[line.dash],
            linewidth=self._stroke * (0.55 if line.thin else 1),
            marker=self._variant(look, line.colour, _LINE_MARKS) if line.label else "",
            markevery=slice(len(line.x) // 16, None, max(1, len(line.x) // 8)),
            markersize=0.42 * self.text,
            markerfacecolor="white",
            markeredgewidth=0.6 * self._stroke,
            zorder=self._depth,
        )[0]

    def _dots(self, dots: Dots) -> Artist:
        x, y = self._shown(dots.x, dots.y)
        own = _MARKERS[dots.marker]
        shapes = (own, *(mark for mark in _LINE_MARKS[1:] if mark != own))
        look = (dots.marker, dots.hollow, dots.size)
        for tag, *point in zip(dots.tags, x, y, strict=False):
            if tag and np.isfinite(point).all():
                shift = (0.45 * self.text, 0.45 * self.text)
                self.axes.annotate(
                    printable(tag),
                    (point[0], point[1]),
                    shift,
                    textcoords="offset points",
                    fontsize=0.9 * self.text,
                ).set_in_layout(False)
        return self.axes.plot(
            x,
            y,
            linestyle="",
            color=LIGHT[dots.colour],
            marker=self._variant(look, dots.colour, shapes) if dots.label else own,
            markersize=dots.size * self.text / (11 if dots.marker == "star" else 15),
            markerfacecolor="white" if dots.hollow else LIGHT[dots.colour],
            markeredgewidth=0.6 * self._stroke,
            zorder=self._depth,
        )[0]

    def _bars(self, bars: Bars) -> Artist:
        hatch = self._variant(Bars, bars.colour, _HATCHES)
        style: dict[str, Any] = {"facecolor": LIGHT[bars.colour], "edgecolor": "white", "lw": 0}
        draw = self.axes.barh if bars.horizontal else self.axes.bar
        length = np.where(np.isfinite(bars.value), bars.value, np.nan) - bars.base
        drawn = draw(
            bars.position, length, bars.width, bars.base, hatch=hatch, zorder=self._depth, **style
        )
        if np.any(bars.base):
            for bar in drawn:
                bar.sticky_edges.x.clear()
                bar.sticky_edges.y.clear()
        return Patch(hatch=hatch, **style)

    def _band(self, band: Band) -> Artist:
        style = _fill(band.colour, band.opacity, self._variant(Band, band.colour, _HATCHES))
        # Some PDF viewers lose a hatching that is one with a translucent fill.
        parts = [style | {"hatch": ""}, style | {"facecolor": "none"}]
        for part in parts if style["hatch"] else [style]:
            self.axes.fill_between(band.x, band.low, band.high, zorder=self._depth, **part)
        return Patch(**style)

    def _guide(self, guide: Guide) -> Artist:
        draw = self.axes.axvline if guide.axis == "x" else self.axes.axhline
        return draw(
            guide.value,
            color=LIGHT[guide.colour],
            linestyle=_DASHES[guide.dash],
            linewidth=0.6 * self._stroke,
            zorder=self._depth,
        )

    def _spans(self, spans: Spans) -> Artist | None:
        hatch = self._variant(Spans, spans.colour, _HATCHES)
        style = _fill(spans.colour, 0.15, hatch)
        for start, end in zip(spans.starts, spans.ends, strict=True):
            self.axes.axvspan(start, end, zorder=self._depth, **style)
        return Patch(**style) if len(spans.starts) else None

    def _edges(self, cells: Cells) -> tuple[Floats, Floats]:
        rows, columns = cells.values.shape
        x, y = self._plot.x, self._plot.y
        return cell_edges(x, cells.x_range, columns), cell_edges(y, cells.y_range, rows)

    def _mesh(self, cells: Cells, **style: Any) -> Any:
        return self.axes.pcolormesh(
            *self._edges(cells),
            np.ma.masked_invalid(cells.values),
            rasterized=True,
            zorder=self._depth,
            **style,
        )

    def _shades(self, cells: Cells) -> None:
        figure = self.axes.figure
        self.bar = figure.add_axes(self.axes.get_position().bounds)
        low, high = cells.limits or (None, None)
        mesh = self._mesh(cells, cmap=_colour_scale(cells), vmin=low, vmax=high)
        bar = figure.colorbar(mesh, self.bar, ticks=ticker.MaxNLocator(5, steps=[1, 2, 5, 10]))
        bar.set_label(wrapped(cells.label, 18 * self.text, self.text))
        if cells.percent:
            bar.ax.yaxis.set_major_formatter(ticker.PercentFormatter(1))

    def _classes(self, cells: Cells) -> None:
        tints = [
            1 - _CELL_OPACITY * (1 - np.array(to_rgb(LIGHT[colour]))) for _, colour in cells.classes
        ]
        self._mesh(cells, cmap=ListedColormap(tints), vmin=-0.5, vmax=len(tints) - 0.5)
        # Each cell is given by its four corners, so that the hatching follows its edges.
        x, y = (np.repeat(edges, 2)[1:-1] for edges in self._edges(cells))
        for index, (label, colour) in enumerate(cells.classes):
            inside = (cells.values == index).repeat(2, axis=0).repeat(2, axis=1)
            if not inside.any():
                continue
            hatch = _HATCHES[index % len(_HATCHES)]
            if hatch:
                self.axes.contourf(
                    x, y, inside, [0.5, 1.5], colors="none", hatches=[hatch], zorder=self._depth
                ).set(edgecolor=_hatch_ink(colour), linewidth=0)
            key = Patch(**_fill(colour, _CELL_OPACITY, hatch))
            if label:
                self.legend.setdefault(label, key)


def _colour_scale(cells: Cells) -> Colormap | str:
    if not cells.ramp:
        return "viridis"
    below = [LIGHT[cells.opposite]] if cells.opposite else []
    return LinearSegmentedColormap.from_list("", [*below, _FAINT, LIGHT[cells.ramp]])


def _fill(colour: Colour, opacity: float, hatch: str) -> dict[str, Any]:
    face = (*to_rgb(LIGHT[colour]), opacity)
    return {"facecolor": face, "edgecolor": _hatch_ink(colour), "hatch": hatch, "lw": 0}


def _hatch_ink(colour: Colour) -> tuple[float, ...]:
    """Dark enough to show in grey, whatever the hue."""
    return tuple(0.7 * part for part in to_rgb(LIGHT[colour]))


def _drawable(values: Floats, axis: Axis) -> Floats:
    values = np.asarray(values, float)
    return np.where(np.isfinite(values) & ((values > 0) | (not axis.log)), values, np.nan)
