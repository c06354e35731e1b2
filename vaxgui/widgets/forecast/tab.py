"""Forecast from a cut-off, and test such forecasts against the past."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QTabWidget

from vaxgui.core.common.progress import Monitor
from vaxgui.core.errors import InputError
from vaxgui.core.forecasting import project_forecast
from vaxgui.core.forecasting.backtest import Backtest, run_backtest
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.running import run_forecast
from vaxgui.core.forecasting.settings import Request
from vaxgui.core.forecasting.what_if import WhatIf, run_what_if
from vaxgui.core.project import Project
from vaxgui.core.staleness import is_stale
from vaxgui.document.document import Document
from vaxgui.widgets.common.controls import card, column, holder, label, row, scrolling, stack
from vaxgui.widgets.common.job_bar import JobBar
from vaxgui.widgets.common.tab import EmptyState, Tab
from vaxgui.widgets.forecast.backtest import BacktestResults
from vaxgui.widgets.forecast.fan import FanPlots
from vaxgui.widgets.forecast.figures import ForecastFigures
from vaxgui.widgets.forecast.setup import ForecastSetup

_STALE = "The data, the model or a setting has changed since this {}, so it is out of date."
_INTRODUCTION = (
    "The model is fitted to the years up to the dashed line, and predicts the years after it.\n\n"
    "Drag the line into the past to see how the model would have done, or press "
    "Forecast to look beyond the data."
)


def _forecast_with_what_if(
    project: Project, request: Request, monitor: Monitor
) -> tuple[object, ...]:
    """The what-if carries over to the new forecast, if it can."""
    forecast = run_forecast(request, project.population, monitor)
    if old := project_forecast.what_if_of(project):
        for intervention in (old.intervention, replace(old.intervention, start=None)):
            with suppress(InputError):
                return forecast, run_what_if(forecast, intervention, monitor.part(1, 1))
    return (forecast,)


class ForecastTab(Tab):
    shows_parameters = False

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.setup = ForecastSetup(document, self.messages, self.start, self.start_backtest)
        self.fan, self.backtest = FanPlots(document), BacktestResults()
        self.figures = ForecastFigures(document, self.messages, self.setup.change)
        self.progress, self.backtest_progress = JobBar(self.messages), JobBar(self.messages)
        self.no_data = EmptyState(
            "Forecast coverage and cases",
            "A forecast fits the model up to a year that you choose, and predicts the years after "
            "it, with bands. It needs data first.",
            "Import data first",
            lambda: self.wants_tab.emit("Data"),
        )
        self.no_backtest = EmptyState(
            "Would it have worked?",
            "A backtest forecasts from each past cut-off in turn, and compares the errors with "
            "those of two naive rules: the last value, and a straight line. Each cut-off takes "
            "about as long as a fit.",
            "Backtest",
            self.start_backtest,
        )
        self._introduction = label(_INTRODUCTION, wrap=True)
        side = card(column(scrolling(column(self._introduction, self.figures, None))))
        side.setFixedWidth(38 * self.fontMetrics().horizontalAdvance("n"))
        self._tested = stack(self.no_backtest, self.backtest)
        self.pages = QTabWidget()
        self.pages.setAccessibleName("Forecast and backtest")
        layouts = {"Forecast": row((self.fan, 1), side, gap=6), "Backtest": row(self._tested)}
        for title, layout in layouts.items():
            layout.setContentsMargins(0, 6, 0, 0)
            self.pages.addTab(holder(layout), title)
        self.body.removeWidget(self.messages)
        right = column(self.messages, self.progress, self.backtest_progress, (self.pages, 1), gap=6)
        self._whole = stack(self.no_data, holder(row(self.setup, (right, 1), gap=6)))
        self.body.addWidget(self._whole)

        self.fan.cutoff_dragged.connect(self.setup.move_cutoff)
        self.fan.cutoff_dropped.connect(self.start)
        self.progress.job.finished.connect(self._finish)
        self.backtest_progress.job.finished.connect(partial(document.record, "backtest"))
        for bar in (self.progress, self.backtest_progress):
            bar.job.running_changed.connect(self._refresh_if_shown)
        self.pages.currentChanged.connect(self._refresh_if_shown)

    def start(self) -> None:
        project = self.document.project
        # `refresh` has said why, if there can be no forecast.
        with suppress(InputError):
            request = project_forecast.current_forecast(project)
            self.progress.job.start(partial(_forecast_with_what_if, project, request))
            self.pages.setCurrentIndex(0)

    def start_backtest(self) -> None:
        with self.messages.catching():
            request = project_forecast.current_backtest(self.document.project)
            self.backtest_progress.job.start(partial(run_backtest, request))
            self.pages.setCurrentIndex(1)

    def refresh(self) -> None:
        project = self.document.project
        self._whole.setCurrentIndex(int(bool(project.data)))
        if not project.data:
            return
        self.setup.refresh()
        self.fan.refresh()
        # A message that came or went would move the plot under the pointer.
        if self.document.dragging:
            return
        forecast, tested = project.find(Forecast), project.find(Backtest)
        self._introduction.setVisible(not forecast)
        self.figures.setVisible(bool(forecast))
        if forecast:
            self.figures.refresh(forecast)
        self._tested.setCurrentIndex(int(bool(tested)))
        if tested:
            self.backtest.show_result(tested)
        testing = self.backtest_progress.job.running
        for start in (self.setup.backtest_button, self.no_backtest.button):
            start.setEnabled(not testing)
        self._post_messages(tested if self.pages.currentIndex() else forecast)

    def _post_messages(self, shown: Forecast | Backtest | None) -> None:
        project, obstacle = self.document.project, ""
        try:
            project_forecast.current_forecast(project)
        except InputError as error:
            obstacle = str(error)
        self.messages.post("problem", obstacle, "warning")
        self.setup.forecast_button.setEnabled(not obstacle and not self.progress.job.running)
        noun, bar, again = "forecast", self.progress, self.start
        if isinstance(shown, Backtest):
            noun, bar, again = "backtest", self.backtest_progress, self.start_backtest
        stale = shown and not bar.job.running and is_stale(project, shown)
        text = _STALE.format(noun) if stale else ""
        self.messages.post("stale", text, "warning", ("Run again", again))
        results = (
            shown,
            None if self.pages.currentIndex() else project_forecast.what_if_of(project),
        )
        cautions = [warning for result in results if result for warning in result.warnings]
        self.messages.post("cautions", " ".join(cautions), "warning")

    def _finish(self, records: tuple[object, ...]) -> None:
        project = self.document.project.without(WhatIf)
        for record in records:
            project = project.having(record)
        self.document.edit("forecast", project)
