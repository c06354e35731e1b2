"""Forecast from a cut-off, and test such forecasts against the past."""

from contextlib import suppress
from functools import partial

from PySide6.QtWidgets import QTabWidget

from vaxgui.core.common.progress import Monitor
from vaxgui.core.errors import InputError
from vaxgui.core.forecasting import project_forecast
from vaxgui.core.forecasting.backtest import Backtest, run_backtest
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.running import run_forecast
from vaxgui.core.forecasting.settings import Request
from vaxgui.core.forecasting.what_if import WhatIf
from vaxgui.core.project import Project
from vaxgui.core.staleness import is_stale
from vaxgui.document.document import Document
from vaxgui.exhibits.source import data_source, fit_source
from vaxgui.widgets.common.controls import card, column, holder, label, row, scrolling, stack
from vaxgui.widgets.common.job_bar import JobBar
from vaxgui.widgets.common.tab import EmptyState, Tab
from vaxgui.widgets.forecast.backtest import BacktestResults
from vaxgui.widgets.forecast.fan import FanPlots
from vaxgui.widgets.forecast.figures import ForecastFigures
from vaxgui.widgets.forecast.setup import SETTINGS_EDIT, ForecastSetup
from vaxgui.widgets.forecast.what_if import WhatIfBox

_STALE = "The data, the model or a setting has changed since this {}, so it is out of date."
_INTRODUCTION = (
    "The model is fitted to the years up to the dashed line, and predicts the years after it.\n\n"
    "Drag the line into the past to see how the model would have done, or press "
    "Forecast to look beyond the data."
)


def _forecast_with_what_if(project: Project, request: Request, monitor: Monitor) -> Project:
    forecast = run_forecast(request, project.population, monitor)
    return project_forecast.with_forecast(project, forecast, monitor.part(1, 1))


class ForecastTab(Tab):
    shows_parameters = False

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.setup = ForecastSetup(document, self.messages, self.start, self.start_backtest)
        self.fan, self.backtest = FanPlots(document), BacktestResults()
        self.figures = ForecastFigures(self.messages, self.setup.change)
        self.what_if = WhatIfBox(document, self.messages)
        self.progress, self.backtest_progress = JobBar(self.messages), JobBar(self.messages)
        self.no_data = EmptyState(
            "Forecast coverage and cases",
            "A forecast takes the data up to a year that you choose, and predicts the years after "
            "it, with bands. It needs data first.",
            "Import data first",
            lambda: self.wants_tab.emit("Data"),
        )
        self.no_backtest = EmptyState(
            "Would it have worked?",
            "A backtest forecasts from each past cut-off in turn, and compares the errors with "
            "those of three naive rules: the last value, a straight line, and a return to the "
            "earlier level. With a fitted model, each cut-off takes about as long as a fit.",
            "Backtest",
            self.start_backtest,
        )
        self._added = False
        self._introduction = label(_INTRODUCTION, wrap=True)
        self.sides = QTabWidget()
        self.sides.setAccessibleName("Headlines and what-if")
        for title, parts in (
            ("Headlines", (self._introduction, self.figures)),
            ("What if", (self.what_if,)),
        ):
            self.sides.addTab(card(column(scrolling(column(*parts, None)))), title)
        self.sides.setFixedWidth(38 * self.fontMetrics().horizontalAdvance("n"))
        self._tested = stack(self.no_backtest, self.backtest)
        self.pages = QTabWidget()
        self.pages.setAccessibleName("Forecast and backtest")
        layouts = {"Forecast": row((self.fan, 1), self.sides, gap=6), "Backtest": row(self._tested)}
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
        if project_forecast.forecast_settings(project).forecaster:
            self.document.edit(SETTINGS_EDIT, project_forecast.with_live_forecast(project))
            return
        # `refresh` has said why, if there can be no forecast.
        with suppress(InputError):
            request = project_forecast.current_forecast(project)
            self.progress.job.start(partial(_forecast_with_what_if, project, request))
            self.pages.setCurrentIndex(0)

    def start_backtest(self) -> None:
        with self.messages.catching():
            project = self.document.project
            request = project_forecast.current_backtest(project)
            work = partial(run_backtest, request, population=project.population)
            self.backtest_progress.job.start(work)
            self.pages.setCurrentIndex(1)

    def refresh(self) -> None:
        project = self.document.project
        self._whole.setCurrentIndex(int(bool(project.data)))
        if not project.data:
            self.name_source(None)
            return
        live = bool(project_forecast.forecast_settings(project).forecaster)
        if live:
            self.progress.job.drop()
        project = project_forecast.with_live_forecast(project)
        forecast, tested = project.find(Forecast), project.find(Backtest)
        self.setup.refresh()
        self.fan.refresh(project)
        if forecast:
            self.figures.refresh(project, forecast)
        self.what_if.refresh(project)
        # One that was added elsewhere, such as from Answers, comes to the front.
        if (adds := bool(project_forecast.what_if_of(project))) > self._added:
            self.pages.setCurrentIndex(0)
            self.sides.setCurrentIndex(1)
        self._added = adds
        # A message that came or went would move the plot under the pointer.
        if self.document.dragging:
            return
        self._introduction.setVisible(not forecast and not live)
        self.figures.setVisible(bool(forecast))
        self._tested.setCurrentIndex(int(bool(tested)))
        if tested:
            self.backtest.show_result(tested)
        testing = self.backtest_progress.job.running
        for start in (self.setup.backtest_button, self.no_backtest.button):
            start.setEnabled(not testing)
        self._post_messages(project, tested if self.pages.currentIndex() else forecast)
        self.setup.forecast_button.setVisible(not live or project is not self.document.project)
        fit = forecast and forecast.fit
        self.name_source(fit_source(fit) if fit else data_source(project))

    def _post_messages(self, project: Project, shown: Forecast | Backtest | None) -> None:
        obstacle = ""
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
        self.say_stale(text, ("Run again", again))
        results = (
            shown,
            None if self.pages.currentIndex() else project_forecast.what_if_of(project),
        )
        cautions = [warning for result in results if result for warning in result.warnings]
        self.messages.post("cautions", " ".join(cautions), "warning")

    def _finish(self, made: Project) -> None:
        project = self.document.project.without(WhatIf)
        for record in filter(None, (made.find(Forecast), made.find(WhatIf))):
            project = project.having(record)
        self.document.edit("forecast", project)
