"""Sorts a sheet's rows into data and notes, and its columns into dates, labels and measures."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from vaxgui.core.common.arrays import Ints
from vaxgui.core.common.progress import Monitor
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sheet import Codes, Mask, Rows, Sheet, column_letters, spread
from vaxgui.files.reading.choices import Choices, listed, quoted
from vaxgui.files.reading.layout.columns import numbered_labels, other_year_columns, value_columns
from vaxgui.files.reading.layout.dating import Dating, find_dating
from vaxgui.files.reading.layout.header import Header, NoYears, is_comment
from vaxgui.files.reading.layout.labels import (
    Labels,
    find_headings,
    find_labels,
    sections,
    with_one_spelling,
)
from vaxgui.files.reading.layout.measures import Measure, find_measures
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.names import is_bound, names_a_value
from vaxgui.files.reading.text.numbers import Sample, is_gap, is_number
from vaxgui.files.reading.text.periods import Period, parse_period


@dataclass(frozen=True, eq=False)
class SheetTable:
    """`rows` are the sheet's rows of data. `dates` and `labels` have an entry for each."""

    sheet: Sheet
    header: Header
    dating: Dating
    rows: Ints
    dates: Codes
    labels: tuple[Labels, ...]
    measures: tuple[Measure, ...]
    notes: tuple[str, ...]
    # What each row of `dates` was read as, once it has been.
    periods: dict[tuple[int, ...], Period | int] = field(default_factory=dict)

    def cells(self, measure: Measure, kept: Rows) -> Codes:
        return self.sheet.block(self.rows[kept], measure.columns)

    def sample(self, measure: Measure, kept: Rows) -> list[str]:
        """The texts of some filled cells from all over a measure."""
        cells = self.cells(measure, kept)
        return self.sheet.decode(spread(cells[cells > 0]))

    @cached_property
    def everything(self) -> Mask:
        return np.ones(self.rows.size, bool)

    @cached_property
    def habits(self) -> Sample:
        """Cells from all over the table."""
        return Sample(text for m in self.measures[:20] for text in self.sample(m, self.everything))

    @cached_property
    def parts_years(self) -> bool:
        """Whether it goes by weeks, months or the like."""
        firsts = (self.dating.period(self.sheet.decode(codes)) for codes in self.dates[:9])
        dated = {p for p in (*self.header.periods, *firsts) if isinstance(p, Period) and p.number}
        return len(dated) > len({period.year for period in dated})

    @cached_property
    def years(self) -> set[int]:
        down = (
            parse_period(text, self.dating.style) for text in self.sheet.distinct(self.dates[:, :1])
        )
        return {period.year for period in (*down, *self.header.periods) if period and period.year}

    @cached_property
    def lone_columns(self) -> list[int]:
        """Those under a period that share their name with no other."""
        firsts = (m.columns[0] for m in self.measures if len(m.columns) == 1)
        return [column for column in firsts if self.header.periods[column]]

    @cached_property
    def lone_bounds(self) -> list[Measure]:
        """Bounds come in pairs, so one that is alone may be a place."""
        sided = [m for m in self.measures if words.SIDE.occur_in(m.topic) and is_bound(m.topic)]
        return sided if len(sided) == 1 else []

    @cached_property
    def withheld(self) -> set[int]:
        """The sheet's rows with a remark that says “suppressed”, where a row is one period."""
        found: set[int] = set()
        for labels in self.labels if self.dating.year is not None else ():
            texts = enumerate(labels.texts if labels.remark else ())
            flags = [at for at, text in texts if words.SUPPRESSED.occur_in(text)]
            found.update(self.rows[labels.rows_with(flags)].tolist())
        return set() if any(self.header.periods) else found

    @cached_property
    def place_labels(self) -> list[Labels]:
        """The columns that say where a row is, the finest first and names before codes."""
        found = [one for one in self.labels if one.names_places]
        found = found or [one for one in self.labels if one.may_name_places and len(one.texts) > 1]
        found += [
            one
            for one in self.labels
            if one not in found
            if words.CODE.occur_in(one.name) or (one.may_name_places and len(one.texts) > 2)
            if not words.any_in(one.name, words.GROUPING, words.INDICATOR)
            if any(map(one.mirrors, found[:5]))
        ]
        finest = max((len(one.texts) for one in found), default=0)

        def merit(one: Labels) -> tuple[bool, bool, int]:
            # A few places share a name, or have had two codes.
            fine = len(one.texts) > finest / 2 and "parent" not in one.name.lower()
            return fine, one.wordiness(self.everything) > 1, len(one.texts)

        return sorted(found, key=merit, reverse=True)

    def place(self, row: int, column: int) -> str:
        """A cell as a message names it."""
        return f"row {self.sheet.row_name(row)}, {self.column_place(column)}"

    def column_place(self, column: int) -> str:
        names = [self.sheet.text(at, column) for at in self.header.rows]
        name = " ".join(filter(None, names))
        return f"column {quoted(name) if name else column_letters(column)}"


def table_under(sheet: Sheet, header: Header, choices: Choices, monitor: Monitor) -> SheetTable:
    monitor.check()
    below = np.flatnonzero(sheet.codes.any(axis=1))
    below = below[below >= header.rows.stop]
    below = below[~_repeated_headers(sheet, header, below)]
    body = below[~sheet.where(sheet.codes[below, 0], lambda text: is_comment([text]))]
    dated = body
    if header.year_column is not None:
        dated = body[sheet.where(sheet.codes[body, header.year_column], _looks_dated)]
    if not dated.size:
        raise NoYears("There are no rows of data under the header.")
    dating = find_dating(sheet, header, spread(dated), dated)
    monitor.check()

    rivals = other_year_columns(sheet, header, spread(dated))
    timing = {*dating.columns, *dating.spare}
    others = [column for column in range(sheet.codes.shape[1]) if column not in timing]
    values, notes = value_columns(sheet, header, dated, others, monitor)
    if not values:
        names = [header.name(column) for column in others if header.name(column)]
        beside = f" The other columns are {listed(names)}." if names else ""
        raise NoYears(f"There is no column of numbers beside the years.{beside}")
    codes = set(numbered_labels(sheet, header, dating, dated, values))
    values = [column for column in values if column not in codes]
    rows = body[_data_rows(sheet, header, dating, body, values)]
    if not rows.size:
        raise NoYears("There are no rows of data under the header.")
    notes += check_widths(sheet, header, rows)
    headings, empty = find_headings(sheet, header, rows, body[~np.isin(body, rows)])
    rows = np.sort(np.append(rows, empty))
    if rivals and dating.year is not None and not choices.year_column:
        notes.append(
            f"The years are those in {quoted(header.name(dating.year))}, not {listed(rivals)}."
        )
    # Of several lone cells in a row, the last is the heading.
    heads = headings[np.diff(np.searchsorted(rows, headings), append=rows.size) > 0]
    heads = heads if (heads > rows[0]).any() else heads[:0]
    if (skipped := below[~np.isin(below, np.append(rows, heads))]).size:
        notes.append(skipped_rows(sheet, skipped))
    monitor.check()

    label_columns = sorted(set(others) - set(values))
    labels, filled = find_labels(sheet, header, rows, label_columns, min(values), monitor)
    labels += sections(sheet, header, rows, headings)
    dates = sheet.block(rows, dating.columns)
    if dating.year is not None and (dating.part is not None or labels):
        dates[:, 0] = _years_filled_down(dates[:, 0], dating)
    labels, joined = with_one_spelling(labels, dates, sheet.block(rows, values) > 0)
    measures = find_measures(sheet, header, rows, values)
    notes = [*sheet.notes, *notes, *filled, *joined]
    return SheetTable(sheet, header, dating, rows, dates, (*labels,), (*measures,), (*notes,))


def _looks_dated(text: str) -> bool:
    return len(text) <= 48 and re.search(r"\d\d", text) is not None


def _repeated_headers(sheet: Sheet, header: Header, rows: Ints) -> Mask:
    """The header again, as on a new page."""
    dropped = np.zeros(rows.size, bool)
    for names in sheet.codes[header.rows.start : header.rows.stop]:
        corner = int(np.argmax(names > 0))
        like = np.flatnonzero(sheet.codes[rows, corner] == names[corner])
        dropped[like] |= (sheet.codes[rows[like]] == names).all(axis=1)
    return dropped


def _data_rows(sheet: Sheet, header: Header, dating: Dating, rows: Ints, values: list[int]) -> Mask:
    """Headings, footnotes and sources are not data. A row that might be is kept and checked."""
    if header.year_column is None:
        filled = sheet.block(rows, values).any(axis=1)
        labelled = np.count_nonzero(sheet.codes[rows], axis=1)
        is_data = filled | (labelled > 1)
        # Commas spread a footnote over several cells.
        for at in range(rows.size - 1, -1, -1):
            texts = sheet.decode(sheet.codes[rows[at], values])
            numbers = [text for text in texts if is_number(text)]
            cited = re.match(r"[^:]{1,20}:", sheet.text(rows[at], 0))
            if numbers and not (cited and all(map(parse_period, numbers))):
                break
            is_data[at] &= all(is_gap(text) or re.fullmatch(r"\S*\d\S*", text) for text in texts)
            is_data[at] &= not cited
    else:
        years = sheet.codes[rows, header.year_column]
        is_data = sheet.where(years, lambda text: parse_period(text, dating.style))
        last = np.flatnonzero(is_data)[-1] if is_data.any() else rows.size
        doubtful = np.flatnonzero(~is_data)
        numbers_in = sheet.where(sheet.block(rows[doubtful], values), is_number)
        prose = sheet.where(years[doubtful], lambda text: re.search(r"^[^#]*[^\W\d]{3}|^\*", text))
        is_data[doubtful] = numbers_in.any(axis=1) & ~(prose & (doubtful > last))
    return is_data


def check_widths(sheet: Sheet, header: Header, rows: Ints) -> list[str]:
    """An unquoted “1,234” or a lost cell moves the rest of its row under the wrong names."""
    if not sheet.delimiter:  # A workbook's cells cannot slip.
        return []
    lengths = sheet.lengths[rows]
    if header.rows:
        width = int(sheet.lengths[header.rows.start : header.rows.stop].max())
    else:
        width = int(np.bincount(lengths).argmax())
    longer = sheet.codes[rows, width:].any(axis=1)
    if not longer.any() and np.median(lengths) <= width:
        # The cell that is pushed out may be an empty one.
        longer = (lengths > width) & (sheet.codes[rows, :width][:, -1] > 0) & (lengths == width + 1)
        longer &= np.count_nonzero(sheet.codes[rows, :width][:, -1] == 0) > 0
    if longer.any():
        row = rows[longer][0]
        raise InputError(
            f"Row {sheet.row_name(row)} has {sheet.lengths[row]} cells where {width} are expected: "
            f"{listed(sheet.row(row)[: sheet.lengths[row]], 8)}. "
            "A number or a name that holds the separator needs quotation marks."
        )
    named = max((c + 1 for c, levels in enumerate(header.levels) if levels), default=0)
    if lost := list(filter(names_a_value, map(header.name, range(lengths.max(), named)))):
        raise InputError(
            f"No row has a cell under {listed(lost)}, so the names may not line up with the "
            f"values. Row {sheet.row_name(rows[0])} has "
            f"{listed(sheet.row(rows[0])[: lengths[0]], 8)}."
        )
    if (short := rows[lengths < min(width, named)]).size:
        return [
            f"{_row_numbers(sheet, short)} fewer cells than the header; "
            "the last ones count as gaps."
        ]
    return []


def _row_numbers(sheet: Sheet, rows: Ints) -> str:
    if rows.size == 1:
        return f"Row {sheet.row_name(rows[0])} has"
    return f"Rows {listed(rows.tolist(), 8, sheet.row_name)} have"


def skipped_rows(sheet: Sheet, rows: Ints) -> str:
    texts = [" ".join(filter(None, sheet.row(row))) for row in rows[:3]]
    return f"{_row_numbers(sheet, rows)} no data for a year, skipped: {listed(texts)}."


def _years_filled_down(years: Codes, dating: Dating) -> Codes:
    """A year that is written once for its months, or for its places, holds for the rows below."""
    if dating.part is None and 2 * np.count_nonzero(years) > years.size:
        return years
    return years[np.maximum.accumulate(np.where(years > 0, np.arange(years.size), 0))]
