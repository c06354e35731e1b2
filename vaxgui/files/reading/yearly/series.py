"""Reads one series from the chosen cells of a table."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Ints
from vaxgui.core.common.progress import Monitor
from vaxgui.core.common.wording import year_ranges
from vaxgui.core.data.checks import PartYear
from vaxgui.core.errors import InputError
from vaxgui.files.reading.choices import quoted
from vaxgui.files.reading.layout.measures import UNNAMED, Measure
from vaxgui.files.reading.layout.table import SheetTable
from vaxgui.files.reading.meaning.assignment import Assignment
from vaxgui.files.reading.meaning.subject import (
    description,
    one_measure,
    one_subject,
    places_of,
    shared_labels,
)
from vaxgui.files.reading.record import ReadingLog
from vaxgui.files.reading.text.names import RUNNING, scale_of
from vaxgui.files.reading.text.numbers import means_none
from vaxgui.files.reading.text.periods import Period, has_week_53, misdated, parse_period
from vaxgui.files.reading.yearly.row_periods import row_periods
from vaxgui.files.reading.yearly.running import Dated, without_totals
from vaxgui.files.reading.yearly.totals import by_year
from vaxgui.files.reading.yearly.values import SeriesCells, read_values

# Where cases are as few as this, a year or a week may well have none.
_FEW_CASES = 20


@dataclass(frozen=True, eq=False)
class Series:
    """`kind` is a role of `Assignment.chosen`. `values` are by year, and `dated` by period.

    `rows` and `measure` say where in the table the values stand. `names` are those of its column
    and rows, and `places` those of where it is from, the most precise first.
    """

    kind: str
    values: dict[int, float]
    dated: Dated
    part_years: list[PartYear]
    task: Assignment
    measure: Measure
    rows: Ints
    names: list[str]
    places: list[str]


def read_series(kind: str, task: Assignment, monitor: Monitor) -> Series:
    found, table, choices, log = task.chosen[kind], task.table, task.choices, task.log
    rows = np.flatnonzero(found.rows) if found.rows.dtype == bool else found.rows.astype(int)
    log.notes += one_subject(found, rows, task.hits, kind)
    measure = one_measure(found, kind)
    _note_odd_columns(table, measure, log)
    about = description(table, rows)
    places = places_of(table, measure, rows) or [task.sheet_place] * bool(task.sheet_place)

    periods, filled, dated, blank = [], [], {}, []
    for row, row_period in row_periods(table, measure, rows, log, monitor):
        for column in measure.columns:
            period = _joined(row_period, table.header.periods[column])
            dated[period] = math.nan
            if text := table.sheet.text(row, column):
                periods.append(period)
                filled.append((row, column))
            if means_none(text):
                blank.append(period)
    names = [measure.topic, *shared_labels(table, rows)]
    title = f"{table.header.title} {table.sheet.name}"
    cells = SeriesCells(
        kind if kind not in ("vaccinated", "eligible") else f"number {kind}",
        names,
        title,
        (*names, title, task.source.name, *table.notes),
        [table.sheet.text(*place) for place in filled],
        lambda at: table.place(*filled[at]),
        found.peers.of(measure),
        table.habits,
        table.sheet.delimiter == "comma",
    )
    monitor.check()
    source = [f"column {quoted(measure.name)}"] * (measure.name != UNNAMED) + [*map(quoted, about)]
    said = len(log.found)
    numbers = read_values(cells, choices, log)
    if flagged := [at for at, n in enumerate(numbers) if not n and filled[at][0] in table.withheld]:
        log.notes.append(
            f"{cells.quote(flagged[0])} is flagged as suppressed; such zeros are gaps."
        )
        for at in flagged:
            numbers[at] = math.nan
    dated |= _once_each(cells, periods, numbers, log)
    log.found.insert(said, f"{cells.kind.capitalize()}: {', '.join(source) or 'the only series'}.")
    log.guesses[kind] = measure.name
    given = dated = _without_stray_weeks(dated, log)
    if kind not in ("population", "eligible") or RUNNING.occur_in(cells.name):
        across = table.header.periods[measure.columns[0]]
        # What the user says of totals is about the cases, where there are any.
        meant = kind == "incidence" or (kind != "births" and "incidence" not in task.chosen)
        counts = choices.counts if meant or choices.counts == "new" else None
        dated = without_totals(dated, cells, not (across and across.number), counts, log)
    averaged = kind == "population" or (kind == "coverage" and dated is given)
    if kind == "incidence":
        dated = _with_zeros(dated, blank, cells, choices.blank, log)
    elif kind != "coverage" and (scale := scale_of(cells.name)) > 1:
        dated = {period: value * scale for period, value in dated.items()}
    values, part_years = by_year(cells.kind, dated, log, averaged=averaged)
    return Series(kind, values, dated, part_years, task, measure, rows, names, places)


def _with_zeros(
    dated: Dated, blank: list[Period], cells: SeriesCells, given: str | None, log: ReadingLog
) -> Dated:
    """A table that never writes 0 may leave the cell empty instead."""
    blank = [p for p in blank if p in dated and math.isnan(dated[p])]
    blank = [p for p in blank if p[1:] != ("weeks", 53) or has_week_53(p.year or 1)]
    if not blank or given == "gap":
        return dated
    years = year_ranges(period.year or 0 for period in blank)
    if given == "zero":
        log.found.append(f"Empty cells in {years} count as zero cases.")
        return dated | dict.fromkeys(blank, 0.0)
    least = min((value for value in dated.values() if value >= 0), default=1)
    if least and (least <= _FEW_CASES or blank[0].number) and not cells.peers.has_zero:
        note = f"Empty cells in {years} count as gaps, but the cases are never written as zero."
        log.offer(note, "Read them as zero", "blank", "zero")
    return dated


def _without_stray_weeks(dated: Dated, log: ReadingLog) -> Dated:
    """A year's first days may end the last week of the year before, and are then called week 53."""
    stray = [p for p in dated if p[1:] == ("weeks", 53) and not has_week_53(p.year or 1)]
    if years := [period.year or 0 for period in stray if dated[period] > 0]:
        log.notes.append(
            f"There is a week 53 in {year_ranges(years)}, which has 52 weeks. "
            "It counts in that year; check whether it belongs to the year before."
        )
    early = {p: p._replace(number=0) for p in stray if has_week_53((p.year or 2) - 1)}
    early = {late: first for late, first in early.items() if first not in dated}
    return {early.get(period, period): value for period, value in dated.items()}


def _note_odd_columns(table: SheetTable, measure: Measure, log: ReadingLog) -> None:
    """After “2001” and “2002”, “2003 to June” has a name of its own and so is another series."""
    periods, first = table.header.periods, measure.columns[0]
    own = {periods[column] for column in measure.columns}
    if odd := [column for column in table.lone_columns if periods[column] not in own]:
        more = f", nor were {len(odd) - 1:,} more" * (len(odd) > 1)
        log.notes.append(f"The {table.column_place(odd[0])} was not read{more}.")
    for other in table.lone_bounds if not measure.place else ():
        if other is not measure:
            log.notes.append(f"{quoted(other.name)} was taken for a bound, and was not read.")
    for text in table.sheet.decode(table.sheet.codes[: table.header.rows.stop, first]):
        shown, period = parse_period(text), periods[first]
        if shown and period and shown.unit == "days" and period.unit == "years":
            log.notes.append(misdated(text, period))


def _joined(of_row: Period, of_column: Period | None) -> Period:
    if of_column is None:
        return of_row
    part = of_row if of_column.unit == "years" else of_column
    return part._replace(year=of_column.year or of_row.year)


def _once_each(
    cells: SeriesCells, periods: list[Period], numbers: list[float], log: ReadingLog
) -> dict[Period, float]:
    first: dict[Period, int] = {}
    repeated = set()
    for at, period in enumerate(periods):
        if math.isnan(numbers[at]) or (before := first.setdefault(period, at)) == at:
            continue
        if numbers[before] != numbers[at]:
            what = "" if period.unit == "years" else "A part of "
            raise InputError(
                f"{what}{period.year} appears twice with different values: "
                f"{cells.quote(before)} and {cells.quote(at)}."
            )
        repeated.add(period.year or 0)
    if repeated:
        years = year_ranges(repeated)
        log.notes.append(f"The same {cells.kind} is given twice in {years}; it counts once.")
    return {period: numbers[at] for period, at in first.items()}
