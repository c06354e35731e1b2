"""Local least squares from many starts side by side."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.common.parallel import parallel_map
from vaxgui.core.common.progress import Monitor
from vaxgui.core.engine.compiler import compiled
from vaxgui.core.fitting.algebra import linearise, move_trials
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.runs.batch import Accuracy

# Small chunks spend their time in Python, where threads only get in each other's way.
_SMALLEST_CHUNK, _LARGEST_CHUNK = 32, 320
# Each iteration tries these multiples of the damping, and keeps the best.
_DAMPINGS = np.array([0.2, 3.0])
_RETREAT = 30.0
_NUDGE = 1e-8
_PATIENCE = 3


@dataclass(frozen=True)
class Descent:
    iterations: int
    accuracy: Accuracy
    # How far coverage is pulled to the data each year, which smooths the landscape.
    pull: float = 0.0
    # A start stops once it has gained less than this share, several times in a row.
    least_gain: float = 1e-3
    # Extra steps with the same Jacobian, which let a start follow a narrow, curved valley.
    corrections: int = 2
    # From the second iteration on, this share of the starts, the worst, stop where they are.
    dropped: float = 0.0


@dataclass(frozen=True, eq=False)
class Points:
    units: Floats  # [point, free parameter]
    costs: Floats

    def take(self, rows: Ints | slice) -> "Points":
        return Points(self.units[rows], self.costs[rows])

    def __add__(self, other: "Points") -> "Points":
        return Points(np.vstack([self.units, other.units]), np.append(self.costs, other.costs))


def descend(
    objective: Objective,
    units: Floats,
    how: Descent,
    monitor: Monitor,
    variant: Ints | None = None,
    loose: Floats | None = None,
) -> Points:
    """Improve every start, on all cores.

    `variant` gives each start's row in the objective's variants. `loose` is 0 for each parameter
    that a start must keep as it is, and 1 for the others.
    """
    rows = np.zeros(len(units), np.int64) if variant is None else np.asarray(variant, np.int64)
    moves = np.ones(units.shape) if loose is None else loose
    # An even number of chunks, so that two cores finish together.
    count = min(2 * -(-len(units) // (2 * _LARGEST_CHUNK)), max(len(units) // _SMALLEST_CHUNK, 1))
    parts = parallel_map(
        lambda first: _descend(
            objective, units[first::count], rows[first::count], moves[first::count], how, monitor
        ),
        range(count),
    )
    result = Points(np.empty(units.shape), np.empty(len(units)))
    for first, part in enumerate(parts):
        result.units[first::count], result.costs[first::count] = part.units, part.costs
    return result


def _descend(
    objective: Objective,
    starts: Floats,
    variant: Ints,
    loose: Floats,
    how: Descent,
    monitor: Monitor,
) -> Points:
    def evaluate(rows: Ints, points: Floats) -> tuple[Floats, Floats]:
        monitor.check()
        count, each, size = points.shape
        residuals, sums = objective.evaluate(
            points.reshape(count * each, size), how.accuracy, how.pull, variant[rows].repeat(each)
        )
        return residuals.reshape(count, each, -1), sums.reshape(count, each)

    units, active = np.array(starts), np.arange(len(starts))
    if not how.iterations or not objective.size:
        return Points(units, evaluate(active, units[:, None])[1][:, 0])
    costs, damping, stalls = np.empty(len(units)), np.ones(len(units)), np.zeros(len(units))
    for done in range(how.iterations):
        before, best, used = _iterate(
            partial(evaluate, active),
            units[active],
            loose[active],
            damping[active],
            how.corrections,
        )
        units[active], costs[active], damping[active] = best.units, best.costs, used
        stalls[active] = np.where(best.costs < before * (1 - how.least_gain), 0, stalls[active] + 1)
        active = active[(stalls[active] < _PATIENCE) & (best.costs < np.inf)]
        if done and (hopeless := int(how.dropped * active.size)):
            active = active[np.argsort(costs[active], kind="stable")[:-hopeless]]
        if not active.size:
            break
    return Points(units, costs)


def _iterate(
    evaluate: Callable[[Floats], tuple[Floats, Floats]],
    here: Floats,
    loose: Floats,
    damping: Floats,
    corrections: int,
) -> tuple[Floats, Points, Floats]:
    """One Jacobian's worth: the costs before, the best points found, and the next dampings."""
    count, size = here.shape
    nudges = np.where(here < 0.5, _NUDGE, -_NUDGE)
    probes, sums = evaluate(here[:, None] + np.eye(size + 1, size, -1) * (nudges * loose)[:, None])
    normals, work = np.empty((count, size, size)), np.empty((size + 2, size))
    compiled(linearise)(probes, nudges, normals)
    # Damping in proportion to the cost suits exact data and noisy data alike.
    dampings = damping[:, None] * _DAMPINGS
    scaled = dampings * sums[:, :1]
    best, used = Points(here.copy(), sums[:, 0].copy()), _RETREAT * dampings[:, -1]
    trials, residuals = here[:, None].repeat(len(_DAMPINGS), axis=1), probes
    for attempt in range(1 + corrections):
        compiled(move_trials)(probes, normals, here, scaled, residuals, trials, attempt > 0, work)
        residuals, outcomes = evaluate(trials)
        rows = np.flatnonzero(outcomes.min(axis=1) < best.costs)
        won = rows, outcomes[rows].argmin(axis=1)
        best.units[rows], best.costs[rows], used[rows] = trials[won], outcomes[won], dampings[won]
    return sums[:, 0], best, used.clip(1e-9, 1e12)
