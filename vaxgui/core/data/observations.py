"""A yearly table of coverage and incidence."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike

from vaxgui.core.common.arrays import Floats, Ints, read_only
from vaxgui.core.errors import InputError

if TYPE_CHECKING:
    from pandas import DataFrame

SeriesName = Literal["coverage", "incidence"]
SERIES: tuple[SeriesName, ...] = ("coverage", "incidence")
# The numbers of people that turn shares into children and cases. They are never fitted.
HEADCOUNTS = ("population", "births")
COLUMNS = (*SERIES, *HEADCOUNTS)


@dataclass(frozen=True, eq=False, init=False)
class Observations:
    """Coverage as a fraction and incidence in any unit, by ascending year. NaN is a gap.

    `excluded` holds the (series, year) pairs that stay in the table but are left out of fits.
    `disruptions` holds (year, label) pairs, by year, for known events such as a stock-out.
    """

    years: Ints
    coverage: Floats
    incidence: Floats
    excluded: frozenset[tuple[str, int]]
    population: Floats
    births: Floats
    disruptions: tuple[tuple[int, str], ...]

    def __init__(
        self,
        years: ArrayLike,
        coverage: ArrayLike | None = None,
        incidence: ArrayLike | None = None,
        *,
        excluded: Iterable[tuple[str, int]] = (),
        population: ArrayLike | None = None,
        births: ArrayLike | None = None,
        disruptions: Mapping[int, str] | Iterable[tuple[int, str]] = (),
    ) -> None:
        given = _checked_years(years)
        order = np.argsort(given)
        object.__setattr__(self, "years", read_only(given[order], np.int64))
        for name, values in zip(COLUMNS, (coverage, incidence, population, births), strict=True):
            object.__setattr__(self, name, read_only(_checked_series(name, values, given)[order]))
        pairs = frozenset((name, int(year)) for name, year in excluded)
        for series, _ in pairs:
            if series not in SERIES:
                raise InputError(f"Only coverage or incidence can be left out, not “{series}”.")
        object.__setattr__(self, "excluded", pairs)
        object.__setattr__(self, "disruptions", _checked_disruptions(disruptions))

    def to_frame(self) -> DataFrame:
        """A row a year. Columns beyond coverage and incidence are there only if they are used."""
        from pandas import DataFrame

        frame = DataFrame({"year": self.years, **{name: getattr(self, name) for name in COLUMNS}})
        if marks := dict(self.disruptions):
            frame["disruption"] = [marks.get(year, "") for year in self.years.tolist()]
        return frame.drop(columns=[name for name in HEADCOUNTS if frame[name].isna().all()])

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Observations)
            and all(
                np.array_equal(getattr(self, name), getattr(other, name), equal_nan=True)
                for name in ("years", *COLUMNS)
            )
            and (self.excluded, self.disruptions) == (other.excluded, other.disruptions)
        )

    def __hash__(self) -> int:
        return hash((self.years.tobytes(), self.excluded))


def usable(data: Observations, series: SeriesName, years: tuple[int, int]) -> Floats:
    """One value for each year from first to last; NaN where missing or left out."""
    first, last = years
    values = np.full(last - first + 1, np.nan)
    left_out = [year for name, year in data.excluded if name == series]
    keep = (data.years >= first) & (data.years <= last) & ~np.isin(data.years, left_out)
    values[data.years[keep] - first] = getattr(data, series)[keep]
    return values


def known_values(data: Observations, series: SeriesName) -> tuple[Ints, Floats]:
    """The years that have a value which is not left out, and those values."""
    first = int(data.years[0])
    values = usable(data, series, (first, int(data.years[-1])))
    known = np.flatnonzero(~np.isnan(values))
    return known + first, values[known]


def vaccine_years(data: Observations) -> Ints:
    """Those with a value of coverage, less any zeros from before the vaccine came."""
    years, coverage = known_values(data, "coverage")
    return years[(coverage > 0).argmax() :] if years.size else years


def within(data: Observations, years: tuple[int, int]) -> Observations:
    """The rows from the first to the last year, and no trace of the others."""
    first, last = years
    keep = (data.years >= first) & (data.years <= last)
    if not keep.any():
        raise InputError(
            f"The data cover {data.years[0]}–{data.years[-1]} and have no row in {first}–{last}."
        )
    return Observations(
        data.years[keep],
        **{name: getattr(data, name)[keep] for name in COLUMNS},
        excluded=[(name, year) for name, year in data.excluded if first <= year <= last],
        disruptions=[(year, label) for year, label in data.disruptions if first <= year <= last],
    )


def disrupted_spans(data: Observations) -> list[tuple[int, int, str]]:
    """The first year, last year and label of each run of years that share a mark."""
    spans: list[tuple[int, int, str]] = []
    for year, label in data.disruptions:
        continues = spans and spans[-1][1:] == (year - 1, label)
        spans.append((spans.pop()[0] if continues else year, year, label))
    return spans


def _checked_disruptions(
    given: Mapping[int, str] | Iterable[tuple[int, str]],
) -> tuple[tuple[int, str], ...]:
    try:
        marks = dict(given)
    except (TypeError, ValueError):
        raise InputError("Give each disruption a year and a label, as in {2016: 'war'}.") from None
    years = _checked_years(list(marks)).tolist() if marks else []
    labels = (" ".join(str(label).split()) or "Disruption" for label in marks.values())
    return tuple(sorted(zip(years, labels, strict=True)))


def _as_numbers(name: str, values: ArrayLike) -> Floats:
    try:
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"The {name} must be numbers: {error}.") from None


def _checked_years(years: ArrayLike) -> Ints:
    given = _as_numbers("years", years)
    if given.ndim != 1 or not given.size:
        raise InputError("The table needs a list of at least one year.")
    wrong = ~((given >= 0) & (given <= 9999)) | (given != np.floor(given))
    if wrong.any():
        raise InputError(f"{given[wrong][0]:g} is not a calendar year.")
    distinct, counts = np.unique(given, return_counts=True)
    if (counts > 1).any():
        raise InputError(f"The year {distinct[counts > 1][0]:g} appears twice.")
    return given.astype(np.int64)


def _checked_series(name: str, values: ArrayLike | None, years: Ints) -> Floats:
    if values is None:
        return np.full(years.shape, np.nan)
    series = _as_numbers(name, values)
    if series.shape != years.shape:
        raise InputError(f"There are {years.size} years but {series.size} {name} values.")
    wrong = (series < 0) | np.isinf(series)
    if wrong.any():
        raise InputError(
            f"The {name} of {years[wrong][0]} is {series[wrong][0]:g}; it must be 0 or more."
        )
    return series
