"""How the kernel's inputs and working memory are laid out.

The workspace is one flat array of rows, with one lane a run. Row offsets are constants, so the
compiler can prove that rows do not overlap and can vectorise every loop over the lanes.
"""

from itertools import count
from typing import NamedTuple

from vaxgui.core.common.arrays import Floats
from vaxgui.core.engine.rule import COEFFICIENT_COUNT

LANES = 64
# The lanes of the widest vector instruction.
VECTOR = 8
STAGES = 7
_rows = count()


def _take(rows: int = 1) -> int:
    return min(next(_rows) for _ in range(rows)) * LANES


# Copied from the inputs, in this order. LOG_I arrives as I, and STATE as coverage.
S, LOG_I, STATE = _take(), _take(), _take()
BETA, REMOVAL, MU, EFFICACY = _take(), _take(), _take(), _take()
IMPORTATION, SEASONALITY, LAG = _take(), _take(), _take()
COEFFICIENTS = _take(COEFFICIENT_COUNT)

# Each lane has its own clock, in years since the run began.
TIME = _take()
INPUT_ROWS = TIME // LANES
STEP, STEP_END, WANTED_STEP, STEPS_LEFT, ERROR = _take(), _take(), _take(), _take(), _take()
# The straight piece of the drive that the lane is on, and the time at which it ends.
LEVEL, SLOPE, ANCHOR, CORNER = _take(), _take(), _take(), _take()
# The state at the current stage, and what the rule sees there.
TRIAL_S, TRIAL_LOG_I, TRIAL_STATE, TRIAL_BETA, SEEN = _take(), _take(), _take(), _take(), _take()
# Integrals over the current step and the current year.
STEP_CASES, STEP_COVERAGE, YEAR_CASES, YEAR_COVERAGE = _take(), _take(), _take(), _take()
INFECTIOUS, EARLIER_I, COVERAGE = _take(), _take(), _take()
IMPORTED_GROWTH, CHANGE = _take(), _take()
RATE_S, RATE_LOG_I, RATE_STATE = _take(STAGES), _take(STAGES), _take(STAGES)
WORKSPACE_SIZE = _take()

READ_END, READ_MEAN, READ_START = range(3)


class Plan(NamedTuple):
    """What all runs of one call share. Years count from the start of the run."""

    years: int
    # Years at the start that are run but not reported, and the first with a vaccine.
    hidden_years: int
    vaccine_year: int
    # Every lane stops this often a year: to be sampled, and to remember I for a lag.
    stops: int
    longest_step: float
    # The error allowed in one step; 0 makes every step the longest, and the result smooth.
    tolerance: float
    # Above 0, a step is so many turns of `splitting`, and no Runge–Kutta step.
    turns: int
    step_budget: float
    reading: int
    seasonal: bool
    imports: bool
    lagged: bool
    # Whether parents see `Yearly.observed` in place of I.
    observing: bool
    # The share of its distance to `Yearly.target` that coverage is moved at each year's end.
    pull: float


class Yearly(NamedTuple):
    """One value for each reported year."""

    observed: Floats
    target: Floats


class Output(NamedTuple):
    coverage: Floats  # [run, year]
    incidence: Floats  # [run, year]
    path: Floats  # [run, (S, log₂ I, x), sample]; no samples unless they are wanted
