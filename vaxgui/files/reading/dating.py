"""Gives each row of a table its period, from one column or from several."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from vaxgui.core.arrays import Ints
from vaxgui.files.reading import words
from vaxgui.files.reading.header import Header, time_rank
from vaxgui.files.reading.periods import Period, Style, day, find_style, parse_part, parse_period
from vaxgui.files.reading.sheet import Codes, Sheet

_UNITS = {"weeks": words.WEEK, "months": words.MONTH, "quarters": words.QUARTER}


@dataclass(frozen=True)
class Dating:
    """The columns that date a row. `spare` ones repeat what the others say."""

    year: int | None = None
    part: int | None = None
    day: int | None = None
    unit: str | None = None
    style: Style = Style()  # noqa: RUF009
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
            part = parse_period(text, self.style)
        else:
            part = parse_part(text, self.unit)
        if part is None:
            return self.columns.index(self.part)
        if self.day is not None and year.year and (text := next(rest)):
            number = parse_part(text, "weeks")
            return (number and day(year.year, part.number, number.number)) or len(texts) - 1
        return part._replace(year=year.year)


def find_dating(sheet: Sheet, header: Header, sample: Ints, rows: Ints) -> Dating:
    year = header.year_column
    others = [c for c, period in enumerate(header.periods) if c != year and period is None]
    cells: Callable[[int], Codes] = lambda column: sheet.codes[sample, column]  # noqa: E731

    def mostly(column: int, parse: Callable[[str], object]) -> bool:
        filled = cells(column)[cells(column) > 0]
        return bool(filled.size) and bool(np.mean(sheet.where(filled, parse)) > 0.6)

    def style_of(column: int) -> Style:
        return find_style(sheet.distinct(sheet.codes[rows, column])[:5000], header.name(column))

    parts: dict[str | None, int] = {}
    days, dates, spare = [], [], []
    for column in others:
        name = header.name(column)
        if words.INCIDENCE.occur_in(name) or words.COVERAGE.occur_in(name):
            continue
        unit = next((unit for unit, named in _UNITS.items() if named.occur_in(name)), None)
        aged = words.CODE.occur_in(name) or words.VACCINE.occur_in(name)
        if not aged and mostly(column, lambda text, unit=unit: parse_part(text, unit)):  # type: ignore[misc]
            parts.setdefault(unit, column)
            spare.append(column)
        elif words.DAY.make_up(name) and mostly(column, lambda text: parse_part(text, "weeks")):
            days.append(column)
        elif time_rank(name) and year is not None:
            style = style_of(column)
            if mostly(column, lambda text, style=style: _is_part(text, style)):  # type: ignore[misc]
                dates.append(column)
        elif words.BOOKKEEPING.occur_in(name) and mostly(column, _starts_with_year):
            spare.append(column)

    spared = tuple(spare + days + dates)
    style = Style() if year is None else style_of(year)
    if year is not None and mostly(year, lambda text: _is_part(text, style)):
        return Dating(year, style=style, spare=spared)
    if any(period and period.unit != "years" for period in header.periods):
        return Dating(year, style=style, spare=spared)
    if days and "months" in parts:
        return Dating(year, parts["months"], days[0], "months", style, spared)
    if dates and "weeks" not in parts:
        style = Style(style.numbered or style_of(dates[0]).numbered, style_of(dates[0]).month_first)
        return Dating(year, dates[0], None, "dates", style, spared)
    for unit in (*_UNITS, None):
        if unit in parts:
            return Dating(year, parts[unit], None, unit, style, spared)
    return Dating(year, style=style, spare=spared)


def _is_part(text: str, style: Style) -> bool:
    period = parse_period(text, style)
    return period is not None and period.unit != "years"


def _starts_with_year(text: str) -> bool:
    return parse_period(text[:4]) is not None
