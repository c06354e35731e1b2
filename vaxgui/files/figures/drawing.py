"""A figure of panels, each with its title, legend and axes. Lengths are in points."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from vaxgui.core.common.arrays import Floats
from vaxgui.exhibits.plot import Axis, Cells, Plot
from vaxgui.exhibits.ranges import Range, shade_range, whole_range
from vaxgui.files.figures.axes import ruler_for
from vaxgui.files.figures.layers import Painter, colour_scale, legend_labels
from vaxgui.files.figures.lettering import text_height, text_width, wrapped
from vaxgui.files.figures.options import MM_PER_INCH, FigureOptions
from vaxgui.files.figures.page import Page, Style, rectangles

_PAD = 4.5
_LEAST_SHARE = 0.1
# As multiples of the text's size: where a colour bar starts and ends, the title's and the
# legend's text, and a legend's key, alone and with the gaps round its label.
_BAR = (0.8, 2.0)
_TITLE, _SMALL, _KEY, _KEY_ROOM = 1.1, 0.9, 1.8, 3.3
_BAR_STEPS = 128


def draw_figure(plots: Sequence[Plot], options: FigureOptions) -> Figure:
    rows, columns = options.grid(len(plots))
    width, height = (72 * mm / MM_PER_INCH for mm in options.millimetres(len(plots)))
    room = (width / columns, height / rows)
    panels = {
        divmod(number, columns): _Panel(plot, room, options.size.text)
        for number, plot in enumerate(plots)
    }
    # Left, bottom, right and top of each panel.
    margins = np.zeros((rows, columns, 4))
    for place, panel in panels.items():
        margins[place] = panel.margins()
    lefts, wide = _spans(margins[..., 0].max(axis=0), margins[..., 2].max(axis=0), width)
    for number, (place, panel) in enumerate(panels.items()):
        letter = f"({_letter(number)})" if len(plots) > 1 else ""
        title = f"{letter} {panel.plot.title if options.titles else ''}".strip()
        head = panel.set_head(title, wide + margins[:, place[1], 2].max() - _PAD)
        margins[place][3] = max(margins[place][3], head + _PAD)
    upwards = margins[::-1].max(axis=1)
    bottoms, tall = _spans(upwards[:, 1], upwards[:, 3], height)
    page = Page(width, height)
    for (row, column), panel in panels.items():
        panel.draw(page, Bbox.from_bounds(lefts[column], bottoms[-1 - row], wide, tall))
    return page.figure


def _spans(before: Floats, after: Floats, length: float) -> tuple[Floats, float]:
    """The starts and the length of equal panels in a line, with these margins."""
    margins = before + after
    squeeze = min(1, (1 - _LEAST_SHARE) * length / margins.sum())
    each = (length - squeeze * margins.sum()) / len(before)
    return np.cumsum(squeeze * margins + each) - squeeze * after - each, each


def _letter(place: int) -> str:
    return chr(ord("a") + place % 26) * (1 + place // 26)


class _Panel:
    def __init__(self, plot: Plot, room: Range, text: float) -> None:
        self.plot, self._text = plot, text
        self._x = ruler_for(plot.x, whole_range(plot, "x"), room, text, upright=False)
        self._y = ruler_for(plot.y, whole_range(plot, "y"), room, text, upright=True)
        self._bar = None
        for layer in plot.layers:
            if isinstance(layer, Cells) and not layer.classes:
                axis = Axis(layer.label, "percent" if layer.percent else "number")
                self._bar = layer, ruler_for(axis, shade_range(layer), room, text, upright=True)

    def margins(self) -> Floats:
        (first, last), (_, top) = self._x.overhang, self._y.overhang
        bar = _BAR[1] * self._text + self._bar[1].depth if self._bar else 0
        return np.array([max(self._y.depth, first), self._x.depth, max(last, bar), top]) + _PAD

    def set_head(self, title: str, width: float) -> float:
        """Gives its height. The legend stands under the title, where it can hide nothing."""
        self._title = wrapped(title, width, _TITLE * self._text, bold=True)
        self._legend = _Legend(legend_labels(self.plot), width, self._text)
        return self._title_lift + text_height(self._title, _TITLE * self._text)

    @property
    def _title_lift(self) -> float:
        return self._legend.height + 0.7 * self._text

    def draw(self, page: Page, box: Bbox) -> None:
        painter, text = Painter(page, box, self._x, self._y), self._text
        for ruler in (self._x, self._y):
            ruler.draw_grid(page, box)
        for layer in self.plot.layers:
            painter.draw(layer)
        for ruler in (self._x, self._y):
            ruler.draw(page, box)
        if self._bar:
            (cells, ruler), (left, right) = self._bar, box.x1 + text * np.array(_BAR)
            colours = colour_scale(cells)(np.linspace(0, 1, _BAR_STEPS))
            page.mesh([left, right], np.linspace(box.y0, box.y1, _BAR_STEPS + 1), colours)
            ruler.draw(page, Bbox.from_extents(left, box.y0, right, box.y1), on_right=True)
        top = box.y1 + self._title_lift
        page.text(box.x0, top, self._title, _TITLE * text, weight="bold", va="bottom")
        self._legend.draw(page, box.x0, top - 0.2 * text, painter.styles)


class _Legend:
    """In as few rows as its width allows, filled column by column."""

    def __init__(self, labels: Sequence[str], width: float, text: float) -> None:
        self._text, small, key = text, _SMALL * text, _KEY_ROOM * text
        self._words = {label: wrapped(label, width - key, small) for label in labels}
        widths = [text_width(words, small) + key for words in self._words.values()]
        heights = [text_height(words, small) + 0.15 * text for words in self._words.values()]
        self._rows = max(len(labels), 1)
        for rows in range(1, len(labels)):
            if self._grid(widths, rows).max(axis=1).sum() <= width + text:
                self._rows = rows
                break
        self._widths = self._grid(widths, self._rows).max(axis=1)
        self._heights = self._grid(heights, self._rows).max(axis=0, initial=0)
        self.height = float(self._heights.sum())

    @staticmethod
    def _grid(lengths: list[float], rows: int) -> Floats:
        """By [column, row]."""
        spare = math.ceil(len(lengths) / rows) * rows - len(lengths)
        return np.pad(lengths, (0, spare)).reshape(-1, rows)

    def draw(self, page: Page, left: float, top: float, styles: Mapping[str, Style]) -> None:
        text, key = self._text, _KEY * self._text
        for number, (label, words) in enumerate(self._words.items()):
            column, row = divmod(number, self._rows)
            x = left + self._widths[:column].sum()
            y, style = top - self._heights[:row].sum() - self._heights[row] / 2, styles[label]
            if "facecolor" in style:
                page.shape(rectangles(x, y - 0.35 * text, x + key, y + 0.35 * text), **style)
            else:
                page.line([x, x + key / 2, x + key], [y] * 3, markevery=[1], **style)
            page.text(x + key + 0.5 * text, y, words, _SMALL * text, va="center")
