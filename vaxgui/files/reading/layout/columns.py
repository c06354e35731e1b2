"""Tells a table's columns of values from those that label or date its rows."""

from __future__ import annotations

import re
from itertools import pairwise

import numpy as np

from vaxgui.core.common.arrays import Ints
from vaxgui.core.common.progress import Monitor
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sheet import Sheet, column_letters, spread
from vaxgui.files.reading.choices import listed, quoted
from vaxgui.files.reading.layout.dating import Dating
from vaxgui.files.reading.layout.header import Header, time_rank
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.names import names_a_value, own_words, value_rank
from vaxgui.files.reading.text.numbers import UNCOMPUTED, is_gap, is_number
from vaxgui.files.reading.text.periods import is_span, parse_period


class SideBySide(Exception):
    """Another table begins in this column."""

    def __init__(self, column: int) -> None:
        self.column = column


def check_one_table(sheet: Sheet, header: Header) -> None:
    """A second column of years, or of places, begins a table, unless it is a mere copy."""
    rows = np.flatnonzero(np.count_nonzero(sheet.codes, axis=1) > 1)
    rows = rows[rows >= header.rows.stop]
    cells = sheet.codes[np.concatenate([rows[:30], spread(rows, 100)])]
    used = np.flatnonzero(cells.any(axis=0))
    key = header.year_column if header.year_column is not None else used.min(initial=cells.shape[1])
    for before, column in pairwise(used.tolist()):
        if column <= key or header.periods[column]:
            continue
        same = header.levels[key] and header.levels[column][-1:] == header.levels[key][-1:]
        below = sheet.decode(cells[:30, column]) if not header.levels[column] else []
        apart = column > before + 1 and not sheet.codes[header.rows.start :, column - 1].any()
        titled = sheet.codes[: header.rows.start, column].any() or header.year_column is None
        if (cells[:, column] == cells[:, key]).all() and not (apart and titled):
            continue
        dated = any(time_rank(name) > 4 for name in (header.name(column), *below))
        if same or (apart and (dated or _labels_rows_anew(sheet, header, rows, before, column))):
            gaps = used[1:][(np.diff(used) > 1) & (used[:-1] >= key) & (used[1:] <= column)]
            raise SideBySide(int(gaps[-1]) if gaps.size else column)


def _labels_rows_anew(sheet: Sheet, header: Header, rows: Ints, before: int, column: int) -> bool:
    """After numbers and an empty column, a list of names heads the rows of other numbers."""
    left, own, right = (
        list(filter(None, sheet.decode(sheet.codes[rows[:30], at : at + 1].ravel())))
        for at in (before, column, column + 1)
    )
    between = (
        before != header.year_column and any(map(is_number, left)) and any(map(is_number, right))
    )
    names = len(set(own)) == len(own) > 1 and not any(map(is_number, own))
    name = header.name(column)
    return between and names and not (words.REMARK.occur_in(name) or names_a_value(name))


def other_year_columns(sheet: Sheet, header: Header, rows: Ints) -> list[str]:
    """Those that hold other years, such as years of birth."""
    if (first := header.year_column) is None:
        return []
    years, rivals = sheet.decode(sheet.codes[rows, first]), []
    for column in range(sheet.codes.shape[1]):
        if column != first and time_rank(name := header.name(column)):
            pairs = zip(years, sheet.decode(sheet.codes[rows, column]), strict=True)
            if all(
                re.fullmatch(r"(19|20)\d\d", other) and other not in own for own, other in pairs
            ):
                rivals.append(name)
    return rivals


def value_columns(
    sheet: Sheet, header: Header, rows: Ints, columns: list[int], monitor: Monitor
) -> tuple[list[int], list[str]]:
    across = [column for column in columns if header.periods[column]]
    if across and header.year_column is None:
        undated = sorted(set(columns) - set(across))
        for column in undated:
            _check_not_a_year(sheet, header, rows, column, across[0] < column < across[-1])
        unread = [name for c in undated if c > across[0] and (name := header.name(c))]
        return across, [f"Columns without a year were not read: {listed(unread)}."] * bool(unread)
    values = []
    for column in columns:
        monitor.check()
        name = header.name(column)
        total = bool(across) and words.TOTAL.occur_in(name)
        if header.periods[column] or (not total and _holds_values(sheet, rows, column, name)):
            values.append(column)
    values = _with_places(sheet, header, rows, columns, values)
    filled = [column for column in values if sheet.codes[rows, column].any()]
    # An empty column with a telling name must not draw attention from the column of values.
    return filled if any(value_rank(header.name(c)) for c in filled) else values, []


def _with_places(
    sheet: Sheet, header: Header, rows: Ints, columns: list[int], values: list[int]
) -> list[int]:
    """Where rows need no labels and columns are places, “ID” and “Fonte Boa” are places too."""
    year, taken = header.year_column, set(values)
    if year is None or any(header.periods) or not any(own_words(header.name(c)) for c in values):
        return values
    others = [column for column in columns if column > year and column not in taken]
    sample = spread(rows, 50)
    for column in others:
        texts = [text for text in sheet.decode(sheet.codes[sample, column]) if not is_gap(text)]
        if not all(map(is_number, texts)):
            if column < max(values):
                return values
        elif len(set(texts)) > 1 and header.name(column) and not all(map(parse_period, texts)):
            taken.add(column)  # If it does label rows, `numbered_labels` finds that.
    return sorted(taken)


def numbered_labels(
    sheet: Sheet, header: Header, dating: Dating, rows: Ints, values: list[int]
) -> list[int]:
    """The columns among `values` that hold codes, such as those of districts or doses.

    Codes recur, and they stand before the year or a long table's column of values, or they tell
    apart rows that are otherwise alike.
    """

    def kinds_of_row(columns: list[int]) -> int:
        hashes = np.zeros(rows.size, np.int64)
        for column in columns:
            hashes = hashes * 1_000_003 + sheet.codes[rows, column]
        return int(np.count_nonzero(np.diff(np.sort(hashes)))) + 1

    timing = set(dating.spare) - set(dating.columns)
    texts = sorted(set(range(sheet.codes.shape[1])) - {*values, *timing})
    main = [column for column in values if words.VALUE.occur_in(header.name(column))]
    labels_end = max([dating.year or 0, *main[:1]])
    found: list[int] = []
    kinds = kinds_of_row(texts)
    for column in values[:-1] if dating.year is not None else ():
        name = header.name(column)
        if (
            header.periods[column]
            or names_a_value(name)
            or (column > labels_end and kinds == rows.size)
        ):
            break
        cells = sheet.codes[rows, column]
        whole = all(map(str.isdecimal, sheet.decode(spread(cells))))
        if not whole or 2 * kinds_of_row([column]) > rows.size:
            continue
        if (more := kinds_of_row([*texts, *found, column])) >= 1.2 * kinds or column < labels_end:
            found.append(column)
            kinds = more
    return found


def _check_not_a_year(sheet: Sheet, header: Header, rows: Ints, column: int, inside: bool) -> None:
    names = header.levels[column]
    mistyped = [n for n in names if re.match(r"\d.{2,6}$", n) and not is_span(n) and "%" not in n]
    if (mistyped or (inside and not names)) and _holds_values(sheet, rows, column, ""):
        heading = f"is headed {quoted(mistyped[0])}, which is not a" if mistyped else "has no"
        raise InputError(f"Column {column_letters(column)} holds values but {heading} year.")


def _holds_values(sheet: Sheet, rows: Ints, column: int, name: str) -> bool:
    cells = sheet.codes[rows, column]
    texts = sheet.decode(spread(cells[cells > 0], 100))
    if UNCOMPUTED in texts:
        return True
    texts = [text for text in texts if not is_gap(text)]
    named = names_a_value(name)
    if not texts:
        return named and not words.REMARK.occur_in(name)
    # “Dose” numbers the doses, but “Dose 1” and “Age 2” head the values of one.
    one_group = words.GROUPING.occur_in(name) and re.search(r"(?i)\b(\d|first|second|third)", name)
    if not named and (words.REMARK.occur_in(name) or (words.CODE.occur_in(name) and not one_group)):
        return False
    if words.PLACE.make_up(name) and all(map(str.isdecimal, texts)):
        return False
    if not named and time_rank(name) and all(map(parse_period, texts[:20])):
        return False
    numbers = list(filter(is_number, texts))
    if not name and not column and numbers[:3] in (["0", "1", "2"], ["1", "2", "3"]):
        return False  # The row numbers that R and pandas write.
    # Under a telling name, numbers that are all mistyped must still be reported.
    mistyped = named and all(re.match(r"\W{0,2}\d", text) for text in texts)
    return 2 * len(numbers) >= len(texts) or (named and bool(numbers)) or mistyped
