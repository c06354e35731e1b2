"""Whole paths of coverage and cases, from the chance model and the pooled regression.

The regression knows each year's quantiles, but not how one year follows another. Each path of the
chance model keeps its rank in every year, and takes the blended value of that rank.
"""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from vaxgui.core.chance.particles import PARTICLES, ParticleFilter, coverage_of, log_odds
from vaxgui.core.common.arrays import Floats
from vaxgui.core.forecasting.constants import LearnedConstants
from vaxgui.core.forecasting.history import FEWEST_VALUES, History
from vaxgui.core.pooled.features import CASES, COVERAGE
from vaxgui.core.pooled.network import LEVELS

_RANKS = np.arange(1, PARTICLES + 1) / (PARTICLES + 1)
# [level, rank]: straight between the levels' log-odds, and flat beyond the outermost.
_TO_RANKS = np.array(
    [
        np.interp(np.log(_RANKS / (1 - _RANKS)), np.log(LEVELS / (1 - LEVELS)), weights)
        for weights in np.eye(LEVELS.size)
    ]
)


def _in_order_of(guides: Floats, ascending: Floats) -> Floats:
    """From two arrays of [year, path] to one of [path, year]."""
    paths = np.empty_like(ascending)
    np.put_along_axis(paths, guides.argsort(axis=1, kind="stable"), ascending, axis=1)
    return paths.T


@dataclass(frozen=True, eq=False)
class CoveragePaths:
    """Of [path, year] for `years`, in the place's own terms."""

    history: History
    disrupted: Collection[int]
    years: range
    constants: LearnedConstants
    seed: int

    def blended(self, share: float) -> Floats:
        """The chance model has this share in each quantile, and the regression the rest."""
        ahead = np.subtract(self.years, self.history.last_year)
        pooled = self.constants.coverage.quantiles(self._undisrupted()[None], COVERAGE, ahead)[0]
        own = coverage_of(np.sort(self._odds))
        blended = share * own + (1 - share) * pooled @ _TO_RANKS
        return self._reported(_in_order_of(self._odds, blended))

    def with_risk(self, paths: Floats, risk: Floats) -> Floats:
        """`paths`, each moved as far as its particle is by this much more risk in each year."""
        moved = (self._run_on(risk) - self._odds).T
        return self._reported(coverage_of(log_odds(paths / self.history.unit) + moved))

    def _reported(self, paths: Floats) -> Floats:
        return (paths.clip(0, COVERAGE.ceiling) * self.history.unit).round(12)

    @cached_property
    def _marked(self) -> np.ndarray:
        return np.array([year in self.disrupted for year in self.history.years])

    def _undisrupted(self) -> Floats:
        """A disruption that is over says nothing of the years ahead. One that lasts does."""
        values, marked = self.history.values, self._marked
        ordinary = np.flatnonzero(~marked & ~np.isnan(values))
        if ordinary.size < FEWEST_VALUES:
            return values
        return np.where(marked & (np.arange(values.size) < ordinary[-1]), np.nan, values)

    @cached_property
    def _filter(self) -> ParticleFilter:
        return ParticleFilter(self.constants.chance, self.seed)

    @cached_property
    def _present(self) -> Floats:
        return self._filter.present(self.history.values[None], self._marked)

    @cached_property
    def _odds(self) -> Floats:
        return self._run_on(np.zeros(len(self.years)))

    def _run_on(self, risk: Floats) -> Floats:
        unreported = self.years[0] - self.history.last_year - 1
        risk = np.r_[np.zeros(unreported), risk]
        return self._filter.run_on(self._present, risk.size, risk)[0, unreported:]


def case_paths(history: History, years: range, constants: LearnedConstants, seed: int) -> Floats:
    ahead, shared = np.subtract(years, history.last_year), constants.cases_correlation
    quantiles = constants.cases.quantiles(history.values[None], CASES, ahead)[0]
    draws = np.random.default_rng(seed).standard_normal((1 + len(years), PARTICLES))
    guides = np.sqrt(shared) * draws[0] + np.sqrt(1 - shared) * draws[1:]
    return np.expm1(_in_order_of(guides, quantiles @ _TO_RANKS).clip(0)) * history.unit
