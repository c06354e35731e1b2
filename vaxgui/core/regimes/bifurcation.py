"""Long-run coverage as one parameter varies: the branches of equilibria, and the cycles."""

from dataclasses import dataclass, replace

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.parallel import parallel_map
from vaxgui.core.common.progress import Monitor
from vaxgui.core.engine.layout import LANES
from vaxgui.core.models.balance import (
    coverage_limits,
    damping,
    partial_coverage,
    saddle_coverage,
    steady_infectious,
    steady_susceptible,
    tolerated_risk,
)
from vaxgui.core.models.parameters import Values
from vaxgui.core.runs.batch import Accuracy, Runner
from vaxgui.core.scenarios.edits import without_scare
from vaxgui.core.scenarios.scenario import LONGEST_RUN, Scenario
from vaxgui.core.tipping.fates import Fate, judge
from vaxgui.core.tipping.settings import MapAxis

_POINTS = 161
_CYCLE_ACCURACY = Accuracy(1, 1e-6, step_limit=300)
_SAMPLES_PER_YEAR = 4
# Runs start at E5, with this share of its cases.
_DIPS = 0.8 ** np.geomspace(1, 400, 12)


@dataclass(frozen=True, eq=False)
class Diagram:
    """Arrays have an entry for each of `values`, and are NaN where the thing does not exist."""

    axis: MapAxis
    values: Floats
    # [branch, value]: the lowest, partial, saddle and highest coverage, and which are stable.
    coverage: Floats
    stable: np.ndarray
    # The entries at which partial coverage turns from steady to cycling, or back.
    hopf: np.ndarray
    cycle_low: Floats
    cycle_high: Floats


def bifurcation_diagram(scenario: Scenario, axis: MapAxis, monitor: Monitor) -> Diagram:
    """Like the equilibria, it leaves out the scare, seasonality and lag."""
    base = dict(scenario.parameters)
    values = _with_bifurcations(base, axis)
    v = {**base, axis.parameter: values}
    coverage, stable = _branches(v, values.size)
    exists = ~np.isnan(coverage[1])
    hopf = np.flatnonzero((stable[1, 1:] != stable[1, :-1]) & exists[1:] & exists[:-1])
    swinging = np.flatnonzero(exists & ~stable[1])
    # Beside a stable full coverage, only some starts find the cycle.
    tries = np.where(stable[3, swinging], _DIPS.size, 1)
    entries = np.repeat(swinging, tries)
    dips = _DIPS[np.arange(entries.size) % _DIPS.size]
    dips = np.where(stable[3, entries], dips, _DIPS[0])
    calm = without_scare(scenario).with_values(seasonality=0, lag=0)
    runner = Runner(replace(calm, years=(0, LONGEST_RUN - 1), vaccine_year=None, reading="end"))

    def follow(first: int) -> Floats:
        monitor.check()
        chosen, dip = entries[first : first + LANES], dips[first : first + LANES]
        varied = {axis.parameter: values[chosen]}
        return _cycle_range(runner, varied, coverage[1, chosen], dip, ~stable[3, chosen])

    low, high = np.hstack([np.empty((2, 0)), *parallel_map(follow, range(0, entries.size, LANES))])
    cycle_low, cycle_high = np.full((2, values.size), np.nan)
    np.fmin.at(cycle_low, entries, low)
    np.fmax.at(cycle_high, entries, high)
    return Diagram(axis, values, coverage, stable, hopf, cycle_low, cycle_high)


def _branches(v: Values, count: int) -> tuple[Floats, np.ndarray]:
    low, high = coverage_limits(v)
    partial, saddle = partial_coverage(v), saddle_coverage(v)
    full_holds = v["m"] < tolerated_risk(v, high)
    stable = v["m"] > tolerated_risk(v, low), damping(v, partial) > 0, False, full_holds
    coverage = low, partial, saddle, high
    return (
        np.array([np.broadcast_to(branch, count) for branch in coverage]),
        np.array([np.broadcast_to(branch, count) for branch in stable]),
    )


def _with_bifurcations(base: Values, axis: MapAxis) -> Floats:
    """Even steps, and a close pair of values round each change in the branches."""
    values = axis.scale.value(np.linspace(0, 1, _POINTS))
    for _ in range(4):
        coverage, stable = _branches({**base, axis.parameter: values}, values.size)
        kinds = np.vstack([np.isnan(coverage), stable])
        changes = np.flatnonzero((kinds[:, 1:] != kinds[:, :-1]).any(axis=0))
        values = np.union1d(values, np.linspace(values[changes], values[changes + 1], 12))
    return values


def _cycle_range(
    runner: Runner, varied: dict[str, Floats], partial: Floats, dip: Floats, restless: np.ndarray
) -> Floats:
    """The least and most coverage of the cycle that a run from beside E5 ends in, if any.

    A `restless` run has no stable equilibrium to end in, so it cycles, however slowly.
    """
    v = {**runner.scenario.parameters, **varied}
    infectious = steady_infectious(v, partial)
    start = {
        "S0": steady_susceptible(v, infectious, partial),
        "I0": dip * infectious,
        "x0": partial,
    }
    batch = runner.run({**varied, **start}, _CYCLE_ACCURACY, samples_per_year=_SAMPLES_PER_YEAR)
    cycling = restless | (judge(batch.coverage, LONGEST_RUN, {**v, **start}) == Fate.CYCLES)
    last = batch.path[:, 2, -_SAMPLES_PER_YEAR * LONGEST_RUN // 2 :]
    followed = np.isfinite(batch.coverage[:, 0])
    return np.where(cycling & followed, [last.min(axis=1), last.max(axis=1)], np.nan)
