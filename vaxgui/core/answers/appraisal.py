"""All that a project can tell of the three questions. It runs no fit: `explaining` does that."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from vaxgui.core.answers.cost import Births, Shortfall, births_in, shortfall_of
from vaxgui.core.data.falls import Fall, Status, coverage_values, falls_of, status_of, unmended_fall
from vaxgui.core.data.observations import Observations, within
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.project_fit import fit_settings
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.intervention import Intervention
from vaxgui.core.forecasting.learned import learned_forecast
from vaxgui.core.forecasting.project_forecast import (
    forecast_settings,
    what_if_of,
    with_live_forecast,
)
from vaxgui.core.forecasting.what_if import WhatIf, run_what_if
from vaxgui.core.project import Project
from vaxgui.core.staleness import is_stale
from vaxgui.core.uncertainty.bootstrap import BootstrapResult
from vaxgui.core.uncertainty.project_analyses import bootstrap_for

OUTLOOK_YEARS = 5
CAMPAIGN = Intervention("campaign", duration=3, points=5)


@dataclass(frozen=True, eq=False)
class Appraisal:
    """`data` are those of the chosen years, and coverage is forecast ten years beyond them."""

    data: Observations
    falls: tuple[Fall, ...]
    status: Status
    shortfall: Shortfall | None
    # For the years of the forecast.
    births: Births | None
    target: float
    forecast: Forecast | None
    campaign: WhatIf | None
    # Why there is no forecast.
    obstacle: str
    # The project's fit if it is up to date, whether or not it passes its checks, and its refits.
    fit: FitResult | None
    bootstrap: BootstrapResult | None

    @property
    def open_fall(self) -> Fall | None:
        """The latest, if coverage is not back from it."""
        return self.falls[-1] if self.falls and self.falls[-1].back is None else None

    @property
    def unmended(self) -> Fall | None:
        return unmended_fall(self.falls)

    @property
    def explanation(self) -> FitResult | None:
        return self.fit if self.falls and self.fit and self.fit.passes("coverage") else None

    @property
    def tested(self) -> bool:
        """Whether the fit has told all that it can: it failed, or it has its refits."""
        return bool(self.falls and self.fit and (self.bootstrap or not self.explanation))


def chosen_data(project: Project) -> Observations:
    if not project.data:
        raise InputError("There are no data to assess. Import a table in the Data tab.")
    years = fit_settings(project).years
    return within(project.data, years) if years else project.data


def current_fit(project: Project) -> FitResult | None:
    fit = project.find(FitResult)
    return fit if fit and not is_stale(project, fit) else None


def with_campaign(project: Project) -> Project:
    """With the answers' campaign as the forecast's what-if, unless it has one already."""
    live = with_live_forecast(project)
    forecast = live.find(Forecast)
    if not forecast or forecast.fit or "coverage" not in forecast.series or what_if_of(live):
        return project
    return live.having(run_what_if(forecast, CAMPAIGN))


def appraise(project: Project) -> Appraisal:
    data, fit = chosen_data(project), current_fit(project)
    falls = falls_of(data)
    forecast, campaign, obstacle = _looking_ahead(data, fit_settings(project).seed)
    return Appraisal(
        data=data,
        falls=falls,
        status=status_of(data, falls),
        shortfall=shortfall_of(project, data, falls) if falls else None,
        births=births_in(project, forecast.years if forecast else np.array(data.years[-1:])),
        target=forecast_settings(project).target,
        forecast=forecast,
        campaign=campaign,
        obstacle=obstacle,
        fit=fit,
        bootstrap=bootstrap_for(project, fit),
    )


@lru_cache(maxsize=2)
def _looking_ahead(data: Observations, seed: int) -> tuple[Forecast | None, WhatIf | None, str]:
    if not coverage_values(data)[0].size:
        return None, None, "There is no coverage to forecast from."
    try:
        forecast = learned_forecast(data, seed=seed, cases=False)
    except InputError as error:
        return None, None, str(error)
    return forecast, run_what_if(forecast, CAMPAIGN), ""
