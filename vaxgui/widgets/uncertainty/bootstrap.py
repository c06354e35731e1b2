"""Intervals, bands, and how the estimates vary together."""

from PySide6.QtWidgets import QHeaderView

from vaxgui.core.common.wording import plural
from vaxgui.core.data.observations import SERIES
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.core.uncertainty.bootstrap import BootstrapResult, run_bootstrap
from vaxgui.core.uncertainty.settings import SAMPLE_LIMITS, UncertaintySettings
from vaxgui.core.uncertainty.summaries import title_of
from vaxgui.document.document import Document
from vaxgui.exhibits import uncertainty as exhibit
from vaxgui.exhibits.fit import fit_plot
from vaxgui.widgets.common.controls import (
    Choice,
    WholeNumber,
    column,
    holder,
    label,
    row,
    share_evenly,
    stack,
    tip,
)
from vaxgui.widgets.common.table_view import TableView
from vaxgui.widgets.plotting.view import PlotView
from vaxgui.widgets.uncertainty.page import AnalysisPage

_BLOCKS = (1, 2, 3, 4, 5, 6, 8, 10)


class BlockChoice(Choice):
    def __init__(self) -> None:
        super().__init__("How residuals are resampled")
        self.setToolTip(
            tip(
                "Yearly residuals are usually correlated. Resample them with the correlation that "
                "they point to, or in blocks of years; blocks of 1 ignore it."
            )
        )

    def show_block(self, block: int | None) -> None:
        lengths = sorted({*_BLOCKS, block or 1})
        blocks = [(years, f"Blocks of {plural(years, 'year')}") for years in lengths]
        self.set_options([(None, "With correlation"), *blocks])
        self.set_value(block)


class BootstrapPage(AnalysisPage):
    kind, noun, analyse = BootstrapResult, "bootstrap", staticmethod(run_bootstrap)

    def __init__(self, document: Document) -> None:
        super().__init__(
            document,
            "Put intervals on the estimates",
            "The bootstrap shuffles the fit's residuals into new data sets and fits each one "
            "again. The spread of those refits gives intervals and bands.",
        )
        self.samples, self.block = WholeNumber("Samples", *SAMPLE_LIMITS), BlockChoice()
        self.block.show_block(None)
        for part in (label("Samples in the next run"), self.samples, label("Resample"), self.block):
            self.controls.addWidget(part)
        self.figures, self.table = TableView("Figures to quote"), TableView("Bootstrap intervals")
        self.figures.view.setWordWrap(True)
        self.figures.view.verticalHeader().setSectionResizeMode(
            QHeaderView.ResizeMode.ResizeToContents
        )
        self.correlations, self.pair = PlotView("Correlations"), PlotView("Refits")
        self.across, self.up = Choice("Estimate across"), Choice("Estimate upwards")
        self.curves = {series: PlotView(f"Band of {series}") for series in SERIES}
        share_evenly(self.figures, self.table, self.correlations, self.pair, *self.curves.values())
        bands = column(*((view, 1) for view in self.curves.values()), gap=6)
        choosers = row((self.up, 1), label("against"), (self.across, 1))
        pair = column(choosers, (self.pair, 1), gap=6)
        self._views = stack(
            holder(row((self.figures, 3), (bands, 2), gap=6)),
            holder(row((self.table, 7), (self.correlations, 5), (pair, 5), gap=6)),
        )
        self.results.setLayout(row(self._views))
        self.part = Choice("What to show", enumerate(("Figures and bands", "Parameters")))
        self.controls.insertWidget(0, self.part)
        self.part.chosen.connect(self._views.setCurrentIndex)
        self.samples.edited.connect(lambda samples: self.change(samples=samples))
        self.block.chosen.connect(lambda block: self.change(block=block))
        self.correlations.canvas.clicked.connect(self._pick_cell)
        for chooser in (self.across, self.up):
            chooser.chosen.connect(lambda: self._show_pair(self.across.value(), self.up.value()))

    def show_settings(self, fit: FitResult, settings: UncertaintySettings) -> None:
        self.part.setVisible(self.document.project.find(BootstrapResult) is not None)
        self.samples.set_value(settings.samples)
        self.block.show_block(settings.block)

    def show_result(self) -> str:
        result, problem = self.result, self.result.fit.problem
        self.figures.set_table(exhibit.figures_table(result))
        self.figures.setVisible(bool(result.figures))
        self.table.set_table(exhibit.interval_table(result))
        self.correlations.set_plot(exhibit.correlation_plot(result))
        for chooser in (self.across, self.up):
            chooser.set_options((name, title_of(problem.scenario, name)) for name in result.samples)
        self._show_pair(*exhibit.closest_pair(result))
        for series, view in self.curves.items():
            modelled = series == "coverage" or model_of(problem.scenario).has_cases
            view.setVisible(modelled)
            if modelled:
                view.set_plot(fit_plot(problem, [result.fit.best], series, bootstrap=result))
        return exhibit.bootstrap_summary(result)

    def _pick_cell(self, x: float, y: float) -> None:
        names = list(self.result.samples)
        self._show_pair(*(names[min(max(round(at), 0), len(names) - 1)] for at in (x, y)))

    def _show_pair(self, across: str, up: str) -> None:
        self.across.set_value(across)
        self.up.set_value(up)
        self.pair.set_plot(exhibit.pair_plot(self.result, across, up))
