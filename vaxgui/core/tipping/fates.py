"""Which attractor a run has reached, judged from its last years."""

from collections.abc import Mapping
from dataclasses import replace
from enum import IntEnum
from typing import Any

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.data.observations import Observations
from vaxgui.core.models.balance import coverage_limits, damping, partial_coverage, tolerated_risk
from vaxgui.core.models.parameters import YEAR_LIMITS, Values
from vaxgui.core.models.risk import Knots
from vaxgui.core.models.values import changed
from vaxgui.core.regimes.equilibria import has_regimes
from vaxgui.core.runs.batch import Accuracy, Runner
from vaxgui.core.scenarios.edits import drive_curves
from vaxgui.core.scenarios.scenario import Scenario, model_of

# Enough to place a basin's edge well within a cell of the finest map.
_COARSE = Accuracy(1, 1e-3, step_limit=300)
# With no equilibria to go by, the error of coarse steps would pass for a small cycle.
_CLOSER = Accuracy(1, 1e-5, step_limit=300)
_NEAR = 0.01


class Fate(IntEnum):
    FULL = 0
    NONE = 1
    PARTIAL = 2
    CYCLES = 3
    UNSETTLED = 4


def lengthened(scenario: Scenario, years: int) -> Scenario:
    """The scenario run for so many years, unless it cannot go beyond its data."""
    if model_of(scenario).sees == "data":
        return scenario
    first = scenario.years[0]
    return replace(scenario, years=(first, min(first + years - 1, YEAR_LIMITS[1])), reading="end")


class LongRuns:
    """A scenario made ready to be followed to its end, for many values at once."""

    def __init__(self, scenario: Scenario, years: int, data: Observations | None = None) -> None:
        self.scenario = lengthened(scenario, years)
        self._runner = Runner(self.scenario, data)

    def fates(
        self,
        varied: Mapping[str, Floats],
        extra_risk: Knots | None = None,
        accuracy: Accuracy | None = None,
    ) -> Ints:
        accuracy = accuracy or (_COARSE if has_regimes(self.scenario) else _CLOSER)
        coverage = self._runner.run(varied, accuracy, extra_risk=extra_risk).coverage
        return self.fates_of(coverage, varied, extra_risk)

    def fates_of(
        self, coverage: Floats, varied: Mapping[str, Floats], extra_risk: Knots | None = None
    ) -> Ints:
        values = changed(self.scenario.parameters, varied)
        curves = [*drive_curves(self.scenario, values), *([extra_risk] if extra_risk else [])]
        calm_from = self.scenario.vaccine_year or 0
        for curve in curves:
            calm_from = np.maximum(calm_from, _last_change(curve))
        calm_years = self.scenario.years[1] + 1 - calm_from
        return judge(coverage, calm_years, values if has_regimes(self.scenario) else None)


def _last_change(curve: Knots) -> Any:
    last: Any = 0.0
    for time, level, before in zip(curve.times[1:], curve.levels[1:], curve.levels, strict=False):
        last = np.where(np.not_equal(level, before), time, last)
    return last


class _Tail:
    """The last quarter of each run, and how it differs from the quarter before."""

    def __init__(self, coverage: Floats) -> None:
        self.years = max(coverage.shape[1] // 4, 1)
        last, earlier = coverage[:, -self.years :], coverage[:, -2 * self.years :][:, : self.years]
        self.start, self.end = earlier[:, -1], last[:, -1]
        self.low, self.high = last.min(axis=1), last.max(axis=1)
        self.mean, self.swing = last.mean(axis=1), last.std(axis=1)
        self.drift = np.abs(self.mean - earlier.mean(axis=1))
        self.growth = self.swing / (earlier.std(axis=1) + 1e-12)
        rising = np.diff(coverage[:, -2 * self.years :], axis=1) > 0
        self.turns = (rising[:, 1:] != rising[:, :-1]).sum(axis=1)

    def distance(self, x: Any) -> Floats:
        return np.maximum(self.high - x, x - self.low)

    def closes_on(self, x: Any) -> Any:
        return (self.distance(x) < _NEAR) & (abs(self.end - x) <= abs(self.start - x))

    def repeats(self) -> Any:
        steady = (abs(self.growth - 1) < 0.15) & (self.drift < 0.25 * self.swing)
        return steady & (self.turns >= 4) & (self.swing > 1e-3)

    def rests(self) -> Any:
        dying_away = (self.high - self.low < _NEAR) & (self.growth < 0.85)
        return (dying_away | (self.swing < 1e-5)) & (self.drift < 1e-3)


def judge(coverage: Floats, calm_years: Any, v: Values | None) -> Ints:
    """The fate of each run of [run, year], whose risk has been at its baseline for `calm_years`.

    `v` holds the values of an imitation model, whose equilibria then have their say: coverage
    that lingers at an unstable one has not settled, however still it looks.
    """
    tail = _Tail(coverage)
    low, high = coverage_limits(v) if v else (0.0, 1.0)
    if v:
        verdicts = _by_equilibria(tail, v)
    else:
        inside = (tail.low > low + _NEAR) & (tail.high < high - _NEAR)
        verdicts = [tail.closes_on(high), tail.closes_on(low), tail.rests() & inside]
        verdicts.append(tail.repeats())
    fates = np.select(verdicts, list(Fate)[:-1], Fate.UNSETTLED)
    fates = np.where(calm_years >= tail.years, fates, Fate.UNSETTLED)
    if v:
        # Once social pressure alone outweighs the risk, no fall in cases can turn coverage back.
        locked = (v["delta"] * (2 * tail.end - 1) > v["m"]) & (calm_years >= 0)
        fates = np.where(locked, Fate.FULL, fates)
        held = (v["kappa"] == 0) | (v["x0"] <= low) | (v["x0"] >= high)
        where = np.select([v["x0"] >= high, v["x0"] <= low], [Fate.FULL, Fate.NONE], Fate.PARTIAL)
        fates = np.where(held, where, fates)
    return fates


def _by_equilibria(tail: _Tail, v: Values) -> list[Any]:
    # A disease that is absent and never imported stays absent.
    v = {**v, "beta": v["beta"] * ((v["I0"] > 0) | (v["importation"] > 0))}
    low, high = coverage_limits(v)
    full_holds, none_holds = v["m"] < tolerated_risk(v, high), v["m"] > tolerated_risk(v, low)
    partial = partial_coverage(v)
    margin, distance = damping(v, partial), tail.distance(partial)
    # With seasons or a lag, only the run itself can tell whether partial coverage is stable.
    forced = np.logical_or(v["seasonality"], v["lag"])
    spirals_in = (distance < _NEAR / 2) | ((distance < 5 * _NEAR) & (tail.growth < 0.9))
    settles = np.where(forced, tail.rests() & (distance < 5 * _NEAR), (margin > 0) & spirals_in)
    nowhere_to_rest = (margin < 0) & ~forced & np.logical_not(full_holds) & (tail.turns >= 2)
    persists = tail.repeats() & ((margin < 0) | (forced & (tail.growth > 0.95)))
    return [
        full_holds & tail.closes_on(high),
        none_holds & tail.closes_on(low),
        settles,
        nowhere_to_rest | persists,
    ]
