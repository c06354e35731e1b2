"""Fitting many variants of a problem whose optima are already known."""

from dataclasses import replace

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.common.progress import Monitor
from vaxgui.core.fitting.descent import Descent, Points, descend
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.scoring import Variants
from vaxgui.core.fitting.search import FINE, coarse_accuracy
from vaxgui.core.runs.batch import Accuracy
from vaxgui.core.scenarios.edits import with_nearest_values
from vaxgui.core.uncertainty.linear import linearised

_BATCH = 256
_BORROWED = 32
# A smaller gain is no reason to leave a point, and so to lose the spread along a flat valley.
_REAL_GAIN = 1e-3


def refit(
    problem: FitProblem,
    variants: Variants,
    optima: Floats,
    origin: Ints,
    random: np.random.Generator,
    monitor: Monitor,
) -> Points:
    """One fit for each variant, which sets out from the optimum that `origin` names.

    A descent never moves a parameter that the data leave open, so starts are scattered along such
    directions. Each variant also tries the answers of others, which lets it change optimum.
    """
    objective, coarse = Objective(problem, variants), _coarse_for(problem, variants)
    scattered = _scattered(Objective(problem), optima, origin, random)
    batches = np.array_split(np.arange(len(origin)), -(-len(origin) // _BATCH))
    found = Points(np.empty((0, objective.size)), np.empty(0))
    for done, variant in enumerate(batches):
        part = monitor.part(done / len(batches), (done + 1) / len(batches))
        points = descend(objective, scattered[variant], Descent(20, coarse), part, variant)
        part.report(0.25)
        starts = optima[origin[variant]]
        if variants.fixed:
            # Other assumptions shift the epidemics, and the pull leads the fit back into step.
            for pull in (0.5, 0.1):
                starts = descend(objective, starts, Descent(8, coarse, pull), part, variant).units
        points = better_of(points, descend(objective, starts, Descent(15, coarse), part, variant))
        for turn in range(3 if variants.fixed else 1):
            part.report(0.5 + 0.1 * turn)
            lenders = points.units[random.integers(len(variant), size=(len(variant), _BORROWED))]
            offers = np.hstack([lenders, np.tile(optima, (len(variant), 1, 1))])
            starts = best_offers(objective, offers, coarse, part, variant)
            points = better_of(
                points, descend(objective, starts, Descent(15, coarse), part, variant)
            )
        part.report(0.8)
        # The valleys are long and curved, and a refit that stops early narrows the intervals.
        points = descend(objective, points.units, Descent(60, coarse, 0, 2e-5), part, variant)
        found += descend(objective, points.units, Descent(8, FINE, 0, 1e-4), part, variant)
    return found


def better_of(first: Points, second: Points) -> Points:
    """Row by row; the first wins a tie."""
    gains = second.costs < first.costs * (1 - _REAL_GAIN)
    units = np.where(gains[:, None], second.units, first.units)
    return Points(units, np.where(gains, second.costs, first.costs))


def best_offers(
    objective: Objective, offers: Floats, accuracy: Accuracy, monitor: Monitor, variant: Ints
) -> Floats:
    """For each variant, the best of its points in [variant, offer, parameter]."""
    count, each, size = offers.shape
    flat = offers.reshape(count * each, size)
    costs = descend(objective, flat, Descent(0, accuracy), monitor, variant.repeat(each)).costs
    return offers[np.arange(count), costs.reshape(count, each).argmin(axis=1)]


def _coarse_for(problem: FitProblem, variants: Variants) -> Accuracy:
    hardest = {name: float(values.max()) for name, values in variants.fixed.items()}
    scenario = with_nearest_values(problem.scenario, hardest)
    return coarse_accuracy(replace(problem, scenario=scenario))


def _scattered(
    objective: Objective, optima: Floats, origin: Ints, random: np.random.Generator
) -> Floats:
    starts = optima[origin]
    for index in np.unique(origin):
        rows = origin == index
        sizes, axes = np.linalg.eigh(linearised(objective, optima[index]).covariance)
        root = axes * np.sqrt(sizes.clip(0)) @ axes.T
        starts[rows] += random.normal(size=starts[rows].shape) @ root
    # Mirrored at the bounds, so that an open parameter is spread evenly between them.
    return 1 - np.abs(starts % 2 - 1)
