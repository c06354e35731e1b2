"""How past forecasts fared, beside the naive ones."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from vaxgui.core.forecasting.backtest import Backtest
from vaxgui.exhibits import backtest as exhibit
from vaxgui.exhibits.fit import SERIES_NOUN
from vaxgui.widgets.common.controls import Choice, card, column, label, row, share_evenly
from vaxgui.widgets.common.table_view import TableView
from vaxgui.widgets.plotting.view import PlotView


class BacktestResults(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._result: Backtest | None = None
        self.series, self.verdict = Choice("Series to judge"), label(wrap=True)
        self.verdict.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.forecasts, self.errors = PlotView("Past forecasts"), PlotView("Errors")
        self.table = TableView("Backtest")
        share_evenly(self.forecasts, self.errors, self.table)
        plots = row((self.forecasts, 4), (self.errors, 3), gap=6)
        heading = card(row((self.verdict, 1), self.series))
        self.setLayout(column(heading, (plots, 1), (self.table, 1), gap=6))
        self.series.chosen.connect(self._draw)

    def show_result(self, result: Backtest) -> None:
        if result is not self._result:
            self._result = result
            scored = exhibit.scored_series(result)
            self.series.set_options((name, SERIES_NOUN[name].title()) for name in scored)
            self._draw()

    def _draw(self) -> None:
        result, series = self._result, self.series.value()
        assert result
        self.verdict.setText(exhibit.verdict(result, series))
        self.forecasts.set_plot(exhibit.hindcast_plot(result, series))
        self.errors.set_plot(exhibit.error_plot(result, series))
        self.table.set_table(exhibit.score_table(result, series))
