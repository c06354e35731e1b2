"""The global search: smooth the landscape, descend, then hop between optima."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from vaxgui.core.arrays import Floats
from vaxgui.core.batch import FULL, Accuracy
from vaxgui.core.fitting.defaults import proposed_scare_start
from vaxgui.core.fitting.descent import Descent, Points, descend
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.progress import Monitor

FINE = Accuracy(3, 1e-6, 200)


@dataclass(frozen=True)
class Budget:
    starts: int
    rounds: int
    hops: int
    finalists: int

    def scaled(self, share: float) -> "Budget":
        starts, hops = (max(round(count * share), 24) for count in (self.starts, self.hops))
        return Budget(
            starts, math.ceil(self.rounds * share), hops, max(round(self.finalists * share), 4)
        )


def coarse_accuracy(problem: FitProblem) -> Accuracy:
    """About seven steps to an epidemic cycle, which is enough to tell the optima apart."""
    values = dict(problem.scenario.parameters) | {n: high for n, (_, high) in problem.free.items()}
    frequency = math.sqrt(values.get("beta", 0.0) * values.get("mu", 0.0))
    steps = max(math.ceil(frequency / 1.2), 4 if values.get("seasonality") else 2)
    # Imported cases make the equation for log I stiff, and a fixed step unstable.
    return Accuracy(steps, 1e-2, 40) if values.get("importation") else Accuracy(steps)


def _sample(objective: Objective, count: int, random: np.random.Generator) -> Floats:
    """A Latin hypercube, with most of the scare's starts near the one that the data suggest."""
    strata = random.permuted(np.tile(np.arange(count), (objective.size, 1)), axis=1).T
    units = (strata + random.random(strata.shape)) / count
    problem = objective.problem
    proposal = proposed_scare_start(problem.scenario.years[0], problem.observed("coverage"))
    if proposal is not None and "scare_start" in objective.scales:
        near = count * 2 // 3
        dates = objective.scales["scare_start"].unit(random.normal(proposal, 1.0, near))
        units[:near, list(objective.scales).index("scare_start")] = dates
    return units


def _varied(points: Points, count: int, random: np.random.Generator) -> Points:
    """The best points, taken in turn from the cells of a grid over two parameters."""
    size = points.units.shape[1]
    axes = random.choice(size, min(2, size), replace=False)
    cells = (points.units[:, axes] * 6 + random.random(len(axes))).astype(int) @ 7 ** np.arange(
        len(axes)
    )
    order = np.lexsort((points.costs, cells))
    rank = np.arange(len(order)) - np.searchsorted(cells[order], cells[order])
    return points.take(order[np.lexsort((points.costs[order], rank))[:count]])


def _distinct(points: Points, count: int, radius: float = 0.03) -> Points:
    """The best points, less each that lies close to a better one."""
    left, kept = np.argsort(points.costs, kind="stable")[: 30 * count], []
    while left.size and len(kept) < count:
        kept.append(left[0])
        left = left[np.abs(points.units[left] - points.units[left[0]]).max(axis=1) > radius]
    return points.take(np.array(kept))


def _hop(parents: Points, count: int, random: np.random.Generator) -> Floats:
    first, second, third = (
        parents.units[(random.random(count) ** 2 * len(parents.costs)).astype(int)]
        for _ in range(3)
    )
    jitter = random.normal(size=first.shape) * 10 ** random.uniform(-2.3, -0.8, (count, 1))
    stride = (second - third) * random.uniform(0, 1, (count, 1)) * (random.random((count, 1)) < 0.5)
    return (first + stride + jitter).clip(0, 1)


def search(
    objective: Objective,
    budget: Budget,
    random: np.random.Generator,
    known: Floats,
    monitor: Monitor,
    report: Callable[[float, Floats], None],
) -> Points:
    """Local optima at full accuracy, best first. `known` are further points to start from."""
    coarse = coarse_accuracy(objective.problem)
    points = descend(
        objective, _sample(objective, 8 * budget.starts, random), Descent(0, coarse, 0.7), monitor
    )
    for pull, share in ((0.7, 1.0), (0.3, 0.8), (0.1, 0.6), (0.0, 0.5)):
        starts = _varied(points, math.ceil(share * budget.starts), random).units
        points = descend(objective, starts, Descent(10, coarse, pull, 1e-2), monitor)
    if len(known):
        points += descend(objective, known, Descent(10, coarse), monitor)
    for done in range(budget.rounds):
        report((done + 1) / (budget.rounds + 1), points.units[points.costs.argmin()])
        parents = _distinct(points, 48)
        starts = _hop(parents, budget.hops, random)
        starts = descend(objective, starts, Descent(4, coarse, 0.1, 1e-2), monitor).units
        points = parents + descend(
            objective, np.vstack([starts, parents.units]), Descent(15, coarse), monitor
        )
    points = descend(
        objective, _distinct(points, budget.finalists).units, Descent(40, FINE, 0, 1e-5), monitor
    )
    points = descend(objective, np.vstack([points.units, known]), Descent(0, FULL), monitor)
    return points.take(np.argsort(points.costs, kind="stable"))
