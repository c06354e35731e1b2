"""Many refits, summed up as intervals and bands."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Floats, read_only
from vaxgui.core.common.frozen_map import FrozenMap
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.models.model import Values
from vaxgui.core.models.risk import RELATIVE_RISK
from vaxgui.core.models.values import parameter_named
from vaxgui.core.scenarios.edits import has_shaped_scare, model_of
from vaxgui.core.scenarios.scenario import Scenario

PEAK_RISK = "peak_risk"
TAIL = 0.025


@dataclass(frozen=True)
class Interval:
    """An estimate and its 95% interval."""

    estimate: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Bands:
    """A median inside a 95% band (`low`, `high`) and a 50% band (`low_50`, `high_50`)."""

    median: Floats
    low: Floats
    high: Floats
    low_50: Floats
    high_50: Floats


def _quantiles(samples: Floats, shares: list[float]) -> Floats:
    # With this rule a further sample falls inside 95 times in 100, however few there are.
    return np.quantile(samples, shares, axis=0, method="weibull")


def interval_of(samples: Floats, estimate: float | None = None) -> Interval:
    """Round the median, or round an estimate, which the interval is stretched to hold."""
    low, median, high = map(float, _quantiles(samples, [TAIL, 0.5, 1 - TAIL]))
    centre = median if estimate is None else estimate
    return Interval(centre, min(low, centre), max(high, centre))


def bands_of(samples: Floats) -> Bands:
    """From an array of [sample, year]."""
    return Bands(*map(read_only, _quantiles(samples, [0.5, TAIL, 1 - TAIL, 0.25, 0.75])))


def has_peak_risk(problem: FitProblem) -> bool:
    """Whether σ and m are both fitted, so that their product is an estimate of its own."""
    scenario = problem.scenario
    relative = model_of(scenario).risk == RELATIVE_RISK and has_shaped_scare(scenario)
    return relative and {"sigma", "m"} <= problem.free.keys()


def estimates_in(problem: FitProblem, values: Values) -> Values:
    """The fitted parameters among `values`, and the peak risk."""
    peak = {PEAK_RISK: RELATIVE_RISK.peak(values)} if has_peak_risk(problem) else {}
    return {name: values[name] for name in problem.free} | peak


def best_estimates(fit: FitResult) -> Mapping[str, float]:
    return estimates_in(fit.problem, {name: fit.best.scenario.value(name) for name in fit.free})


def read_only_columns(columns: Mapping[str, Floats]) -> Mapping[str, Floats]:
    return FrozenMap({name: read_only(values) for name, values in columns.items()})


def title_of(scenario: Scenario, name: str) -> str:
    """Of a parameter, the peak risk or the weight."""
    others = {PEAK_RISK: "Peak risk σ·m", "weight": "Weight of cases w"}
    return others.get(name) or parameter_named(model_of(scenario), name).title
