"""What a fit found, computed at full accuracy."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints, read_only
from vaxgui.core.data.observations import usable
from vaxgui.core.fitting.objective import shares
from vaxgui.core.fitting.problem import Bounds, FitProblem
from vaxgui.core.runs.simulation import simulate
from vaxgui.core.scenarios.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Optimum:
    """One local optimum. A sum or an AICc that does not apply is None.

    `coverage` and `incidence` have a value for each of `years`; incidence is in the data's unit.
    """

    scenario: Scenario
    objective: float
    rss_coverage: float | None
    rss_incidence: float | None
    aicc: float | None
    aicc_coverage: float | None
    years: Ints
    coverage: Floats
    incidence: Floats


@dataclass(frozen=True, eq=False)
class FitResult:
    """The distinct optima of a fit, best first, and what to be wary of in the best one."""

    optima: tuple[Optimum, ...]
    warnings: tuple[str, ...]
    effort: str
    seed: int
    # Internal: not part of the public interface.
    problem: FitProblem

    @property
    def best(self) -> Optimum:
        return self.optima[0]

    @property
    def free(self) -> Mapping[str, Bounds]:
        """The fitted parameters and their bounds."""
        return self.problem.free


def aicc(rss: float, values: int, parameters: int) -> float | None:
    """None where it is undefined: for a perfect fit, or without two values to spare."""
    spare = values - parameters - 1
    if spare <= 0 or rss <= 0:
        return None
    penalty = 2 * parameters + 2 * parameters * (parameters + 1) / spare
    return values * math.log(2 * math.pi * math.e * rss / values) + penalty


def in_data_units(modelled: Floats, observed: Floats) -> Floats:
    """Modelled incidence, scaled to the data's sum over the years that have a value."""
    present = ~np.isnan(observed)
    total = modelled[..., present].sum(axis=-1, keepdims=True)
    if not present.any():
        return modelled
    return modelled * (observed[present].sum() / np.where(total > 1e-300, total, np.inf))


def assess(problem: FitProblem, scenario: Scenario) -> Optimum:
    """How well a scenario over the problem's years meets its data."""
    run = simulate(scenario, problem.data)
    rss_coverage = rss_incidence = None
    if "coverage" in problem.series:
        rss_coverage = float(np.nansum((run.coverage - problem.observed("coverage")) ** 2))
    if "incidence" in problem.series:
        observed = problem.observed("incidence")
        modelled = shares(np.where(np.isnan(observed), np.nan, run.incidence))
        rss_incidence = float(np.nansum((modelled - shares(observed)) ** 2))
    objective = (rss_coverage or 0.0) + problem.weight * (rss_incidence or 0.0)
    fitted = len(problem.free)
    return Optimum(
        scenario=scenario,
        objective=objective,
        rss_coverage=rss_coverage,
        rss_incidence=rss_incidence,
        aicc=aicc(objective, problem.value_count(), fitted),
        aicc_coverage=aicc(rss_coverage or 0.0, problem.value_count("coverage"), fitted),
        years=run.years,
        coverage=run.coverage,
        incidence=read_only(
            in_data_units(run.incidence, usable(problem.data, "incidence", scenario.years))
        ),
    )
