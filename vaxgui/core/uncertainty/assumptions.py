"""The values that a fit takes as given, and the ranges from which they are drawn."""

from collections.abc import Mapping

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.defaults import can_affect
from vaxgui.core.fitting.problem import Bounds, FitProblem, checked_bounds
from vaxgui.core.models.parameters import DERIVED_FROM, Parameter
from vaxgui.core.models.values import parameter_named
from vaxgui.core.scenarios.edits import active_parameters
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.core.uncertainty.summaries import WEIGHT

# From Bauch and Bhattacharyya (2012).
_PERTUSSIS: Mapping[str, Bounds] = {
    "R0": (14, 20),
    "infectious_days": (19, 25),
    "efficacy": (0.9, 1),
    "importation": (0, 3.7e-5),
    "S0": (0.025, 0.075),
    "I0": (5e-5, 1.5e-4),
    "weight": (0.5, 1.5),
}
_MEASLES = {
    **_PERTUSSIS,
    "infectious_days": (11, 15),
    "efficacy": (0.85, 0.95),
    "seasonality": (0.15, 0.35),
    "weight": (0.001, 0.05),
}
_MEASLES_BELOW_DAYS = 17
_SAME_THING = {**DERIVED_FROM, **{stored: name for name, stored in DERIVED_FROM.items()}}


def assumed_value(problem: FitProblem, name: str) -> float:
    return problem.weight if name == WEIGHT.name else problem.scenario.value(name)


def assumptions_of(problem: FitProblem) -> dict[str, Parameter]:
    """What is not fitted but could change the fit."""
    scenario = problem.scenario
    given = [
        parameter
        for parameter in active_parameters(scenario)
        if {*problem.free, *problem.tied}.isdisjoint(
            {parameter.name, _SAME_THING.get(parameter.name)}
        )
        and can_affect(scenario, parameter, problem.series)
    ]
    weight = [WEIGHT] if len(problem.series) > 1 else []
    return {parameter.name: parameter for parameter in (*given, *weight)}


def default_ranges(problem: FitProblem) -> dict[str, Bounds]:
    """The published ranges for the nearer disease, moved where they miss the value in use."""
    scenario, assumptions = problem.scenario, assumptions_of(problem)
    if not model_of(scenario).disease:
        return {}
    measles = scenario.value("infectious_days") < _MEASLES_BELOW_DAYS
    ranges = {}
    for name, (low, high) in (_MEASLES if measles else _PERTUSSIS).items():
        # The published weights are for the papers' objective.
        if name not in assumptions or (name == WEIGHT.name and problem.balanced):
            continue
        value, (least, most) = assumed_value(problem, name), assumptions[name].limits
        if not low <= value <= high:
            share = min((high - low) / (high + low), 0.5)
            low, high = max(value * (1 - share), least), min(value * (1 + share), most)
        if low < high:
            ranges[name] = float(f"{low:.3g}"), float(f"{high:.3g}")
    return ranges


def suggested_range(problem: FitProblem, parameter: Parameter) -> Bounds:
    """The published range, or else a tenth of the value either way: a year for a date."""
    if published := default_ranges(problem).get(parameter.name):
        return published
    value, (least, most) = assumed_value(problem, parameter.name), parameter.limits
    reach = 1.0 if parameter.scale == "year" else 0.1 * (abs(value) or parameter.bounds[1])
    return max(value - reach, least), min(value + reach, most)


def chosen_ranges(problem: FitProblem, changes: Mapping[str, Bounds | None]) -> dict[str, Bounds]:
    assumptions, ranges = assumptions_of(problem), default_ranges(problem)
    for name, ends in changes.items():
        if name != WEIGHT.name:
            parameter_named(model_of(problem.scenario), name)
        if ends is None:
            ranges.pop(name, None)
            continue
        if name not in assumptions:
            raise InputError(
                f"{name} cannot be drawn from a range: it is fitted, or has no effect on this fit."
            )
        ranges[name] = checked_bounds(assumptions[name], ends)
        if not changes.get(same := _SAME_THING.get(name, "")):
            ranges.pop(same, None)
    if not ranges:
        raise InputError(
            "No assumption has a range to draw from: the published ranges are for the disease, "
            "which this fit does not use or holds still. Give a fixed parameter a range."
        )
    return {name: ranges[name] for name in assumptions if name in ranges}


def draw(
    problem: FitProblem, ranges: Mapping[str, Bounds], count: int, seed: int
) -> dict[str, Floats]:
    """A Latin hypercube of triangular distributions, each with its peak at the value in use."""
    from scipy.stats import qmc, triang

    drawn = {}
    for name, (low, high) in ranges.items():
        random = np.random.default_rng([seed, *name.encode()])
        share = qmc.LatinHypercube(1, rng=random).random(count)[:, 0]
        peak = (np.clip(assumed_value(problem, name), low, high) - low) / (high - low)
        drawn[name] = triang.ppf(share, peak, low, high - low)
    return drawn
