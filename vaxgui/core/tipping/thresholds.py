"""The smallest scare that coverage does not survive, and the smallest campaign that restores it.

Partial coverage and no coverage are never both stable, so whatever tips, tips to or from full
coverage. Basins interlock, so sizes are scanned upwards: bisection could miss the first edge.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Literal

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.common.parallel import parallel_map
from vaxgui.core.common.progress import Monitor
from vaxgui.core.engine.layout import LANES
from vaxgui.core.errors import InputError
from vaxgui.core.models.balance import can_move, coverage_limits, tolerated_risk, weakest_coverage
from vaxgui.core.models.parameters import SIGMA, YEAR_LIMITS
from vaxgui.core.models.risk import NO_SCARE, Campaign, Knots
from vaxgui.core.regimes.equilibria import has_regimes
from vaxgui.core.runs.batch import Accuracy
from vaxgui.core.scenarios.edits import drive_curve, with_extra_risk, without_scare
from vaxgui.core.scenarios.scenario import LONGEST_RUN, Scenario
from vaxgui.core.tipping.fates import Fate, LongRuns

_ACCURACY = Accuracy(1, 1e-7, step_limit=300)
# Changes of ω that are tried, 1.6% apart. At 1 the vaccine seems as bad as everyone being ill.
_SIZES = np.geomspace(1e-7, 1, 1024)
# A lag makes each year some fifty times dearer.
_LAGGED_HORIZON = 300

Verdict = Literal[
    "found",
    # No size does it; or none is seen to, but unsettled runs may yet.
    "none",
    "undecided",
    # The model has no second attractor, or these values have none.
    "no-memory",
    "full-unstable",
    # Coverage is lost without a scare, or returns without a campaign.
    "needless",
]


@dataclass(frozen=True)
class Threshold:
    verdict: Verdict
    # Where coverage ends without the push, and with it.
    before: Fate = Fate.UNSETTLED
    after: Fate = Fate.UNSETTLED
    # The greatest change of ω; where none tips, the least that leaves a run unsettled.
    size: float = math.nan
    # Whether some larger push fails to tip.
    patchy: bool = False
    # The scenario with that push.
    scenario: Scenario | None = None


def horizon(scenario: Scenario) -> int:
    """The years for which each push is followed."""
    return _LAGGED_HORIZON if scenario.parameters.get("lag") else LONGEST_RUN


def usual_campaign(scenario: Scenario) -> Campaign:
    """Five years, from the first whole year after the scare."""
    first, last = scenario.years
    over = math.ceil(float(np.max(np.array(drive_curve(scenario).times, float))))
    return Campaign(float(min(max(over, first), last, first + _LAGGED_HORIZON // 3)), 5.0)


def smallest_scare(scenario: Scenario, monitor: Monitor) -> Threshold:
    """Scales the scare's height above the baseline, and keeps its timing."""
    if obstacle := _obstacle(scenario):
        return obstacle
    m, shaped = scenario.value("m"), scenario.risk_points is None and scenario.scares == 1
    if scenario.risk_points is None and scenario.shape == NO_SCARE:
        scenario = replace(scenario, shape=1)
    if shaped:
        times, unit = drive_curve(scenario).times, np.array([0.0, 1.0, 1.0, 0.0])
        dips = np.zeros(4)
    else:
        curve = _with_baseline_crossings(drive_curve(scenario), m)
        times, change = curve.times, np.array(curve.levels, float) - m
        unit, dips = np.maximum(change, 0) / (max(change.max(), 0) or 1), np.minimum(change, 0)

    def push(size: Any) -> Knots:
        return Knots(times, [dip + share * size for dip, share in zip(dips, unit, strict=True)])

    calm = without_scare(scenario)
    found = _first_tip(calm, push, monitor, to_full=False)
    if found.verdict != "found":
        return found
    if shaped and found.size < m * (SIGMA.limits[1] - 1):
        return replace(found, scenario=scenario.with_values(sigma=1 + found.size / m))
    return replace(found, scenario=with_extra_risk(calm, push(found.size)))


def smallest_campaign(scenario: Scenario, campaign: Campaign, monitor: Monitor) -> Threshold:
    if obstacle := _obstacle(scenario):
        return obstacle
    start, end = campaign.start, campaign.start + campaign.length
    first = scenario.years[0]
    latest = min(first + horizon(scenario) // 2, YEAR_LIMITS[1])
    if start < first or end > latest:
        raise InputError(f"The campaign, {start:g}–{end:g}, must lie within {first}–{latest}.")

    def push(size: Any) -> Knots:
        return replace(campaign, size=size).curve()

    found = _first_tip(scenario, push, monitor, to_full=True)
    if found.verdict != "found":
        return found
    return replace(found, scenario=with_extra_risk(scenario, push(found.size)))


def _obstacle(scenario: Scenario) -> Threshold | None:
    v = scenario.parameters
    if not has_regimes(scenario) or not can_move(v):
        return Threshold("no-memory")
    if v["m"] >= tolerated_risk(v, coverage_limits(v)[1]):
        return Threshold("full-unstable")
    return None


def _first_tip(
    scenario: Scenario, push: Callable[[Any], Knots], monitor: Monitor, *, to_full: bool
) -> Threshold:
    runs = LongRuns(scenario, horizon(scenario))

    def fates(sizes: Floats) -> Ints:
        monitor.check()
        return runs.fates({}, push(sizes), _ACCURACY)

    def tipped(ends: Ints) -> np.ndarray:
        return ends == Fate.FULL if to_full else (ends != Fate.FULL) & (ends != Fate.UNSETTLED)

    unpushed = fates(np.zeros(1))
    before = Fate(unpushed[0])
    if tipped(unpushed)[0]:
        return Threshold("needless", before)
    if before == Fate.UNSETTLED and not to_full:
        return Threshold("undecided", before, size=0.0)
    ends = np.concatenate(parallel_map(fates, _SIZES.reshape(-1, LANES)))
    if not tipped(ends).any():
        open_ended = _SIZES[ends == Fate.UNSETTLED]
        if not open_ended.size:
            return Threshold("none", before)
        v = scenario.parameters
        sure = not to_full and v["m"] < tolerated_risk(v, weakest_coverage(v))
        return Threshold("none" if sure else "undecided", before, size=float(open_ended[0]))
    first = int(tipped(ends).argmax())
    patchy = bool((~tipped(ends) & (ends != Fate.UNSETTLED))[first:].any())
    finer = np.linspace(_SIZES[first - 1] if first else 0.0, _SIZES[first], LANES)
    ends = fates(finer)
    # One step past the edge if that tips too, so that a run at full accuracy agrees.
    edge = int(tipped(ends).argmax())
    edge += int(tipped(ends)[edge + 1 : edge + 2].any())
    return Threshold("found", before, Fate(ends[edge]), float(finer[edge]), patchy)


def _with_baseline_crossings(curve: Knots, baseline: float) -> Knots:
    """The same curve, with a knot wherever it passes through the baseline."""
    knots = list(zip(np.array(curve.times, float), np.array(curve.levels, float), strict=True))
    result = knots[:1]
    for (t0, level0), (t1, level1) in pairwise(knots):
        if (level0 - baseline) * (level1 - baseline) < 0:
            result.append((t0 + (t1 - t0) * (baseline - level0) / (level1 - level0), baseline))
        result.append((t1, level1))
    return Knots(*zip(*result, strict=True))
