"""When coverage is back near its level before the fall, in the data or in the forecast."""

from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.data.falls import Fall, back_level_of, falls_of
from vaxgui.core.data.observations import Observations, known_values
from vaxgui.core.uncertainty.summaries import TAIL, bands_of


@dataclass(frozen=True)
class Recovery:
    """The year in which reported coverage is back near its level before a fall.

    `estimate` is the median, inside a 95% interval; None is later than the forecast's last year.
    `chance` is the share of the paths that have recovered by that last year. If the data are
    already back at the cut-off, all three years are the one in which they came back.
    """

    estimate: int | None
    low: int | None
    high: int | None
    chance: float


def latest_fall(data: Observations) -> Fall | None:
    return next(reversed(falls_of(data)), None)


def deepest_fall(data: Observations) -> Fall | None:
    """The largest drop, noise or not. It is back since the year from which it has stayed so."""
    years, values = known_values(data, "coverage")
    if not values.size:
        return None
    values = np.minimum(values, 1.0)
    trough = int(np.argmax(np.maximum.accumulate(values) - values))
    top = trough - int(np.argmax(values[trough::-1]))
    level = back_level_of(float(values[top]))
    if values[trough] >= level:
        return None
    back = years[np.flatnonzero(values < level)[-1] + 1 :]
    return Fall(
        start=int(years[top + 1]),
        before=float(values[top]),
        lowest=float(values[trough]),
        lowest_year=int(years[trough]),
        back=int(back[0]) if back.size else None,
        before_year=int(years[top]),
        back_level=level,
    )


def _is_back(fall: Fall, coverage: Floats) -> np.ndarray:
    return coverage >= fall.back_level - 1e-9


def recovery_from(fall: Fall | None, paths: Floats, cutoff: int) -> Recovery | None:
    """The first year in which each of the [path, year after the cut-off] is back."""
    if not fall:
        return None
    if fall.back is not None:
        return Recovery(fall.back, fall.back, fall.back, 1.0)
    back = _is_back(fall, paths)
    years = np.where(back.any(axis=1), cutoff + 1 + back.argmax(axis=1), np.inf)
    ends = np.quantile(years, [0.5, TAIL, 1 - TAIL], method="inverted_cdf")
    median, low, high = (int(end) if np.isfinite(end) else None for end in ends)
    return Recovery(median, low, high, float(np.isfinite(years).mean()))


def recovery_of_fan(fall: Fall | None, paths: Floats, cutoff: int) -> Recovery | None:
    """When the median and each edge of the 95% band are back, and the last year's chance."""
    if not fall or fall.back is not None:
        return recovery_from(fall, paths, cutoff)
    fan = bands_of(paths)
    reached = (np.flatnonzero(_is_back(fall, line)) for line in (fan.median, fan.high, fan.low))
    median, low, high = (cutoff + 1 + int(years[0]) if years.size else None for years in reached)
    return Recovery(median, low, high, float(_is_back(fall, paths[:, -1]).mean()))
