"""A project's forecast and backtest, and whether they still answer the question on screen."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.observations import Observations
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.problem import Bounds, FitSettings
from vaxgui.core.fitting.project_fit import current_problem, fit_settings
from vaxgui.core.forecasting.backtest import Backtest, BacktestRequest, pose_backtest
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.running import run_forecast
from vaxgui.core.forecasting.settings import ForecastSettings, Request, pose_forecast
from vaxgui.core.forecasting.what_if import WhatIf, run_what_if
from vaxgui.core.models import MODELS
from vaxgui.core.models.chance import AUTO
from vaxgui.core.project import Project
from vaxgui.core.scenarios.scenario import Scenario
from vaxgui.core.uncertainty.project_analyses import uncertainty_settings

_USUAL = ForecastSettings(target=0.95, forecaster=AUTO.name)


def forecast_settings(project: Project) -> ForecastSettings:
    if settings := project.find(ForecastSettings):
        return settings
    # A result made with the defaults of a fitted model keeps them.
    forecast, tested = project.find(Forecast), project.find(Backtest)
    fitted = forecast.fit if forecast else tested and tested.request.forecasts[0].model in MODELS
    return ForecastSettings() if fitted else _USUAL


def choices_of(project: Project) -> tuple[Observations, Scenario, FitSettings, ForecastSettings]:
    if not project.data:
        raise InputError("There are no data to forecast from. Import a table in the Data tab.")
    fit, settings = fit_settings(project), forecast_settings(project)
    if settings.forecaster:
        fit, settings = FitSettings(fit.years, seed=fit.seed), replace(settings, source="bootstrap")
    return project.data, project.scenario, fit, settings


def _ranges(project: Project) -> Mapping[str, Bounds | None]:
    if choices_of(project)[-1].source != "sensitivity":
        return {}
    return dict(uncertainty_settings(project, current_problem(project)).ranges)


def current_forecast(project: Project) -> Request:
    return pose_forecast(*choices_of(project), _ranges(project))


def current_backtest(project: Project) -> BacktestRequest:
    return pose_backtest(*choices_of(project), _ranges(project))


def forecast_differs(project: Project, result: Forecast | Backtest) -> bool:
    current = current_forecast if isinstance(result, Forecast) else current_backtest
    return current(project) != result.request


def what_if_of(project: Project) -> WhatIf | None:
    """The project's what-if, if it belongs to the project's forecast."""
    forecast, what_if = project.find(Forecast), project.find(WhatIf)
    return what_if if forecast and what_if and what_if.request == forecast.request else None


def with_forecast(project: Project, forecast: Forecast, monitor: Monitor | None = None) -> Project:
    """The what-if carries over to the new forecast, if it can."""
    old, project = what_if_of(project), project.without(WhatIf).having(forecast)
    for intervention in (old.intervention, replace(old.intervention, start=None)) if old else ():
        with suppress(InputError):
            return project.having(run_what_if(forecast, intervention, monitor))
    return project


def with_live_forecast(project: Project) -> Project:
    """Brought up to date, if its forecaster needs no fit and so takes no time."""
    stored = project.find(Forecast)
    if forecast_settings(project).forecaster:
        with suppress(InputError):
            request = current_forecast(project)
            if not stored or stored.request != request:
                return with_forecast(project, _remembered(request))
    return project


@lru_cache(64)
def _remembered(request: Request) -> Forecast:
    return run_forecast(request)


def target_year(settings: ForecastSettings, forecast: Forecast) -> int:
    """The chosen one, or the nearest that the forecast covers."""
    first, last = int(forecast.years[0]), int(forecast.years[-1])
    return last if settings.target_year is None else min(max(settings.target_year, first), last)
