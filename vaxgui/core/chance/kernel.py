"""One year of the chance model, for every particle of every place.

The kernel has no branch and calls nothing but a square root. Compiled, its inner loop vectorises.
Given arrays with one more axis, the same source runs in NumPy, a row of particles at a time.
"""

from typing import NamedTuple

import numpy as np

from vaxgui.core.common.arrays import Floats

# The rows of a state. The last two are results: the year's report, and its likelihood.
ODDS, REST, SCARE, DISEASE, NOISE, ERROR, REPORT, WEIGHT = range(8)
# The rows of a year's random draws.
STEP, DRIFT, MISREPORT, ARRIVAL, SHORTFALL = range(5)
# The rows of what is given for each place: the report, 1 if there is one, 1 if a scare may
# arrive, and what a what-if adds to the perceived risk.
SEEN, KNOWN, UNEXPLAINED, RISK = range(4)


class ChanceConstants(NamedTuple):
    """Rates are a year, and sizes are in log-odds. The defaults are where learning starts."""

    # What moves coverage: its distance from rest, the disease, and what most others do.
    pull: float = 0.2
    feedback: float = 0.2
    pressure: float = 0.1
    disease_speed: float = 0.4
    # The resting level follows coverage, nears a level common to all places, and wanders.
    habit: float = 0.2
    convergence: float = 0.05
    common_level: float = 2.6
    wander: float = 0.3
    # The size of a place's noise: at first, and as it follows the place's own steps.
    first_noise: float = 0.12
    least_noise: float = 0.004
    noise_memory: float = 0.75
    noise_response: float = 0.12
    # Errors of reporting, as a multiple of that size.
    misreport: float = 0.3
    # An event comes in one year of exp(rarity), and its size is exponential.
    scare_rarity: float = 3.5
    scare_size: float = 0.2
    scare_memory: float = 0.6
    shortfall_rarity: float = 3.0
    shortfall_size: float = 0.4


def advance(state: Floats, draws: Floats, given: Floats, c: ChanceConstants) -> None:
    """`state` is [row, place, lane], `draws` [row, lane] and `given` [row, place]."""
    for place in range(state.shape[1]):
        seen, known = given[SEEN, place], given[KNOWN, place]
        unexplained, risk = given[UNEXPLAINED, place], given[RISK, place]
        for lane in range(state.shape[2]):
            odds, rest = state[ODDS, place, lane], state[REST, place, lane]
            noise = state[NOISE, place, lane]
            # 2x − 1 is tanh of half the log-odds, here as a ratio of polynomials.
            lean = odds * (60 + odds * odds) / (120 + 12 * odds * odds)
            majority = lean - rest * (60 + rest * rest) / (120 + 12 * rest * rest)
            disease = state[DISEASE, place, lane]
            disease = disease - c.disease_speed * (majority + disease)
            arrival = draws[ARRIVAL, lane] - c.scare_rarity
            arrival = unexplained * c.scare_size * (arrival + abs(arrival)) / 2
            scare = c.scare_memory * state[SCARE, place, lane] + arrival
            moved = c.pull * (rest - odds) + c.feedback * disease + c.pressure * majority
            expected = odds + moved - scare - risk

            shortfall = draws[SHORTFALL, lane] - unexplained * c.shortfall_rarity
            slip = c.shortfall_size * (shortfall + abs(shortfall)) / 2
            slip = slip + state[ERROR, place, lane] * noise * draws[MISREPORT, lane]
            # A report decides the year's step, and the step's density weighs the particle.
            step = known * (seen + slip - expected) + (1 - known) * noise * draws[STEP, lane]
            spread = 2 * noise * noise + step * step
            state[WEIGHT, place, lane] = noise * noise / (spread * np.sqrt(spread))

            # Kept within ±6, far outside what can be reported.
            odds = (abs(expected + step + 6) - abs(expected + step - 6)) / 2
            rest = rest + c.habit * (odds - rest) + c.convergence * (c.common_level - rest)
            rest = rest + c.wander * noise * draws[DRIFT, lane]
            felt = abs(step) / (1 + abs(step))
            state[NOISE, place, lane] = (
                c.least_noise + c.noise_memory * noise + c.noise_response * felt
            )
            state[ODDS, place, lane], state[REST, place, lane] = odds, rest
            state[SCARE, place, lane], state[DISEASE, place, lane] = scare, disease
            state[REPORT, place, lane] = odds - slip
