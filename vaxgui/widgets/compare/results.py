"""The verdict, the ranking, and small plots of the fits round the chosen row."""

from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from vaxgui.core.comparing.ranking import Standing, standings
from vaxgui.core.comparing.records import Comparison
from vaxgui.document.document import Document
from vaxgui.exhibits import compare as exhibit
from vaxgui.widgets.common.controls import button, card, column, label, row
from vaxgui.widgets.common.table_view import TableView
from vaxgui.widgets.plotting.view import PlotView

_ACROSS, _DOWN = 3, 2


class CompareResults(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._comparison: Comparison | None = None
        self._standings: list[Standing] = []
        self.verdict = label(wrap=True)
        self.apply_button = button("Apply this fit", self._apply)
        self.ranking, self.published = TableView("Ranking"), TableView("Published table")
        self.plots = [PlotView(f"Fit {place + 1}") for place in range(_ACROSS * _DOWN)]
        grid = QGridLayout()
        grid.setSpacing(6)
        for place, view in enumerate(self.plots):
            view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            grid.addWidget(view, *divmod(place, _ACROSS))
            grid.setColumnStretch(place % _ACROSS, 1)
        for table in (self.ranking, self.published):
            table.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        heading = card(row((self.verdict, 1), self.apply_button, gap=16))
        self.setLayout(column(heading, (self.ranking, 5), (self.published, 8), (grid, 8), gap=6))
        self.ranking.row_chosen.connect(self._draw_plots)

    def show_comparison(self, comparison: Comparison) -> None:
        if comparison is not self._comparison:
            self._comparison, self._standings = comparison, standings(comparison)
            self.verdict.setText(exhibit.verdict(comparison))
            self.ranking.set_table(exhibit.ranking_table(comparison))
            self.ranking.choose_row(self.ranking.chosen_row() or 0)
            self.published.setVisible(comparison.study == "oraby")
            if comparison.study == "oraby":
                self.published.set_table(exhibit.published_table(comparison))
            self._draw_plots()
        self._enable_apply()

    def _draw_plots(self) -> None:
        first = (self.ranking.chosen_row() or 0) // len(self.plots) * len(self.plots)
        plots = list(map(exhibit.small_plot, self._standings[first : first + len(self.plots)]))
        for place, view in enumerate(self.plots):
            plot = plots[place] if place < len(plots) else None
            view.setVisible(plot is not None)
            if plot:
                view.set_plot(plot)
        self._enable_apply()

    def _enable_apply(self) -> None:
        fit = self._standings[self.ranking.chosen_row() or 0].attempt.fit
        self.apply_button.setEnabled(bool(fit and fit.best.scenario != self._document.scenario))

    def _apply(self) -> None:
        if fit := self._standings[self.ranking.chosen_row() or 0].attempt.fit:
            self._document.edit_scenario("applied fit", fit.best.scenario)
