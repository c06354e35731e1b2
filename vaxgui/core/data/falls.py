"""Falls in coverage, from the data alone: drops that the series' own noise does not explain."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.data.observations import Observations, usable

Status = Literal["falling", "still low", "recovering", "recovered", "steady", "too few years"]

FEWEST_VALUES = 5
# A drop of three points or less is never a fall, however quiet the series.
SMALLEST_FALL = 0.0301
# What rounding to whole percent gives by itself.
LEAST_NOISE = 0.003
# A fall that is back this many years after its start, or sooner, has passed.
PASSING_YEARS = 2
_SETTLED_AFTER = 5
_LOOK_BACK = 15


@dataclass(frozen=True)
class Fall:
    """`before` and `lowest` are the table's values, as shares, in `before_year` and `lowest_year`.

    `start` is the first lower year, and `back` the first year after the lowest with coverage at
    `back_level` or above. A later fall may start before an earlier one is back.
    """

    start: int
    before: float
    lowest: float
    lowest_year: int
    back: int | None
    before_year: int
    back_level: float

    @property
    def depth(self) -> float:
        return self.before - self.lowest

    @property
    def passed(self) -> bool:
        """Whether coverage was back within a year or two."""
        return self.back is not None and self.back - self.start <= PASSING_YEARS


def coverage_values(data: Observations) -> tuple[Ints, Floats]:
    """The years that have a coverage value which is not left out, and those values."""
    first, last = int(data.years[0]), int(data.years[-1])
    values = usable(data, "coverage", (first, last))
    known = np.flatnonzero(~np.isnan(values))
    return known + first, values[known]


def noise_of(data: Observations) -> float:
    """The standard deviation of coverage round its course, as a share."""
    return _noise(coverage_values(data)[1])


def falls_of(data: Observations) -> tuple[Fall, ...]:
    """Every fall, earliest first; none in a table with too few values to tell."""
    years, values = coverage_values(data)
    if values.size < FEWEST_VALUES:
        return ()
    noise = _noise(values)
    falls, since, now = [], 0, 1
    while now < values.size:
        first = max(since, now - _LOOK_BACK)
        peak = now - 1 - int(np.argmax(values[first:now][::-1]))
        if values[peak] - values[now] < max(SMALLEST_FALL, 6 * noise):
            now += 1
            continue
        low = now
        for later in range(now + 1, values.size):
            rebound = max(SMALLEST_FALL, 4 * noise, 0.4 * (values[peak] - values[low]))
            if values[later] < values[low]:
                low = later
            elif values[later] - values[low] > rebound or later - low >= _SETTLED_AFTER:
                break
        level = float(values[peak] - max(0.01, noise))
        back = next((int(y) for y in years[low:][values[low:] >= level - 1e-9]), None)
        falls.append(
            Fall(
                int(years[peak + 1]),
                float(values[peak]),
                float(values[low]),
                int(years[low]),
                back,
                int(years[peak]),
                level,
            )
        )
        since, now = low, low + 1
    return tuple(falls)


def status_of(data: Observations, falls: tuple[Fall, ...]) -> Status:
    """Where coverage stands in its last year, against the latest of its falls."""
    years, values = coverage_values(data)
    if values.size < FEWEST_VALUES:
        return "too few years"
    if not falls:
        return "steady"
    fall = falls[-1]
    if fall.back is not None:
        return "recovered"
    if fall.lowest_year == years[-1]:
        return "falling"
    return "recovering" if values[-1] - fall.lowest > fall.depth / 3 else "still low"


def _noise(values: Floats) -> float:
    if values.size < 3:
        return LEAST_NOISE
    return max(LEAST_NOISE, float(np.median(np.abs(np.diff(values, 2)))) / 1.65)
