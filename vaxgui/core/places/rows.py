"""One place's status, latest fall and outlook."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Floats, read_only
from vaxgui.core.common.wording import level
from vaxgui.core.data.checks import check_data
from vaxgui.core.data.falls import (
    FEWEST_VALUES,
    Fall,
    coverage_values,
    falls_of,
    status_of,
    unmended_fall,
)
from vaxgui.core.data.observations import Observations
from vaxgui.core.data.places import Place
from vaxgui.core.errors import InputError
from vaxgui.core.forecasting.learned import learned_forecast

YEARS_AHEAD = 3
RECENT_YEARS = 10
NOT_READ = "not read"
_WORTH_A_NOTE = 0.08
# A fall is open in these, and they are the first of the STATUSES, which go by concern.
OPEN = ("falling", "still low", "recovering")
STATUSES = (*OPEN, "recovered", "steady", "too few years", NOT_READ)


@dataclass(frozen=True, eq=False)
class PlaceOutlook:
    """The median and 95% band of each year ahead, and the last one's chance below each target."""

    median: Floats
    low: Floats
    high: Floats
    chances_below: Floats


@dataclass(frozen=True, eq=False)
class PlaceRow:
    """`coverage` is that of `last_year`, the last with a value.

    `in_doubt` says that the `note` has something against the values themselves.
    """

    name: str
    status: str
    is_total: bool = False
    last_year: int | None = None
    coverage: float | None = None
    falls: tuple[Fall, ...] = ()
    outlook: PlaceOutlook | None = None
    note: str = ""
    in_doubt: bool = False

    @property
    def fall(self) -> Fall | None:
        return self.falls[-1] if self.falls else None

    @property
    def shortfall(self) -> float | None:
        """How far coverage stands under its level before the fall, until that is over.

        Of recent falls that follow each other with no way back between, the first counts.
        """
        if self.status not in OPEN or not self.fall or self.coverage is None:
            return None
        long_ago = (self.last_year or 0) - RECENT_YEARS
        unmended = (f for f in self.falls if f.back is None and f.lowest_year > long_ago)
        return max(fall.before for fall in (self.fall, *unmended)) - self.coverage


def row_of(place: Place, targets: Sequence[float]) -> PlaceRow:
    notes = ["A total of other places."] if place.is_total else []
    if not place.data:
        lack = "too few years" if place.is_empty else NOT_READ
        return PlaceRow(place.name, lack, place.is_total, note=" ".join([*notes, place.problem]))
    years, values = coverage_values(place.data)
    falls, outlook = falls_of(place.data), None
    doubts = _doubts(place, place.data, falls)
    notes += (*doubts, *place.notes)
    if not falls and values.size >= FEWEST_VALUES and values.max() - values[-1] >= _WORTH_A_NOTE:
        best = values.size - 1 - int(values[::-1].argmax())
        notes.append(
            f"It is {100 * (values[best] - values[-1]):.0f} points under its level of "
            f"{years[best]}, but no drop stands out from its ups and downs."
        )
    if earlier := unmended_fall(falls):
        notes.append(f"It never came back to the {level(earlier.before)} of {earlier.before_year}.")
    if not years.size:
        notes.append("It has no coverage.")
    elif years.size < FEWEST_VALUES:
        notes.append(f"It takes {FEWEST_VALUES} years of coverage to tell; this has {years.size}.")
    else:
        try:
            outlook, cautions = _outlook(place.data, int(years[-1]), targets)
            notes += cautions
        except InputError as error:
            notes.append(str(error))
    year, last = (int(years[-1]), float(values[-1])) if years.size else (None, None)
    status, note = status_of(place.data, falls), " ".join(notes)
    return PlaceRow(
        place.name, status, place.is_total, year, last, falls, outlook, note, bool(doubts)
    )


def _doubts(place: Place, data: Observations, falls: tuple[Fall, ...]) -> list[str]:
    """Flaws of the table that bear on the latest fall or the forecast."""
    since = min([data.years[-1] - RECENT_YEARS, *(fall.before_year for fall in falls[-1:])])
    return [
        warning.message
        for warning in check_data(data, part_years=place.part_years)
        if any(series == "coverage" and year >= since for series, year in warning.cells)
    ]


def _outlook(
    data: Observations, last_year: int, targets: Sequence[float]
) -> tuple[PlaceOutlook, tuple[str, ...]]:
    year = last_year + YEARS_AHEAD
    forecast = learned_forecast(data, last_year, year, cases=False)
    above = [forecast.chance_above(target, year).estimate for target in targets]
    # Rounding takes off what the subtraction adds, as in 0.30000000000000004.
    below, band = read_only(np.round(1 - np.array(above), 12)), forecast.coverage
    return PlaceOutlook(band.median, band.low, band.high, below), forecast.warnings
