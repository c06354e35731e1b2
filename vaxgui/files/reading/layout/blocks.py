"""Cuts a sheet that holds several tables into one sheet for each."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from vaxgui.files.reading.cells.sheet import Mask, Sheet, column_letters
from vaxgui.files.reading.layout.header import time_rank
from vaxgui.files.reading.text.numbers import is_gap, is_number
from vaxgui.files.reading.text.periods import parse_period

# Looser than the readers of numbers and years, but quick enough for every cell.
_NUMBER = re.compile(r"[-+<>]?\d[\d\s.,'%/*-]*")
_YEAR = re.compile(r"(?:19|20)\d\d(?:[-/]\d{2,4}|\.0+)?\*?")
_MOST_HEADER_ROWS = 6


def numeric_cells(sheet: Sheet) -> Mask:
    numeric = (text.isdecimal() or _NUMBER.fullmatch(text) is not None for text in sheet.texts)
    return np.fromiter(numeric, bool)[sheet.codes]


def one_below_another(sheet: Sheet) -> list[Sheet]:
    """A header that only repeats the one before, as on a new page, starts no table."""
    filled, numeric = np.count_nonzero(sheet.codes, axis=1), numeric_cells(sheet)
    numbers = np.count_nonzero(numeric, axis=1)
    is_year = np.array([t[:2] in ("19", "20") and bool(_YEAR.fullmatch(t)) for t in sheet.texts])
    of_years = (numbers > 1) & (np.count_nonzero(is_year[sheet.codes], axis=1) == numbers)
    for at in np.flatnonzero(of_years).tolist():
        of_years[at] = _is_run_of_years(sheet, at, numeric[at])
    data = np.flatnonzero((numbers > 0) & (filled > 1) & ~of_years)
    wordy = np.flatnonzero((filled > 1) & ((numbers == 0) | of_years))

    starts: list[int] = []
    before, dated, opening = sheet.codes[:0], False, 0
    following = np.searchsorted(data, wordy)
    for group in np.split(np.arange(wordy.size), np.flatnonzero(np.diff(following)) + 1):
        if not group.size or (after := following[group[0]]) == data.size:
            continue
        rows = wordy[group][-_MOST_HEADER_ROWS:]
        header, earlier = sheet.codes[rows], int(data[after - 1]) + 1 if after else 0
        if not any(not is_gap(text) for text in sheet.distinct(header[:, numeric[data[after]]])):
            continue
        apart = not after or filled[earlier : rows[-1]].min(initial=2) < 2
        corner = (
            before.size
            and before[-1, np.argmax(before[-1] > 0)] in header[:, np.argmax(before[-1] > 0)]
        )
        timed = any(time_rank(text) and len(text) < 30 for text in sheet.distinct(header[:, :200]))
        years = of_years[rows].any() and (apart or corner)
        ends_years = after and _opens_with_year(sheet, opening) > _opens_with_year(
            sheet, data[after]
        )
        if not (timed or years or corner or (apart and (ends_years or not dated))):
            continue
        if not (before.size and np.array_equal(before[-1], header[-1])):
            blank = np.flatnonzero(filled[earlier : rows[-1]] == 0)
            starts.append(earlier + (int(blank[0]) + 1 if blank.size else 0))
        before, dated, opening = header, bool(timed or years), data[after]
    # What stands above the first table may have numbers too, such as the date of a download.
    if (
        len(starts) > 1
        and np.searchsorted(data, starts[1]) < 2
        and not _holds_values(sheet, data[0], is_year)
    ):
        del starts[0]
    if len(starts) < 2:
        return [sheet]
    ends = [0, *starts[1:], filled.size]
    return [
        _cut(sheet, slice(top, end), slice(None), f"row {top + 1}") for top, end in pairwise(ends)
    ]


def side_by_side(sheet: Sheet, column: int) -> list[Sheet]:
    """`column` is the right table's first."""
    return [
        _cut(sheet, slice(None), slice(left, right), f"column {column_letters(left)}")
        for left, right in ((0, column), (column, None))
    ]


def _opens_with_year(sheet: Sheet, row: int) -> bool:
    return parse_period(next(filter(None, sheet.row(row)), "")) is not None


def _holds_values(sheet: Sheet, row: int, is_year: Mask) -> bool:
    codes = sheet.codes[row]
    return any(map(is_number, sheet.decode(codes[~is_year[codes]])))


def _is_run_of_years(sheet: Sheet, row: int, numeric: Mask) -> bool:
    """Unlike a year with a count that looks like one."""
    years = [int(text[:4]) for text in sheet.decode(sheet.codes[row, numeric])]
    steps = [abs(later - year) for year, later in pairwise(dict.fromkeys(years))]
    return bool(steps) and not numeric[0] and 2 * steps.count(1) > len(steps)


def _cut(sheet: Sheet, rows: slice, columns: slice, where: str) -> Sheet:
    """It is named by its title, or else by `where` it begins."""
    codes = sheet.codes[rows, columns]
    used = np.flatnonzero(codes.any(axis=0))
    codes = codes[:, : used[-1] + 1 if used.size else 1]
    above = codes[: np.argmax(np.count_nonzero(codes[:50], axis=1) > 1)]
    title = " ".join(sheet.decode(above[above > 0])[-2:])
    return replace(
        sheet,
        name=": ".join(filter(None, [sheet.name, title[:100] or f"table at {where}"])),
        codes=codes,
        lengths=np.clip(sheet.lengths[rows] - (columns.start or 0), 0, columns.stop),
        row_names=(sheet.row_names or range(1, sheet.codes.shape[0] + 1))[rows],
        cut_from=sheet.whole_name,
    )
