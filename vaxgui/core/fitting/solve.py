"""A whole fit: the simpler problems first, then the search, then the distinct optima."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.progress import Monitor
from vaxgui.core.errors import DivergedError
from vaxgui.core.fitting.cautions import cautions
from vaxgui.core.fitting.descent import Points
from vaxgui.core.fitting.nesting import embedded, nested_problems, with_scare_spelled_out
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import Check, FitResult, Optimum, assess
from vaxgui.core.fitting.search import Budget, search
from vaxgui.core.models.parameters import DEFAULT_POPULATION
from vaxgui.core.models.risk import NO_SCARE
from vaxgui.core.runs.batch import FULL
from vaxgui.core.scenarios.edits import model_of
from vaxgui.core.scenarios.scenario import Scenario

BUDGETS = {
    "quick": Budget(starts=160, rounds=1, finalists=6, polish=12),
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
    """Fits problems with one effort and seed, and remembers them for those that contain them."""

    def __init__(
        self,
        effort: str = "standard",
        seed: int = 0,
        population: float = DEFAULT_POPULATION,
        *,
        robust_first: bool = False,
    ) -> None:
        """With `robust_first`, the papers' objective ranks its optima as the balanced one does."""
        self.robust_first = robust_first
        self.effort, self.seed, self.population = effort, seed, population
        self._solved: dict[FitProblem, Points] = {}

    def solve(self, problem: FitProblem, monitor: Monitor | None = None) -> FitResult:
        """Progress reports carry the best `Optimum` so far."""
        monitor = monitor or Monitor()
        steps = list(dict.fromkeys(self._unsolved(problem)))
        reporter = _Reporter(monitor, sum(map(_share_of_budget, steps)))
        for step in steps:
            self._solved[step] = self._search(step, reporter)
            reporter.done += _share_of_budget(step)
        return self._result(Objective(problem), self._solved[problem])

    def extend(
        self, problem: FitProblem, starts: Sequence[Scenario], monitor: Monitor
    ) -> FitResult:
        """A short search that relies on the optima of problems with one parameter fewer."""
        objective = Objective(problem)
        known = np.reshape([objective.units(start) for start in starts], (-1, objective.size))
        budget, random = _EXTENSIONS[self.effort], np.random.default_rng(self.seed)
        return self._result(objective, search(objective, budget, random, known, monitor))

    def _result(self, objective: Objective, points: Points) -> FitResult:
        optima = _distinct_optima(objective, points)
        warnings = cautions(objective, optima, self.population)
        checks = tuple(Check("caution", text) for text in warnings)
        return FitResult(optima, warnings, self.effort, self.seed, objective.problem, checks)

    def _unsolved(self, problem: FitProblem) -> Iterator[FitProblem]:
        if problem not in self._solved:
            for simpler in nested_problems(problem):
                yield from self._unsolved(simpler)
            yield problem

    def _search(self, problem: FitProblem, reporter: _Reporter) -> Points:
        objective = Objective(problem)
        if not objective.size:
            return Points(np.empty((1, 0)), objective.evaluate(np.empty((1, 0)), FULL)[1])
        known = []
        for simpler in nested_problems(problem):
            for point in self._solved[simpler].units[:_MOST_OPTIMA]:
                values = embedded(Objective(simpler).scenario(point), problem)
                known.append(objective.units(values))
        share, budget = _share_of_budget(problem), BUDGETS[self.effort]
        return search(
            objective,
            budget.scaled(share),
            np.random.default_rng(self.seed),
            np.reshape(known, (-1, objective.size)),
            reporter.monitor,
            partial(reporter.report, objective, share),
        )


class _Reporter:
    """Turns the progress of each search into that of the whole fit, with the best curve yet."""

    def __init__(self, monitor: Monitor, total: float) -> None:
        self.monitor, self.done, self._total = monitor, 0.0, total
        self._best: Optimum | None = None

    def report(self, objective: Objective, share: float, fraction: float, point: Floats) -> None:
        if self.monitor.listener:
            with suppress(DivergedError):
                found = assess(objective.problem, objective.scenario(point))
                if not self._best or found.objective < self._best.objective:
                    self._best = found
        self.monitor.report((self.done + share * fraction) / self._total, "Searching", self._best)


def _share_of_budget(problem: FitProblem) -> float:
    """Without a scare, or without the disease's cycles, there are far fewer optima."""
    scenario = problem.scenario
    cycles = model_of(scenario).sees == "model" or "incidence" in problem.series
    return (1.0 if cycles else 0.25) * (0.1 if scenario.shape == NO_SCARE else 1.0)


def _distinct_optima(objective: Objective, points: Points) -> tuple[Optimum, ...]:
    if not np.isfinite(points.costs[0]):
        raise DivergedError(
            "Every run within these bounds diverges. Narrow the bounds, or check the fixed values."
        )
    listed = points.units[points.costs <= _WORTH_LISTING * points.costs[0] + 1e-6]
    scenarios = map(objective.scenario, listed[:_MOST_OPTIMA])
    return tuple(assess(objective.problem, with_scare_spelled_out(s)) for s in scenarios)
