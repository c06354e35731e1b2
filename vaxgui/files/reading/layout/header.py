"""Finds where a sheet's table begins, and what its columns are called."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from statistics import median

from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sheet import Sheet, column_letters
from vaxgui.files.reading.choices import Choices, Unclear, listed, quoted
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.matching import best_matches
from vaxgui.files.reading.text.names import meaning_of
from vaxgui.files.reading.text.numbers import is_gap, is_number, is_withheld
from vaxgui.files.reading.text.periods import (
    UNIT_NAMES,
    Period,
    find_style,
    parse_part,
    parse_period,
    split_period,
)

_SEARCHED_ROWS = 300
_SEARCHED_COLUMNS = 200
_MOST_LEVELS = 4

_Grid = list[list[str]]
# The row that names a column of years, if one does; the column; and its first dated row.
_Down = tuple[int | None, int, int]


class NoYears(InputError):
    """Nothing in the sheet looks like a table over years."""


@dataclass(frozen=True)
class Header:
    """`levels` holds each column's names from the top row down, without their period."""

    rows: range
    levels: list[tuple[str, ...]]
    periods: list[Period | None]
    year_column: int | None
    title: str

    def name(self, column: int) -> str:
        return " ".join(self.levels[column])


def find_header(sheet: Sheet, choices: Choices) -> Header:
    rows, given = _top_rows(sheet, choices), choices.header_row
    tried = range(len(rows)) if given is None else range(max(given - 1, 0), given)
    down = _named_year_column(rows, tried, choices.year_column)
    across = None if choices.year_column else _row_of_years(rows, tried, down)
    if across is not None:
        return _header(sheet, _around_years(rows, across), None)
    column, start = down[1:] if down else _unnamed_year_column(rows, given or 0)
    if given is not None:
        return _header(sheet, range(max(given - 1, 0), given), column)
    return _header(sheet, _above_data(rows, column, start, down[0] if down else None), column)


def find_undated_header(sheet: Sheet, choices: Choices) -> Header:
    """The names above the first row of values, in a table that has no years."""
    rows, given = _top_rows(sheet, choices), choices.header_row
    if given:
        return _header(sheet, range(given - 1, given), None)
    sizes = [sum(map(bool, row)) for row in rows]
    wide = [at for at, row in enumerate(rows) if sizes[at] > 1 and not is_comment(row)]
    valued = [at for at in wide if any(map(is_number, rows[at])) and not _counts_up(rows[at])]
    # A short line such as “Year, 2022” is part of the title, and “Area, 2022” is a header.
    counts = [at for at in valued if any(is_number(t) and not parse_period(t) for t in rows[at])]
    counts = counts or [at for at in valued if at - 1 in wide]
    usual = median(sizes[at] for at in counts) if counts else 0
    start = next((at for at in counts if 2 * sizes[at] > usual), 0)
    for at in reversed(range(start)):
        # Above a row of counts that look like years, or of gaps, there is still a header.
        named = any(text == "%" or not is_gap(text) for text in rows[at][1:])
        if named and not (at in valued and at - 1 in wide):
            corner = [*map(bool, rows[start])].index(True)
            return _header(sheet, range(_top(rows, at, corner), at + 1), None)
    first_row = next(([text for text in row if text] for row in rows if any(row)), [])
    if sum(map(any, rows)) == 1:
        raise NoYears(f"There are no rows of data, only {listed(first_row, 6)}.")
    raise NoYears(f"No column or row of years was found. It begins with {listed(first_row, 6)}.")


def _top_rows(sheet: Sheet, choices: Choices) -> _Grid:
    filled, given = sheet.codes.any(axis=1), choices.header_row or 0
    if not 0 <= given <= filled.size:
        raise NoYears(f"There is no row {given} to be the header; the last is {filled.size}.")
    height = min(filled.size, max(int(filled.argmax()), given) + _SEARCHED_ROWS)
    return [sheet.decode(codes) for codes in sheet.codes[:height, :_SEARCHED_COLUMNS]]


def _counts_up(row: list[str]) -> bool:
    """As weeks and months do, where they are numbered across."""
    numbers = [text.lstrip("0") for text in dict.fromkeys(row) if is_number(text)]
    return len(numbers) > 3 and numbers == [str(n + 1) for n in range(len(numbers))]


def is_comment(row: list[str]) -> bool:
    return row[0].startswith(("#", "//")) and len(row[0]) > 1 and not is_withheld(row[0])


@lru_cache(maxsize=4096)
def time_rank(name: str) -> int:
    """How surely a column of this name holds the year; 0 if it does not."""
    if len(name) > 60 or words.any_in(name, words.BOOKKEEPING, words.YEAR_TO_DATE):
        return 0
    if re.search(r"\d[ -]?(years?|months?|weeks)\b", name, re.IGNORECASE):
        return 0  # An age.
    if words.YEAR.make_up(name):
        return 5
    lists = (words.YEAR, words.PERIOD, words.DATE, words.MONTH, words.WEEK, words.QUARTER)
    rank = next((r for r, w in zip((4, 3, 2, 2, 2, 2), lists, strict=True) if w.occur_in(name)), 0)
    # “Cases per year” holds cases.
    return 0 if words.INCIDENCE.occur_in(name) and words.RATE.occur_in(name) else rank


def _first_dated(rows: _Grid, column: int, start: int, name: str = "") -> int | None:
    """The first row from `start` with a period in this column, if most of the column has one."""
    below = [
        (at, row[column])
        for at, row in enumerate(rows[start:], start)
        if row[column] and not is_comment(row) and sum(map(bool, row)) > 1
    ][:60]
    style = find_style((text for _, text in below), name)
    dated = [at for at, text in below if parse_period(text, style)]
    # Notes may follow a short table, but other numbers do not belong among years.
    against = [
        at
        for at, text in below
        if at not in dated and (is_number(text) or (dated and at < dated[-1]))
    ]
    return dated[0] if dated and len(dated) >= len(against) else None


def _named_year_column(rows: _Grid, tried: range, wanted: str | None) -> _Down | None:
    found: list[tuple[int, int, int, int]] = []
    letters = [f"column {column_letters(c)}".lower() for c in range(len(rows[0]))]
    for at in tried:
        row = rows[at]
        if sum(map(bool, row)) < 2 and not any(rows[min(at + 1, len(rows) - 1)][1:]):
            continue
        if wanted and wanted.lower() in letters:
            break
        if found and all(text.startswith("#") for text in row if text):
            continue  # The tags that humanitarian data have under their column names.
        if wanted:
            ranks = dict.fromkeys(best_matches(wanted, row)[1], 1)
        else:
            ranks = {c: rank for c, name in enumerate(row) if name and (rank := time_rank(name))}
        for column, rank in ranks.items():
            start = _first_dated(rows, column, at + 1, row[column])
            if start is None or parse_period(row[column]):
                continue
            if sum(any(between) for between in rows[at + 1 : start]) <= 2 * _MOST_LEVELS:
                found.append((start, -at, -rank, column))
        if found and at >= min(found)[0]:
            break
    if found:
        start, above, _, column = min(found, key=lambda f: (f[1], f[2], f[3]))
        return -above, column, start
    if wanted:
        if wanted.lower() in letters:
            column = letters.index(wanted.lower())
            if (first := _first_dated(rows, column, tried.start)) is not None:
                return None, column, first
        cause = f"No column {quoted(wanted)} holds years or dates."
        if usual := _named_year_column(rows, tried, None):
            raise Unclear(cause, "year_column", rows[usual[0] or 0][usual[1]])
        raise InputError(cause)
    return None


def _row_of_years(rows: _Grid, tried: range, down: _Down | None) -> int | None:
    """The row in which years head the columns."""
    best, most = None, 0
    for at in tried:
        row = rows[at]
        if down and at > (down[0] or 0):
            break
        if is_comment(row):
            continue
        style = find_style(row)
        split = {c: split_period(text, style) for c, text in enumerate(row) if text}
        periods = {c: period for c, (period, _) in split.items() if period}
        distinct = list(dict.fromkeys(periods.values()))
        years = [period.year or 0 for period in distinct] or [0]
        strays = sum(is_number(row[c]) for c in split if c not in periods)
        # One other number in a run of years is a typo, which is reported with its column.
        if strays and not (strays == 1 and 2 < max(years) - min(years) <= len(years)):
            if best is not None and most > 2:
                break
            continue
        regular = 0 not in periods or max(years) - min(years) <= 10 * len(years)
        if down:
            # “Cases (WHO 2017)” beside a column of years names a source, not a period.
            enough = at == down[0] and len(distinct) > 2 and not any(split[c][1] for c in periods)
        else:
            enough = len(distinct) > 1 and regular and not _continues_down(rows, at, periods)
        below = (r[c] for r in rows[at + 1 :] for c in periods)
        if enough and len(distinct) > most and any(map(is_number, below)):
            best, most = at, len(distinct)
    return best


def _continues_down(rows: _Grid, at: int, periods: dict[int, Period]) -> bool:
    """Whether this is a row of data: a year, and a count that happens to look like one."""
    column, second, *more = periods
    year = periods[column].year or 0
    if len(more) > 1 or (column and abs((periods[second].year or 0) - year) == 1):
        return False
    below = [parse_period(row[column]) for row in rows[at + 1 : at + 6] if row[column]]
    return bool(below) and all(p and abs((p.year or 0) - year) <= 10 for p in below[:2])


def _unnamed_year_column(rows: _Grid, start: int) -> tuple[int, int]:
    for column in range(len(rows[0])):
        if (first := _first_dated(rows, column, start)) is None:
            continue
        # Counts near two thousand look like years. A title above the column says nothing.
        name = rows[first - 1][column] if first and sum(map(bool, rows[first - 1])) > 1 else ""
        stated = column and time_rank(rows[first][column - 1]) > 4  # As in “Year:, 2022”.
        if not (stated or (column and meaning_of(name).kind)):
            return column, first
    for at, (row, under) in enumerate(pairwise(rows)):
        for name, text in zip(row, under, strict=True) if sum(map(bool, row)) > 1 else ():
            yearly = time_rank(name) and not words.any_in(name, *UNIT_NAMES.values())
            mistyped = yearly and re.search(r"\d", text) and not parse_part(text)
            if mistyped and not any(map(is_number, row)):
                raise InputError(
                    f"Row {at + 2} has {quoted(text)} under {quoted(name)}, "
                    "which is not a four-digit year or a date."
                )
    raise NoYears("No column or row of years was found.")


def _above_data(rows: _Grid, column: int, start: int, named: int | None) -> range:
    """The rows that name the columns of a table whose years run down."""

    def holds_values(row: list[str]) -> bool:
        numbers = [text for text in row if is_number(text)]
        return bool(numbers) and not is_comment(row)

    if named is None:
        above = [at for at in range(start) if any(rows[at]) and not is_comment(rows[at])]
        while above and holds_values(rows[above[-1]]):
            start = above.pop()
        above = [at for at in above if any(rows[at][1:])]
        if not above:
            return range(0)
        named = above[-1]
    last = named
    while last + 1 < start and _is_level(rows[last + 1], rows[named], column):
        last += 1
    return range(_top(rows, named, column), last + 1)


def _is_level(row: list[str], named: list[str], column: int) -> bool:
    """Whether a row under the column names goes on naming them, as a row of units does."""
    if is_comment(row) or not any(row[1:]) or parse_period(row[column]):
        return False
    counting = _counts_up(row) and row[column] in ("", named[column])
    return counting or not any(map(is_number, row))


def _top(rows: _Grid, at: int, column: int) -> int:
    """Rows above belong to the header if they leave the corner empty, which a title does not."""
    top = at
    while top > 0 and at - top + 1 < _MOST_LEVELS:
        row = rows[top - 1]
        corner = row[column]
        shared = not corner and not row[0]
        if not any(row[1:]) or is_comment(row):
            break
        kinds = {meaning_of(name).kind for name in rows[top]}
        if sum(map(bool, row)) == 1 and kinds >= {"coverage", "incidence"}:
            break  # One name over both series is a title that was centred.
        if not (shared or corner == rows[at][column] or not rows[at][column]):
            break
        top -= 1
    return top


def _around_years(rows: _Grid, at: int) -> range:
    style = find_style(rows[at])
    first = next(c for c, text in enumerate(rows[at]) if split_period(text, style)[0])
    last = at
    while last + 1 < len(rows) and last - at + 1 < _MOST_LEVELS:
        under = [text for text in rows[last + 1][first:] if text]
        # Ages such as “1-4” name columns, in a row that has no label of its own.
        unlabelled = not (first and rows[last + 1][0] and rows[at][0])
        names = sum(not is_gap(t) or t == "%" or (unlabelled and is_withheld(t)) for t in under)
        if names < 2 or any(map(is_number, under)):
            break
        last += 1
    top = at
    if at and first and not rows[at - 1][0] and any(rows[at - 1][first:]):
        top = _top(rows, at, 0)
    elif at and first and not rows[at][0] and any(rows[at - 1][first:]):
        top = at - 1
    return range(top, last + 1)


def _header(sheet: Sheet, rows: range, year_column: int | None) -> Header:
    width = sheet.codes.shape[1]
    grid = [sheet.row(at) for at in rows]
    if grid and is_comment(grid[-1]):
        grid[-1][0] = grid[-1][0].lstrip("#/ ")
    # A merged cell leaves its name in the first of its columns only.
    for level, (row, under) in enumerate(pairwise(grid)):
        for column in range(1, width):
            starts_group = any(up[column] != up[column - 1] for up in grid[:level])
            if not row[column] and under[column] and not starts_group and column - 1 != year_column:
                row[column] = row[column - 1]

    periods: list[Period | None] = [None] * width
    above = sheet.codes[: rows.start][:20, :10]
    title = " ".join(sheet.decode(above[above > 0]))
    hints = " ".join([title, *(text for row in grid for text in dict.fromkeys(row[:20]))])
    for row in grid:
        _take_periods(row, periods, year_column, hints)
    levels = [
        tuple(dict.fromkeys(" ".join(row[c].split()) for row in grid if row[c]))
        for c in range(width)
    ]
    return Header(rows, levels, periods, year_column, title)


def _take_periods(
    row: list[str], periods: list[Period | None], year_column: int | None, hints: str
) -> None:
    """Moves the years, months, weeks or quarters that head columns from `row` to `periods`."""
    if year_column is None and not any(periods):
        style = find_style(row)
        split = [split_period(text, style) for text in row]
        if len({period for period, _ in split if period}) > 1:
            periods[:], row[:] = zip(*split, strict=True)
            return
    ages = any(re.fullmatch(r"[<>≤≥].*|\d\d? ?(?:\+|[-–] ?\d\d?)", text) for text in row)
    counted = 0 if ages else sum(text.isdecimal() for text in row)
    unit = {4: "quarters", 12: "months", 52: "weeks", 53: "weeks"}.get(counted)
    if not ages and _counts_up(row) and not words.DURATION.occur_in(hints):
        # The year may not be over, or each week have two columns.
        unit = next((name for name, signs in UNIT_NAMES.items() if signs.occur_in(hints)), unit)
    if {text.lower() for text in row} >= words.ROMAN.keys():
        unit = "months"
    parts = [parse_part(text, unit) for text in row]
    numbers = {part.number for part in parts if part}
    # Months come in runs, unlike the countries AGO and MAR.
    if len(numbers) > 1 and max(numbers) - min(numbers) < 2 * len(numbers) - 1:
        for column, part in enumerate(parts):
            if part and column != year_column:
                year = periods[column]
                periods[column] = part._replace(year=year.year if year else None)
                row[column] = ""
