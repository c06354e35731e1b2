"""Tells a table's columns of values from those that label or date its rows."""

from __future__ import annotations

import re

import numpy as np

from vaxgui.core.common.arrays import Ints
from vaxgui.core.common.progress import Monitor
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sheet import Sheet, column_letters, spread
from vaxgui.files.reading.choices import listed, quoted
from vaxgui.files.reading.layout.dating import Dating
from vaxgui.files.reading.layout.header import Header, time_rank
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.names import names_a_value, value_rank
from vaxgui.files.reading.text.numbers import is_gap, is_number
from vaxgui.files.reading.text.periods import is_span, parse_period


class Misshapen(InputError):
    """There is a table, but its layout would be misread."""


def other_year_columns(sheet: Sheet, header: Header, rows: Ints) -> list[str]:
    """Those that hold other years, such as years of birth. Two tables side by side are refused."""
    if (first := header.year_column) is None:
        return []
    years = sheet.codes[rows, first]
    rivals = []
    for column in range(sheet.codes.shape[1]):
        name = header.name(column)
        if column == first or not time_rank(name) or (sheet.codes[rows, column] == years).all():
            continue
        apart = column > first and not sheet.codes[header.rows.start :, column - 1].any()
        if header.levels[column][-1:] == header.levels[first][-1:] or (
            apart and time_rank(name) > 4
        ):
            raise Misshapen(
                f"Columns {column_letters(first)} and {column_letters(column)} hold different "
                "years, like two tables side by side. Give each table on its own."
            )
        pairs = zip(sheet.decode(years), sheet.decode(sheet.codes[rows, column]), strict=True)
        if all(re.fullmatch(r"(19|20)\d\d", other) and other not in own for own, other in pairs):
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
        if name == "ID" and any(header.name(other) == "IL" for other in columns):
            name = "Idaho"  # Among the states of the USA.
        if header.periods[column] or (not total and _holds_values(sheet, rows, column, name)):
            values.append(column)
    filled = [column for column in values if sheet.codes[rows, column].any()]
    # An empty column with a telling name must not draw attention from the column of values.
    return filled if any(value_rank(header.name(c)) for c in filled) else values, []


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

    texts = [c for c in range(sheet.codes.shape[1]) if c not in values and c not in dating.spare]
    main = [column for column in values if words.VALUE.occur_in(header.name(column))]
    labels_end = max([dating.year or 0, *main[:1]])
    found: list[int] = []
    for column in values[:-1] if dating.year is not None else ():
        name = header.name(column)
        if header.periods[column] or names_a_value(name):
            break
        cells = sheet.codes[rows, column]
        whole = all(map(str.isdecimal, sheet.decode(spread(cells))))
        if not whole or 2 * kinds_of_row([column]) > rows.size:
            continue
        known = [*texts, *found]
        if column < labels_end or kinds_of_row([*known, column]) >= 1.2 * kinds_of_row(known):
            found.append(column)
    return found


def _check_not_a_year(sheet: Sheet, header: Header, rows: Ints, column: int, inside: bool) -> None:
    names = header.levels[column]
    mistyped = [n for n in names if re.match(r"\d.{2,6}$", n) and not is_span(n) and "%" not in n]
    if (mistyped or (inside and not names)) and _holds_values(sheet, rows, column, ""):
        heading = f"is headed {quoted(mistyped[0])}, which is not a" if mistyped else "has no"
        raise Misshapen(f"Column {column_letters(column)} holds values but {heading} year.")


def _holds_values(sheet: Sheet, rows: Ints, column: int, name: str) -> bool:
    cells = sheet.codes[rows, column]
    texts = [text for text in sheet.decode(spread(cells[cells > 0])) if not is_gap(text)]
    named = names_a_value(name)
    if not texts:
        return named and not words.REMARK.occur_in(name)
    if not named and (words.REMARK.occur_in(name) or words.CODE.occur_in(name)):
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
