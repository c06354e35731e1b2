"""Where the search looks next, and which points it keeps."""

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.fitting.defaults import proposed_onsets
from vaxgui.core.fitting.descent import Points
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.runs.batch import Accuracy

_CELLS = 6
_SAME_PLACE = 0.03
_SAME_COST = 1e-3
# Two optima are one if their curves differ by less than this share of the better one's misfit.
_SAME_CURVE = 0.25


def scattered(objective: Objective, count: int, random: np.random.Generator) -> Floats:
    """A Latin hypercube, with half of the scares' starts near the falls in the data."""
    from scipy.stats import qmc

    units = qmc.LatinHypercube(objective.size, rng=random).random(count)
    problem = objective.problem
    onsets, near = objective.runner.model.onsets, count // 2
    proposals = proposed_onsets(problem.coverage_table, len(onsets))
    for name, proposal in zip(onsets, proposals, strict=False):
        if name in objective.scales:
            dates = objective.scales[name].unit(random.normal(proposal, 1.0, near))
            units[:near, list(objective.scales).index(name)] = dates
    return units


def _favoured(parents: Points, count: int, random: np.random.Generator) -> Floats:
    """Random parents, the better ones more often; the parents are sorted."""
    return parents.units[(random.random(count) ** 2 * len(parents.costs)).astype(int)]


def loose_masks(held: int, count: int, size: int, random: np.random.Generator) -> Floats:
    """For each start, 0 for `held` random parameters and 1 for the others."""
    return (random.random((count, size)).argsort(axis=1) >= min(held, size - 1)).astype(float)


def leaps(parents: Points, loose: Floats, random: np.random.Generator) -> Floats:
    """Parents whose held parameters are put anywhere in their range."""
    return np.where(loose, _favoured(parents, len(loose), random), random.random(loose.shape))


def hops(parents: Points, count: int, random: np.random.Generator) -> Floats:
    """Points near the parents."""
    first, second, third = (_favoured(parents, count, random) for _ in range(3))
    jitter = random.normal(size=first.shape) * 10 ** random.uniform(-2.3, -0.8, (count, 1))
    stride = (second - third) * random.random((count, 1)) * (random.random((count, 1)) < 0.5)
    afresh = random.random(first.shape) < 0.5 / first.shape[1]
    return np.where(afresh, random.random(first.shape), first + stride + jitter).clip(0, 1)


def spread_out(points: Points, count: int, random: np.random.Generator) -> Points:
    """The best points, taken in turn from the cells of a grid over two random parameters."""
    size = points.units.shape[1]
    axes = random.choice(size, min(2, size), replace=False)
    places = (points.units[:, axes] * _CELLS + random.random(len(axes))).astype(int)
    cells = places @ (_CELLS + 1) ** np.arange(len(axes))
    order = np.lexsort((points.costs, cells))
    rank = np.arange(len(order)) - np.searchsorted(cells[order], cells[order])
    return points.take(order[np.lexsort((points.costs[order], rank))[:count]])


def distinct_places(points: Points, count: int) -> Points:
    """The best points, less each that lies near a better one or on a level ridge with it."""
    from scipy.spatial.distance import cdist

    points = points.take(np.argsort(points.costs, kind="stable"))
    apart = cdist(points.units, points.units, "chebyshev") > _SAME_PLACE
    apart &= points.costs > points.costs[:, None] * (1 + _SAME_COST)
    left, kept = np.ones(len(apart), bool), list[int]()
    while len(kept) < count and left[best := int(left.argmax())]:
        kept.append(best)
        left &= apart[best]
    return points.take(np.array(kept))


def grouped_curves(residuals: Floats, costs: Floats, most: int | None = None) -> tuple[Ints, Ints]:
    """The best row of each group of like curves, and each row's group.

    The group is −1 for a run that failed, and for those beyond the `most` best groups.
    """
    group, leaders = np.full(len(costs), -1), list[int]()
    left = np.argsort(costs, kind="stable")[: np.count_nonzero(np.isfinite(costs))]
    while left.size and len(leaders) != most:
        best = residuals[left[0]]
        apart = np.linalg.norm(residuals[left] - best, axis=1)
        alike = apart <= _SAME_CURVE * np.linalg.norm(best) + 1e-3
        group[left[alike]] = len(leaders)
        leaders.append(left[0])
        left = left[~alike]
    return np.array(leaders, np.int64), group


def distinct_curves(objective: Objective, units: Floats, accuracy: Accuracy, count: int) -> Points:
    """The best points, less each whose curves are nearly those of a better one; never none."""
    residuals, costs = objective.evaluate(units, accuracy)
    leaders = grouped_curves(residuals, costs, count)[0]
    return Points(units, costs).take(leaders if leaders.size else slice(1))
