"""What a fit found, computed at full accuracy."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints, read_only
from vaxgui.core.data.observations import SERIES, SeriesName
from vaxgui.core.fitting.problem import Bounds, FitProblem
from vaxgui.core.fitting.scoring import scoring_of
from vaxgui.core.runs.simulation import simulate
from vaxgui.core.scenarios.scenario import Scenario

if TYPE_CHECKING:
    from pandas import DataFrame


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
    # Reported cases are this times the model's incidence, plus the background.
    case_scale: float | None = None
    background: float = 0.0
    # The share of the model's infections that is reported, if cases and people were counted.
    reporting_rate: float | None = None
    knife_edge: bool = False
    # Internal: how many of the model's parameters were fitted.
    fitted: int = 0

    def to_frame(self) -> DataFrame:
        """The fitted curves, a row a year."""
        from pandas import DataFrame

        curves = {"coverage": self.coverage, "incidence": self.incidence}
        return DataFrame({"year": self.years, **curves})


@dataclass(frozen=True)
class Check:
    """Something to be wary of in a fit. One that fails no series is a caution."""

    name: str
    text: str
    # The series about which the fit, for this reason, says nothing that can be trusted.
    fails: tuple[SeriesName, ...] = ()
    # A key of `remedies.REMEDIES`.
    remedy: str | None = None


@dataclass(frozen=True, eq=False)
class FitResult:
    """The distinct optima of a fit, best first, and what to be wary of in the best one."""

    optima: tuple[Optimum, ...]
    warnings: tuple[str, ...]
    effort: str
    seed: int
    # Internal: the problem that the optima solve.
    problem: FitProblem
    # Those behind `warnings`, gravest first. A fit from a version 1 project has none.
    checks: tuple[Check, ...] = ()
    # Internal: the problem as posed, if it left the scares or the start to the evidence.
    asked: FitProblem | None = None
    # The best fit without a scare, where the model has one to take away.
    no_scare: Optimum | None = None

    def passes(self, series: SeriesName) -> bool:
        """Whether the series was fitted and no check fails the fit for it."""
        return series in self.problem.series and not any(series in c.fails for c in self.checks)

    def to_frame(self) -> DataFrame:
        """The best optimum's curves beside the values that were fitted, a row a year."""
        observed = {f"observed_{name}": self.problem.observed(name) for name in SERIES}
        return self.best.to_frame().assign(**observed)

    @property
    def best(self) -> Optimum:
        return self.optima[0]

    @property
    def free(self) -> Mapping[str, Bounds]:
        """The fitted parameters and their bounds."""
        return self.problem.free


def aicc(rss: float, values: float, parameters: int) -> float | None:
    """None where it is undefined: for a perfect fit, or without two values to spare."""
    spare = values - parameters - 1
    if spare <= 0 or rss <= 0:
        return None
    penalty = 2 * parameters + 2 * parameters * (parameters + 1) / spare
    return values * math.log(2 * math.pi * math.e * rss / values) + penalty


def optimum_at(problem: FitProblem, scenario: Scenario) -> Optimum:
    """How well a scenario over the problem's years meets its data."""
    run, scoring = simulate(scenario, problem.data), scoring_of(problem)
    incidence = np.nan_to_num(run.incidence)[None]
    reporting = scoring.reporting(incidence)
    cases = reporting.applied(run.incidence[None])[0]
    rss_coverage = rss_incidence = None
    if "coverage" in problem.series:
        rss_coverage = float(np.nansum((run.coverage - problem.observed("coverage")) ** 2))
    if "incidence" in problem.series:
        misses = scoring.scored_cases(cases) - scoring.scored_cases(problem.observed("incidence"))
        rss_incidence = float(np.nansum(misses**2))
    objective = (rss_coverage or 0.0) + problem.weight * (rss_incidence or 0.0)
    if problem.balanced:
        only = np.zeros(1, np.int64)
        objective = float(scoring.score(np.array([run.coverage]), incidence, only)[1][0])
    fitted = len(problem.free)
    return Optimum(
        scenario=scenario,
        objective=objective,
        rss_coverage=rss_coverage,
        rss_incidence=rss_incidence,
        aicc=aicc(objective, problem.sample_size, fitted + scoring.nuisances),
        aicc_coverage=aicc(rss_coverage or 0.0, problem.value_count("coverage"), fitted),
        years=run.years,
        coverage=run.coverage,
        incidence=read_only(cases),
        case_scale=float(reporting.scale[0]) if rss_incidence is not None else None,
        fitted=fitted,
        background=float(reporting.background[0]),
    )


def fails_for_cases(fit: FitResult | None) -> bool:
    """Unlike `not passes`, this is false where cases were not fitted and no check fails."""
    return fit is not None and any("incidence" in check.fails for check in fit.checks)
