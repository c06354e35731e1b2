"""Learns the chance model's constants from the score of its own forecasts."""

import numpy as np

from resources.forecaster.descent import Adam
from resources.forecaster.table import windows
from vaxgui.core.chance.kernel import ChanceConstants
from vaxgui.core.chance.particles import ParticleFilter, coverage_of
from vaxgui.core.common.arrays import Floats
from vaxgui.core.forecasting.baselines import SCORED_LEVELS, interval_score
from vaxgui.core.pooled.features import COVERAGE

_AHEAD, _EVERY, _PARTICLES, _PLACES, _DIRECTIONS, _PROBE = 6, 3, 180, 32, 3, 0.1
# Above 1, these would make a path swing ever wider.
_SHARES = ("pull", "disease_speed", "habit", "convergence", "noise_memory", "scare_memory")


def _loss(constants: ChanceConstants, coverage: Floats, seed: int) -> float:
    """The interval score of forecasts from every few years, in one pass through each series."""
    particles, total = ParticleFilter(constants, seed, _PARTICLES), 0.0
    future, seen = windows(coverage)[1][..., :_AHEAD], (~np.isnan(coverage)).cumsum(axis=1)
    ranks = (SCORED_LEVELS * _PARTICLES).astype(int)
    for year, state in enumerate(particles.follow(coverage)):
        if year >= 4 and (year + seed) % _EVERY == 0:
            paths = np.sort(particles.run_on(state, _AHEAD))
            fan = coverage_of(paths[..., ranks]).clip(0, COVERAGE.ceiling)
            # Low coverage moves so far that it would otherwise decide everything.
            weight = (seen[:, year] >= 5) / np.sqrt(1.05 - coverage[:, year])
            total += np.nansum(weight[:, None] * interval_score(fan, future[:, year]))
    return total


def learn_constants(coverage: Floats, start: ChanceConstants, steps: int) -> ChanceConstants:
    """By slopes along random directions. A constant that starts at 0 stays there."""
    random, change = np.random.default_rng(0), np.zeros(len(start))
    most = [0.97 if name in _SHARES else np.inf for name in start._fields]
    adam = Adam([change], 0.08, steps)

    def at(logs: Floats) -> ChanceConstants:
        return ChanceConstants(*np.minimum(np.exp(logs) * start, most).tolist())

    for step in range(steps):
        some, slope = random.permutation(coverage)[:_PLACES], np.zeros(change.size)
        for direction in random.choice([-_PROBE, _PROBE], (_DIRECTIONS, change.size)):
            up, down = (_loss(at(change + side * direction), some, step) for side in (1, -1))
            slope += (up - down) * direction
        adam.step([slope])
    return at(change)
