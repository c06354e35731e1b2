"""Makes coverage of the number vaccinated and the number eligible."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import replace
from statistics import median, median_low

from vaxgui.core.common.wording import year_ranges
from vaxgui.core.errors import InputError
from vaxgui.files.reading.choices import quoted
from vaxgui.files.reading.text.names import HIGHEST_PERCENT, headcount_of
from vaxgui.files.reading.yearly.series import Series

# A month's doses are below this share of a year's target, and above it of a month's.
_OF_A_YEAR = 0.4


def coverage_of(vaccinated: Series, eligible: Series) -> Series:
    """Parts of a year are summed over those that have both counts."""
    log, shares = vaccinated.task.log, {}
    pairs: dict[int | None, list[tuple[float, float]]] = defaultdict(list)
    for period, count in vaccinated.dated.items():
        if period.unit != "years" and not math.isnan(count + eligible.dated.get(period, math.nan)):
            pairs[period.year].append((count, eligible.dated[period]))
    ratios = [count / size for own in pairs.values() for count, size in own if size]
    steady = all(len({size for _, size in own}) == 1 for own in pairs.values())
    repeated = steady and bool(ratios) and median_low(ratios) < _OF_A_YEAR
    for year, count in vaccinated.values.items():
        size = eligible.values.get(year, math.nan)
        if pairs[year] and repeated:
            size = pairs[year][0][1]
        elif pairs[year]:
            count, size = map(math.fsum, zip(*pairs[year], strict=True))
        shares[year] = count / size if size else math.nan

    above, below = _name(vaccinated), _name(eligible)
    if median([share for share in shares.values() if share >= 0] or [0]) > HIGHEST_PERCENT / 100:
        raise InputError(
            f"{above} is far more than {below} in most years, so it is no share of it."
        )
    once = ", which is the same all year and counts once" * repeated
    log.notes.append(f"Coverage was worked out as {above} over {below}{once}.")
    if lost := [
        year for year, n in vaccinated.values.items() if n >= 0 and math.isnan(shares[year])
    ]:
        log.notes.append(f"There is no number eligible in {year_ranges(lost)}, so no coverage.")
    log.guesses["coverage"] = vaccinated.measure.name
    parts = {
        part.year: part for part in (*eligible.part_years * (not repeated), *vaccinated.part_years)
    }
    part_years = [replace(part, series="coverage") for part in parts.values()]
    return replace(vaccinated, kind="coverage", values=shares, part_years=part_years)


def _name(series: Series) -> str:
    names = *series.names, series.task.table.sheet.name, series.task.source.name
    return quoted(next(filter(headcount_of, names), series.measure.name))
