"""Years in which coverage dropped in far more places than it usually does."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.data.observations import usable
from vaxgui.core.data.places import Place, PlaceSet

# A change of one point may be rounding.
LEAST_DROP = 0.01
FEWEST_PLACES, FEWEST_YEARS = 8, 3
# Against the usual share of places, and the chance of so many: for a year that stands out
# (the chance is shared among the years), and for a year beside one.
_TIMES, _CHANCE = 1.5, 0.02
_TIMES_BESIDE, _CHANCE_BESIDE = 1.25, 0.02
_LEAST_USUAL = 0.02


@dataclass(frozen=True)
class SharedYear:
    """Coverage dropped in `dropped` of the `known` places that have this year and the last."""

    year: int
    dropped: int
    known: int


@dataclass(frozen=True)
class SharedFalls:
    """`runs` are of adjoining years, earliest first. `usual` is the median year's share."""

    runs: tuple[tuple[SharedYear, ...], ...]
    usual: float


def coverage_grid(places: Sequence[Place]) -> tuple[Ints, Floats]:
    """The years from the first value to the last, and coverage by [place, year]."""
    spans = [(place.data.years[0], place.data.years[-1]) for place in places if place.data]
    first, last = (int(np.min(spans)), int(np.max(spans))) if spans else (0, -1)
    grid = np.full((len(places), last + 1 - first), np.nan)
    for row, place in zip(grid, places, strict=True):
        if place.data:
            row[:] = usable(place.data, "coverage", (first, last))
    used = np.flatnonzero(~np.isnan(grid).all(axis=0))
    kept = np.arange(used[0], used[-1] + 1) if used.size else used
    return first + kept, grid[:, kept]


@lru_cache(maxsize=1)
def shared_falls(places: PlaceSet) -> SharedFalls | None:
    """None if there are too few places or years to tell. Totals do not count."""
    from scipy.special import bdtrc

    years, grid = coverage_grid([place for place in places.places if not place.is_total])
    steps = np.diff(grid, axis=1)
    known, dropped = (~np.isnan(steps)).sum(axis=0), (steps < -LEAST_DROP - 1e-9).sum(axis=0)
    judged = known >= FEWEST_PLACES
    if judged.sum() < FEWEST_YEARS:
        return None
    share = dropped / np.maximum(known, 1)
    usual = float(np.median(share[judged]))
    # The median of few years and places is itself uncertain, so allow it one standard error.
    error = 1.25 * np.sqrt(max(usual * (1 - usual), _LEAST_USUAL) / known[judged].sum())
    chance = bdtrc(dropped - 1, known, min(max(usual + error, _LEAST_USUAL), 1))
    marked = judged & (share >= _TIMES * usual) & (chance < _CHANCE / judged.sum())
    raised = judged & (share >= _TIMES_BESIDE * usual) & (chance < _CHANCE_BESIDE)
    found = np.flatnonzero(marked | raised)
    runs = np.split(found, np.flatnonzero(np.diff(found) > 1) + 1)
    return SharedFalls(
        tuple(
            tuple(SharedYear(int(years[at + 1]), int(dropped[at]), int(known[at])) for at in run)
            for run in runs
            if marked[run].any()
        ),
        usual,
    )
