"""Starts for a problem with several scares: one more scare in the optima that have one fewer."""

from collections.abc import Sequence

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.progress import Monitor
from vaxgui.core.fitting.candidates import distinct_places
from vaxgui.core.fitting.descent import Descent, descend
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.search import coarse_accuracy
from vaxgui.core.scenarios.scenario import Scenario

_KEPT = 4


def with_another_scare(
    objective: Objective,
    fewer: Sequence[Scenario],
    count: int,
    random: np.random.Generator,
    monitor: Monitor,
) -> Floats:
    """The best few of `count` tries. In the scenarios `fewer`, the last scare is idle."""
    problem, names = objective.problem, list(objective.scales)
    model, coarse = objective.runner.model, coarse_accuracy(problem)
    parts = [part for part in zip(*model.scares, strict=True) if set(part) <= set(names)]
    if model.onsets not in parts:
        return np.empty((0, objective.size))
    # [scare, part]: the start, the size and then the durations.
    columns = np.array([[names.index(name) for name in part] for part in parts]).T
    scales = [objective.scales[name] for name in model.onsets]

    def in_order(units: Floats, onsets: Floats) -> Floats:
        order = onsets.argsort(axis=1)
        units[:, columns] = np.take_along_axis(units[:, columns], order[:, :, None], axis=1)
        for column, scale, years in zip(columns[:, 0], scales, np.sort(onsets).T, strict=True):
            units[:, column] = scale.unit(years)
        return units

    parents = np.arange(count) % len(fewer)
    starts = np.array([objective.units(scenario) for scenario in fewer])[parents]
    onsets = np.array([[s.value(name) for name in model.onsets] for s in fewer])[parents]
    # The new scare begins in any scare's range, so it may come before the others.
    ranges = np.array([problem.free[name] for name in model.onsets])
    onsets[:, -1] = random.uniform(*ranges[random.integers(len(ranges), size=count)].T)
    idle = in_order(starts.copy(), onsets)

    # In half of the tries the others are shortened, since one long scare may stand for two.
    shortened = np.ix_(random.random(count) < 0.5, columns[:-1, 2:].ravel())
    starts[shortened] *= random.uniform(0.2, 1, starts[shortened].shape)
    starts[:, columns[-1]] = random.random((count, len(parts))) ** 2
    pulled = descend(objective, in_order(starts, onsets), Descent(7, coarse, 0.2, 1e-2, 1), monitor)
    starts = np.vstack([distinct_places(pulled, count // 2).units, idle[: count // 4]])
    found = descend(objective, starts, Descent(15, coarse, 0.0, 1e-2, 1), monitor)
    return distinct_places(found, _KEPT).units
