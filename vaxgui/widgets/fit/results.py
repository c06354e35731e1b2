"""A fit's curves, checks, estimates, optima and residuals."""

from collections.abc import Sequence

from PySide6.QtWidgets import QTabWidget, QWidget

from vaxgui.core.data.observations import SERIES
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import FitResult, Optimum
from vaxgui.core.fitting.solve import with_optimum_first
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.core.uncertainty.bootstrap import BootstrapResult
from vaxgui.core.uncertainty.project_analyses import bootstrap_of
from vaxgui.document.document import Document
from vaxgui.exhibits import fit as exhibit
from vaxgui.exhibits.source import fit_on_sliders
from vaxgui.widgets.common.controls import (
    ElidedLabel,
    button,
    card,
    column,
    holder,
    row,
    share_evenly,
)
from vaxgui.widgets.common.table_view import TableView
from vaxgui.widgets.fit.check_list import CheckList
from vaxgui.widgets.plotting.view import PlotView


class FitResults(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._result: FitResult | None = None
        self.summary, self.scores = ElidedLabel(role="heading"), ElidedLabel(role="muted")
        self.restore_button = button("Put back on the sliders", self._restore)
        self.curves = {series: PlotView(f"Fitted {series}") for series in SERIES}
        self.residuals = {series: PlotView(f"Residuals of {series}") for series in SERIES}
        self.estimates, self.optima = TableView("Estimates"), TableView("Distinct optima")
        self.checks = CheckList()
        self.details = QTabWidget()
        self.details.setAccessibleName("Details of the fit")
        self.details.addTab(self.estimates, "Estimates")
        self.details.addTab(self.optima, "Optima")
        self.details.addTab(holder(column(*self.residuals.values(), gap=4)), "Residuals")
        share_evenly(self.checks, self.details, *self.curves.values())
        self._numbers = holder(row((self.checks, 1), (self.details, 1), gap=6))
        heading = card(row((column(self.summary, self.scores, gap=1), 1), self.restore_button))
        curves = row(*((view, 1) for view in self.curves.values()), gap=6)
        self.setLayout(column(heading, (curves, 5), (self._numbers, 6), gap=6))
        self.optima.row_chosen.connect(self._choose_row)

    def show_progress(self, problem: FitProblem, best: Optimum) -> None:
        self._result = None
        self.summary.setText("The best curve so far")
        self.scores.setText(f"Objective {best.objective:.4g}")
        self._numbers.hide()
        self.restore_button.hide()
        self._draw_curves(problem, [best])

    def show_result(self, result: FitResult) -> None:
        if result is not self._result:
            if not self._result or self._result.best not in result.optima:
                self.details.setCurrentIndex(0)
                for view in self.findChildren(PlotView):
                    view.canvas.forget_zoom()
            self._result = result
            self.checks.show_result(result)
        project = self._document.project
        self._numbers.show()
        self.summary.setText(exhibit.summary(result))
        self.scores.setText(exhibit.scores(result))
        self.restore_button.setVisible(not fit_on_sliders(project))
        bootstrap = bootstrap_of(project)
        self._draw_curves(result.problem, result.optima, bootstrap)
        self.estimates.set_table(exhibit.estimates_table(result, bootstrap))
        self.optima.set_table(exhibit.optima_table(result))
        self.optima.choose_row(exhibit.ranked(result.optima).index(result.best))
        self.details.setTabText(1, f"Optima ({len(result.optima)})")
        for series, view in self.residuals.items():
            view.setVisible(series in result.problem.series)
            if series in result.problem.series:
                view.set_plot(exhibit.residual_plot(result.problem, result.best, series))

    def choose(self, optimum: Optimum) -> None:
        """Make one of the shown fit's optima the current fit."""
        assert self._result
        if optimum is not self._result.best:
            chosen = with_optimum_first(self._result, optimum, self._document.project.population)
            self._document.adopt_fit("chosen optimum", chosen)

    def _draw_curves(
        self,
        problem: FitProblem,
        optima: Sequence[Optimum],
        bootstrap: BootstrapResult | None = None,
    ) -> None:
        for series, view in self.curves.items():
            modelled = series == "coverage" or model_of(problem.scenario).has_cases
            view.setVisible(modelled)
            if modelled:
                view.set_plot(exhibit.fit_plot(problem, optima, series, bootstrap))

    def _choose_row(self, index: int) -> None:
        assert self._result
        self.choose(exhibit.ranked(self._result.optima)[index])

    def _restore(self) -> None:
        assert self._result
        self._document.adopt_fit("fitted values", self._result)
