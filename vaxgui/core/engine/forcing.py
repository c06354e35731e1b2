"""What reaches a lane from outside the present: the drive's curve, and I as it was a lag ago."""

import math

from vaxgui.core.common.arrays import Floats
from vaxgui.core.engine import layout as at
from vaxgui.core.engine.elementary import LOG2_E, exp2, season
from vaxgui.core.engine.layout import Plan


def drive_at(w: Floats, lane: int, time: float) -> float:
    return w[at.LEVEL + lane] + w[at.SLOPE + lane] * (time - w[at.ANCHOR + lane])


def turn_corner(w: Floats, lane: int, curves: Floats, run: int) -> None:
    """Find the straight piece that starts at the lane's time.

    `curves` is [curve, (time, level), knot, run], and the drive is their sum.
    """
    time, lag = w[at.TIME + lane], w[at.LAG + lane]
    level = slope = 0.0
    # The lagged I has a corner where it stops being I0.
    corner = lag if lag > time else math.inf
    knots = curves.shape[2]
    for curve in range(curves.shape[0]):
        ahead = 0
        while ahead < knots and curves[curve, 0, ahead, run] <= time:
            ahead += 1
        behind = max(ahead - 1, 0)
        level += curves[curve, 1, behind, run]
        if ahead < knots:
            corner = min(corner, curves[curve, 0, ahead, run])
        if 0 < ahead < knots:
            since = curves[curve, 0, behind, run]
            climb = curves[curve, 1, ahead, run] - curves[curve, 1, behind, run]
            steepness = climb / (curves[curve, 0, ahead, run] - since)
            level += steepness * (time - since)
            slope += steepness
    w[at.LEVEL + lane], w[at.SLOPE + lane] = level, slope
    w[at.ANCHOR + lane], w[at.CORNER + lane] = time, corner


def remember(w: Floats, lanes: int, plan: Plan, memory: Floats, stop: int) -> None:
    """Keep log I and its change per stop in `memory`, which is [stop, (value, change), lane]."""
    swing = season(stop / plan.stops)
    for lane in range(lanes):
        log_i = w[at.LOG_I + lane]
        beta = w[at.BETA + lane] * (1 + w[at.SEASONALITY + lane] * swing)
        growth = (beta + w[at.IMPORTATION + lane] / exp2(log_i)) * w[at.S + lane]
        change = LOG2_E * (growth - w[at.REMOVAL + lane]) / plan.stops
        memory[stop, 0, lane] = log_i
        # Imports lift a tiny I so abruptly that the slope would throw the interpolation off.
        memory[stop, 1, lane] = min(change, 8.0)


def recall(w: Floats, lanes: int, plan: Plan, memory: Floats, stop: int, node: float) -> None:
    """Set SEEN to I one lag before the trial point, by Hermite interpolation."""
    for lane in range(lanes):
        now = (w[at.TIME + lane] + node * w[at.STEP + lane]) * plan.stops
        then = max(now - w[at.LAG + lane] * plan.stops, 0.0)
        before = min(int(then), stop)
        part = then - before
        value, change = memory[before, 0, lane], memory[before, 1, lane]
        if before < stop:
            gain, next_change = memory[before + 1, 0, lane] - value, memory[before + 1, 1, lane]
            cubic = change + next_change - 2 * gain
            value += part * (change + part * (gain - change - cubic + part * cubic))
        elif part > 0:
            # A short lag looks into the stretch that is still being run.
            bend = w[at.TRIAL_LOG_I + lane] - value - change * (now - stop)
            value += part * change + bend * (part / (now - stop)) ** 2
        w[at.SEEN + lane] = value
    # Apart from the look-ups, so that it vectorises.
    for lane in range(lanes):
        w[at.SEEN + lane] = exp2(w[at.SEEN + lane])
