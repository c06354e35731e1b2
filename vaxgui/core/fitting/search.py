"""The global search.

Pulling coverage to the data each year smooths the landscape, so a start is first fitted with a
pull and then with less and less. Each round does that for new starts and for hops from the best
optima so far. Strong pulls find wide valleys surely, but merge the starts. Weak pulls, and holding
one or two parameters still, keep them apart and find narrow valleys. The rounds take turns.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.progress import Monitor
from vaxgui.core.fitting.candidates import (
    distinct_curves,
    distinct_places,
    hops,
    leaps,
    loose_masks,
    scattered,
    spread_out,
)
from vaxgui.core.fitting.descent import Descent, Points, descend
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.models.parameters import DERIVE
from vaxgui.core.models.values import changed
from vaxgui.core.runs.batch import FULL, Accuracy, smooth_accuracy

FINE = Accuracy(3, 1e-6, 200)
# How many parameters each start holds still at first, and the pulls that it goes through.
_ROUNDS = (
    (0, (0.7, 0.3, 0.1)),
    (2, (0.3, 0.1)),
    (0, (0.1,)),
    (1, (0.15, 0.1)),
    (2, (0.3, 0.1)),
    (0, (0.15, 0.03)),
)
# Of this many scattered points, the most promising one becomes a start.
_SCREENED = 4
# While coverage is pulled, errors do not build up, and far fewer turns will do.
_ROUGH = 1.6
_SURVIVORS, _DROPPED = 0.6, 0.2
_POOL, _PARENTS, _LEADERS = 96, 32, 4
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


def coarse_accuracy(problem: FitProblem, turns_per_radian: float = 5.0) -> Accuracy:
    """Fixed steps, short enough for the quickest epidemic cycle, that tell the optima apart."""
    values = dict(problem.scenario.parameters) | {n: high for n, (_, high) in problem.free.items()}
    if not DERIVE.keys().isdisjoint(problem.free):
        values = changed(problem.scenario.parameters, {n: values[n] for n in problem.free})
    return smooth_accuracy(values, turns_per_radian)


def search(
    objective: Objective,
    budget: Budget,
    random: np.random.Generator,
    known: Floats,
    monitor: Monitor,
    report: Callable[[float, Floats], None] | None = None,
) -> Points:
    """Distinct local optima at full accuracy, best first; the best is as good as any `known`."""
    coarse, rough = coarse_accuracy(objective.problem), coarse_accuracy(objective.problem, _ROUGH)

    def improve(
        units: Floats, iterations: int, pull: float = 0.0, loose: Floats | None = None
    ) -> Points:
        how = Descent(iterations, rough if pull else coarse, pull, 1e-2, 1, 0 if pull else _DROPPED)
        return descend(objective, units, how, monitor, loose=loose)

    def polish(units: Floats, iterations: int, accuracy: Accuracy = coarse) -> Points:
        return descend(objective, units, Descent(iterations, accuracy, 0.0, 1e-4, 3), monitor)

    pool = improve(known, 0) if len(known) else Points(known, np.empty(0))
    for done in range(budget.rounds):
        held, pulls = _ROUNDS[done % len(_ROUNDS)]
        fresh = budget.starts // 2 if done else budget.starts
        screened = improve(scattered(objective, _SCREENED * fresh, random), 0, pulls[0])
        starts = spread_out(screened, fresh, random).units
        parents = pool.take(slice(_PARENTS))
        if held:
            loose = loose_masks(held, 2 * fresh, objective.size, random)
            starts = np.vstack([starts, leaps(parents, loose[fresh:], random)])
            for pull in pulls:
                points = improve(starts, 7, pull, loose)
                starts = points.units
            starts, pulls = distinct_places(points, fresh).units, pulls[-1:]
        elif done:
            starts = np.vstack([starts, hops(parents, fresh, random)])
        for pull in pulls:
            survivors = math.ceil(_SURVIVORS * len(starts))
            starts = distinct_places(improve(starts, 7, pull), survivors).units
        found = improve(starts, 12)
        promising = distinct_curves(objective, found.units, coarse, budget.finalists)
        polished = polish(np.vstack([promising.units, pool.units[:_LEADERS]]), 20)
        pool = distinct_places(pool + found + polished, _POOL)
        if report:
            report((done + 1) / (budget.rounds + 0.5), pool.units[0])
        if pool.costs[0] < _EXACT:
            break
    finalists = distinct_curves(objective, pool.units, coarse, budget.finalists)
    finalists = polish(finalists.units, budget.polish)
    finalists = polish(finalists.units, budget.polish // 3 + 1, FINE)
    return distinct_curves(objective, np.vstack([finalists.units, known]), FULL, budget.finalists)
