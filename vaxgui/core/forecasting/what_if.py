"""A campaign or a second scare, added to every path of a forecast."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints, read_only
from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.observations import SERIES
from vaxgui.core.errors import DivergedError, InputError
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.intervention import Intervention, check_what_if
from vaxgui.core.forecasting.learned import coverage_paths
from vaxgui.core.forecasting.recovery import Recovery, latest_fall, recovery_from
from vaxgui.core.forecasting.refitted import case_cautions, runner_for
from vaxgui.core.forecasting.settings import LearnedRequest, Request
from vaxgui.core.models.values import changed
from vaxgui.core.scenarios.edits import drive_curves
from vaxgui.core.uncertainty.ensemble import failure_cautions, in_units_of, run_all
from vaxgui.core.uncertainty.summaries import Interval, interval_of

# The search for a size in points.
_FIRST_STRENGTH, _STRONGEST, _MOST_TRIES, _NEAR = 0.1, 64.0, 30, 1e-4
# Of the room that coverage has to rise or fall, a what-if can take this much.
_MOST_OF_ROOM = 0.9


@dataclass(frozen=True, eq=False)
class WhatIf:
    """The forecast's medians of `coverage` and `incidence` with the intervention.

    Each change is the total over `years`, less that of the same path without it: negative for
    cases averted. Changes in cases are None for a model whose cases do not follow from coverage.
    """

    intervention: Intervention
    years: Ints
    coverage: Floats
    incidence: Floats
    # What it adds to the coverage of the last year.
    coverage_added: Interval
    # In the data's unit, as a share of the cases without it, and as a share of the population.
    cases_added: Interval | None
    relative_change: Interval | None
    infections_added: Interval | None
    warnings: tuple[str, ...]
    # Internal: that of the forecast which it changes.
    request: Request
    # Children vaccinated in all the years, for every 1,000 born in one. None in older projects.
    children_per_1000: Interval | None = None
    recovery: Recovery | None = None
    # Internal: of [path, year]. A project does not store them.
    coverage_paths: Floats | None = None

    @property
    def children_added(self) -> Interval | None:
        """At the latest number of births in the data, if they have one."""
        births, each = self.request.data.births, self.children_per_1000
        # As everywhere else, 0 births is a missing report.
        births = births[births > 0]
        return scaled(each, float(births[-1]) / 1000) if each and births.size else None


def scaled(interval: Interval, factor: float) -> Interval:
    low, high = sorted(factor * end for end in (interval.low, interval.high))
    return Interval(factor * interval.estimate, low, high)


class _Effect(NamedTuple):
    """What it adds to each [path, year], with NaN where a run diverges."""

    coverage: Floats
    cases: Floats | None = None
    # Of each path in all, as shares of the population: without it, and with it.
    infections: tuple[Floats, Floats] | None = None


def run_what_if(
    forecast: Forecast, intervention: Intervention, monitor: Monitor | None = None
) -> WhatIf:
    monitor, request = monitor or Monitor(), forecast.request
    check_what_if(request, intervention)
    if intervention.like_last:
        intervention = _like_the_last(forecast, intervention)
    if isinstance(request, LearnedRequest):
        effect_of, ceiling = _of_particles(forecast, request, intervention)
    else:
        effect_of, ceiling = _of_refits(forecast, intervention, monitor)

    def moved(effect: _Effect) -> Floats:
        return (forecast.coverage_paths + effect.coverage).clip(0, ceiling)

    strength, warnings = intervention.strength, []
    if intervention.points is not None:
        strength, points = _strength_for(forecast, intervention, lambda s: moved(effect_of(s)))
        if abs(points - intervention.points) > 0.1:
            warnings.append(
                f"The {intervention.kind} cannot move this forecast by {intervention.points:g} "
                f"points, so it is taken as {points:.1f}."
            )
            intervention = replace(intervention, points=round(points, 1))
    effect = effect_of(strength)
    rows, count = np.flatnonzero(np.isfinite(effect.coverage[:, -1])), len(effect.coverage)
    if rows.size < 2:
        raise DivergedError(f"The runs diverge with this {intervention.kind}. Lower its strength.")

    coverage, incidence = moved(effect)[rows], forecast.incidence_paths[rows]
    added = relative = share = None
    if effect.cases is not None and effect.infections:
        usual, infections = (total[rows] for total in effect.infections)
        incidence, added = incidence + effect.cases[rows], interval_of(effect.cases[rows].sum(1))
        relative = interval_of((infections - usual) / np.maximum(usual, 1e-300))
        share = interval_of(infections - usual)
    if forecast.fit:
        warnings += case_cautions(forecast.fit, f"the {intervention.kind}'s effect on cases is")
    return WhatIf(
        intervention=intervention,
        years=forecast.years,
        coverage=read_only(np.median(coverage, axis=0)),
        incidence=read_only(np.median(incidence, axis=0).clip(0)),
        coverage_added=interval_of(effect.coverage[rows, -1]),
        cases_added=added,
        relative_change=relative,
        infections_added=share,
        warnings=(*warnings, *failure_cautions(count - rows.size, count)),
        request=request,
        children_per_1000=interval_of(1000 * effect.coverage[rows].sum(axis=1)),
        recovery=recovery_from(forecast.fall, coverage, request.cutoff),
        coverage_paths=read_only(coverage),
    )


def _like_the_last(forecast: Forecast, intervention: Intervention) -> Intervention:
    """As deep as the latest fall, and fading over the years that it lasted or has lasted."""
    fall, cutoff = latest_fall(forecast.request.data) or forecast.fall, forecast.request.cutoff
    if not fall:
        raise InputError(
            f"Coverage has not fallen up to {cutoff}, so there is no last scare to copy. "
            "Give the depth in points."
        )
    years = (fall.back or cutoff + 1) - fall.start
    return replace(intervention, points=min(round(100 * fall.depth, 1), 100), duration=years)


def _of_particles(
    forecast: Forecast, request: LearnedRequest, intervention: Intervention
) -> tuple[Callable[[float], _Effect], float]:
    """The effect at each strength, and the highest coverage."""
    if not (paths := coverage_paths(request)):
        raise InputError(f"Coverage is not forecast, so a {intervention.kind} cannot change it.")
    moments = forecast.years[:, None] + (np.arange(100) + 0.5) / 100
    risk = intervention.curve(request.cutoff, 1.0).at(moments).mean(axis=1)
    usual = forecast.coverage_paths
    return lambda strength: _Effect(paths.with_risk(usual, strength * risk) - usual), np.inf


def _of_refits(
    forecast: Forecast, intervention: Intervention, monitor: Monitor
) -> tuple[Callable[[float], _Effect], float]:
    fit, request, count = forecast.fit, forecast.request, len(forecast.coverage_paths)
    assert fit
    problem, runner = fit.problem, runner_for(fit, request.until)
    rise, ahead = _fitted_rise(forecast, fit, intervention), slice(-forecast.years.size, None)
    before = run_all(runner, forecast.samples, count, monitor)
    old = in_units_of(problem, before)

    def effect_of(strength: float) -> _Effect:
        extra = intervention.curve(request.cutoff, strength * rise)
        after = run_all(runner, forecast.samples, count, monitor, extra)
        new = in_units_of(problem, after)
        coverage, cases = ((new[name] - old[name])[:, ahead] for name in SERIES)
        if not runner.model.has_cases:
            return _Effect(coverage)
        usual, infections = (runs.incidence[:, ahead].sum(axis=1) for runs in (before, after))
        return _Effect(coverage, cases, (usual, infections))

    return effect_of, max(forecast.coverage_paths.max(), 1.0)


def _fitted_rise(forecast: Forecast, fit: FitResult, intervention: Intervention) -> Floats:
    """Each refit's largest rise in the perceived risk."""
    scenario, flat = fit.problem.scenario, np.zeros(len(forecast.coverage_paths))
    curves = drive_curves(scenario, changed(scenario.parameters, forecast.samples))
    rises = [np.abs(level - c.levels[0] + flat) for c in curves for level in c.levels]
    if not np.any(rises):
        raise InputError(
            f"The fit has no scare by which to measure the strength of a {intervention.kind}."
        )
    return np.max(rises, axis=0)


def _strength_for(
    forecast: Forecast, intervention: Intervention, paths_with: Callable[[float], Floats]
) -> tuple[float, float]:
    """The strength that moves the median line by the points asked, and the points that it does."""
    usual, first = np.median(forecast.coverage_paths, axis=0), int(forecast.years[0])

    def size(strength: float) -> float:
        paths = paths_with(strength)
        followed = paths[~np.isnan(paths[:, -1])]
        if 2 * len(followed) < len(paths):
            return np.inf
        gap = np.median(followed, axis=0) - usual
        if intervention.kind == "scare":
            return float(-gap.min())
        return float(gap[intervention.last_year(first - 1) - first])

    assert intervention.points is not None
    wanted, weak, strong = intervention.points / 100, 0.0, _STRONGEST
    if (most := size(strong)) <= wanted:
        wanted = _MOST_OF_ROOM * most
    if wanted <= _NEAR:
        return 0.0, 0.0
    tried = [(0.0, 0.0), (_FIRST_STRENGTH, size(_FIRST_STRENGTH))]
    while abs(tried[-1][1] - wanted) > _NEAR and len(tried) < _MOST_TRIES:
        (earlier, was), (strength, found) = tried[-2:]
        weak, strong = (strength, strong) if found < wanted else (weak, strength)
        # The secant, unless it leaves what is known to hold the answer.
        strength += (wanted - found) * (strength - earlier) / ((found - was) or np.nan)
        if not weak < strength < strong:
            strength = (weak + strong) / 2
        tried.append((strength, size(strength)))
    strength, found = min(tried, key=lambda each: abs(each[1] - wanted))
    return strength, 100 * found
