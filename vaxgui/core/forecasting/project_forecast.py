"""A project's forecast and backtest, and whether they still answer the question on screen."""

from collections.abc import Mapping

from vaxgui.core.data.observations import Observations
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.problem import Bounds, FitSettings
from vaxgui.core.fitting.project_fit import current_problem, fit_settings
from vaxgui.core.forecasting.backtest import Backtest, BacktestRequest, pose_backtest
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.settings import ForecastSettings, Request, pose_forecast
from vaxgui.core.forecasting.what_if import WhatIf
from vaxgui.core.project import Project
from vaxgui.core.scenarios.scenario import Scenario
from vaxgui.core.uncertainty.project_analyses import uncertainty_settings

_Choices = tuple[Observations, Scenario, FitSettings, ForecastSettings, Mapping[str, Bounds | None]]


def forecast_settings(project: Project) -> ForecastSettings:
    return project.find(ForecastSettings) or ForecastSettings()


def _choices(project: Project) -> _Choices:
    if not project.data:
        raise InputError("There are no data to forecast from. Import a table in the Data tab.")
    settings, ranges = forecast_settings(project), {}
    if settings.source == "sensitivity":
        ranges = dict(uncertainty_settings(project, current_problem(project)).ranges)
    return project.data, project.scenario, fit_settings(project), settings, ranges


def current_forecast(project: Project) -> Request:
    return pose_forecast(*_choices(project))


def current_backtest(project: Project) -> BacktestRequest:
    return pose_backtest(*_choices(project))


def forecast_differs(project: Project, result: Forecast | Backtest) -> bool:
    current = current_forecast if isinstance(result, Forecast) else current_backtest
    return current(project) != result.request


def is_outdated(project: Project, result: Forecast | Backtest) -> bool:
    try:
        return forecast_differs(project, result)
    except InputError:
        return True


def what_if_of(project: Project) -> WhatIf | None:
    """The project's what-if, if it belongs to the project's forecast."""
    forecast, what_if = project.find(Forecast), project.find(WhatIf)
    return what_if if forecast and what_if and what_if.request == forecast.request else None


def target_year(settings: ForecastSettings, forecast: Forecast) -> int:
    """The chosen one, or the nearest that the forecast covers."""
    first, last = int(forecast.years[0]), int(forecast.years[-1])
    return last if settings.target_year is None else min(max(settings.target_year, first), last)
