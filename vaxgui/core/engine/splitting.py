"""A cheap step for the search: the disease and the rest take turns, each with the other held.

It is of second order only, but several times quicker than a Runge–Kutta step, and it cannot make
I negative or stumble over imported cases, because I follows its own linear equation exactly.
It carries I itself, in INFECTIOUS, and leaves LOG_I as it was.
"""

from vaxgui.core.common.arrays import Floats
from vaxgui.core.engine import layout as at
from vaxgui.core.engine.elementary import LOG2_E, ROUNDER, exp2
from vaxgui.core.engine.forcing import drive_at
from vaxgui.core.engine.layout import Plan
from vaxgui.core.engine.rule import Rule
from vaxgui.core.engine.stepping import coefficients

# Keeps I clear of the slow subnormal numbers.
_TRACE = 1e-280


def _mean_season(middle: float, half: float) -> float:
    """cos 2πt by a least-squares polynomial, within 1e-4, and averaged over the turn."""
    offset = middle - ((middle + ROUNDER) - ROUNDER)
    z = offset * offset
    cosine = 0.99996 + z * (-19.73098 + z * (64.67177 + z * (-82.39174 + z * 45.6213)))
    return cosine * (1 - 6.58 * half * half)


def _first_half(w: Floats, lanes: int, share: float, vaccine: float) -> None:
    """S by half a turn, then I by a whole one."""
    for lane in range(lanes):
        half = share * w[at.STEP + lane]
        swing = _mean_season(w[at.TIME + lane] + half, half)
        beta = w[at.TRIAL_BETA + lane] = w[at.BETA + lane] * (1 + w[at.SEASONALITY + lane] * swing)
        s, infectious, tau = w[at.S + lane], w[at.INFECTIOUS + lane], w[at.IMPORTATION + lane]
        x = vaccine * w[at.COVERAGE + lane]
        cases = half * (beta * infectious + tau) * s
        s += half * w[at.MU + lane] * (1 - s - w[at.EFFICACY + lane] * x) - cases
        growth = exp2(LOG2_E * half * (beta * s - w[at.REMOVAL + lane]))
        # Simpson's rule for what becomes of the cases that are imported meanwhile.
        imported = half * tau * s * (1 / 3)
        grown = ((infectious + imported) * growth + 4 * imported) * growth + imported
        w[at.S + lane], w[at.INFECTIOUS + lane] = s, grown + _TRACE
        w[at.YEAR_CASES + lane] += cases
        w[at.YEAR_COVERAGE + lane] += half * x
        w[at.EARLIER_I + lane] = infectious


def _behaviour(
    rule: Rule, w: Floats, lanes: int, share: float, sees_itself: bool, vaccine: float
) -> None:
    """The trapezium rule, with the old coverage standing in for the new until that is known."""
    for lane in range(lanes):
        half, c = share * w[at.STEP + lane], coefficients(w, lane)
        time, x, other = w[at.TIME + lane], w[at.COVERAGE + lane], w[at.SEEN + lane]
        old, new = w[at.EARLIER_I + lane], w[at.INFECTIOUS + lane]
        saw, seen = (old if sees_itself else other), (new if sees_itself else other)
        was, drive = drive_at(w, lane, time), drive_at(w, lane, time + 2 * half)
        w[at.TIME + lane] = time + 2 * half
        half *= vaccine
        state = w[at.STATE + lane] + half * rule.rate_of_state(x, saw, was, c)
        guess = state + half * rule.rate_of_state(x, seen, drive, c)
        x = rule.coverage_of_state(guess, seen, drive, c)
        w[at.STATE + lane] = state + half * rule.rate_of_state(x, seen, drive, c)
        w[at.COVERAGE + lane] = x


def _second_half(w: Floats, lanes: int, share: float, vaccine: float) -> None:
    """Backwards from the end, which mirrors the first half and keeps epidemics from drifting."""
    for lane in range(lanes):
        half, x = share * w[at.STEP + lane], vaccine * w[at.COVERAGE + lane]
        infectious, births = w[at.INFECTIOUS + lane], half * w[at.MU + lane]
        force = half * (w[at.TRIAL_BETA + lane] * infectious + w[at.IMPORTATION + lane])
        s = (w[at.S + lane] + births * (1 - w[at.EFFICACY + lane] * x)) / (1 + force + births)
        w[at.S + lane] = s
        w[at.YEAR_CASES + lane] += force * s
        w[at.YEAR_COVERAGE + lane] += half * x


def take_turns(rule: Rule, w: Floats, lanes: int, plan: Plan, vaccine: float) -> None:
    """Move every lane by its STEP, in `plan.turns` equal parts."""
    share = 0.5 / plan.turns
    for _ in range(plan.turns):
        _first_half(w, lanes, share, vaccine)
        _behaviour(rule, w, lanes, share, not plan.observing, vaccine)
        _second_half(w, lanes, share, vaccine)
    for lane in range(lanes):
        w[at.TIME + lane] = w[at.STEP_END + lane]
