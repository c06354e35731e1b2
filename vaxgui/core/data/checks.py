"""What in a table would spoil a fit, and the edit that mends it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.common.wording import year_ranges
from vaxgui.core.data.observations import SERIES, Observations, known_values

# A zero is suspect when the reports on both sides of it are at least this share of the median.
_NEIGHBOUR_SHARE = 0.02
_FEWEST_CASES = 10
# Years on each side of a break, and how far apart the two sides must lie.
_BREAK_WINDOW = 4
_BREAK_RATIO = 8.0
_COVERAGE_JUMP = 0.3


@dataclass(frozen=True)
class PartYear:
    """A yearly value made from only `found` of the year's `expected` weeks, months or quarters."""

    series: str
    year: int
    found: int
    expected: int
    unit: str


@dataclass(frozen=True)
class Correction:
    label: str
    apply: Callable[[Observations], Observations]


@dataclass(frozen=True)
class DataWarning:
    name: str
    message: str
    cells: tuple[tuple[str, int], ...] = ()
    remedies: tuple[Correction, ...] = ()


def check_data(
    data: Observations, *, part_years: Iterable[PartYear] = (), free_parameters: int = 0
) -> list[DataWarning]:
    """Values that are already left out of the fit raise no warning."""
    coverage, incidence = (known_values(data, series) for series in SERIES)
    return [
        *_above_full(*coverage),
        *_before_vaccine(*coverage, incidence[0]),
        *_suspect_zeros("coverage", *coverage),
        *_suspect_zeros("incidence", *incidence),
        *_part_years(part_years, {"coverage": coverage[0], "incidence": incidence[0]}),
        *_coverage_breaks(*coverage),
        *_incidence_breaks(*incidence),
        *_too_few(data, coverage[0].size + incidence[0].size, free_parameters),
    ]


def describe_part_years(part_years: Sequence[PartYear]) -> list[str]:
    """One sentence for each series that has part years."""
    sentences = []
    for series in SERIES:
        parts = [
            f"{part.year} ({part.found} of {part.expected} {part.unit})"
            for part in part_years
            if part.series == series
        ]
        if parts:
            sentences.append(f"The {series} covers only part of the year in {', '.join(parts)}.")
    return sentences


def excluding(data: Observations, excluded: Iterable[tuple[str, int]]) -> Observations:
    """The same values with exactly these left out of the fit."""
    return replace(data, excluded=frozenset(excluded))


def _cells(series: str, years: Iterable[int]) -> tuple[tuple[str, int], ...]:
    return tuple((series, int(year)) for year in years)


def _leave_out(cells: tuple[tuple[str, int], ...], label: str = "Leave out") -> Correction:
    return Correction(label, lambda data: excluding(data, data.excluded.union(cells)))


def _capped(years: Ints, data: Observations) -> Observations:
    return replace(data, coverage=np.where(np.isin(data.years, years), 1.0, data.coverage))


def _above_full(years: Ints, coverage: Floats) -> Iterator[DataWarning]:
    if (over := years[coverage > 1]).size:
        cells = _cells("coverage", over)
        yield DataWarning(
            "above-100",
            f"Coverage is above 100% in {year_ranges(over)} (up to {100 * coverage.max():.5g}%), "
            "which no model can reach. The target population may be undercounted.",
            cells,
            (Correction("Cap at 100%", partial(_capped, over)), _leave_out(cells)),
        )


def _before_vaccine(years: Ints, coverage: Floats, case_years: Ints) -> Iterator[DataWarning]:
    if not coverage.size or coverage[0] > 0 or not coverage.any():
        return
    start = years[np.argmax(coverage > 0)]
    early = years[years < start]
    cells = _cells("coverage", early) + _cells("incidence", case_years[case_years < start])
    yield DataWarning(
        "before-vaccine",
        f"Coverage is 0 in {year_ranges(early)}, which looks like the time before the vaccine. "
        "The models describe a programme that is already running.",
        cells,
        (_leave_out(cells, f"Leave out before {start}"),),
    )


def _suspect_zeros(series: str, years: Ints, values: Floats) -> Iterator[DataWarning]:
    reported = np.flatnonzero(values > 0)
    if not reported.size:
        return
    zeros = np.flatnonzero(values == 0)
    if series == "coverage":
        suspect = zeros[zeros > reported[0]]
    else:
        # Among a handful of cases a year, a zero is only to be expected.
        counts = (values == np.round(values)).all()
        floor = _FEWEST_CASES if counts else _NEIGHBOUR_SHARE * np.median(values[reported])
        after = np.searchsorted(reported, zeros)
        sides = reported[np.clip([after - 1, after], 0, reported.size - 1)]
        suspect = zeros[values[sides].min(axis=0) >= floor]
    if suspect.size:
        cells = _cells(series, years[suspect])
        yield DataWarning(
            "suspect-zero",
            f"The {series} is 0 in {year_ranges(years[suspect])}, far below the years around. "
            "That looks like a missing report.",
            cells,
            (_leave_out(cells),),
        )


def _part_years(part_years: Iterable[PartYear], fitted: dict[str, Ints]) -> Iterator[DataWarning]:
    in_fit = [part for part in part_years if part.year in fitted[part.series]]
    for series in SERIES:
        if parts := [part for part in in_fit if part.series == series]:
            cells = _cells(series, (part.year for part in parts))
            (message,) = describe_part_years(parts)
            yield DataWarning("part-year", message, cells, (_leave_out(cells),))


def _sides(years: Ints, values: Floats) -> Iterator[tuple[int, Floats, Floats]]:
    """Each place between two close years, with the values before and after it."""
    for at in range(_BREAK_WINDOW, years.size - _BREAK_WINDOW + 1):
        if years[at] - years[at - 1] <= 3:
            yield at, values[at - _BREAK_WINDOW : at], values[at : at + _BREAK_WINDOW]


def _coverage_breaks(years: Ints, coverage: Floats) -> Iterator[DataWarning]:
    years, coverage = years[coverage > 0], coverage[coverage > 0]
    for at, before, after in _sides(years, coverage):
        # A scare falls and recovers over years; a new definition moves one plateau to another.
        jump = abs(after[0] - before[-1])
        if jump >= _COVERAGE_JUMP and max(np.ptp(before), np.ptp(after)) < jump / 4:
            yield _break("coverage", years, at, f"{before[-1]:.0%} to {after[0]:.0%}")


def _incidence_breaks(years: Ints, incidence: Floats) -> Iterator[DataWarning]:
    years, incidence = years[incidence > 0], incidence[incidence > 0]
    for at, before, after in _sides(years, incidence):
        # Epidemics swing widely but come back, so the two sides must not come near each other.
        low, high = sorted((before, after), key=np.max)
        step = max(before[-1] / after[0], after[0] / before[-1])
        if step >= 2 * _BREAK_RATIO and high.min() >= _BREAK_RATIO * low.max():
            yield _break("incidence", years, at, f"{before[-1]:,.7g} to {after[0]:,.7g}")


def _break(series: str, years: Ints, at: int, change: str) -> DataWarning:
    year = int(years[at])
    return DataWarning(
        "level-break",
        f"The {series} goes from {change} in {year} and stays at the new level. "
        "The definition or the reporting may have changed.",
        ((series, year),),
        (
            _leave_out(_cells(series, years[:at]), f"Leave out before {year}"),
            _leave_out(_cells(series, years[at:]), f"Leave out from {year}"),
        ),
    )


def _too_few(data: Observations, values: int, parameters: int) -> Iterator[DataWarning]:
    if values < 3 * parameters:
        restore = Correction("Put back what is left out", lambda data: excluding(data, ()))
        yield DataWarning(
            "too-few",
            f"{values} values in {data.years[0]}–{data.years[-1]} are too few to pin down "
            f"{parameters} parameters. Add years or the other series, or fit fewer parameters.",
            remedies=(restore,) if data.excluded else (),
        )
