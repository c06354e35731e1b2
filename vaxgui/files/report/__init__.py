"""The report: `content` decides what it says, and `web` and `pdf` set it as HTML and PDF."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from vaxgui.core.common.progress import Monitor
from vaxgui.core.project import Project
from vaxgui.exhibits.catalogue import Section
from vaxgui.exhibits.plot import Cells, Plot
from vaxgui.files.figures import files_of_figures
from vaxgui.files.figures.options import FigureOptions
from vaxgui.files.report.content import compose

# Each plot's files, by format.
Figures = Mapping[Plot, Mapping[str, bytes]]


def draw_figures(sections: Sequence[Section], kinds: Sequence[str], monitor: Monitor) -> Figures:
    plots = [plot for section in sections for plot in section.plots]
    sizes = (replace(FigureOptions.size, height=_height(plot)) for plot in plots)
    wanted = [([plot], FigureOptions(size)) for plot, size in zip(plots, sizes, strict=True)]
    return dict(zip(plots, files_of_figures(wanted, kinds, monitor), strict=True))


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
