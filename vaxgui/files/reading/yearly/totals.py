"""Makes years of weeks, months, quarters and dates."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import pairwise
from statistics import median_low

from vaxgui.core.common.wording import year_ranges
from vaxgui.core.data.checks import PartYear
from vaxgui.core.errors import InputError
from vaxgui.files.reading.record import ReadingLog
from vaxgui.files.reading.text.periods import PER_YEAR, Period

# The longest usual step between dates, in days, and how many such steps a year has.
_STEPS = (
    (1, "days", 365),
    (8, "weeks", 52),
    (16, "fortnights", 26),
    (28, "four-week periods", 13),
    (35, "months", 12),
    (65, "two-month periods", 6),
    (100, "quarters", 4),
    (200, "half-years", 2),
)


def by_year(
    kind: str, values: Mapping[Period, float], log: ReadingLog, *, averaged: bool
) -> tuple[dict[int, float], list[PartYear]]:
    """The parts of a year are summed or `averaged`. NaN is a gap, in and out."""
    years: dict[int, dict[str, dict[int, float]]] = {}
    for (year, unit, index), value in values.items():
        units = years.setdefault(year or 0, {})
        if not math.isnan(value):
            units.setdefault(unit, {})[index] = value
    step = _step(sorted({period.number for period in values if period.unit == "days"}))

    yearly, part_years, overruled, joined = {}, [], [], set()
    for year, units in sorted(years.items()):
        if len(units) > 1 and "years" not in units:
            raise InputError(f"The {kind} of {year} is given in {' and in '.join(units)}.")
        if not units or "years" in units:
            yearly[year] = units["years"][0] if units else math.nan
            overruled += [year] * (len(units) > 1)
            continue
        ((unit, parts),) = units.items()
        unit, expected = _expected(unit, list(parts), step)
        if expected == 1 and len(set(parts.values())) > 1:
            raise InputError(
                f"The dates are mostly a year apart, but {year} has several, with the {kind} "
                f"{' and '.join(f'{value:g}' for value in parts.values())}."
            )
        total = math.fsum(parts.values())
        yearly[year] = total / len(parts) if averaged or expected == 1 else total
        if expected > 1:
            joined.add(unit)
        if len(parts) < expected:
            part_years.append(PartYear(kind, year, len(parts), expected, unit))
    if joined:
        how = "averaged" if averaged else "summed"
        log.found.append(f"The {kind} of {' and '.join(sorted(joined))} is {how} by year.")
    if overruled:
        log.notes.append(
            f"The {kind} of {year_ranges(overruled)} is given for the year and for its parts. "
            "The yearly value was used."
        )
    return yearly, part_years


def _step(days: list[int]) -> tuple[str, int]:
    steps = [later - day for day, later in pairwise(days)]
    usual = median_low(steps) if steps else 365
    if usual == 28 and any(step in (30, 31) for step in steps):  # February, in a short table.
        usual = 30
    return next(((unit, n) for longest, unit, n in _STEPS if usual <= longest), ("years", 1))


def _expected(unit: str, indices: list[int], step: tuple[str, int]) -> tuple[str, int]:
    """A year has a 53rd week only where the table shows one. Reports may become more frequent."""
    if unit == "days":
        own = _step(sorted(indices)) if len(indices) > 3 else step
        unit, expected = own if own[1] >= 2 * step[1] else step
        span = max(indices) - min(indices)
        long_year = {"weeks": round(span / 7) + 1, "days": span + 1}.get(unit, 0)
        return unit, max(expected, long_year)
    return unit, max(52, *indices) if unit == "weeks" else PER_YEAR[unit]
