"""What a scare does in one scenario, measured against the same scenario without it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from vaxgui.core.data.falls import RECOVERY_MARGIN
from vaxgui.core.data.observations import Observations
from vaxgui.core.runs.simulation import Trajectory, simulate
from vaxgui.core.scenarios.edits import drive_curve, without_scare
from vaxgui.core.scenarios.scenario import Scenario, model_of


@dataclass(frozen=True, eq=False)
class Outcome:
    run: Trajectory
    calm: Trajectory
    # None if no scare falls in the scenario's years.
    scare_start: float | None
    coverage_before: float
    # From the scare's start onwards.
    lowest_coverage: float
    # From the scare's start: 0 if coverage never fell, None if it is not back by the last year.
    years_to_recover: float | None
    # None where the model cannot tell. Infections are a share of the population.
    years_below_threshold: float | None
    excess_infections: float | None


def herd_immunity_threshold(scenario: Scenario) -> float:
    """The share that must be immune, 1 − 1/R₀."""
    return 1 - 1 / max(scenario.value("R0"), 1.0)


def scare_start_of(scenario: Scenario) -> float | None:
    """When the curve first departs from its baseline, if it does in the scenario's years."""
    curve, (first, last) = drive_curve(scenario), scenario.years
    times, levels = np.array(curve.times, float), np.array(curve.levels, float)
    departed = np.flatnonzero(levels != levels[0])
    if not departed.size:
        return None
    start, end = times[departed[0] - 1], times[min(departed[-1] + 1, times.size - 1)]
    return max(float(start), first) if start < min(end, last + 1) and end > first else None


def outcome_of(
    scenario: Scenario,
    data: Observations | None = None,
    run_with: Callable[[Scenario, Observations | None], Trajectory] = simulate,
) -> Outcome:
    run, start = run_with(scenario, data), scare_start_of(scenario)
    model = model_of(scenario)
    known = start is None or model.has_counterfactual
    calm = run if start is None or not known else run_with(without_scare(scenario), data)
    onset = max(int(np.searchsorted(run.time, start or 0, side="right")) - 1, 0)
    before = float(calm.x[onset])
    trough = onset + int(run.x[onset:].argmin())
    back = trough + np.flatnonzero(run.x[trough:] >= before - RECOVERY_MARGIN)
    recovery = None
    if back.size:
        recovery = 0.0 if back[0] == trough else float(run.time[back[0]] - run.time[onset])
    below = excess = None
    if model.disease:
        immunised = run.x[1:] * scenario.value("efficacy")
        below = float(np.mean(immunised < herd_immunity_threshold(scenario)) * run.years.size)
    if model.has_cases and known:
        excess = float(run.incidence.sum() - calm.incidence.sum())
    return Outcome(run, calm, start, before, float(run.x[trough]), recovery, below, excess)
