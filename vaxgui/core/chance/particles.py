"""Follows places through their reports, and runs their particles on into the years ahead."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from vaxgui.core.chance import kernel
from vaxgui.core.chance.kernel import ChanceConstants
from vaxgui.core.common.arrays import Floats, read_only
from vaxgui.core.engine.compiler import compiled

PARTICLES = 1000
# Log-odds are of coverage between these, so that 0% and 100% are finite.
_LOWEST, _HIGHEST = -0.03, 1.03
_FIRST, _PAST, _AHEAD = range(3)


def log_odds(coverage: ArrayLike) -> Floats:
    return np.log(np.subtract(coverage, _LOWEST) / np.subtract(_HIGHEST, coverage))


def coverage_of(odds: Floats) -> Floats:
    return _LOWEST + (_HIGHEST - _LOWEST) * (1 + np.tanh(odds / 2)) / 2


@lru_cache(256)
def _draws(seed: int, count: int, stage: int, year: int) -> Floats:
    """Evenly spaced quantiles in a random order. Each year has a stream of its own."""
    even = np.tile((np.arange(count) + 0.5) / count, (5, 1))
    shares = np.random.default_rng([seed, stage, year]).permuted(even, axis=1)
    step, drift, misreport, arrival, shortfall = shares
    student = (2 * step - 1) / np.sqrt(2 * step * (1 - step))
    bells = (0.55 * np.log(share / (1 - share)) for share in (drift, misreport))
    return read_only([student, *bells, -np.log(arrival), -np.log(shortfall)])


@dataclass(frozen=True)
class ParticleFilter:
    constants: ChanceConstants
    seed: int = 0
    count: int = PARTICLES

    def follow(self, reports: Floats, disrupted: ArrayLike = False) -> Iterator[Floats]:
        """The state after each year of `reports`, which is [place, year] with NaN for gaps."""
        seen, known = np.nan_to_num(log_odds(reports)), ~np.isnan(reports)
        unexplained, first = ~np.broadcast_to(disrupted, reports.shape), known.argmax(axis=1)
        places, years = reports.shape
        start = self._start(seen[np.arange(places), first])
        state = start.copy()
        for year in range(years):
            given = seen[:, year], known[:, year], unexplained[:, year], np.zeros(places)
            self._advance(state, _PAST, years - year, np.array(given))
            state[kernel.WEIGHT, ~known[:, year]] = 1.0
            state = _resampled(state)
            state[:, first >= year] = start[:, first >= year]
            yield state

    def present(self, reports: Floats, disrupted: ArrayLike = False) -> Floats:
        for state in self.follow(reports, disrupted):  # noqa: B007
            pass
        return state

    def run_on(self, state: Floats, years: int, risk: ArrayLike = 0.0) -> Floats:
        """Reports in log-odds, as [place, year, particle]. `risk` is added in each year."""
        state, given = state.copy(), np.zeros((4, state.shape[1]))
        given[kernel.UNEXPLAINED] = 1
        reports = np.empty((state.shape[1], years, self.count))
        for year, given[kernel.RISK] in enumerate(np.broadcast_to(risk, years)):
            self._advance(state, _AHEAD, year, given)
            reports[:, year] = state[kernel.REPORT]
        return reports

    def _start(self, odds: Floats) -> Floats:
        c, state = self.constants, np.zeros((kernel.WEIGHT + 1, odds.size, self.count))
        _, size, error, *_ = _draws(self.seed, self.count, _FIRST, 0)
        _, away, *_ = _draws(self.seed, self.count, _FIRST, 1)
        state[kernel.NOISE] = c.first_noise * np.exp(0.8 * size)
        state[kernel.ERROR] = c.misreport * np.exp(0.8 * error)
        state[kernel.ODDS] = odds[:, None]
        state[kernel.REST] = odds[:, None] + state[kernel.NOISE] * away
        return state

    def _advance(self, state: Floats, stage: int, year: int, given: Floats) -> None:
        draws = _draws(self.seed, self.count, stage, year)
        if state.shape[1] > 1:
            compiled(kernel.advance)(state, draws, given, self.constants)
        else:  # One place is done sooner than the compiler could be loaded.
            kernel.advance(state[:, :, None], draws[:, None], given, self.constants)


def _resampled(state: Floats) -> Floats:
    """Systematic resampling, of every place at once."""
    rows, places, count = state.shape
    total = state[kernel.WEIGHT].cumsum(axis=1)
    reached = (total * (count / total[:, -1:]) + 0.5).astype(np.intp)
    chosen = np.repeat(np.arange(places * count), np.diff(reached, prepend=0).ravel())
    return state.reshape(rows, -1).take(chosen, axis=1).reshape(state.shape)
