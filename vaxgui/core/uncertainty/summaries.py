"""Many refits, summed up as intervals and bands."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Floats, read_only
from vaxgui.core.common.frozen_map import FrozenMap
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.models.parameters import Parameter, Values
from vaxgui.core.models.values import parameter_named
from vaxgui.core.scenarios.edits import has_shaped_scare
from vaxgui.core.scenarios.scenario import Scenario, model_of

PEAK_RISK = "peak_risk"
TAIL = 0.025
# fmt: off
WEIGHT = Parameter(
    "weight", "w", "Weight of cases", "Disease", "How much the cases count beside coverage.",
    1.0, (0, 1e6), (0.5, 1.5))
_PEAKS = [
    Parameter(
        PEAK_RISK + suffix, "σ·m", f"Peak risk{which}", "Scare", "The risk at its height.",
        0.0, (0, np.inf), (0, 1))
    for suffix, which in (("", ""), ("_2", " (second)"), ("_3", " (third)"))
]
# fmt: on
_OTHERS = {parameter.name: parameter for parameter in (WEIGHT, *_PEAKS)}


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


def ranks(values: Floats) -> Floats:
    """Centred on 0. Equal values share a rank."""
    from scipy.stats import rankdata

    return rankdata(values) - (values.size + 1) / 2


def rank_correlations(columns: Mapping[str, Floats]) -> Floats:
    table = np.array([ranks(values) for values in columns.values()])
    table /= np.maximum(np.linalg.norm(table, axis=1, keepdims=True), 1e-300)
    return table @ table.T


def peak_risks(problem: FitProblem) -> dict[str, str]:
    """The peaks that are estimates of their own, as the product of a fitted size and baseline.

    Each comes with the name of its scare's size.
    """
    model = model_of(problem.scenario)
    if not (model.risk and model.risk.relative and has_shaped_scare(problem.scenario)):
        return {}
    estimated = model.risk.baseline in (*problem.free, *problem.tied)
    peaks = zip((peak.name for peak in _PEAKS), model.scares, strict=False)
    return {name: scare.size for name, scare in peaks if estimated and scare.size in problem.free}


def estimates_in(problem: FitProblem, values: Values) -> Values:
    """The fitted parameters among `values`, and the peak risks."""
    risk, values = model_of(problem.scenario).risk, problem.completed(values)
    peaks = {
        n: values[size] * values[risk.baseline] for n, size in peak_risks(problem).items() if risk
    }
    return {name: values[name] for name in problem.free} | peaks


def best_estimates(fit: FitResult) -> Mapping[str, float]:
    values = {name: fit.best.scenario.value(name) for name in fit.free}
    return {name: float(value) for name, value in estimates_in(fit.problem, values).items()}


def read_only_columns(columns: Mapping[str, Floats]) -> Mapping[str, Floats]:
    return FrozenMap({name: read_only(values) for name, values in columns.items()})


def parameter_of(scenario: Scenario, name: str) -> Parameter:
    """Of the model, or the record of a peak risk or the weight."""
    return _OTHERS.get(name) or parameter_named(model_of(scenario), name)


def title_of(scenario: Scenario, name: str) -> str:
    return parameter_of(scenario, name).title
