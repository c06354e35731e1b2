"""A figure of panels, each with its title, legend and axes."""

import io
import math
import threading
import warnings
from collections.abc import Sequence

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis as DrawnAxis
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.transforms import ScaledTranslation

from vaxgui.core.common.progress import Monitor
from vaxgui.exhibits.palette import LIGHT
from vaxgui.exhibits.plot import Axis, Plot
from vaxgui.files.figures.axes import label_axis, limit_axis, scale_axis
from vaxgui.files.figures.layers import Painter
from vaxgui.files.figures.lettering import font_families, text_width, wrapped
from vaxgui.files.figures.options import MM_PER_INCH, FigureOptions
from vaxgui.version import __version__

# matplotlib's settings and fonts are shared by all threads.
_ONE_AT_A_TIME = threading.Lock()
# In a vector file, only the cells of a map are pixels.
_MAP_DPI = 300
_CREATOR = f"vaxgui {__version__}"
# Without a date, the same figure is the same file.
_METADATA = {
    "png": {"Software": _CREATOR},
    "svg": {"Creator": _CREATOR, "Date": None},
    "pdf": {"Creator": _CREATOR, "CreationDate": None},
}


def render(
    plots: Sequence[Plot], kinds: Sequence[str], options: FigureOptions, monitor: Monitor
) -> dict[str, bytes]:
    if "png" in kinds:
        options.pixels(len(plots))
    files = {}
    with _ONE_AT_A_TIME, matplotlib.rc_context(), warnings.catch_warnings():
        monitor.check()
        warnings.filterwarnings("ignore", "Glyph .* missing|constrained_layout not applied")
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_style(options.size.text))
        figure = _figure(plots, options)
        for kind in kinds:
            monitor.check()
            content = io.BytesIO()
            dpi = options.dpi if kind == "png" else _MAP_DPI
            figure.savefig(content, format=kind, dpi=dpi, metadata=_METADATA[kind])
            files[kind] = content.getvalue()
    return files


def _style(text: float) -> dict:
    ink = LIGHT["ink"]
    return {
        "font.family": font_families(),
        "font.size": text,
        "text.parse_math": False,
        # Unhinted text takes the same room at every resolution.
        "text.hinting": "no_hinting",
        "svg.fonttype": "none",
        "svg.hashsalt": "vaxgui",
        "pdf.fonttype": 42,
        "axes.titlesize": text * 1.1,
        "axes.titleweight": "bold",
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.linewidth": text / 13,
        "axes.axisbelow": True,
        "axes.xmargin": 0.02,
        "grid.color": "#e4e7eb",
        "grid.linewidth": text / 16,
        "hatch.linewidth": text / 24,
        "legend.frameon": False,
        **dict.fromkeys(("xtick.major.width", "ytick.major.width"), text / 13),
        **dict.fromkeys(("text.color", "axes.edgecolor", "axes.labelcolor"), ink),
        **dict.fromkeys(("xtick.color", "ytick.color"), ink),
    }


def _figure(plots: Sequence[Plot], options: FigureOptions) -> Figure:
    rows, columns = options.grid(len(plots))
    width, height = (mm / MM_PER_INCH for mm in options.millimetres(len(plots)))
    layout = ConstrainedLayoutEngine(h_pad=0.06, w_pad=0.06)
    figure = Figure((width, height), layout=layout)
    room = (72 * width / columns, 72 * height / rows)
    grid = figure.add_gridspec(rows, columns)
    panels = []
    for place, plot in enumerate(plots):
        axes = figure.add_subplot(grid[place])
        panels.append((axes, _draw(axes, plot, room, options.size.text)))
    # Titles and legends are wrapped to the width that the tick labels leave to the axes.
    layout.execute(figure)
    for place, (plot, (axes, painter)) in enumerate(zip(plots, panels, strict=True)):
        letter = f"({_letter(place)})" if len(plots) > 1 else ""
        title = f"{letter} {plot.title if options.titles else ''}".strip()
        _head(axes, title, painter, 72 * width * axes.get_position().width)
    layout.execute(figure)
    # Or every format would lay it out again.
    figure.set_layout_engine("none")
    return figure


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


def _head(axes: Axes, title: str, painter: Painter, width: float) -> None:
    """The legend stands between the title and the plot, where it can hide nothing."""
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
        gap += legend.get_window_extent().height * 72 / axes.figure.dpi + 0.4 * text
    if title:
        axes.set_title(wrapped(title, width, 1.1 * text, bold=True), loc="left", pad=gap, y=1)


def _legend_columns(widths: list[float], room: float) -> int:
    for rows in range(1, len(widths)):
        columns = math.ceil(len(widths) / rows)
        if sum(part.max() for part in np.array_split(widths, columns)) <= room:
            return columns
    return 1
