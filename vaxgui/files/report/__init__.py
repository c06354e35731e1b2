"""The report: `content` decides what it says, and `web` and `pdf` set it as HTML and PDF."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from vaxgui.core.common.progress import Monitor
from vaxgui.core.project import Project
from vaxgui.exhibits.catalogue import Section
from vaxgui.exhibits.plot import Cells, Plot
from vaxgui.files.figures import figure_files
from vaxgui.files.figures.options import FigureOptions
from vaxgui.files.report.content import compose

# Each plot's files, by format.
Figures = Mapping[Plot, Mapping[str, bytes]]


def draw_figures(sections: Sequence[Section], kinds: Sequence[str], monitor: Monitor) -> Figures:
    plots, figures = [plot for section in sections for plot in section.plots], {}
    for done, plot in enumerate(plots):
        monitor.report(done / len(plots), f"Drawing figure {done + 1} of {len(plots)}")
        options = FigureOptions(replace(FigureOptions.size, height=_height(plot)))
        figures[plot] = figure_files([plot], kinds, options, monitor)
    return figures


def report_bytes(
    project: Project, sections: Sequence[Section], figures: Figures, suffix: str
) -> bytes:
    from vaxgui.files.report import pdf, web

    report = compose(project, sections)
    if suffix == ".pdf":
        return pdf.typeset(report, {plot: files["pdf"] for plot, files in figures.items()})
    return web.typeset(report, {plot: files["svg"] for plot, files in figures.items()})


def _height(plot: Plot) -> float:
    """In mm. Three curves share a page; a map or a long list needs more."""
    if any(isinstance(layer, Cells) for layer in plot.layers):
        return 100
    return min(max(64, 25 + 5 * len(plot.y.categories)), 200)
