"""The brief and the full report: `content` decides what they say, and `web` and `pdf` set it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from vaxgui.core.common.progress import Monitor
from vaxgui.exhibits.plot import Cells, Plot
from vaxgui.files.figures import files_of_figures
from vaxgui.files.figures.options import FigureOptions, Size
from vaxgui.files.report.blocks import Report

# Each plot's files, by format.
Figures = Mapping[Plot, Mapping[str, bytes]]
BESIDE_AN_ANSWER = Size("", 86, 62, 7.5)


def draw_figures(
    report: Report, others: Sequence[Plot], kinds: Sequence[str], monitor: Monitor
) -> Figures:
    """The report's plots and the `others`, each once."""
    plots = list(dict.fromkeys([*report.plots, *others]))
    wanted = [([plot], FigureOptions(_size(plot, report))) for plot in plots]
    return dict(zip(plots, files_of_figures(wanted, kinds, monitor), strict=True))


def report_bytes(report: Report, figures: Figures, suffix: str) -> bytes:
    if suffix == ".pdf":
        from vaxgui.files.report import pdf

        return pdf.typeset(report, {plot: figures[plot]["pdf"] for plot in report.plots})
    from vaxgui.files.report import web

    return web.typeset(report, {plot: figures[plot]["svg"] for plot in report.plots})


def _size(plot: Plot, report: Report) -> Size:
    """Three curves share a page; a map or a long list needs more."""
    if report.front and plot in report.front.plots:
        return BESIDE_AN_ANSWER
    is_map = any(isinstance(layer, Cells) for layer in plot.layers)
    height = 100 if is_map else min(max(64, 25 + 5 * len(plot.y.categories)), 200)
    return replace(FigureOptions.size, height=height)
