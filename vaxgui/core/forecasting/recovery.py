"""When coverage is back near its level before the fall, in the data or in the forecast."""

from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.data.observations import usable
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.runs.outcome import RECOVERY_MARGIN
from vaxgui.core.uncertainty.summaries import TAIL


@dataclass(frozen=True)
class Recovery:
    """The year in which reported coverage is back within 2 points of its level before the fall.

    `estimate` is the median, inside a 95% interval; None is later than the forecast's last year.
    `chance` is the share of the refits that have recovered by that last year. If the data are
    already back at the cut-off, all three years are the one since which they have been.
    """

    estimate: int | None
    low: int | None
    high: int | None
    chance: float


@dataclass(frozen=True)
class Fall:
    """The deepest fall up to the cut-off."""

    peak: float
    peak_year: int
    to_regain: float
    # None if the last value is still below `to_regain`.
    back_since: int | None


def deepest_fall(fit: FitResult) -> Fall | None:
    """In the reported coverage, or in the fitted one if none was reported."""
    years = fit.problem.scenario.years
    reported = usable(fit.problem.data, "coverage", years)
    return fall_in(fit.best.coverage if np.isnan(reported).all() else reported, years[0])


def fall_in(coverage: Floats, first_year: int) -> Fall | None:
    known = np.flatnonzero(~np.isnan(coverage))
    years, values = first_year + known, np.minimum(coverage[known], 1.0)
    trough = int(np.argmax(np.maximum.accumulate(values) - values))
    top = trough - int(np.argmax(values[trough::-1]))
    # Rounded, so that a report of 90% is within 2 points of 92%.
    to_regain = round(float(values[top]) - RECOVERY_MARGIN, 12)
    if values[trough] >= to_regain:
        return None
    back = np.flatnonzero(values < to_regain)[-1] + 1
    since = int(years[back]) if back < years.size else None
    return Fall(float(values[top]), int(years[top]), to_regain, since)


def recovery_from(fall: Fall, paths: Floats, cutoff: int) -> Recovery:
    """`paths` is the coverage of [sample, year after the cut-off]."""
    if fall.back_since is not None:
        return Recovery(fall.back_since, fall.back_since, fall.back_since, 1.0)
    back = paths >= fall.to_regain
    years = np.where(back.any(axis=1), cutoff + 1 + back.argmax(axis=1), np.inf)
    ends = np.quantile(years, [0.5, TAIL, 1 - TAIL], method="inverted_cdf")
    median, low, high = (int(end) if np.isfinite(end) else None for end in ends)
    return Recovery(median, low, high, float(np.isfinite(years).mean()))
