"""What a problem leaves to the data: the number of scares, and whether the start is at rest."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from vaxgui.core.data.falls import falls_of, noise_of
from vaxgui.core.fitting.checks.coverage import against_no_scare, falls_by_itself
from vaxgui.core.fitting.nesting import posed_like
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import Optimum
from vaxgui.core.models.model import MOST_SCARES
from vaxgui.core.scenarios.edits import with_scare_count
from vaxgui.core.scenarios.scenario import Scenario, model_of

# A lead in AICc that is more than slight.
_CLEAR_LEAD = 4.0
# A curve that leaves more than this share of coverage's variation falls short.
_UNEXPLAINED = 0.09
# A fit is about as close as another while its objective is within this multiple.
_AS_CLOSE = 1.15


class Solution(NamedTuple):
    problem: FitProblem
    optima: tuple[Optimum, ...]

    @property
    def best(self) -> Optimum:
        return self.optima[0]


def settled(
    asked: FitProblem, solve: Callable[[FitProblem], Solution], calm: Optimum | None = None
) -> Solution:
    """The simplest problem that the question allows, unless a richer one earns its parameters.

    `calm` is the best run without a scare.
    """
    problem = replace(asked, more_scares=False, freer_start=False)
    chosen, falls = solve(problem), len(falls_of(problem.coverage_table))

    def shows_scare(solution: Solution) -> bool:
        check = against_no_scare(solution.problem, solution.best, calm)
        return not (check and check.fails)

    def better(scenario: Scenario, *, rest: bool) -> Solution:
        rival = posed_like(problem, scenario, rest=rest)
        if not rival.has_values_to_spare:
            return chosen
        found = solve(rival)
        # A closer curve is not worth so many parameters that the scare no longer shows.
        return (
            found if _earns(found, chosen) and shows_scare(found) >= shows_scare(chosen) else chosen
        )

    if asked.freer_start:
        chosen = better(problem.scenario, rest=False)
    for count in range(2, MOST_SCARES + 1) if asked.more_scares and falls else ():
        # Each fall may have its scare. One more is tried only for a curve that falls short.
        if count > falls + (_falls_short(chosen) and _beyond_noise(chosen)):
            break
        scenario = with_scare_count(problem.scenario, count)
        chosen = better(scenario, rest=bool(chosen.problem.tied))
        if asked.freer_start and chosen.problem.tied and _falls_short(chosen):
            chosen = better(scenario, rest=False)
    return chosen


def _beyond_noise(solution: Solution) -> bool:
    problem = solution.problem
    spare = problem.value_count("coverage") - len(problem.free)
    return (solution.best.rss_coverage or 0.0) > spare * noise_of(problem.coverage_table) ** 2


def _falls_short(solution: Solution) -> bool:
    problem, misfit = solution.problem, solution.best.rss_coverage or 0.0
    variation = problem.value_count("coverage") * np.nanvar(problem.coverage_table.coverage)
    return bool(misfit > _UNEXPLAINED * variation)


def _falls_answered(solution: Solution) -> int:
    """How many lasting falls have a scare that begins with them."""
    scenario = solution.best.scenario
    onsets = [scenario.value(name) for name in model_of(scenario).onsets]
    return sum(
        any(fall.before_year - 1 <= onset < fall.lowest_year + 1 for onset in onsets)
        for fall in falls_of(solution.problem.coverage_table)
        if not fall.passed
    )


def _earns(richer: Solution, simpler: Solution) -> bool:
    """By AICc; but that is severe on short tables, so less will do where the data ask for more."""
    if richer.best.aicc is None or falls_by_itself(richer.problem, richer.best):
        return False
    if simpler.best.aicc is not None and simpler.best.aicc - richer.best.aicc > _CLEAR_LEAD:
        return True
    size, added = richer.problem.sample_size, len(richer.problem.free) - len(simpler.problem.free)
    gain = size * math.log(simpler.best.objective / richer.best.objective)
    falls, scares = falls_of(richer.problem.coverage_table), richer.problem.scenario.scares
    if simpler.problem.scenario.scares < scares <= len(falls):
        # A lasting fall has shown by itself that it is no noise, and need not be a mere echo.
        lasting = _falls_answered(richer) > _falls_answered(simpler) and _beyond_noise(simpler)
        as_close = richer.best.objective < _AS_CLOSE * simpler.best.objective
        return gain > 2 * added or (lasting and as_close)
    price = math.log(size) if scares > simpler.problem.scenario.scares else 2
    return _falls_short(simpler) and gain > added * price
