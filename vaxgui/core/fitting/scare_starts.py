"""Starts for a problem with several scares: one more scare in the optima that have one fewer."""

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.progress import Monitor
from vaxgui.core.fitting.candidates import distinct_places
from vaxgui.core.fitting.descent import Descent, descend
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.search import coarse_accuracy

_KEPT = 4


def with_another_scare(
    objective: Objective, fewer: Floats, count: int, random: np.random.Generator, monitor: Monitor
) -> Floats:
    """The best few of `count` tries. In the points `fewer`, the last scare is idle."""
    problem, names = objective.problem, list(objective.scales)
    scares = objective.runner.model.scares
    parts = [part for part in zip(*scares, strict=True) if set(part) <= set(names)]
    if not parts or parts[0][0] != scares[0].start:
        return fewer[:0]
    # [scare, part], the start first. Scares can be swapped, since each part has one scale.
    columns = np.array([[names.index(name) for name in part] for part in parts]).T
    coarse, onset = coarse_accuracy(problem), objective.scales[scares[-1].start]
    starts = fewer[random.integers(len(fewer), size=count)]

    # In half of the tries the others are shortened, since one long scare may stand for two.
    shortened = np.ix_(np.arange(0, count, 2), columns[:-1, 2:].ravel())
    starts[shortened] *= random.uniform(0.2, 1, starts[shortened].shape)

    # The new one goes where the data drop furthest below the curve from one year to the next.
    years = problem.scenario.years
    above = objective.evaluate(starts, coarse)[0][:, : years[1] - years[0] + 1]
    drops = np.nan_to_num(np.diff(above, prepend=0)).clip(0) ** 2 + 1e-300
    year = (drops / random.exponential(size=drops.shape)).argmax(axis=1)
    starts[:, columns[-1]] = random.random((count, len(parts))) ** 2
    starts[:, columns[-1, 0]] = onset.unit(years[0] + year + random.uniform(-1, 1, count))
    order = starts[:, columns[:, 0]].argsort(axis=1)
    starts[:, columns] = np.take_along_axis(starts[:, columns], order[:, :, None], axis=1)

    pulled = descend(objective, starts, Descent(7, coarse, 0.2, 1e-2, 1), monitor)
    starts = distinct_places(pulled, count // 2).units
    found = descend(objective, starts, Descent(15, coarse, 0.0, 1e-2, 1), monitor)
    return distinct_places(found, _KEPT).units
