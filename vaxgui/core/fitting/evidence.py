"""What a problem leaves to the data: the number of scares, and whether the start is at rest."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from vaxgui.core.data.falls import falls_of, noise_of
from vaxgui.core.fitting.nesting import posed_like
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import Optimum
from vaxgui.core.fitting.checks.coverage import falls_by_itself
from vaxgui.core.models.model import MOST_SCARES
from vaxgui.core.scenarios.edits import with_scare_count

# A lead in AICc that is more than slight.
_CLEAR_LEAD = 4.0
# A curve that leaves more than this share of coverage's variation, beyond its noise, falls short.
_UNEXPLAINED = 0.09


class Solution(NamedTuple):
    problem: FitProblem
    optima: tuple[Optimum, ...]

    @property
    def best(self) -> Optimum:
        return self.optima[0]


def settled(asked: FitProblem, solve: Callable[[FitProblem], Solution]) -> Solution:
    """The simplest problem that the question allows, unless a richer one earns its parameters."""
    problem = replace(asked, more_scares=False, freer_start=False)
    chosen, falls = solve(problem), len(falls_of(problem.coverage_table))
    while falls:
        rivals = [problem] if problem != chosen.problem else []
        if asked.freer_start:
            rivals.append(posed_like(problem, problem.scenario, rest=False))
        for rival in filter(_has_values_to_spare, rivals):
            if _earns(found := solve(rival), chosen, falls):
                chosen = found
        # Each fall may have its scare. One more is tried only for a curve that falls short.
        count = problem.scenario.scares + 1
        if not asked.more_scares or count > min(falls + _falls_short(chosen), MOST_SCARES):
            break
        problem = posed_like(problem, with_scare_count(problem.scenario, count))
    return chosen


def _has_values_to_spare(problem: FitProblem) -> bool:
    """Coverage alone must be enough for the parameters, since the cases may say nothing."""
    return problem.value_count(problem.series[0]) >= len(problem.free) + 2


def _falls_short(solution: Solution) -> bool:
    problem, misfit = solution.problem, solution.best.rss_coverage or 0.0
    table, values = problem.coverage_table, problem.value_count("coverage")
    noise = (values - len(problem.free)) * noise_of(table) ** 2
    return bool(misfit > max(_UNEXPLAINED * values * np.nanvar(table.coverage), noise))


def _earns(richer: Solution, simpler: Solution, falls: int) -> bool:
    """By AICc; but that is severe on short tables, so less will do where the data ask for more."""
    if richer.best.aicc is None or falls_by_itself(richer.problem, richer.best):
        return False
    if simpler.best.aicc is not None and simpler.best.aicc - richer.best.aicc > _CLEAR_LEAD:
        return True
    size, added = richer.problem.sample_size, len(richer.problem.free) - len(simpler.problem.free)
    gain = size * math.log(simpler.best.objective / richer.best.objective)
    if simpler.problem.scenario.scares < richer.problem.scenario.scares <= falls:
        return gain > 2 * added
    return _falls_short(simpler) and gain > added * math.log(size)
