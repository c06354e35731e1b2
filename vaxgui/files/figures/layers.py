"""Each kind of layer, drawn so that it can be told from the others without colour."""

from collections import defaultdict

import matplotlib
import numpy as np
from matplotlib.colors import Colormap, LinearSegmentedColormap, to_rgb
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from vaxgui.core.common.arrays import Floats
from vaxgui.exhibits.palette import LIGHT, Colour
from vaxgui.exhibits.plot import Band, Bars, Cells, Dots, Guide, Layer, Line, Plot, Spans
from vaxgui.exhibits.ranges import shade_range
from vaxgui.files.figures.axes import Ruler
from vaxgui.files.figures.lettering import text_width, wrapped
from vaxgui.files.figures.page import Page, Style, rectangles
from vaxgui.files.tables import cell_edges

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
_ARROWHEAD = np.array([0.35, -0.35 + 0.28j, -0.35 - 0.28j])


class Painter:
    """Draws layers in a panel's `box`, and notes the style that goes with each label."""

    def __init__(self, page: Page, box: Bbox, x: Ruler, y: Ruler) -> None:
        self.styles: dict[str, Style] = {}
        self._sheet, self._box, self._x, self._y = page, box, x, y
        self._text, self._stroke = x.text, x.text / 6
        self._colours_by_look: dict[object, list[Colour]] = defaultdict(list)

    def draw(self, layer: Layer) -> None:
        match layer:
            case Line():
                style = self._line(layer)
            case Dots():
                style = self._dots(layer)
            case Bars():
                style = self._bars(layer)
            case Band():
                style = self._band(layer)
            case Guide():
                style = self._guide(layer)
            case Spans():
                style = self._spans(layer)
            case Cells():
                return self._classes(layer) if layer.classes else self._shades(layer)
        self.styles.setdefault(layer.label, style)

    def _variant(self, look: object, colour: Colour, choices: tuple[str, ...]) -> str:
        colours = self._colours_by_look[look]
        if colour not in colours:
            colours.append(colour)
        return choices[colours.index(colour) % len(choices)]

    def _placed(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return self._x.place(x, self._box), self._y.place(y, self._box)

    def _floored(self, ruler: Ruler, values: Floats) -> Floats:
        """On a log axis, what starts at 0 starts far below the panel."""
        return ruler.place(np.maximum(values, 1e-300) if ruler.axis.log else values, self._box)

    def _inside(self, x: Floats, y: Floats) -> np.ndarray:
        box = self._box.padded(0.01)
        return (x >= box.x0) & (x <= box.x1) & (y >= box.y0) & (y <= box.y1)

    def _line(self, line: Line) -> Style:
        look = (line.dash, line.thin)
        style = {
            "color": LIGHT[line.colour],
            "linestyle": _DASHES[line.dash],
            "linewidth": self._stroke * (0.55 if line.thin else 1),
            "marker": self._variant(look, line.colour, _LINE_MARKS) if line.label else "",
            "markersize": 0.42 * self._text,
            "markerfacecolor": "white",
            "markeredgewidth": 0.6 * self._stroke,
        }
        x, y = self._placed(line.x, line.y)
        marked = slice(len(x) // 16, None, max(1, len(x) // 8))
        self._sheet.line(x, y, self._box, markevery=marked, **style)
        if line.arrows and len(x) > 1:
            self._arrows(line, x, y)
        return style

    def _arrows(self, line: Line, x: Floats, y: Floats) -> None:
        """At even distances along what is seen of the line."""
        points, inside = x + 1j * y, self._inside(x, y)
        steps = np.where(inside[1:] & inside[:-1], np.diff(points), 0)
        travelled = np.abs(steps).cumsum()
        if travelled[-1] < 2 * self._text:
            return
        at = np.searchsorted(
            travelled, (np.arange(line.arrows) + 0.5) / line.arrows * travelled[-1]
        )
        headings = self._text * steps[at] / np.abs(steps[at])
        corners = (points[at] + steps[at] / 2)[:, None] + np.outer(headings, _ARROWHEAD)
        heads = Path.make_compound_path_from_polys(np.stack([corners.real, corners.imag], axis=-1))
        self._sheet.shape(heads, self._box, facecolor=LIGHT[line.colour])

    def _dots(self, dots: Dots) -> Style:
        own = _MARKERS[dots.marker]
        shapes = (own, *(mark for mark in _LINE_MARKS[1:] if mark != own))
        look = (dots.marker, dots.hollow, dots.size)
        style: Style = {
            "linestyle": "",
            "color": LIGHT[dots.colour],
            "marker": self._variant(look, dots.colour, shapes) if dots.label else own,
            "markersize": dots.size * self._text / (11 if dots.marker == "star" else 15),
            "markerfacecolor": "white" if dots.hollow else LIGHT[dots.colour],
            "markeredgewidth": 0.6 * self._stroke,
        }
        x, y = self._placed(dots.x, dots.y)
        inside = self._inside(x, y)
        self._sheet.line(x[inside], y[inside], **style)
        for tag, across, up, shown in zip(dots.tags, x, y, inside, strict=False):
            if shown:
                self._tag(tag, across, up)
        return style

    def _tag(self, tag: str, x: float, y: float) -> None:
        """Up and to the right, where the panel has the room."""
        size, shift = 0.9 * self._text, 0.45 * self._text
        words = wrapped(tag, self._box.width / 2, size, most_lines=1)
        width = text_width(words, size)
        x += shift if x + shift + width < self._box.x1 else -shift - width
        self._sheet.text(x, y + shift if y + size < self._box.y1 else y - shift - size, words, size)

    def _bars(self, bars: Bars) -> Style:
        hatch = self._variant(Bars, bars.colour, _HATCHES)
        style = {"facecolor": LIGHT[bars.colour], "edgecolor": "white", "hatch": hatch}
        across, along = (self._y, self._x) if bars.horizontal else (self._x, self._y)
        near, far = (across.place(bars.position + s * bars.width, self._box) for s in (-0.5, 0.5))
        base, top = self._floored(along, np.asarray(bars.base)), along.place(bars.value, self._box)
        sides = (base, near, top, far) if bars.horizontal else (near, base, far, top)
        self._sheet.shape(rectangles(*sides), self._box, **style)
        return style

    def _band(self, band: Band) -> Style:
        style = _fill(band.colour, band.opacity, self._variant(Band, band.colour, _HATCHES))
        (x, high), low = self._placed(band.x, band.high), self._floored(self._y, band.low)
        whole = np.flatnonzero(~np.isnan(x + low + high))
        for part in np.split(whole, np.flatnonzero(np.diff(whole) > 1) + 1) if whole.size else ():
            back = part[::-1]
            outline = np.c_[np.r_[x[part], x[back]], np.r_[low[part], high[back]]]
            self._sheet.shape(Path(outline), self._box, **style)
        return style

    def _guide(self, guide: Guide) -> Style:
        style = {
            "color": LIGHT[guide.colour],
            "linestyle": _DASHES[guide.dash],
            "linewidth": 0.6 * self._stroke,
        }
        box, (x, y) = self._box, self._placed(*np.full((2, 2), guide.value))
        x, y = (x, np.array(box.intervaly)) if guide.axis == "x" else (np.array(box.intervalx), y)
        self._sheet.line(x, y, box, **style)
        return style

    def _spans(self, spans: Spans) -> Style:
        style = _fill(spans.colour, 0.15, self._variant(Spans, spans.colour, _HATCHES))
        box = self._box
        left, right = self._floored(self._x, spans.starts), self._x.place(spans.ends, box)
        self._sheet.shape(rectangles(left, box.y0, right, box.y1), box, **style)
        return style

    def _edges(self, cells: Cells) -> tuple[Floats, Floats]:
        rows, columns = cells.values.shape
        x = cell_edges(self._x.axis, cells.x_range, columns)
        return self._placed(x, cell_edges(self._y.axis, cells.y_range, rows))

    def _shades(self, cells: Cells) -> None:
        low, high = shade_range(cells)
        colours = colour_scale(cells)((cells.values - low) / (high - low))
        self._sheet.mesh(*self._edges(cells), colours, self._box)

    def _classes(self, cells: Cells) -> None:
        x, y = self._edges(cells)
        for index, (label, colour) in enumerate(cells.classes):
            # A rectangle for each run of cells in a row.
            steps = np.diff((cells.values == index).astype(int), prepend=0, append=0)
            (rows, starts), (_, ends) = np.nonzero(steps > 0), np.nonzero(steps < 0)
            if rows.size:
                style = _fill(colour, _CELL_OPACITY, _HATCHES[index % len(_HATCHES)])
                runs = rectangles(x[starts], y[rows], x[ends], y[rows + 1])
                self._sheet.shape(runs, self._box, **style)
                self.styles.setdefault(label, style)


def legend_labels(plot: Plot) -> list[str]:
    """Those that a `Painter` will have a style for."""
    labels: list[str] = []
    for layer in plot.layers:
        if isinstance(layer, Cells):
            labels += (name for at, (name, _) in enumerate(layer.classes) if at in layer.values)
        elif not isinstance(layer, Spans) or len(layer.starts):
            labels.append(layer.label)
    return list(dict.fromkeys(filter(None, labels)))


def colour_scale(cells: Cells) -> Colormap:
    if not cells.ramp:
        return matplotlib.colormaps["viridis"]
    below = [LIGHT[cells.opposite]] if cells.opposite else []
    return LinearSegmentedColormap.from_list("", [*below, _FAINT, LIGHT[cells.ramp]])


def _fill(colour: Colour, opacity: float, hatch: str) -> Style:
    """The hatching is dark enough to show in grey, whatever the hue."""
    hue = to_rgb(LIGHT[colour])
    return {"facecolor": (*hue, opacity), "edgecolor": [0.7 * c for c in hue], "hatch": hatch}
