"""The global search.

Pulling coverage to the data each year smooths the landscape, so a start is first fitted with a
pull and then with less and less. Each round does that for new starts and for hops from the best
optima so far. Strong pulls find wide valleys surely but merge the starts; weak ones keep them
apart and find narrow valleys; so the rounds take turns.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from vaxgui.core.arrays import Floats
from vaxgui.core.batch import FULL, Accuracy
from vaxgui.core.fitting.candidates import (
    distinct_curves,
    distinct_places,
    hops,
    scattered,
    spread_out,
)
from vaxgui.core.fitting.descent import Descent, Points, descend
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.parameters import DERIVE
from vaxgui.core.progress import Monitor
from vaxgui.core.values import changed

FINE = Accuracy(3, 1e-6, 200)
_PULLS = ((0.7, 0.3, 0.1), (0.1,), (0.3, 0.1), (0.15, 0.03))
# Of this many scattered points, the most promising one becomes a start.
_SCREENED = 4
_SURVIVORS = 0.6
_POOL, _PARENTS = 96, 32
# Nothing is gained by searching on below this objective.
_EXACT = 1e-9


@dataclass(frozen=True)
class Budget:
    starts: int
    rounds: int
    finalists: int
    # The iterations that the finalists get.
    polish: int

    def scaled(self, share: float) -> "Budget":
        root = math.sqrt(share)
        return Budget(
            max(round(self.starts * root), 32),
            math.ceil(self.rounds * root),
            max(round(self.finalists * root), 4),
            math.ceil(self.polish * root),
        )


def coarse_accuracy(problem: FitProblem) -> Accuracy:
    """About five steps to an epidemic cycle, which is enough to tell the optima apart."""
    values = dict(problem.scenario.parameters) | {n: high for n, (_, high) in problem.free.items()}
    if not DERIVE.keys().isdisjoint(problem.free):
        values = changed(problem.scenario.parameters, {n: values[n] for n in problem.free})
    frequency = math.sqrt(values.get("beta", 0.0) * values.get("mu", 0.0))
    steps = max(math.ceil(frequency / 1.2), 4 if values.get("seasonality") else 2)
    # Imported cases make the equation for log I stiff, and a fixed step unstable.
    return Accuracy(steps, 1e-2, 40) if values.get("importation") else Accuracy(steps)


def search(
    objective: Objective,
    budget: Budget,
    random: np.random.Generator,
    known: Floats,
    monitor: Monitor,
    report: Callable[[float, Floats], None] | None = None,
) -> Points:
    """Distinct local optima at full accuracy, best first; the best is as good as any `known`."""
    coarse = coarse_accuracy(objective.problem)

    def improve(units: Floats, iterations: int, pull: float = 0.0) -> Points:
        return descend(objective, units, Descent(iterations, coarse, pull, 1e-2, 1), monitor)

    def polish(units: Floats, iterations: int, accuracy: Accuracy = coarse) -> Points:
        return descend(objective, units, Descent(iterations, accuracy, 0.0, 1e-4, 3), monitor)

    pool = improve(known, 0) if len(known) else Points(known, np.empty(0))
    for done in range(budget.rounds):
        pulls = _PULLS[done % len(_PULLS)]
        fresh = budget.starts // 2 if done else budget.starts
        screened = improve(scattered(objective, _SCREENED * fresh, random), 0, pulls[0])
        starts = spread_out(screened, fresh, random).units
        if done:
            starts = np.vstack([starts, hops(pool.take(slice(_PARENTS)), fresh, random)])
        for pull in pulls:
            survivors = math.ceil(_SURVIVORS * len(starts))
            starts = distinct_places(improve(starts, 7, pull), survivors).units
        pool = distinct_places(pool + improve(starts, 12), _POOL)
        pool = distinct_places(pool + polish(pool.units[: budget.finalists], 15), _POOL)
        if report:
            report((done + 1) / (budget.rounds + 0.5), pool.units[0])
        if pool.costs[0] < _EXACT:
            break
    finalists = distinct_curves(objective, pool.units, coarse, budget.finalists)
    finalists = polish(finalists.units, budget.polish)
    finalists = polish(finalists.units, budget.polish // 3 + 1, FINE)
    return distinct_curves(objective, np.vstack([finalists.units, known]), FULL, budget.finalists)
