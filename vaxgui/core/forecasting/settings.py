"""The user's choices for a forecast, and the forecast as a fully specified request."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from vaxgui.core.common.arrays import Ints
from vaxgui.core.common.frozen_map import FrozenMap
from vaxgui.core.data.observations import Observations, known_values, usable, vaccine_years, within
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.problem import (
    Bounds,
    FitProblem,
    FitSettings,
    default_years,
    pose,
)
from vaxgui.core.forecasting.history import FEWEST_VALUES, recent_values
from vaxgui.core.models import FORECASTERS
from vaxgui.core.models.parameters import DECLINE, YEAR_LIMITS
from vaxgui.core.scenarios.scenario import Scenario, checked_years, model_of
from vaxgui.core.uncertainty.assumptions import chosen_ranges
from vaxgui.core.uncertainty.settings import check_resampling, check_whole

SOURCES = ("bootstrap", "sensitivity")
HORIZON_LIMITS = (1, 100)
_USUAL_REACH = 10
_MOST_COVERAGE = 2
# Half a year before the last coverage is read.
_LAST_VISIBLE_START = {"end": 0.5, "mean": 0.0, "start": -0.5}


@dataclass(frozen=True)
class ForecastSettings:
    """The fit's own settings apply too. A year that is None follows the data."""

    cutoff: int | None = None
    until: int | None = None
    samples: int = 400
    source: str = "bootstrap"
    block: int | None = None
    target: float = 0.9
    target_year: int | None = None
    # The backtest's first and last cut-off, and how many years it looks ahead of each.
    cutoffs: tuple[int, int] | None = None
    horizon: int = 10
    # A model that forecasts by its own method, in the place of the scenario's.
    forecaster: str | None = None

    def __post_init__(self) -> None:
        years = {"cut-off": self.cutoff, "last year": self.until, "target's year": self.target_year}
        for name, year in years.items():
            if year is not None:
                check_whole(f"The {name}", year, YEAR_LIMITS)
        check_resampling(self.samples, self.block)
        check_whole("The horizon", self.horizon, HORIZON_LIMITS)
        check_target(self.target)
        if self.source not in SOURCES:
            raise InputError(f"The bands come from {' or '.join(SOURCES)}; not “{self.source}”.")
        if self.forecaster not in (None, *FORECASTERS):
            raise InputError(f"There is no forecaster “{self.forecaster}”.")
        if self.cutoffs is not None:
            object.__setattr__(self, "cutoffs", checked_years(self.cutoffs))


def check_target(target: float) -> None:
    if not 0 <= target <= 1:
        raise InputError(f"The target is {target:g}; it must be a fraction of 1, such as 0.9.")


@dataclass(frozen=True)
class ForecastRequest:
    """All that a fitted model's forecast depends on. It holds nothing from after the cut-off."""

    problem: FitProblem
    cutoff: int
    until: int
    effort: str
    seed: int
    samples: int
    block: int | None
    # The assumptions to draw; none for the bootstrap alone.
    ranges: Mapping[str, Bounds] = field(default_factory=FrozenMap)

    @property
    def data(self) -> Observations:
        return self.problem.data

    @property
    def model(self) -> str:
        return self.problem.scenario.model

    @property
    def first_year(self) -> int:
        return self.problem.scenario.years[0]


@dataclass(frozen=True)
class LearnedRequest:
    """All that a forecaster of its own depends on. The data end at the cut-off or before."""

    data: Observations
    model: str
    cutoff: int
    until: int
    seed: int

    @property
    def first_year(self) -> int:
        return int(self.data.years[0])


Request = ForecastRequest | LearnedRequest


def forecaster_of(scenario: Scenario, settings: ForecastSettings) -> str | None:
    """None if the scenario's model is to be fitted."""
    return settings.forecaster or (scenario.model if model_of(scenario).forecaster else None)


def data_years(
    data: Observations, scenario: Scenario, fit: FitSettings, settings: ForecastSettings
) -> tuple[int, int]:
    """The first and the last year that a forecast could start from."""
    if forecaster_of(scenario, settings):
        return _reported_years(data, fit)
    return fit.years or default_years(data, scenario)


def _reported_years(data: Observations, fit: FitSettings) -> tuple[int, int]:
    years, (first, last) = _years_with_values(data), fit.years or YEAR_LIMITS
    years = years[(first <= years) & (years <= last)]
    return (int(years[0]), int(years[-1])) if years.size else (first, last)


def earliest_cutoff(data: Observations, first: int) -> int:
    """The first from which a forecaster has enough values since the year `first`."""
    years = _years_with_values(data)
    return int(years[min(int(np.searchsorted(years, first)) + FEWEST_VALUES, years.size) - 1])


def _years_with_values(data: Observations) -> Ints:
    """Of coverage since the vaccine came, or of cases if there is none."""
    known = vaccine_years(data), known_values(data, "incidence")[0]
    return next((years for years in known if years.size), data.years)


def check_can_forecast(scenario: Scenario) -> None:
    if model_of(scenario).sees == "data":
        raise InputError(
            f"The model “{scenario.model}” cannot forecast: it is driven by the observed cases, "
            "and future cases are not known. Choose a model that computes its own, such as “norms”."
        )


def forecast_years(
    data: Observations, scenario: Scenario, fit: FitSettings, settings: ForecastSettings
) -> tuple[int, int]:
    """The cut-off and the last year: by default the last fitted year, and ten years on."""
    return _with_defaults(settings, data_years(data, scenario, fit, settings)[1])


def _with_defaults(settings: ForecastSettings, last: int) -> tuple[int, int]:
    cutoff = int(last if settings.cutoff is None else settings.cutoff)
    return cutoff, cutoff + _USUAL_REACH if settings.until is None else int(settings.until)


def _known(data: Observations, fit: FitSettings, cutoff: int, until: int) -> Observations:
    first = max(fit.years[0], data.years[0]) if fit.years else int(data.years[0])
    if cutoff < first:
        raise InputError(f"The cut-off, {cutoff}, comes before the first year to fit, {first}.")
    if until <= cutoff:
        raise InputError(f"The forecast's last year, {until}, must follow its cut-off, {cutoff}.")
    return within(data, (first, min(cutoff, fit.years[1]) if fit.years else cutoff))


def pose_learned(
    data: Observations, model: str, fit: FitSettings, settings: ForecastSettings
) -> LearnedRequest:
    """Of the fit's settings, only the years and the seed apply."""
    if fit.fixed or fit.free or settings.source != "bootstrap":
        raise InputError(
            f"The model “{model}” has no parameters to fix, fit or draw: it learned them from "
            "other countries. To set them, forecast with a model such as “norms”."
        )
    cutoff, until = _with_defaults(settings, _reported_years(data, fit)[1])
    known = _known(data, fit, cutoff, until)
    years = checked_years((int(known.years[0]), until))
    coverage = usable(known, "coverage", years)
    count = int((~np.isnan(coverage)).sum())
    if count and np.nanmedian(coverage) > _MOST_COVERAGE:
        raise InputError(
            f"Coverage is around {np.nanmedian(coverage):g}; it must be a fraction, like 0.78."
        )
    if not recent_values(known, "coverage" if count else "incidence"):
        lack = "too far apart" if count >= FEWEST_VALUES else count or "none"
        raise InputError(
            f"A forecast needs {FEWEST_VALUES} yearly values of coverage. Up to {cutoff} "
            f"there {'is' if count == 1 else 'are'} {lack}."
        )
    return LearnedRequest(known, model, cutoff, until, int(fit.seed))


def pose_forecast(
    data: Observations,
    scenario: Scenario,
    fit: FitSettings,
    settings: ForecastSettings,
    ranges: Mapping[str, Bounds | None] | None = None,
) -> Request:
    """`ranges` are the user's changes to those of the sensitivity analysis."""
    if ranges and settings.source != "sensitivity":
        raise InputError("Ranges of assumptions are used only if the source is “sensitivity”.")
    if forecaster := forecaster_of(scenario, settings):
        return pose_learned(data, forecaster, fit, settings)
    check_can_forecast(scenario)
    cutoff, until = forecast_years(data, scenario, fit, settings)
    known = _known(data, fit, cutoff, until)
    if fit.years:
        fit = replace(fit, years=(fit.years[0], default_years(known, scenario)[1]))
    problem = _with_dates_for_forecast(pose(known, scenario, fit), fit)
    checked_years((problem.scenario.years[0], until))
    drawn = chosen_ranges(problem, ranges or {}) if settings.source == "sensitivity" else {}
    return ForecastRequest(
        problem, cutoff, until, fit.effort, fit.seed, settings.samples, settings.block,
        FrozenMap(drawn),
    )  # fmt: skip


def _with_dates_for_forecast(problem: FitProblem, fit: FitSettings) -> FitProblem:
    """Default bounds on dates that are harmless in a fit, but would decide a forecast."""
    free, last = dict(problem.free), problem.scenario.years[1]
    model = model_of(problem.scenario)
    # A scare may outlast the cut-off.
    ends = model.own_scare.dates[1:] if model.own_scare else ()
    highest: dict[str, float] = dict.fromkeys(
        ends, min(last + 1 + DECLINE.bounds[1], YEAR_LIMITS[1])
    )
    # One that starts later leaves no trace in the data, so it could be of any size.
    highest |= dict.fromkeys(model.onsets, last + _LAST_VISIBLE_START[problem.scenario.reading])
    for name, high in highest.items():
        if name in free and not fit.free.get(name) and high > free[name][0]:
            free[name] = free[name][0], high
    return replace(problem, free=FrozenMap(free))
