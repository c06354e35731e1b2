"""Puts together the tables that are about one year each, which only a title or a name gives."""

from __future__ import annotations

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

import numpy as np

from vaxgui.core.common.arrays import Ints
from vaxgui.core.common.progress import Monitor
from vaxgui.core.common.wording import year_ranges
from vaxgui.files.reading.cells.sheet import Sheet, build_sheet
from vaxgui.files.reading.choices import Choices, Unclear, listed, quoted
from vaxgui.files.reading.layout.blocks import numeric_cells
from vaxgui.files.reading.layout.header import Header, find_undated_header, is_comment
from vaxgui.files.reading.layout.table import SheetTable, check_widths, skipped_rows, table_under
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.matching import spelling
from vaxgui.files.reading.text.names import kind_in
from vaxgui.files.reading.text.numbers import StoredNumber, is_gap
from vaxgui.files.reading.text.periods import (
    PLAIN,
    Period,
    parse_period,
    part_in,
    split_period,
    without_years,
    years_in,
)

# A column's names and period, and which of the columns with these it is.
_Key = tuple[str, Period | None, int]


@dataclass(frozen=True, eq=False)
class UndatedTable:
    """`rows` are those under the header, and `is_data` marks those that are no headings.

    `year` is as it was written, and `clue` says where. If it is empty, `rivals` may have several.
    """

    file: str
    sheet: Sheet
    header: Header
    rows: Ints
    is_data: list[bool]
    notes: tuple[str, ...]
    year: str = ""
    clue: str = ""
    rivals: tuple[int, ...] = ()

    @property
    def name(self) -> str:
        return self.sheet.name or self.file

    def no_year(self) -> Unclear:
        said = f"speak of {year_ranges(self.rivals)}" if self.rivals else "give none either"
        cause = f"No column or row of years was found, and the title and the names {said}."
        noted = years_in(" / ".join(self.notes))
        example = max(self.rivals or noted, default=datetime.date.today().year - 1)
        return Unclear(
            f"{cause} If the table is about one year, give it.", "table_year", str(example)
        )


def find_undated(file: str, sheet: Sheet, choices: Choices) -> UndatedTable:
    header = find_undated_header(sheet, choices)
    numeric = np.count_nonzero(numeric_cells(sheet), axis=1)
    rows, is_data = [], []
    below = np.flatnonzero(sheet.codes[header.rows.stop :].any(axis=1)) + header.rows.stop
    for row in below.tolist():
        texts = list(filter(None, sheet.row(row)))
        if not any(np.array_equal(sheet.codes[row], sheet.codes[at]) for at in header.rows):
            rows.append(row)
            valued = bool(numeric[row]) or all(map(is_gap, texts[1:]))
            is_data.append(len(texts) > 1 and valued and not is_comment(texts))
    end = len(is_data) - is_data[::-1].index(True) if any(is_data) else 0
    notes = check_widths(sheet, header, np.array(rows)[is_data]) if end else []
    notes += [skipped_rows(sheet, np.array(rows[end:]))] if rows[end:] else []
    table = UndatedTable(file, sheet, header, np.array(rows[:end], int), is_data[:end], (*notes,))
    rivals: dict[int, str] = {}
    for clue, years in _clues(table):
        if len(years) == 1 and (not rivals or years.keys() <= rivals.keys()):
            return replace(table, year=next(iter(years.values())), clue=clue)
        rivals = rivals or years
    return replace(table, rivals=tuple(rivals))


def _clues(table: UndatedTable) -> Iterator[tuple[str, dict[int, str]]]:
    """The years that each part speaks of, the most telling part first."""
    sheet, lines = table.sheet, _title_lines(table)
    if headings := _year_headings(table):
        first = headings.get(int(table.rows[0])) or "".join(lines[-1:])
        yield "headings", years_in(first)
    name = sheet.whole_name.rpartition(".")[0] if sheet.delimiter else sheet.whole_name
    period, titled = parse_period(name), years_in(" / ".join(lines))
    # Over the title “2020-21”, the name “2021” is short for that.
    if not any(len(t) > 4 and f"{y % 100:02}{t[-2:]}" in name for y, t in titled.items()):
        whole = period and (period.number or not years_in(name))  # As “Q1 2019” and “19-20”.
        yield "sheet's name", {period.year or 0: name} if period and whole else years_in(name)
    yield "title", titled
    columns = map(table.header.name, range(sheet.codes.shape[1]))
    yield (
        "column's name",
        years_in(" / ".join(n for n in columns if kind_in([n]) or not without_years(n))),
    )
    yield "file's name", years_in(PurePath(table.file).stem)


def _title_lines(table: UndatedTable) -> list[str]:
    lines = (" ".join(filter(None, table.sheet.row(at))) for at in range(table.header.rows.start))
    return [
        line for line in lines if line and not words.any_in(line, words.BOOKKEEPING, words.REMARK)
    ]


def _year_headings(table: UndatedTable) -> dict[int, str]:
    """The rows that start another year's block: a year alone, or the title again with its year."""
    alike = {"", *map(without_years, _title_lines(table))}
    lone = table.rows[~np.array(table.is_data, bool)].tolist()
    texts = {row: " ".join(filter(None, table.sheet.row(row))) for row in lone}
    alike |= {without_years(texts[lone[0]])} if lone and lone[0] == table.rows[0] else set()
    return {r: t for r, t in texts.items() if len(years_in(t)) == 1 and without_years(t) in alike}


def with_parts(tables: Sequence[UndatedTable]) -> list[UndatedTable]:
    """Like tables that share a year may each be about a month, a quarter or a week of it."""
    parts = {table: (frozenset(_keys(table)), _part(table)) for table in tables}
    named = {(keys, table.year, part) for table, (keys, part) in parts.items() if part}
    parted = {keys for (keys, _), count in Counter(one[:2] for one in named).items() if count > 1}
    return [
        replace(table, year=part) if part and keys in parted else table
        for table, (keys, part) in parts.items()
    ]


def _part(table: UndatedTable) -> str:
    if " " in table.year:  # It is a part already, or twelve months in words.
        return ""
    texts = table.sheet.whole_name, *_title_lines(table), PurePath(table.file).stem
    return next(filter(None, map(part_in, texts)), "")


def families(tables: Sequence[UndatedTable]) -> list[list[UndatedTable]]:
    """Those whose names differ only by their years, or that have like columns for other years."""
    by_name: dict[tuple[str, str], list[UndatedTable]] = defaultdict(list)
    for table in tables:
        by_name[without_years(table.file), without_years(table.sheet.name)].append(table)
    by_columns: dict[frozenset[_Key], list[list[UndatedTable]]] = defaultdict(list)
    for family in by_name.values():
        by_columns[frozenset(_keys(family[0]))].append(family)
    found = []
    for alike in by_columns.values():
        joined = [table for family in alike for table in family]
        found += [joined] if len({table.year for table in joined}) == len(joined) else alike
    return found


def put_together(family: list[UndatedTable], choices: Choices, monitor: Monitor) -> SheetTable:
    """One table with a column of years. Columns are matched by name, whatever their order."""
    first, several = family[0], len(family) > 1
    files = len({table.file for table in family}) > 1
    columns: dict[_Key, tuple[str, ...]] = {}
    positions = []
    for table in family:
        keys = _keys(table)
        for column, key in enumerate(keys):
            columns.setdefault(key, _levels(table, column))
        order = {key: at for at, key in enumerate(columns, 1)}
        positions.append([order[key] for key in keys])
    labels = {
        text
        for table in family
        for text in table.sheet.distinct(table.sheet.codes[table.rows[table.is_data], 0])
    }

    head = [
        " ".join([*levels, f"{key[1].unit[:-1]} {key[1].number}" if key[1] else ""]).strip()
        for key, levels in columns.items()
    ]
    grid: list[list[str | float]] = [["Year", *head]]
    row_names, notes = ["1"], []
    for table, own in zip(family, positions, strict=True):
        where = quoted(": ".join(filter(None, [table.file * files, table.sheet.name])))
        headings, year = _year_headings(table), table.year
        for row, is_data in zip(table.rows.tolist(), table.is_data, strict=True):
            if row in headings:
                (year,) = years_in(headings[row]).values()
                continue
            texts = table.sheet.row(row)
            line: list[str | float] = [""] * len(grid[0])
            line[0] = year.replace("_", "-") if is_data or "".join(texts) in labels else ""
            for at, text in zip(own, texts, strict=True):
                line[at] = float(text) if isinstance(text, StoredNumber) else text
            grid.append(line)
            row_names.append(table.sheet.row_name(row) + f" of {where}" * several)
        notes += [f"{where}: " * several + note for note in (*table.sheet.notes, *table.notes)]

    years = sorted(table.year for table in family)
    span = f"{years[0]} to {years[-1]}"
    name = first.sheet.name
    if several:
        name = name.replace(first.year, span) if first.year in name else f"{name} {span}".strip()
    sheet = build_sheet(name, grid, monitor, lambda done: done / len(grid))
    padded = np.pad(sheet.codes, ((0, 0), (0, len(grid[0]) - sheet.codes.shape[1])))
    sheet = replace(
        sheet,
        codes=padded,
        row_names=row_names,
        delimiter=first.sheet.delimiter,
        notes=(*_story(family, head, positions), *notes),
    )
    periods = [None, *(period for _, period, _ in columns)]
    header = Header(range(1), [("Year",), *columns.values()], periods, 0, first.header.title)
    return table_under(sheet, header, choices, monitor)


def _story(
    family: list[UndatedTable], names: list[str], positions: list[list[int]]
) -> Iterator[str]:
    first = family[0]
    if len(family) > 1:
        parts = listed([table.name for table in family], 4)
        yield f"{parts} were put together, each for the year in its {first.clue or 'choices'}."
    elif first.clue == "headings":
        yield "The years were taken from the headings of the blocks."
    elif first.clue:
        yield f"The table has no years, so {quoted(first.year)} was taken from the {first.clue}."
        if (part := _part(first)) and part != first.year:
            yield f"It speaks of {quoted(part)}, so it may cover only a part of that year."
    seen = Counter(at for own in positions for at in own)
    if some := [name for at, name in enumerate(names, 1) if seen[at] < len(family) and name]:
        yield f"These columns are not there for every year: {listed(some, 6)}."


def _levels(table: UndatedTable, column: int) -> tuple[str, ...]:
    """A column's names, without the table's own year."""
    levels = table.header.levels[column]
    own = years_in(table.year).keys()
    split = (
        split_period(name, PLAIN)[1] if own and years_in(name).keys() == own else name
        for name in levels
    )
    return tuple(filter(None, split))


def _keys(table: UndatedTable) -> list[_Key]:
    seen: Counter[tuple[str, Period | None]] = Counter()
    keys = []
    for column, period in enumerate(table.header.periods):
        name = spelling(" ".join(_levels(table, column)))
        # “District” may have become “Area”.
        name = "place" if words.PLACE.make_up(name) and not seen["place", None] else name
        seen[name, period] += 1
        keys.append((name, period, seen[name, period]))
    return keys
