"""The user's choices for a forecast, and the forecast as a fully specified request."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from vaxgui.core.common.frozen_map import FrozenMap
from vaxgui.core.data.observations import Observations, within
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.problem import (
    Bounds,
    FitProblem,
    FitSettings,
    default_years,
    pose,
    problem_of,
)
from vaxgui.core.models.parameters import DECLINE, YEAR_LIMITS
from vaxgui.core.scenarios.edits import model_of
from vaxgui.core.scenarios.scenario import Scenario, checked_years
from vaxgui.core.uncertainty.assumptions import chosen_ranges
from vaxgui.core.uncertainty.settings import check_resampling, check_whole

SOURCES = ("bootstrap", "sensitivity")
HORIZON_LIMITS = (1, 100)
_USUAL_REACH = 10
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
        if self.cutoffs is not None:
            object.__setattr__(self, "cutoffs", checked_years(self.cutoffs))


def check_target(target: float) -> None:
    if not 0 <= target <= 1:
        raise InputError(f"The target is {target:g}; it must be a fraction of 1, such as 0.9.")


@dataclass(frozen=True)
class ForecastRequest:
    """All that a forecast depends on. It holds nothing from after the cut-off."""

    problem: FitProblem
    cutoff: int
    until: int
    effort: str
    seed: int
    samples: int
    block: int | None
    # The assumptions to draw; none for the bootstrap alone.
    ranges: Mapping[str, Bounds] = field(default_factory=FrozenMap)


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
    cutoff = settings.cutoff
    if cutoff is None:
        cutoff = (fit.years or default_years(data, scenario))[1]
    return cutoff, cutoff + _USUAL_REACH if settings.until is None else settings.until


def pose_forecast(
    data: Observations,
    scenario: Scenario,
    fit: FitSettings,
    settings: ForecastSettings,
    ranges: Mapping[str, Bounds | None] | None = None,
) -> ForecastRequest:
    """`ranges` are the user's changes to those of the sensitivity analysis."""
    check_can_forecast(scenario)
    cutoff, until = map(int, forecast_years(data, scenario, fit, settings))
    first = fit.years[0] if fit.years else int(data.years[0])
    if cutoff < max(first, data.years[0]):
        start = max(first, data.years[0])
        raise InputError(f"The cut-off, {cutoff}, comes before the first year to fit, {start}.")
    if until <= cutoff:
        raise InputError(f"The forecast's last year, {until}, must follow its cut-off, {cutoff}.")
    known = within(data, (first, min(cutoff, fit.years[1]) if fit.years else cutoff))
    years = default_years(known, scenario)
    years = (first if fit.years else years[0], years[1])
    checked_years((years[0], until))
    problem = _with_dates_for_forecast(pose(known, scenario, replace(fit, years=years)), fit)
    if ranges and settings.source != "sensitivity":
        raise InputError("Ranges of assumptions are used only if the source is “sensitivity”.")
    drawn = chosen_ranges(problem, ranges or {}) if settings.source == "sensitivity" else {}
    return ForecastRequest(
        problem, cutoff, until, fit.effort, fit.seed, settings.samples, settings.block,
        FrozenMap(drawn),
    )  # fmt: skip


def _with_dates_for_forecast(problem: FitProblem, fit: FitSettings) -> FitProblem:
    """Default bounds on dates that are harmless in a fit, but would decide a forecast."""
    free, last = dict(problem.free), problem.scenario.years[1]
    highest = {
        # A scare that starts later leaves no trace in the data, so it could be of any size.
        "scare_start": last + _LAST_VISIBLE_START[problem.scenario.reading],
        # A scare may outlast the cut-off.
        "recover_start": min(last + 1 + DECLINE.bounds[1], YEAR_LIMITS[1]),
    }
    for name, high in highest.items():
        if name in free and not fit.free.get(name) and high > free[name][0]:
            free[name] = free[name][0], high
    return problem_of(problem.scenario, problem.data, free, problem.weight, problem.series)
