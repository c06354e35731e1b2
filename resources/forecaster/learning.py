"""Learns every constant: once without each fold of countries, to score it, and once on all."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from resources.forecaster.folds import (
    AHEAD,
    FOLDS,
    Trials,
    by_chance,
    by_regression,
    coverage_skill,
    trials_in,
)
from resources.forecaster.priors import learn_constants
from resources.forecaster.regression import Training, learn_network
from resources.forecaster.table import Countries
from vaxgui.core.chance.kernel import ChanceConstants
from vaxgui.core.common.arrays import Floats
from vaxgui.core.errors import InputError
from vaxgui.core.forecasting.baselines import SCORED_LEVELS
from vaxgui.core.forecasting.constants import LearnedConstants, Skill
from vaxgui.core.pooled.features import CASES, COVERAGE, Scale
from vaxgui.core.pooled.network import Network

Part = TypeVar("Part")
_SWITCHED_OFF = {"without disease feedback": "feedback", "without social pressure": "pressure"}


@dataclass(frozen=True)
class Learning:
    countries: Countries
    # Below 1, a rougher result sooner.
    effort: float = 1.0

    def network(self, series: Floats, scale: Scale) -> Network:
        return learn_network(series, scale, Training(steps=round(self.effort * Training.steps)))

    def chance(self, coverage: Floats, *without: str) -> ChanceConstants:
        start = ChanceConstants(**dict.fromkeys(without, 0.0))
        return learn_constants(coverage, start, round(self.effort * 70))

    def in_folds(self, learn: Callable[[Countries], Part]) -> list[Part]:
        fold = self.countries.country % FOLDS
        return [learn(self.countries.only(fold != left_out)) for left_out in range(FOLDS)]


@dataclass(frozen=True, eq=False)
class Lessons:
    constants: LearnedConstants
    # Each without one fold of the countries.
    folds: list[LearnedConstants]
    # With the parts that are no model of their own.
    skill: dict[str, dict[str, Skill]]


def _left_out(
    trials: Trials, parts: list[Part], forecast: Callable[[Part, Floats], Floats]
) -> Floats:
    quantiles = np.empty((trials.fold.size, AHEAD, SCORED_LEVELS.size))
    for fold, part in enumerate(parts):
        quantiles[trials.fold == fold] = forecast(part, trials.history[trials.fold == fold])
    return quantiles


def _correlation(trials: Trials, quantiles: Floats) -> float:
    """From how often two years lie on the same side of the median, as for a normal pair."""
    side = np.sign(np.nan_to_num(trials.observed - quantiles[..., 2])) * (quantiles[..., 2] > 0)
    pairs = np.triu_indices(AHEAD, 1)
    agreement = (side.T @ side)[pairs].sum() / (abs(side.T) @ abs(side))[pairs].sum()
    return float(np.sin(np.pi / 2 * max(agreement, 0.0)))


def learn(learning: Learning, credit: str, *, ablations: bool = False) -> Lessons:
    countries = learning.countries
    coverage, falls, cases = trials_in(countries)
    if not falls.any() or falls.all() or min(len(set(t.fold)) for t in (coverage, cases)) < FOLDS:
        raise InputError(
            f"The table is too small to learn from: each of {FOLDS} groups of its countries needs "
            "15 years in a row of coverage and cases, and some coverage must have fallen."
        )
    chances = learning.in_folds(lambda some: learning.chance(some.coverage))
    of_coverage = learning.in_folds(lambda some: learning.network(some.coverage, COVERAGE))
    of_cases = learning.in_folds(lambda some: learning.network(some.cases, CASES))
    own = _left_out(coverage, chances, by_chance)
    pooled = _left_out(coverage, of_coverage, lambda n, past: by_regression(n, past, COVERAGE))
    counts = _left_out(cases, of_cases, lambda n, past: by_regression(n, past, CASES)).clip(0)

    def blended(share: float, chance: Floats = own) -> dict[str, Skill]:
        return coverage_skill(coverage, falls, share * chance + (1 - share) * pooled)

    blend = min(np.arange(21) / 20, key=lambda w: sum(s.score for s in blended(w).values()))
    in_cases = {"cases": cases.skill(counts)}
    skill = {"auto": blended(blend) | in_cases, "chance": blended(1) | in_cases}
    parts = {"regression alone": blended(0)}
    for name, constant in _SWITCHED_OFF.items() if ablations else ():
        fewer = learning.in_folds(lambda some: learning.chance(some.coverage, constant))  # noqa: B023
        other = _left_out(coverage, fewer, by_chance)
        parts |= {f"auto {name}": blended(blend, other), f"chance {name}": blended(1, other)}
    constants = LearnedConstants(
        chance=learning.chance(countries.coverage),
        coverage=learning.network(countries.coverage, COVERAGE),
        cases=learning.network(countries.cases, CASES),
        blend=float(blend),
        cases_correlation=_correlation(cases, counts),
        countries=len(set(countries.country)),
        credit=credit,
        skill=skill,
    )
    folds = [
        replace(constants, chance=chance, coverage=first, cases=second)
        for chance, first, second in zip(chances, of_coverage, of_cases, strict=True)
    ]
    return Lessons(constants, folds, skill | parts)
