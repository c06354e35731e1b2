"""A whole fit: the simpler problems first, then the search, then the distinct optima."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.progress import Monitor
from vaxgui.core.errors import DivergedError
from vaxgui.core.fitting.checks import checks_of
from vaxgui.core.fitting.checks.cases import population_of
from vaxgui.core.fitting.checks.estimates import is_on_knife_edge, robust_rival
from vaxgui.core.fitting.checks.subject import Subject
from vaxgui.core.fitting.descent import Points
from vaxgui.core.fitting.evidence import Solution, settled
from vaxgui.core.fitting.nesting import (
    embedded,
    nested_problems,
    with_scare_spelled_out,
    without_any_scare,
)
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import FitResult, Optimum, optimum_at
from vaxgui.core.fitting.scare_starts import with_another_scare
from vaxgui.core.fitting.scoring import are_counts
from vaxgui.core.fitting.search import Budget, search
from vaxgui.core.models.parameters import DEFAULT_POPULATION
from vaxgui.core.models.risk import NO_SCARE
from vaxgui.core.runs.batch import FULL
from vaxgui.core.scenarios.scenario import Scenario, model_of

BUDGETS = {
    "quick": Budget(starts=256, rounds=1, finalists=6, polish=12),
    "standard": Budget(starts=512, rounds=6, finalists=12, polish=60),
    "thorough": Budget(starts=1024, rounds=26, finalists=24, polish=300),
}
_EXTENSIONS = {
    "quick": Budget(starts=4, rounds=1, finalists=2, polish=3),
    "standard": Budget(starts=16, rounds=1, finalists=3, polish=9),
    "thorough": Budget(starts=64, rounds=2, finalists=4, polish=30),
}
_MOST_OPTIMA = 8
# An optimum is listed while its objective is within this multiple of the best.
_WORTH_LISTING = 2.0


class Solver:
    """Fits problems with one effort and seed, and remembers them for those that contain them.

    With `robust_first`, and always under the balanced objective, an optimum on a knife-edge
    gives way to a robust one that fits about as well.
    """

    def __init__(
        self,
        effort: str = "standard",
        seed: int = 0,
        population: float = DEFAULT_POPULATION,
        *,
        robust_first: bool = False,
    ) -> None:
        self.effort, self.seed, self.population = effort, seed, population
        self.robust_first = robust_first
        self._solved: dict[FitProblem, Points] = {}

    def solve(self, problem: FitProblem, monitor: Monitor | None = None) -> FitResult:
        """Progress reports carry the best `Optimum` so far."""
        reporter = _Reporter(monitor or Monitor(), problem)
        solve = partial(self._solution, reporter)
        calm, no_scare = without_any_scare(problem), None
        # The simplest fit comes first, with all the problems within it.
        self._points(reporter, replace(problem, more_scares=False, freer_start=False))
        if calm:
            with suppress(DivergedError):
                no_scare = settled(replace(calm, freer_start=problem.freer_start), solve).best
        solution = settled(problem, solve, no_scare)
        asked = None if solution.problem == problem else problem
        return self._result(solution, asked, no_scare)

    def extend(
        self, problem: FitProblem, starts: Sequence[Scenario], monitor: Monitor
    ) -> FitResult:
        """A short search that relies on the optima of problems with one parameter fewer."""
        objective = Objective(problem)
        known = np.reshape([objective.units(start) for start in starts], (-1, objective.size))
        budget, random = _EXTENSIONS[self.effort], np.random.default_rng(self.seed)
        points = search(objective, budget, random, known, monitor)
        return self._result(Solution(problem, self._optima(objective, points)), None, None)

    def _result(
        self, solution: Solution, asked: FitProblem | None, no_scare: Optimum | None
    ) -> FitResult:
        problem, optima = solution
        result = FitResult(optima, (), self.effort, self.seed, problem, (), asked, no_scare)
        return with_optimum_first(result, optima[0], self.population)

    def _solution(self, reporter: _Reporter, problem: FitProblem) -> Solution:
        return Solution(problem, self._optima(Objective(problem), self._points(reporter, problem)))

    def _points(self, reporter: _Reporter, problem: FitProblem) -> Points:
        steps = list(dict.fromkeys(self._unsolved(problem)))
        reporter.plan(sum(map(_share_of_budget, steps)))
        for step in steps:
            self._solved[step] = self._search(step, reporter)
            reporter.done += _share_of_budget(step)
        return self._solved[problem]

    def _unsolved(self, problem: FitProblem) -> Iterator[FitProblem]:
        if problem not in self._solved:
            for simpler in nested_problems(problem):
                yield from self._unsolved(simpler)
            yield problem

    def _search(self, problem: FitProblem, reporter: _Reporter) -> Points:
        objective = Objective(problem)
        if not objective.size:
            return Points(np.empty((1, 0)), objective.evaluate(np.empty((1, 0)), FULL)[1])
        share, random = _share_of_budget(problem), np.random.default_rng(self.seed)
        budget, known = BUDGETS[self.effort].scaled(share), [np.empty((0, objective.size))]
        for simpler in nested_problems(problem):
            found = map(Objective(simpler).scenario, self._solved[simpler].units[:_MOST_OPTIMA])
            within = [embedded(scenario, problem) for scenario in found]
            known.append(np.array([objective.units(scenario) for scenario in within]))
            if simpler.scenario.scares < problem.scenario.scares:
                tries = 2 * budget.starts
                known.append(with_another_scare(objective, within, tries, random, reporter.monitor))
        report = partial(reporter.report, objective, share)
        return search(objective, budget, random, np.vstack(known), reporter.monitor, report)

    def _optima(self, objective: Objective, points: Points) -> tuple[Optimum, ...]:
        if not np.isfinite(points.costs[0]):
            raise DivergedError(
                "Every run within these bounds diverges. Narrow the bounds, or check the fixed "
                "values."
            )
        problem, optima = objective.problem, []
        counted = are_counts(problem.observed("incidence"))
        people = population_of(problem, self.population) if counted else None
        listed = points.units[points.costs <= _WORTH_LISTING * points.costs[0] + 1e-6]
        for point in listed[:_MOST_OPTIMA]:
            found = optimum_at(problem, with_scare_spelled_out(objective.scenario(point)))
            rate = found.case_scale / people if people and found.case_scale is not None else None
            fragile = is_on_knife_edge(objective, found)
            optima.append(replace(found, reporting_rate=rate, knife_edge=fragile))
        if (self.robust_first or problem.balanced) and (rival := robust_rival(tuple(optima))):
            optima.insert(0, optima.pop(rival))
        return tuple(optima)


def with_optimum_first(result: FitResult, optimum: Optimum, population: float) -> FitResult:
    """The same fit with this one of its optima as `best`, and the checks of that one."""
    others = (other for other in result.optima if other is not optimum)
    optima = (optimum, *sorted(others, key=lambda other: other.objective))
    checks = checks_of(Subject(Objective(result.problem), optima, result.no_scare, population))
    return replace(result, optima=optima, checks=checks, warnings=tuple(c.text for c in checks))


class _Reporter:
    """Turns the progress of each search into that of the whole fit, with the best curve yet."""

    def __init__(self, monitor: Monitor, asked: FitProblem) -> None:
        self.monitor, self.done = monitor, 0.0
        # How much the evidence will call for is not known, so each part takes a share of the rest.
        self._part = 0.35 if asked.more_scares or asked.freer_start else 1.0
        self._shown = self._start = self._pace = 0.0
        self._best: Optimum | None = None

    def plan(self, work: float) -> None:
        if work:
            self.done, self._start = 0.0, self._shown
            self._pace = self._part * (1 - self._start) / work

    def report(self, objective: Objective, share: float, fraction: float, point: Floats) -> None:
        if self.monitor.listener:
            with suppress(DivergedError):
                found = optimum_at(objective.problem, objective.scenario(point))
                if not self._best or found.objective < self._best.objective:
                    self._best = found
        self._shown = self._start + self._pace * (self.done + share * fraction)
        self.monitor.report(self._shown, "Searching", self._best)


def _share_of_budget(problem: FitProblem) -> float:
    """Without a scare, the disease's cycles or a free start, there are far fewer optima."""
    scenario = problem.scenario
    cycles = model_of(scenario).sees == "model" or "incidence" in problem.series
    share = (1.0 if cycles else 0.25) * (0.1 if scenario.shape == NO_SCARE else 1.0)
    # Further scares are mostly found from the optima with fewer.
    share *= 0.3 if scenario.scares > 1 else 1.0
    return share * (0.5 if problem.balanced else 1.0) * (0.3 if problem.tied else 1.0)
