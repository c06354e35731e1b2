"""Forecasts for countries that were left out of the learning, and their scores."""

from dataclasses import dataclass

import numpy as np

from resources.forecaster.table import Countries, windows
from vaxgui.core.chance.kernel import ChanceConstants
from vaxgui.core.chance.particles import ParticleFilter, coverage_of
from vaxgui.core.common.arrays import Floats
from vaxgui.core.forecasting.baselines import SCORED_LEVELS, interval_score, no_change
from vaxgui.core.forecasting.constants import Skill
from vaxgui.core.pooled.features import COVERAGE, HISTORY, Scale
from vaxgui.core.pooled.network import LEVELS, Network

FOLDS, AHEAD = 5, 5
_PARTICLES, _AT_ONCE = 399, 32


@dataclass(frozen=True, eq=False)
class Trials:
    """Arrays with a row for each forecast of one series."""

    fold: np.ndarray
    history: Floats
    observed: Floats
    no_change: Floats

    def skill(self, quantiles: Floats, rows: np.ndarray | bool = True) -> Skill:
        known = ~np.isnan(self.observed) & np.reshape(rows, (-1, 1))
        own, seen = quantiles[known], self.observed[known]
        score, plain = (interval_score(fan, seen).mean() for fan in (own, self.no_change[known]))
        held = ((own[:, edge] <= seen) & (seen <= own[:, -1 - edge]) for edge in (1, 0))
        return Skill(int(known.any(axis=1).sum()), score / plain, *(part.mean() for part in held))


def trials_in(countries: Countries) -> tuple[Trials, np.ndarray, Trials]:
    """Those of coverage, which of them are in a fall, and those of cases.

    A forecast is made from each year after the table's tenth that has ten years of coverage
    behind it and five ahead, where one of the eight before had 75% or more. In a fall, coverage
    is 8 points or more below their highest.
    """
    (past, future), (cases, later_cases) = windows(countries.coverage), windows(countries.cases)
    fold = np.broadcast_to(countries.country[:, None] % FOLDS, past.shape[:2])
    peak = past[..., -9:-1].max(axis=-1)
    chosen = ~np.isnan(past[..., -10:].sum(-1) + future[..., :AHEAD].sum(-1)) & (peak >= 0.75)
    chosen[:, :10] = False
    with_cases = chosen & ((cases[..., -10:] >= 0).sum(-1) >= 7) & (cases[..., -10:] > 0).any(-1)

    def trials(rows: np.ndarray, history: Floats, later: Floats, steps: int, top: float) -> Trials:
        plain = np.array([no_change(values[-steps:], AHEAD, top) for values in history[rows]])
        return Trials(fold[rows], history[rows], later[rows][:, :AHEAD], plain)

    return (
        trials(chosen, past, future, HISTORY, 1.0),
        (peak - past[..., -1] >= 0.08 - 1e-9)[chosen],
        trials(with_cases, cases, later_cases, 10, np.inf),
    )


def by_regression(network: Network, history: Floats, scale: Scale) -> Floats:
    """Quantiles of [forecast, year ahead, level], not yet kept within the scale."""
    quantiles = np.empty((len(history), AHEAD, LEVELS.size))
    late = (~np.isnan(history))[:, ::-1].argmax(axis=1)
    for years in np.unique(late):
        rows, ahead = late == years, years + 1 + np.arange(AHEAD)
        quantiles[rows] = network.quantiles(np.roll(history[rows], years, axis=1), scale, ahead)
    return quantiles[..., np.isin(LEVELS, SCORED_LEVELS)]


def by_chance(constants: ChanceConstants, history: Floats) -> Floats:
    particles = ParticleFilter(constants, count=_PARTICLES)
    ranks = (SCORED_LEVELS * (_PARTICLES + 1)).round().astype(int) - 1
    parts = np.array_split(history, -(-len(history) // _AT_ONCE))
    paths = (particles.run_on(particles.present(part), AHEAD) for part in parts)
    return coverage_of(np.concatenate([np.sort(part)[..., ranks] for part in paths]))


def coverage_skill(trials: Trials, falls: np.ndarray, quantiles: Floats) -> dict[str, Skill]:
    reported = quantiles.clip(0, COVERAGE.ceiling)
    return {"falls": trials.skill(reported, falls), "calm": trials.skill(reported, ~falls)}
