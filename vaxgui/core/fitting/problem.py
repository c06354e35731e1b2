"""From a user's choices to a fit that is fully specified."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.frozen_map import FrozenMap
from vaxgui.core.data.observations import SERIES, Observations, SeriesName, known_values, within
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.defaults import (
    can_affect,
    coverage_table,
    default_bounds,
    default_free,
    first_year_in_earnest,
    scored_values,
    starts_steady,
)
from vaxgui.core.models.model import MOST_SCARES
from vaxgui.core.models.parameters import DERIVE, Parameter, Values
from vaxgui.core.models.values import changed, constrained, parameter_named
from vaxgui.core.runs.batch import relative_incidence
from vaxgui.core.scenarios.edits import (
    active_parameters,
    has_shaped_scare,
    with_nearest_values,
    with_scare_count,
)
from vaxgui.core.scenarios.scenario import Scenario, checked_years, model_of

Bounds = tuple[float, float]
OBJECTIVES = ("papers", "balanced")
STARTS = ("rest", "free")
EFFORTS = ("quick", "standard", "thorough")
SERIES_CHOICES = ("both", *SERIES)
_FEWEST_VALUES = 3
# Administrative coverage can pass 100%, but this much is a percentage read as a fraction.
_HIGHEST_COVERAGE = 2.5


@dataclass(frozen=True)
class FitSettings:
    """Where the user departs from the defaults. Fixed values come from the scenario."""

    years: tuple[int, int] | None = None
    fixed: frozenset[str] = frozenset()
    # Parameters to fit besides the default ones, or with other bounds; None keeps the bounds.
    free: Mapping[str, Bounds | None] = field(default_factory=FrozenMap)
    weight: float = 1.0
    series: str = "both"
    effort: str = "standard"
    seed: int = 0
    objective: str = "papers"
    # With None, the papers' objective takes the scenario's scares and a free start, and the
    # balanced one lets the data decide.
    scares: int | None = None
    start: str | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "free", FrozenMap(self.free))
        if self.years is not None:
            object.__setattr__(self, "years", checked_years(self.years))
        if not 0 <= self.weight <= 1e6:
            raise InputError(f"The weight is {self.weight:g}; it must be between 0 and 1e+06.")
        if self.series not in SERIES_CHOICES:
            raise InputError(f"The series is {', '.join(SERIES_CHOICES)}; not “{self.series}”.")
        if self.effort not in EFFORTS:
            raise InputError(f"The effort is {', '.join(EFFORTS)}; not “{self.effort}”.")
        if not isinstance(self.seed, Integral) or self.seed < 0:
            raise InputError(f"The seed is {self.seed}; it must be a whole number, 0 or more.")
        if self.objective not in OBJECTIVES:
            raise InputError(f"The objective is {' or '.join(OBJECTIVES)}; not “{self.objective}”.")
        if self.scares not in (None, *range(1, MOST_SCARES + 1)):
            raise InputError(f"A fit has 1 to {MOST_SCARES} scares, not {self.scares}.")
        if self.start not in (None, *STARTS):
            raise InputError(f"The start is {' or '.join(STARTS)}; not “{self.start}”.")
        if both := sorted(self.fixed & self.free.keys()):
            raise InputError(f"{both[0]} is both fixed and free; choose one.")


@dataclass(frozen=True)
class FitProblem:
    """All that the objective depends on, and nothing else: equal problems give equal fits.

    `scenario` has the fitted years and the fixed values; `data` has only those years' rows.
    """

    scenario: Scenario
    data: Observations
    free: Mapping[str, Bounds]
    weight: float
    series: tuple[SeriesName, ...]
    objective: str = "papers"
    # Neither free nor fixed: they follow from the others, so that the run starts at rest.
    tied: tuple[str, ...] = ()
    # Whether the evidence may add scares to the scenario's, and may free what is tied.
    more_scares: bool = False
    freer_start: bool = False

    @property
    def balanced(self) -> bool:
        return self.objective == "balanced"

    @property
    def sample_size(self) -> float:
        """The n for which n · ln(objective) is −2 ln L, less a constant."""
        weight = self.weight if self.balanced else 1.0
        return self.value_count("coverage") + weight * self.value_count("incidence")

    @property
    def has_values_to_spare(self) -> bool:
        """Coverage alone must be enough for the parameters, since the cases may say nothing."""
        return self.value_count(self.series[0]) >= len(self.free) + 2

    @cached_property
    def coverage_table(self) -> Observations:
        """The coverage that the model has to explain, fitted or not, with a row for every year."""
        return coverage_table(self.data, self.scenario.years)

    def usual_bounds(self, parameter: Parameter, scenario: Scenario | None = None) -> Bounds:
        coverage = self.coverage_table.coverage
        return default_bounds(scenario or self.scenario, parameter, coverage, self.balanced)

    def completed(self, varied: Values) -> dict[str, Any]:
        """These values, which may be arrays, and the tied ones that follow from them."""
        if not self.tied:
            return dict(varied)
        model = model_of(self.scenario)
        values = constrained(model, changed(self.scenario.parameters, varied))
        for name in self.tied:
            values[name] = model.resting[name](values)
        runs = np.zeros(np.broadcast_shapes(*map(np.shape, varied.values())))
        return {**varied, **{name: values[name] + runs for name in self.tied}}

    def observed(self, series: SeriesName) -> Floats:
        """One value a fitted year, NaN where there is none to fit."""
        values = scored_values(self.data, series, self.scenario.years)
        return values if series in self.series else np.full_like(values, np.nan)

    def value_count(self, series: SeriesName | None = None) -> int:
        names = [series] if series else self.series
        return sum(int(np.count_nonzero(~np.isnan(self.observed(name)))) for name in names)


def pose(data: Observations, scenario: Scenario, settings: FitSettings) -> FitProblem:
    """The problem of fitting this scenario's model. Nothing outside the fitted years enters it."""
    years = settings.years or default_years(data, scenario, settings)
    data, scenario = within(data, years), replace(scenario, years=years)
    balanced, count = settings.objective == "balanced", _scare_count(scenario, settings)
    scenario = with_scare_count(scenario, count or 1)
    if model_of(scenario).sees == "data":
        relative_incidence(scenario, data)
    series, table = _fitted_series(data, scenario, settings), coverage_table(data, years)
    tied = _tied(scenario, settings, table, len(default_free(scenario, series)))
    names = {*default_free(scenario, series), *settings.free} - {*settings.fixed, *tied}
    active = active_parameters(scenario)
    for name in settings.free:
        parameter = parameter_named(model_of(scenario), name)
        if parameter not in active or not can_affect(scenario, parameter, series):
            raise InputError(f"{name} cannot be fitted: it has no effect on the fitted values.")
    free = {
        p.name: checked_bounds(
            p, settings.free.get(p.name) or default_bounds(scenario, p, table.coverage, balanced)
        )
        for p in active
        if p.name in names
    }
    problem = problem_of(scenario, data, free, settings.weight, series, settings.objective, tied)
    more_scares = not count and has_shaped_scare(scenario) and "coverage" in series
    return replace(problem, more_scares=more_scares, freer_start=bool(tied) and not settings.start)


def _scare_count(scenario: Scenario, settings: FitSettings) -> int | None:
    """None leaves it to the evidence, which a choice about a later scare's parameters rules out."""
    model = model_of(scenario)
    if settings.scares and model.risk:
        return settings.scares
    later = {name for scare in model.scares[1:] for name in scare}
    steered = not later.isdisjoint({*settings.fixed, *settings.free})
    return scenario.scares if settings.objective == "papers" or steered else None


def _tied(
    scenario: Scenario, settings: FitSettings, table: Observations, free_count: int
) -> tuple[str, ...]:
    """What follows from a start at rest, less what the user has fixed or freed."""
    rest, historical = settings.start == "rest", scenario.vaccine_year is not None
    if rest and historical:
        raise InputError("A fit cannot start both at rest and in 1850; choose one.")
    if not settings.start and settings.objective == "balanced" and not historical:
        too_short = 0 < int(np.isfinite(table.coverage).sum()) < free_count + 2
        rest = too_short or starts_steady(table)
    if not rest:
        return ()
    chosen = {*settings.fixed, *settings.free}
    return tuple(name for name in model_of(scenario).resting if name not in chosen)


def problem_of(
    scenario: Scenario,
    data: Observations,
    free: Mapping[str, Bounds],
    weight: float,
    series: tuple[SeriesName, ...],
    objective: str = "papers",
    tied: tuple[str, ...] = (),
) -> FitProblem:
    # Free and idle parameters forget their values, so that these neither steer nor date the fit.
    idle = set(model_of(scenario).parameters) - set(active_parameters(scenario))
    idle |= {p for p in model_of(scenario).parameters if p.name in tied}
    values = {p.name: p.default for p in idle} | {name: low for name, (low, _) in free.items()}
    blank = with_nearest_values(scenario, values)
    if not DERIVE.keys().isdisjoint(free):
        # β was worked out from the forgotten values, and keeps their rounding errors.
        blank = blank.with_values(beta=float(f"{blank.value('beta'):.12g}"))
    return FitProblem(blank, data, FrozenMap(free), float(weight), series, objective, tied)


def default_years(
    data: Observations, scenario: Scenario, settings: FitSettings | None = None
) -> tuple[int, int]:
    """From the first to the last year that has a value which the model can use.

    Under the balanced objective they begin once the vaccine is established.
    """
    model = model_of(scenario)
    coverage, incidence = (known_values(data, series)[0] for series in SERIES)
    present = np.union1d(coverage, incidence) if model.has_cases else coverage
    if model.sees == "data" and incidence.size:
        present = present[(present >= incidence[0]) & (present <= incidence[-1])]
    if not present.size:
        return int(data.years[0]), int(data.years[-1])
    first, last = int(present[0]), int(present[-1])
    if settings and settings.objective == "balanced" and scenario.vaccine_year is None:
        first = first_year_in_earnest(coverage_table(data, (first, last)))
    return first, last


def _fitted_series(
    data: Observations, scenario: Scenario, settings: FitSettings
) -> tuple[SeriesName, ...]:
    first, last = scenario.years
    coverage, incidence = (scored_values(data, name, scenario.years) for name in SERIES)
    obstacles = {}
    if np.isnan(coverage).all():
        obstacles["coverage"] = f"there is no coverage for {first}–{last}"
    if not model_of(scenario).has_cases:
        obstacles["incidence"] = f"the model “{scenario.model}” does not compute incidence"
    elif np.count_nonzero(~np.isnan(incidence)) < 2 or not np.nansum(incidence):
        obstacles["incidence"] = f"there are too few cases for {first}–{last}"
    elif not settings.weight:
        obstacles["incidence"] = "the weight of incidence is 0"
    wanted = [name for name in SERIES if settings.series in ("both", name)]
    series = tuple(name for name in wanted if name not in obstacles)
    if not series:
        marks = " Years marked as a disruption are not fitted." * bool(data.disruptions)
        reasons = " and ".join(obstacles[name] for name in wanted)
        raise InputError(f"Nothing can be fitted: {reasons}.{marks}")
    if "coverage" in series and np.nanmax(coverage) > _HIGHEST_COVERAGE:
        row = int(np.nanargmax(coverage))
        raise InputError(
            f"The coverage of {first + row} is {coverage[row]:g}; it must be a fraction, like 0.78."
        )
    count = sum(np.count_nonzero(~np.isnan(scored_values(data, n, scenario.years))) for n in series)
    if count < _FEWEST_VALUES:
        raise InputError(
            f"A fit needs at least {_FEWEST_VALUES} values, and {first}–{last} has only {count}."
        )
    return series


def checked_bounds(parameter: Parameter, bounds: Bounds) -> Bounds:
    if np.shape(bounds) != (2,):
        raise InputError(f"The bounds of {parameter.name} are a low and a high value: {bounds}.")
    low, high = map(parameter.checked, bounds)
    if not low < high or math.isclose(low, high, rel_tol=1e-9):
        raise InputError(
            f"The lower bound of {parameter.title} ({parameter.name}), {low:g}, must be below "
            f"its upper bound, {high:g}."
        )
    return low, high
