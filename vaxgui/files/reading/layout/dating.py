"""Gives each row of a table its period, from one column or from several."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from vaxgui.core.common.arrays import Ints
from vaxgui.files.reading.cells.sheet import Sheet
from vaxgui.files.reading.layout.header import Header, time_rank
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.names import names_a_value
from vaxgui.files.reading.text.periods import (
    PLAIN,
    UNIT_NAMES,
    Period,
    Style,
    day,
    find_style,
    parse_part,
    parse_period,
)


@dataclass(frozen=True)
class Dating:
    """The columns that date a row. `spare` ones repeat what the others say."""

    year: int | None = None
    part: int | None = None
    day: int | None = None
    unit: str | None = None
    style: Style = PLAIN
    date_style: Style = PLAIN
    spare: tuple[int, ...] = ()

    @property
    def columns(self) -> list[int]:
        return [column for column in (self.year, self.part, self.day) if column is not None]

    def period(self, texts: list[str]) -> Period | int:
        """The period in a row's `columns`, or which of those texts cannot be read."""
        rest = iter(texts)
        year = Period(None) if self.year is None else parse_period(next(rest), self.style)
        if year is None:
            return 0
        if self.part is None or not (text := next(rest)):
            return year
        if self.unit == "dates":
            part = parse_period(text, self.date_style)
        else:
            part = parse_part(text, self.unit)
        if part is None:
            return self.columns.index(self.part)
        if self.day is not None and year.year and (text := next(rest)):
            number = parse_part(text, "weeks")
            return (number and day(year.year, part.number, number.number)) or len(texts) - 1
        return part._replace(year=year.year)


def find_dating(sheet: Sheet, header: Header, sample: Ints, rows: Ints) -> Dating:
    """`sample` is a few of the `rows` of data."""
    year = header.year_column

    def style_of(column: int) -> Style:
        return find_style(sheet.distinct(sheet.codes[rows, column])[:5000], header.name(column))

    def texts(column: int) -> list[str]:
        return sheet.decode(sheet.codes[sample, column])

    style = PLAIN if year is None else style_of(year)
    years = [] if year is None else [parse_period(text, style) for text in texts(year)]
    parts: dict[str | None, int] = {}
    days, dates, spare = [], [], []
    for column, period in enumerate(header.periods):
        name = header.name(column)
        unit = next((unit for unit, named in UNIT_NAMES.items() if named.occur_in(name)), None)
        of_event = time_rank(name) and words.EVENT.occur_in(name)
        if column == year or period or (names_a_value(name) and not of_event):
            continue
        cells = list(filter(None, texts(column)))
        if (unit is None or unit not in parts) and _holds_parts(name, cells, unit):
            parts.setdefault(unit, column)
        elif words.DAY.make_up(name) and _mostly(parse_part(text, "weeks") for text in cells):
            days.append(column)
        elif years and time_rank(name) and _dates_of(years, texts(column), style_of(column)):
            dates.append(column)
        elif not (words.BOOKKEEPING.occur_in(name) and _mostly(map(_starts_with_year, cells))):
            continue
        spare.append(column)

    plain = Dating(year, style=style, spare=tuple(spare))
    across = any(period and period.unit != "years" for period in header.periods)
    if across or _mostly(period.unit != "years" for period in years if period):
        return plain
    if days and "months" in parts:
        return replace(plain, part=parts["months"], day=days[0], unit="months")
    if dates:
        return replace(plain, part=dates[0], unit="dates", date_style=style_of(dates[0]))
    finest = [unit for unit in (*UNIT_NAMES, None) if unit in parts]
    return replace(plain, part=parts[finest[0]], unit=finest[0]) if finest else plain


def _mostly(results: Iterable[object]) -> bool:
    passed = list(map(bool, results))
    return sum(passed) > 0.6 * len(passed)


def _holds_parts(name: str, cells: list[str], unit: str | None) -> bool:
    """Not an age in months, nor doses called “M1” and “M2”."""
    lists = (words.CODE, words.VACCINE, words.PLACE, words.DURATION)
    if any(named.occur_in(name) for named in lists):
        return False
    return not re.match(r"\d", name) and _mostly(parse_part(text, unit) for text in cells)


def _dates_of(years: list[Period | None], texts: list[str], style: Style) -> bool:
    """Whether these are dates within the rows' years, and not those of publication."""
    pairs = zip(years, (parse_period(text, style) for text in texts), strict=True)
    return _mostly(
        date and date.unit != "years" and abs((date.year or 0) - (year.year or 0)) <= 1
        for year, date in pairs
        if year
    )


def _starts_with_year(text: str) -> bool:
    return parse_period(text[:4]) is not None
