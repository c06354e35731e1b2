"""Local least squares from many starts side by side."""

from dataclasses import dataclass

import numpy as np

from vaxgui.core.arrays import Floats, Ints
from vaxgui.core.batch import Accuracy
from vaxgui.core.engine.compiler import compiled
from vaxgui.core.fitting.algebra import propose_steps
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.parallel import parallel_map
from vaxgui.core.progress import Monitor

_LARGEST_CHUNK = 128
# Each iteration tries these multiples of the damping, and keeps the best.
_DAMPINGS = np.array([0.1, 1.0, 10.0])
_NUDGE = 1e-6
_PATIENCE = 3


@dataclass(frozen=True)
class Descent:
    iterations: int
    accuracy: Accuracy
    # How far coverage is pulled to the data each year, which smooths the landscape.
    pull: float = 0.0
    # A start stops once it has gained less than this share, several times in a row.
    least_gain: float = 1e-3


@dataclass(frozen=True, eq=False)
class Points:
    units: Floats  # [point, free parameter]
    costs: Floats

    def take(self, rows: Ints | slice) -> "Points":
        return Points(self.units[rows], self.costs[rows])

    def __add__(self, other: "Points") -> "Points":
        return Points(np.vstack([self.units, other.units]), np.append(self.costs, other.costs))


def descend(
    objective: Objective, units: Floats, how: Descent, monitor: Monitor, case: Ints | None = None
) -> Points:
    """Improve every start, on all cores. `case` gives each start's row in the objective's cases."""
    cases = np.zeros(len(units), np.int64) if case is None else np.asarray(case, np.int64)
    # An even number of chunks, so that two cores finish together.
    count = min(2 * -(-len(units) // (2 * _LARGEST_CHUNK)), max(len(units) // 6, 1))
    parts = parallel_map(
        lambda first: _descend(objective, units[first::count], cases[first::count], how, monitor),
        range(count),
    )
    result = Points(np.empty(units.shape), np.empty(len(units)))
    for first, part in enumerate(parts):
        result.units[first::count], result.costs[first::count] = part.units, part.costs
    return result


def _descend(
    objective: Objective, starts: Floats, case: Ints, how: Descent, monitor: Monitor
) -> Points:
    units, size, tries = np.array(starts), objective.size, len(_DAMPINGS)

    def evaluate(points: Floats, rows: Ints) -> tuple[Floats, Floats]:
        monitor.check()
        count, each = points.shape[:2]
        residuals, sums = objective.evaluate(
            points.reshape(count * each, size), how.accuracy, how.pull, case[rows].repeat(each)
        )
        return residuals.reshape(count, each, -1), sums.reshape(count, each)

    active = np.arange(len(units))
    if not how.iterations or not size:
        return Points(units, evaluate(units[:, None], active)[1][:, 0])
    costs, damping = np.empty(len(units)), np.ones(len(units))
    stalls = np.zeros(len(units), np.int64)
    directions, work = np.eye(size + 1, size, -1), np.empty((5, size, size))
    for _ in range(how.iterations):
        here = units[active]
        nudges = np.where(here < 0.5, _NUDGE, -_NUDGE)
        probes, sums = evaluate(here[:, None] + directions * nudges[:, None], active)
        cost = sums[:, 0]
        dampings = damping[active, None] * _DAMPINGS
        trials = np.empty((len(active), tries, size))
        compiled(propose_steps)(probes, nudges, here, dampings * cost[:, None], work, trials)
        outcomes = evaluate(trials, active)[1]
        chosen = np.arange(len(active)), outcomes.argmin(axis=1)
        best = outcomes[chosen]
        better = best < cost
        units[active[better]] = trials[chosen][better]
        costs[active] = np.minimum(best, cost)
        damping[active] = np.where(better, dampings[chosen], 100 * dampings[:, -1]).clip(1e-9, 1e12)
        stalls[active] = np.where(best < cost * (1 - how.least_gain), 0, stalls[active] + 1)
        active = active[(stalls[active] < _PATIENCE) & (costs[active] < np.inf)]
        if not active.size:
            break
    return Points(units, costs)
