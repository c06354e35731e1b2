"""The verdict, the ranking, and small plots of the fits round the chosen row."""

from PySide6.QtWidgets import QGridLayout, QWidget

from vaxgui.core.comparing.ranking import Standing, standings
from vaxgui.core.comparing.records import Attempt, Comparison
from vaxgui.core.comparing.running import settings_posing
from vaxgui.document.document import Document
from vaxgui.exhibits import compare as exhibit
from vaxgui.widgets.common.controls import button, card, column, label, row, share_evenly
from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.common.table_view import TableView
from vaxgui.widgets.plotting.view import PlotView

_ACROSS, _DOWN = 3, 2


class CompareResults(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._comparison: Comparison | None = None
        self._standings: list[Standing] = []
        self.verdict, self.checks = label(wrap=True), MessageBar()
        self.apply_button = button("Use this fit", self._apply)
        self.ranking, self.published = TableView("Ranking"), TableView("Published table")
        self.plots = [PlotView(f"Fit {place + 1}") for place in range(_ACROSS * _DOWN)]
        grid = QGridLayout()
        grid.setSpacing(6)
        for place, view in enumerate(self.plots):
            grid.addWidget(view, *divmod(place, _ACROSS))
            grid.setColumnStretch(place % _ACROSS, 1)
        share_evenly(self.ranking, self.published, *self.plots)
        heading = card(row((self.verdict, 1), self.apply_button, gap=16))
        views = (self.ranking, 6), (self.published, 8), (grid, 10)
        self.setLayout(column(heading, self.checks, *views, gap=6))
        self.ranking.row_chosen.connect(self._show_chosen)

    def show_comparison(self, comparison: Comparison) -> None:
        if comparison is not self._comparison:
            # A row that the user picked stays picked while further rows arrive.
            picked = self._chosen() if self.ranking.chosen_row() else None
            self._comparison, self._standings = comparison, standings(comparison)
            self.verdict.setText(exhibit.verdict(comparison))
            self.ranking.set_table(exhibit.ranking_table(comparison))
            attempts = [standing.attempt for standing in self._standings]
            self.ranking.choose_row(attempts.index(picked) if picked in attempts else 0)
            self.published.setVisible(comparison.study == "oraby")
            if comparison.study == "oraby":
                self.published.set_table(exhibit.published_table(comparison))
            self._show_chosen()
        self._enable_apply()

    def _chosen(self) -> Attempt:
        return self._standings[self.ranking.chosen_row() or 0].attempt

    def _show_chosen(self) -> None:
        """Six fits at a time, or three with their cases below them."""
        assert self._comparison
        both = any(a.fit and len(a.fit.problem.series) > 1 for a in self._comparison.attempts)
        count = _ACROSS if both else len(self.plots)
        first = (self.ranking.chosen_row() or 0) // count * count
        plots = {
            place + _ACROSS * below: plot
            for place, standing in enumerate(self._standings[first : first + count])
            for below, plot in enumerate(exhibit.small_plots(standing, self._comparison))
        }
        for place, view in enumerate(self.plots):
            view.setVisible(place in plots)
            if place in plots:
                view.set_plot(plots[place])
        self.checks.post("checks", exhibit.checks_text(self._chosen(), self._comparison), "warning")
        self._enable_apply()

    def _enable_apply(self) -> None:
        fit = self._chosen().fit
        self.apply_button.setEnabled(bool(fit and fit.best.scenario != self._document.scenario))

    def _apply(self) -> None:
        if not (fit := self._chosen().fit):
            return
        if settings := settings_posing(self._document.project, fit):
            self._document.adopt_fit("compared fit", fit, settings)
        else:
            self._document.edit_scenario("compared fit", fit.best.scenario)
