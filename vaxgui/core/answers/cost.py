"""The children who missed the vaccine, against coverage that stayed at its level."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from vaxgui.core.answers.settings import entered_births
from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.data.falls import Fall, coverage_values, noise_of
from vaxgui.core.data.observations import Observations
from vaxgui.core.population import known_population
from vaxgui.core.project import Project
from vaxgui.core.uncertainty.summaries import Interval

# Births per person a year: the usual value of the models, and about the range among countries.
BIRTH_RATE = Interval(0.02, 0.006, 0.046)
# Coverage is rarely known better than to half a point.
_LEAST_ERROR = 0.005


@dataclass(frozen=True, eq=False)
class Births:
    """A value for each year, and what they are from."""

    yearly: Floats
    basis: Literal["entered", "data", "population"]

    def of(self, shares: Interval, count: float) -> Interval:
        """Shares of a number of these births, as children."""
        guessed = self.basis == "population"
        least, most = (BIRTH_RATE.low, BIRTH_RATE.high) if guessed else (BIRTH_RATE.estimate,) * 2
        return Interval(
            shares.estimate * count,
            shares.low * count * least / BIRTH_RATE.estimate,
            shares.high * count * most / BIRTH_RATE.estimate,
        )


@dataclass(frozen=True, eq=False)
class Shortfall:
    """`level` and `coverage` have a value for each of `years`; they differ only in a fall."""

    years: Ints
    level: Floats
    coverage: Floats
    # The years of the falls, and those of them whose coverage is interpolated.
    low_years: Ints
    filled_years: Ints
    # Of 1,000 children born in `low_years`, and of all of them where births are known.
    per_1000: Interval
    children: Interval | None
    # How much of it is from the start of the latest fall on.
    latest_share: float


def births_in(project: Project, years: Ints) -> Births | None:
    """Gaps are interpolated, and years beyond the data take the nearest value."""
    if entered := entered_births(project):
        return Births(np.full(years.size, entered), "entered")
    data = project.data
    if data and (known := data.births > 0).any():
        return Births(np.interp(years, data.years[known], data.births[known]), "data")
    if people := known_population(project):
        return Births(np.full(years.size, people * BIRTH_RATE.estimate), "population")
    return None


def shortfall_of(project: Project, data: Observations, falls: tuple[Fall, ...]) -> Shortfall:
    """A year counts from a fall's start until it is back, against the highest level not regained.

    The range allows for noise in each year's value, and in the value that a fall is measured from.
    """
    known, values = coverage_values(data)
    years = np.arange(known[0], known[-1] + 1)
    coverage = np.interp(years, known, np.minimum(values, 1))
    levels = np.array([_level(fall, years) for fall in falls])
    low, against = levels.any(axis=0), levels.argmax(axis=0)
    level = np.where(low, np.maximum(levels.max(axis=0), coverage), coverage)

    births = births_in(project, years)
    born = births.yearly[low] if births else np.ones(low.sum())
    weights = born / born.sum()
    missed = weights * (level - coverage)[low]
    share = float(missed.sum())
    spread = np.sqrt(weights @ weights + (np.bincount(against[low], weights) ** 2).sum())
    error = 1.96 * max(noise_of(data), _LEAST_ERROR) * float(spread)
    unvaccinated = float(weights @ (1 - coverage[low]))
    shares = Interval(share, max(share - error, 0.0), max(min(share + error, unvaccinated), share))
    return Shortfall(
        years,
        level,
        coverage,
        low_years=years[low],
        filled_years=np.setdiff1d(years[low], known),
        per_1000=Interval(1000 * shares.estimate, 1000 * shares.low, 1000 * shares.high),
        children=births.of(shares, float(born.sum())) if births else None,
        latest_share=float(missed[years[low] >= falls[-1].start].sum()) / share,
    )


def _level(fall: Fall, years: Ints) -> Floats:
    """0 outside the fall."""
    inside = (years >= fall.start) & (years < (fall.back or np.inf))
    return np.where(inside, min(fall.before, 1.0), 0.0)
