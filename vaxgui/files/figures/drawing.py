"""A figure of panels, each with its title, legend and axes. Lengths are in points."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis as DrawnAxis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import ScaledTranslation

from vaxgui.core.common.arrays import Floats
from vaxgui.exhibits.plot import Axis, Plot
from vaxgui.files.figures.axes import label_axis, limit_axis, scale_axis
from vaxgui.files.figures.layers import Painter
from vaxgui.files.figures.lettering import text_width, wrapped
from vaxgui.files.figures.options import MM_PER_INCH, FigureOptions

_PAD = 4.5
# The gap before a colour bar, and its width, as multiples of the text's size.
_BAR_GAP, _BAR_WIDTH = 0.8, 1.2
_LEAST_SHARE = 0.1


def draw_figure(plots: Sequence[Plot], options: FigureOptions) -> Figure:
    """Margins are measured once; matplotlib's layout engines would measure them many times."""
    rows, columns = options.grid(len(plots))
    inches = np.array(options.millimetres(len(plots))) / MM_PER_INCH
    figure = Figure(tuple(inches), dpi=72)
    FigureCanvasAgg(figure)
    room = 72 * inches / (columns, rows)
    places = [divmod(place, columns) for place in range(len(plots))]
    painters = []
    # Left, bottom, right and top of each panel.
    margins = np.zeros((rows, columns, 4))
    for place, plot in zip(places, plots, strict=True):
        axes = figure.add_axes((0.1, 0.1, 0.8 / columns, 0.7 / rows))
        painters.append(_draw(axes, plot, (room[0], room[1]), options.size.text))
        margins[place] = _overhang(painters[-1]) + _PAD
    left, widths = _spans(margins[..., 0].max(axis=0), margins[..., 2].max(axis=0), 72 * inches[0])
    for number, (place, plot, painter) in enumerate(zip(places, plots, painters, strict=True)):
        letter = f"({_letter(number)})" if len(plots) > 1 else ""
        title = f"{letter} {plot.title if options.titles else ''}".strip()
        head = _head(painter.axes, title, painter, widths[place[1]])
        margins[place][3] = max(margins[place][3], head + _PAD)
    upwards = margins[::-1].max(axis=1)
    bottom, heights = _spans(upwards[:, 1], upwards[:, 3], 72 * inches[1])
    whole = np.tile(72 * inches, 2)
    for (row, column), painter in zip(places, painters, strict=True):
        x, y, width, height = left[column], bottom[-1 - row], widths[column], heights[-1 - row]
        painter.axes.set_position((x, y, width, height) / whole)
        if painter.bar:
            bar = (x + width + _BAR_GAP * painter.text, y, _BAR_WIDTH * painter.text, height)
            painter.bar.set_position(bar / whole)
    return figure


def _overhang(painter: Painter) -> Floats:
    """How far ticks, labels and the colour bar reach beyond each side of a panel."""

    def beyond(axes: Axes) -> Floats:
        whole = axes.get_tightbbox(bbox_extra_artists=[], for_layout_only=True)
        assert whole
        return np.subtract(whole.extents, axes.bbox.extents) * (-1, -1, 1, 1)

    reach = beyond(painter.axes)
    if painter.bar:
        bar = beyond(painter.bar)
        bar[2] += (_BAR_GAP + _BAR_WIDTH) * painter.text
        reach = np.maximum(reach, bar)
    return reach


def _spans(before: Floats, after: Floats, length: float) -> tuple[Floats, Floats]:
    """Starts and lengths of equal panels in a line, with these margins."""
    margins = before + after
    squeeze = min(1, (1 - _LEAST_SHARE) * length / margins.sum())
    each = np.full(len(before), (length - squeeze * margins.sum()) / len(before))
    return np.cumsum(squeeze * margins + each) - squeeze * after - each, each


def _letter(place: int) -> str:
    return chr(ord("a") + place % 26) * (1 + place // 26)


def _draw(axes: Axes, plot: Plot, room: tuple[float, float], text: float) -> Painter:
    pairs: tuple[tuple[DrawnAxis, Axis], ...] = ((axes.xaxis, plot.x), (axes.yaxis, plot.y))
    for drawn, axis in pairs:
        scale_axis(drawn, axis)
    painter = Painter(axes, plot, text)
    for layer in plot.layers:
        painter.draw(layer)
    for (drawn, axis), length in zip(pairs, room, strict=True):
        limit_axis(drawn, axis)
        label_axis(drawn, axis, length, room[0], text)
    painter.add_arrows()
    return painter


def _head(axes: Axes, title: str, painter: Painter, width: float) -> float:
    """Gives its height. The legend stands between title and plot, where it can hide nothing."""
    text = painter.text
    gap = 0.7 * text
    if painter.legend:
        small = 0.9 * text
        key = 3.6 * small
        labels = [wrapped(label, width - key, small) for label in painter.legend]
        lift = ScaledTranslation(0, 0.4 * text / 72, axes.figure.dpi_scale_trans)
        legend = axes.legend(
            list(painter.legend.values()),
            labels,
            ncols=_legend_columns([text_width(label, small) + key for label in labels], width),
            loc="lower left",
            bbox_to_anchor=(0, 1),
            bbox_transform=axes.transAxes + lift,
            fontsize=small,
            borderpad=0,
            borderaxespad=0,
            labelspacing=0.3,
            columnspacing=1,
            handlelength=2,
            handletextpad=0.5,
        )
        gap += legend.get_window_extent().height + 0.4 * text
    if not title:
        return gap - 0.7 * text
    lines = axes.set_title(wrapped(title, width, 1.1 * text, bold=True), loc="left", pad=gap, y=1)
    return lines.get_window_extent().y1 - axes.bbox.y1


def _legend_columns(widths: list[float], room: float) -> int:
    for rows in range(1, len(widths)):
        columns = math.ceil(len(widths) / rows)
        if sum(part.max() for part in np.array_split(widths, columns)) <= room:
            return columns
    return 1
