"""A fit's curves, estimates, cautions, optima and residuals."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QTabWidget, QWidget

from vaxgui.core.data.observations import SERIES
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import FitResult, Optimum
from vaxgui.core.scenarios.edits import model_of
from vaxgui.core.uncertainty.bootstrap import BootstrapResult
from vaxgui.core.uncertainty.project_analyses import bootstrap_of
from vaxgui.document.document import Document
from vaxgui.exhibits import fit as exhibit
from vaxgui.widgets.common.controls import (
    ElidedLabel,
    button,
    card,
    column,
    holder,
    label,
    row,
    scrolling,
)
from vaxgui.widgets.common.table_view import TableView
from vaxgui.widgets.plotting.view import PlotView


class FitResults(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._result: FitResult | None = None
        self.chosen = 0
        self.summary, self.scores = ElidedLabel(role="heading"), ElidedLabel(role="muted")
        self.apply_button = button("Apply to the scenario", self._apply, primary=True)
        self.curves = {series: PlotView(f"Fitted {series}") for series in SERIES}
        self.residuals = {series: PlotView(f"Residuals of {series}") for series in SERIES}
        self.estimates, self.optima = TableView("Estimates"), TableView("Distinct optima")
        self.cautions = label(wrap=True)
        self.cautions.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.details = QTabWidget()
        self.details.setAccessibleName("Details of the fit")
        self.details.addTab(card(column(scrolling(column(self.cautions, None)))), "Cautions")
        self.details.addTab(self.optima, "Optima")
        self.details.addTab(holder(column(*self.residuals.values(), gap=4)), "Residuals")
        for half in (self.estimates, self.details, *self.curves.values()):
            half.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._numbers = holder(row((self.estimates, 1), (self.details, 1), gap=6))
        heading = card(row((column(self.summary, self.scores, gap=1), 1), self.apply_button))
        curves = row(*((view, 1) for view in self.curves.values()), gap=6)
        self.setLayout(column(heading, (curves, 1), (self._numbers, 1), gap=6))
        self.optima.row_chosen.connect(self._choose)

    def show_progress(self, problem: FitProblem, best: Optimum) -> None:
        self._result = None
        self.summary.setText("The best curve so far")
        self.scores.setText(f"Objective {best.objective:.4g}")
        self._numbers.hide()
        self.apply_button.setEnabled(False)
        self._draw_curves(problem, [best], 0)

    def show_result(self, result: FitResult) -> None:
        if result is not self._result:
            self._result, self.chosen = result, 0
            for view in self.findChildren(PlotView):
                view.canvas.forget_zoom()
        project, optimum = self._document.project, result.optima[self.chosen]
        self._numbers.show()
        self.summary.setText(exhibit.summary(result))
        self.scores.setText(exhibit.scores(optimum))
        applied = optimum.scenario == project.scenario
        self.apply_button.setEnabled(not applied)
        self.apply_button.setText("Applied" if applied else "Apply to the scenario")
        # The bootstrap is about the best optimum; beside another, its intervals would mislead.
        bootstrap = None if self.chosen else bootstrap_of(project)
        self._draw_curves(result.problem, result.optima, self.chosen, bootstrap)
        self.estimates.set_table(exhibit.estimates_table(result, self.chosen, bootstrap))
        self.optima.set_table(exhibit.optima_table(result))
        self.optima.choose_row(self.chosen)
        self.cautions.setText(
            "\n\n".join(result.warnings)
            or "None of the checks found a problem. For intervals, see the Uncertainty tab."
        )
        self.details.setTabText(0, f"Cautions ({len(result.warnings)})")
        self.details.setTabText(1, f"Optima ({len(result.optima)})")
        for series, view in self.residuals.items():
            view.setVisible(series in result.problem.series)
            if series in result.problem.series:
                view.set_plot(exhibit.residual_plot(result.problem, optimum, series))

    def _draw_curves(
        self,
        problem: FitProblem,
        optima: Sequence[Optimum],
        chosen: int,
        bootstrap: BootstrapResult | None = None,
    ) -> None:
        for series, view in self.curves.items():
            modelled = series == "coverage" or model_of(problem.scenario).has_cases
            view.setVisible(modelled)
            if modelled:
                view.set_plot(exhibit.fit_plot(problem, optima, series, chosen, bootstrap))

    def _choose(self, index: int) -> None:
        assert self._result
        self.chosen = index
        self.show_result(self._result)

    def _apply(self) -> None:
        assert self._result
        self._document.edit_scenario("applied fit", self._result.optima[self.chosen].scenario)
