"""One Runge–Kutta step of every lane, by Tsitouras's 5(4) pair (2011).

I is carried as its logarithm, and coverage as the rule's state, so that neither sticks.
"""

import math

from vaxgui.core.common.arrays import Floats
from vaxgui.core.engine import layout as at
from vaxgui.core.engine.elementary import LOG2_E, exp2, season
from vaxgui.core.engine.forcing import drive_at, recall
from vaxgui.core.engine.layout import LANES, Plan
from vaxgui.core.engine.rule import Coefficients, Rule

# fmt: off
_NODES = (0.0, 0.161, 0.327, 0.9, 0.9800255409045097, 1.0, 1.0)
_A1 = (0.161,)
_A2 = (-0.008480655492356989, 0.335480655492357)
_A3 = (2.8971530571054935, -6.359448489975075, 4.3622954328695815)
_A4 = (5.325864828439257, -11.748883564062828, 7.4955393428898365, -0.09249506636175525)
_A5 = (5.86145544294642, -12.92096931784711, 8.159367898576159, -0.071584973281401,
       -0.028269050394068383)
_A6 = (0.09646076681806523, 0.01, 0.4798896504144996, 1.379008574103742, -3.290069515436081,
       2.324710524099774)
_QUADRATURE = (*_A6, 0.0)
_ERRORS = (
    -0.00178001105222577714, -0.0008164344596567469, 0.007880878010261995, -0.1447110071732629,
    0.5823571654525552, -0.45808210592918697, 0.015151515151515152,
)
# fmt: on


def coefficients(w: Floats, lane: int) -> Coefficients:
    first = at.COEFFICIENTS + lane
    return (
        w[first],
        w[first + LANES],
        w[first + 2 * LANES],
        w[first + 3 * LANES],
        w[first + 4 * LANES],
        w[first + 5 * LANES],
    )


def _blend(w: Floats, rates: int, lane: int, weights: tuple[float, ...]) -> float:
    total = weights[0] * w[rates + lane]
    for stage in range(1, len(weights)):
        total += weights[stage] * w[rates + stage * LANES + lane]
    return total


def _extrapolate(w: Floats, lanes: int, weights: tuple[float, ...]) -> None:
    """Take in the newest rates, which follow from the trial point, and place the next one."""
    filed, weight = (len(weights) - 1) * LANES, _QUADRATURE[len(weights) - 1]
    for lane in range(lanes):
        s, x = w[at.TRIAL_S + lane], w[at.COVERAGE + lane]
        spread, imported = w[at.TRIAL_BETA + lane] * s, w[at.IMPORTATION + lane] * s
        cases = spread * w[at.INFECTIOUS + lane] + imported
        births = w[at.MU + lane] * (1 - s - w[at.EFFICACY + lane] * x)
        growth = spread - w[at.REMOVAL + lane] + w[at.IMPORTED_GROWTH + lane]
        w[at.STEP_CASES + lane] += weight * cases
        w[at.STEP_COVERAGE + lane] += weight * x
        w[at.RATE_S + filed + lane] = births - cases
        w[at.RATE_LOG_I + filed + lane] = LOG2_E * growth
        w[at.RATE_STATE + filed + lane] = w[at.CHANGE + lane]
        if len(weights) < at.STAGES:
            step = w[at.STEP + lane]
            s = w[at.S + lane] + step * _blend(w, at.RATE_S, lane, weights)
            log_i = w[at.LOG_I + lane] + step * _blend(w, at.RATE_LOG_I, lane, weights)
            state = w[at.STATE + lane] + step * _blend(w, at.RATE_STATE, lane, weights)
            w[at.TRIAL_S + lane], w[at.TRIAL_LOG_I + lane] = s, log_i
            w[at.TRIAL_STATE + lane] = state


def _finish_stage(w: Floats, lanes: int, stage: int) -> None:
    # Each length of weights compiles to its own unrolled loop.
    if stage == 0:
        _extrapolate(w, lanes, _A1)
    elif stage == 1:
        _extrapolate(w, lanes, _A2)
    elif stage == 2:
        _extrapolate(w, lanes, _A3)
    elif stage == 3:
        _extrapolate(w, lanes, _A4)
    elif stage == 4:
        _extrapolate(w, lanes, _A5)
    elif stage == 5:
        _extrapolate(w, lanes, _A6)
    else:
        _extrapolate(w, lanes, _QUADRATURE)


def _respond(
    rule: Rule, w: Floats, lanes: int, node: float, sees_itself: bool, vaccine: float
) -> None:
    """I, coverage and the change of the state at the trial point."""
    for lane in range(lanes):
        infectious, other = exp2(w[at.TRIAL_LOG_I + lane]), w[at.SEEN + lane]
        seen, c = infectious if sees_itself else other, coefficients(w, lane)
        drive = drive_at(w, lane, w[at.TIME + lane] + node * w[at.STEP + lane])
        x = vaccine * rule.coverage_of_state(w[at.TRIAL_STATE + lane], seen, drive, c)
        w[at.INFECTIOUS + lane], w[at.COVERAGE + lane] = infectious, x
        w[at.CHANGE + lane] = vaccine * rule.rate_of_state(x, seen, drive, c)


def _judge(w: Floats, lanes: int, plan: Plan) -> None:
    """Scale each lane's error so that 1 is the tolerance, and choose its next step."""
    for lane in range(lanes):
        step, wanted = w[at.STEP + lane], w[at.WANTED_STEP + lane]
        # An error in S grows by the factor β in log I.
        error = (step / plan.tolerance) * (
            abs(_blend(w, at.RATE_S, lane, _ERRORS)) * (100 + w[at.BETA + lane])
            + abs(_blend(w, at.RATE_LOG_I, lane, _ERRORS))
            + abs(_blend(w, at.RATE_STATE, lane, _ERRORS)) / (1 + abs(w[at.STATE + lane]) / 64)
        )
        error = error if error < 1e30 else 1e30
        # The power 3/16 stands in for 1/5, because square roots vectorise.
        eighth_root = math.sqrt(math.sqrt(math.sqrt(error + 1e-30)))
        better = step * max(0.1, min(5.0, 0.85 / (eighth_root * math.sqrt(eighth_root))))
        # A step that a corner cut short says nothing against the longer one.
        better = max(better, wanted) if (error <= 1) & (step < wanted) else better
        w[at.WANTED_STEP + lane] = min(better, plan.longest_step)
        w[at.ERROR + lane] = error


def _accept(w: Floats, lane: int, row: int, value: float, good: bool) -> None:
    old = w[row + lane]
    w[row + lane] = value if good else old


def take_step(rule: Rule, w: Floats, lanes: int, plan: Plan, memory: Floats, stop: int) -> None:
    """Try a step of STEP in every lane, and keep those within the tolerance."""
    sees_itself = not (plan.lagged or plan.observing)
    vaccine = 1.0 if stop >= plan.vaccine_year * plan.stops else 0.0
    for lane in range(lanes):
        w[at.TRIAL_S + lane], w[at.TRIAL_LOG_I + lane] = w[at.S + lane], w[at.LOG_I + lane]
        w[at.TRIAL_STATE + lane] = w[at.STATE + lane]
        w[at.STEP_CASES + lane] = w[at.STEP_COVERAGE + lane] = 0.0
    # The last stage is the new state; only the error estimate needs the rates there.
    for stage in range(at.STAGES if plan.tolerance > 0 else at.STAGES - 1):
        if plan.seasonal:
            for lane in range(lanes):
                swing = season(w[at.TIME + lane] + _NODES[stage] * w[at.STEP + lane])
                w[at.TRIAL_BETA + lane] = w[at.BETA + lane] * (1 + w[at.SEASONALITY + lane] * swing)
        if plan.lagged:
            recall(w, lanes, plan, memory, stop, _NODES[stage])
        _respond(rule, w, lanes, _NODES[stage], sees_itself, vaccine)
        if plan.imports:
            for lane in range(lanes):
                imported = w[at.IMPORTATION + lane] * w[at.TRIAL_S + lane]
                w[at.IMPORTED_GROWTH + lane] = imported / w[at.INFECTIOUS + lane]
        _finish_stage(w, lanes, stage)
    if plan.tolerance > 0:
        _judge(w, lanes, plan)
    for lane in range(lanes):
        step = w[at.STEP + lane]
        good = (w[at.ERROR + lane] <= 1) & (step > 0)
        cases = w[at.YEAR_CASES + lane] + step * w[at.STEP_CASES + lane]
        coverage = w[at.YEAR_COVERAGE + lane] + step * w[at.STEP_COVERAGE + lane]
        _accept(w, lane, at.YEAR_CASES, cases, good)
        _accept(w, lane, at.YEAR_COVERAGE, coverage, good)
        _accept(w, lane, at.S, w[at.TRIAL_S + lane], good)
        _accept(w, lane, at.LOG_I, w[at.TRIAL_LOG_I + lane], good)
        _accept(w, lane, at.STATE, w[at.TRIAL_STATE + lane], good)
        _accept(w, lane, at.TIME, w[at.STEP_END + lane], good)
        w[at.STEPS_LEFT + lane] -= 1.0 if step > 0 else 0.0
