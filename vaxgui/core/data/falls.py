"""Falls in coverage, from the data alone: drops that the series' own noise does not explain."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.data.fall_evidence import evidence_of_fall
from vaxgui.core.data.observations import Observations, known_values

Status = Literal["falling", "still low", "recovering", "recovered", "steady", "too few years"]

FEWEST_VALUES = 5
# Coverage is back when it is this near to its level before the fall.
RECOVERY_MARGIN = 0.02
# A fall that is back this many years after its start, or sooner, has passed.
PASSING_YEARS = 2

# A drop of three points or less is never a fall, however quiet the series.
SMALLEST_FALL = 0.03001
# Above this noise, more than one steady series in twenty shows a fall by chance.
ERRATIC_NOISE = 0.03
# Even that noise hardly ever gives a drop of 17 points, so one counts whatever is around it.
SURE_FALL = 0.16999

# The search works in points.
_SMALLEST_FALL = 100 * SMALLEST_FALL
# What rounding to whole percent gives by itself.
_LEAST_NOISE = 0.3
_LEAST_EVIDENCE, _STRONG_EVIDENCE = 0.3, 4.0
# Counted in values: how far to look on either side, and how long a bottom lasts before a further
# drop is another fall.
_REACH = 15
_SETTLED_AFTER = 5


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
    return known_values(data, "coverage")


def noise_of(data: Observations) -> float:
    """The scatter of coverage in the latest years outside its falls: a standard deviation."""
    years, values = coverage_values(data)
    calm = np.ones(years.size, dtype=bool)
    for fall in falls_of(data):
        calm &= (years < fall.start) | (years >= (fall.back or fall.lowest_year + 1))
    values = values[calm] if calm.sum() >= FEWEST_VALUES else values
    return _noise(100 * np.minimum(values[-20:], 1)) / 100


def falls_of(data: Observations) -> tuple[Fall, ...]:
    """Every fall, earliest first; none in a table with too few values to tell."""
    years, values = coverage_values(data)
    return _falls(years.astype(np.int64).tobytes(), values.tobytes())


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
    regained = values[-1] - values[years >= fall.lowest_year][-_SETTLED_AFTER - 1 :].min()
    clearly = max(fall.depth / 4, 2 * min(noise_of(data), ERRATIC_NOISE), RECOVERY_MARGIN) - 1e-9
    return "recovering" if regained >= clearly else "still low"


def back_level_of(before: float) -> float:
    # Rounded, so that a report of 90% is within 2 points of 92%.
    return round(min(before, 1.0) - RECOVERY_MARGIN, 12)


def unmended_fall(falls: tuple[Fall, ...]) -> Fall | None:
    """The highest level, above that of the latest fall, to which coverage never came back."""
    higher = (fall for fall in falls if fall.back is None and fall.before > falls[-1].before)
    return max(higher, key=lambda fall: fall.before, default=None)


# A fit, its checks, a forecast and each sentence about them all ask about the same table.
@lru_cache(maxsize=64)
def _falls(year_bytes: bytes, value_bytes: bytes) -> tuple[Fall, ...]:
    years, values = np.frombuffer(year_bytes, np.int64), np.frombuffer(value_bytes)
    if values.size < FEWEST_VALUES:
        return ()
    points = 100 * np.minimum(values, 1)
    spans = list(_spans(years, _without_spikes(points)))
    ends = [before + 1 for before, _ in spans[1:]] + [values.size]
    return tuple(_fall(years, values, *span, end) for span, end in zip(spans, ends, strict=False))


def _noise(points: Floats) -> float:
    """From the yearly steps, less any steady rise. The largest quarter may be falls."""
    if points.size < 4:
        return _LEAST_NOISE
    steps = np.sort(np.diff(points))
    sizes = np.sort(np.abs(steps - max(0.0, steps[(steps.size - 1) // 2])))
    usual = sizes[: -max(2, sizes.size // 4)]
    return max(_LEAST_NOISE, float(np.sqrt(usual @ usual / usual.size)) / 0.86)


def _noise_near(points: Floats, at: int) -> float:
    """Many series were rough in their early years and quiet since."""
    return min(_noise(points[max(0, at - 10) : at + 10]), 100 * ERRATIC_NOISE)


def _without_spikes(points: Floats) -> Floats:
    """One high year, as from a catch-up campaign, is no level to fall from."""
    calm = points.copy()
    high = points[1:-1] > np.maximum(points[:-2], points[2:]) + 1
    for at in (1 + np.flatnonzero(high)).tolist():
        nearby = max(*points[max(0, at - 4) : at], points[at + 1])
        calm[at] = min(points[at], nearby + 3 * _noise_near(points, at))
    return calm


def _spans(years: Ints, points: Floats) -> Iterator[tuple[int, int]]:
    """The positions of the last value before each fall, and of its bottom."""
    positions = np.arange(points.size)
    # A level is looked for from `level_from` on, and a peak from `since` on.
    level_from, since, now = 0, 0, 1
    while now < points.size:
        peak = now - 1 - int(np.argmax(points[max(since, now - _REACH) : now][::-1]))
        if points[peak] - points[now] >= _SMALLEST_FALL and points[now] <= points[peak:now].min():
            tolerance = max(_SMALLEST_FALL, 4 * _noise_near(points, now))
            now = _bottom(points, peak, now, tolerance)
            stretch = _stretch(points, level_from, peak, now, tolerance)
            if _exceeds_noise(years, points, stretch, peak, now):
                before = _last_before(years, points, stretch.start, peak, now)
                yield int(positions[before]), int(positions[now])
                if back := _straight_back(points, before, now):
                    # Its years are neither the level nor the noise of the next fall.
                    kept = np.r_[: before + 1, back : points.size]
                    years, points, positions = years[kept], points[kept], positions[kept]
                    now = before + 1
                else:
                    level_from = now
                since = now
        now += 1


def _straight_back(points: Floats, before: int, bottom: int) -> int | None:
    """Where coverage has climbed to near its old level, unless it drops on the way."""
    for at in range(bottom + 1, points.size):
        if points[bottom:at].max() - points[at] >= _SMALLEST_FALL:
            break
        climbing = points[at] < min(points[before], points[min(at + 1, points.size - 1)])
        if points[before] - points[at] < _SMALLEST_FALL and not climbing:
            return at
    return None


def _bottom(points: Floats, peak: int, low: int, tolerance: float) -> int:
    """Follow a drop until coverage rebounds or settles."""
    for later in range(low + 1, points.size):
        depth = points[peak] - points[low]
        rebounded = points[later] - points[low] >= min(depth, max(tolerance, 0.4 * depth))
        if points[later] < points[low]:
            low = later
        elif rebounded or later - low >= _SETTLED_AFTER:
            break
    return low


def _stretch(points: Floats, since: int, peak: int, bottom: int, tolerance: float) -> slice:
    """The values round a drop that no rise and no other fall disturbs."""
    first, end = max(since, peak - 1), bottom + 1
    level = points[first : peak + 1].mean()
    while first > max(since, peak - _REACH) and abs(points[first - 1] - level) < tolerance:
        first -= 1
    if first > 1 and points[first - 2 : first].max() < level - tolerance:
        # The stretch follows a rise, whose last years are no part of the level.
        while first < peak - 1 and points[first] < min(level, points[first + 1]):
            first += 1
    while end < min(points.size, bottom + _REACH) and points[end] < level + tolerance:
        if points[bottom:end].max() - points[end] > 1.5 * tolerance:
            break
        end += 1
    return slice(first, end)


def _exceeds_noise(years: Ints, points: Floats, stretch: slice, peak: int, bottom: int) -> bool:
    if points[peak] - points[bottom] >= 100 * SURE_FALL:
        return True
    earlier = points[max(0, peak - _REACH) : stretch.start + 1]
    later = points[stretch.stop - 1 : bottom + _REACH]
    elsewhere = np.hstack([np.diff(earlier, 2), np.diff(later, 2)])
    span = int(years[peak]), int(years[bottom])
    # A fall that was beyond doubt at its bottom stays one, whatever shape the years after it take.
    tests = (stretch, _LEAST_EVIDENCE), (slice(stretch.start, bottom + 1), _STRONG_EVIDENCE)
    return any(
        evidence_of_fall(years[part], points[part], span, elsewhere) > least
        for part, least in tests
    )


def _last_before(years: Ints, points: Floats, first: int, peak: int, bottom: int) -> int:
    """The highest value may be chance, years early: find the corner of a level and a slope."""
    first = max(first, peak - 4)
    when, values = years[first : bottom + 1], points[first : bottom + 1]
    corners, feet = peak - first + np.array(np.triu_indices(bottom + 1 - peak, 1))
    ramps = np.clip((when - when[corners, None]) / (when[feet] - when[corners])[:, None], 0, 1)
    ramps -= ramps.mean(axis=1, keepdims=True)
    level = values[: corners[np.argmin(ramps @ values / np.linalg.norm(ramps, axis=1))] + 1]
    least = max(np.median(level) - 1.25 * level.std(), values[-1] + _SMALLEST_FALL)
    return first + int(np.flatnonzero(level >= min(least, points[peak]))[-1])


def _fall(years: Ints, values: Floats, before: int, bottom: int, next_start: int) -> Fall:
    back_level = back_level_of(float(values[before]))
    regained = bottom + np.flatnonzero(values[bottom:] >= back_level)
    end = min([next_start, *regained[:1]])
    low_from = before + 1 + int(np.flatnonzero(values[before:bottom] >= back_level)[-1])
    lowest = low_from + int(np.argmin(values[low_from:end]))
    return Fall(
        start=int(years[before + 1]),
        before=float(values[before]),
        lowest=float(values[lowest]),
        lowest_year=int(years[lowest]),
        back=int(years[regained[0]]) if regained.size else None,
        before_year=int(years[before]),
        back_level=back_level,
    )
