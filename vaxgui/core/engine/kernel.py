"""Runs from their first year to their last, a block of lanes at a time.

This is plain Python, which `compiler` turns into vector code. Lanes never affect each other.
"""

import math

from vaxgui.core.common.arrays import Floats
from vaxgui.core.engine import layout as at
from vaxgui.core.engine.elementary import exp2, log2, scratch
from vaxgui.core.engine.forcing import drive_at, recall, remember, turn_corner
from vaxgui.core.engine.layout import LANES, Output, Plan, Yearly
from vaxgui.core.engine.rule import Rule
from vaxgui.core.engine.splitting import take_turns
from vaxgui.core.engine.stepping import coefficients, take_step

# Below this, a share is what the cut-off in `exp2` left of zero.
_NOTHING = 1e-260


def _load(rule: Rule, w: Floats, lanes: int, plan: Plan, inputs: Floats, first: int) -> None:
    last = inputs.shape[1] - 1
    for lane in range(lanes):
        for row in range(at.INPUT_ROWS):
            w[row * LANES + lane] = inputs[row, min(first + lane, last)]
    for lane in range(lanes):
        # Imports lift I from 0 at once; this is where they have it after a third of a second.
        seeded = 1e-8 * w[at.IMPORTATION + lane] * w[at.S + lane]
        w[at.LOG_I + lane] = log2(max(w[at.LOG_I + lane], seeded))
        w[at.STATE + lane] = rule.state_of_coverage(w[at.STATE + lane], coefficients(w, lane))
        w[at.TRIAL_BETA + lane] = w[at.BETA + lane]
        w[at.INFECTIOUS + lane] = exp2(w[at.LOG_I + lane])
        w[at.TIME + lane] = w[at.CORNER + lane] = w[at.ERROR + lane] = w[at.SEEN + lane] = 0.0
        w[at.IMPORTED_GROWTH + lane] = 0.0
        w[at.WANTED_STEP + lane] = plan.longest_step
        w[at.STEPS_LEFT + lane] = plan.step_budget


def _turn_corners(w: Floats, lanes: int, curves: Floats, first: int, end: float) -> None:
    turning = 0
    for lane in range(lanes):
        turning += w[at.CORNER + lane] <= w[at.TIME + lane]
    if turning:
        for lane in range(lanes):
            if w[at.CORNER + lane] <= w[at.TIME + lane] < end:
                turn_corner(w, lane, curves, min(first + lane, curves.shape[3] - 1))


def _choose_steps(w: Floats, lanes: int, end: float) -> int:
    """Aim each lane at its next corner or at `end`, and count those that still have to move."""
    moving = 0
    for lane in range(lanes):
        time = w[at.TIME + lane]
        limit = min(w[at.CORNER + lane], end)
        free = time + w[at.WANTED_STEP + lane]
        goal = free if free < limit - 1e-11 else limit
        goal = goal if w[at.STEPS_LEFT + lane] > 0 else time
        w[at.STEP_END + lane], w[at.STEP + lane] = goal, goal - time
        moving += goal > time
    return moving


def _read_coverage(rule: Rule, w: Floats, lanes: int, plan: Plan) -> None:
    sees_itself = not (plan.lagged or plan.observing)
    if not plan.turns:
        for lane in range(lanes):
            w[at.INFECTIOUS + lane] = exp2(w[at.LOG_I + lane])
    for lane in range(lanes):
        infectious, other = w[at.INFECTIOUS + lane], w[at.SEEN + lane]
        seen = infectious if sees_itself else other
        drive = drive_at(w, lane, w[at.TIME + lane])
        x = rule.coverage_of_state(w[at.STATE + lane], seen, drive, coefficients(w, lane))
        w[at.COVERAGE + lane] = x


def _share(value: float) -> float:
    return 0.0 if value < _NOTHING else value


def _sample(w: Floats, lanes: int, path: Floats, first: int, sample: int, vaccine: float) -> None:
    for lane in range(lanes):
        path[first + lane, 0, sample] = w[at.S + lane]
        path[first + lane, 1, sample] = w[at.LOG_I + lane]
        path[first + lane, 2, sample] = vaccine * _share(w[at.COVERAGE + lane])


def _write(w: Floats, lanes: int, row: int, table: Floats, first: int, year: int) -> None:
    for lane in range(lanes):
        table[first + lane, year] = _share(w[row + lane])


def _pull(rule: Rule, w: Floats, lanes: int, share: float, target: float) -> None:
    for lane in range(lanes):
        x = w[at.COVERAGE + lane]
        w[at.STATE + lane] = rule.state_of_coverage(x + share * (target - x), coefficients(w, lane))


def integrate(
    rule: Rule,
    plan: Plan,
    inputs: Floats,
    curves: Floats,
    yearly: Yearly,
    out: Output,
    workspace: Floats,
    memory: Floats,
) -> None:
    """Fill `out` for every column of `inputs`. A run that cannot be followed ends in NaN."""
    w, runs = scratch(workspace), inputs.shape[1]
    sampled = out.path.shape[2] > 0
    for first in range(0, runs, LANES):
        used = min(LANES, runs - first)
        # Spare lanes repeat the last run, since a whole vector is quicker than a part of one.
        lanes = used if used == 1 else -(-used // at.VECTOR) * at.VECTOR
        _load(rule, w, lanes, plan, inputs, first)
        if plan.lagged:
            remember(w, lanes, plan, memory, 0)
            recall(w, lanes, plan, memory, 0, 0.0)
        for stop in range(plan.years * plan.stops):
            year, part = stop // plan.stops - plan.hidden_years, stop % plan.stops
            sample = year * plan.stops + part
            end = (stop + 1) / plan.stops
            vaccine = 1.0 if stop >= plan.vaccine_year * plan.stops else 0.0
            _turn_corners(w, lanes, curves, first, end)

            if part == 0:
                for lane in range(lanes):
                    w[at.YEAR_CASES + lane] = w[at.YEAR_COVERAGE + lane] = 0.0
                if plan.observing:
                    for lane in range(lanes):
                        w[at.SEEN + lane] = yearly.observed[year]
                reads = year >= 0 and (plan.reading == at.READ_START or (sampled and year == 0))
                if reads or plan.turns:
                    _read_coverage(rule, w, lanes, plan)
                if reads:
                    _write(w, used, at.COVERAGE, out.coverage, first, year)
                    if sampled and year == 0:
                        _sample(w, used, out.path, first, 0, vaccine)

            while _choose_steps(w, lanes, end):
                if plan.turns:
                    take_turns(rule, w, lanes, plan, vaccine)
                else:
                    take_step(rule, w, lanes, plan, memory, stop)
                _turn_corners(w, lanes, curves, first, end)

            if plan.lagged:
                remember(w, lanes, plan, memory, stop + 1)
                recall(w, lanes, plan, memory, stop, 0.0)
            year_ends = part == plan.stops - 1
            if year < 0 or not (sampled or year_ends):
                continue
            if not plan.turns:
                _read_coverage(rule, w, lanes, plan)
            if sampled:
                _sample(w, used, out.path, first, sample + 1, vaccine)
            if year_ends:
                _write(w, used, at.YEAR_CASES, out.incidence, first, year)
                if plan.reading == at.READ_MEAN or not vaccine:
                    _write(w, used, at.YEAR_COVERAGE, out.coverage, first, year)
                elif plan.reading == at.READ_END:
                    _write(w, used, at.COVERAGE, out.coverage, first, year)
                if plan.pull > 0 and vaccine and yearly.target[year] >= 0:
                    _pull(rule, w, lanes, plan.pull, yearly.target[year])

        for lane in range(used):
            if w[at.TIME + lane] < plan.years or not abs(w[at.S + lane]) < 2:
                for year in range(out.coverage.shape[1]):
                    out.coverage[first + lane, year] = math.nan
                    out.incidence[first + lane, year] = math.nan
