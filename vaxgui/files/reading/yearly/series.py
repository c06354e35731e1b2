"""Reads one series from the chosen cells of a table."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Ints
from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.checks import PartYear, year_ranges
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sheet import Mask
from vaxgui.files.reading.choices import Choices, listed, quoted
from vaxgui.files.reading.layout.labels import Labels
from vaxgui.files.reading.layout.table import UNNAMED, Measure, SheetTable
from vaxgui.files.reading.meaning.selection import Candidates, LabelNeeded, single_measure
from vaxgui.files.reading.meaning.terms import Hit
from vaxgui.files.reading.record import ReadingLog
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.matching import Match
from vaxgui.files.reading.text.periods import Period
from vaxgui.files.reading.yearly.row_periods import row_periods
from vaxgui.files.reading.yearly.totals import by_year
from vaxgui.files.reading.yearly.values import SeriesCells, read_values


@dataclass(frozen=True, eq=False)
class Series:
    """`rows` and `measure` say where in the table's sheet the values stand.

    `places` are the names and codes of where they are from, the most precise first.
    """

    kind: str
    values: dict[int, float]
    part_years: list[PartYear]
    table: SheetTable
    measure: Measure
    rows: Ints
    places: list[str]


def read_series(
    kind: str,
    found: Candidates,
    hits: Sequence[Hit],
    choices: Choices,
    comma_separated: bool,
    log: ReadingLog,
    monitor: Monitor,
) -> Series:
    table = found.table
    rows = _one_subject(table, found.rows, hits, log)
    _note_other_spellings(table, rows, hits, log)
    measure = single_measure(found, kind)
    _note_odd_columns(table, measure, log)
    about = _description(table, rows)
    source = [f"column {quoted(measure.name)}"] * (measure.name != UNNAMED) + about
    log.guesses[kind] = measure.name
    log.found.append(f"{kind.capitalize()}: {', '.join(source) or 'the only series'}.")

    periods, filled, dated = [], [], {}
    for row, row_period in row_periods(table, measure, rows, log, monitor):
        for column in measure.columns:
            period = _joined(row_period, table.header.periods[column])
            dated[period] = math.nan
            if table.sheet.codes[row, column]:
                periods.append(period)
                filled.append((row, column))
    cells = SeriesCells(
        kind,
        " ".join([measure.name, *about]),
        [table.sheet.text(*place) for place in filled],
        lambda at: table.place(*filled[at]),
        table.sample(measure, found.peers),
        [text for other in table.measures[:20] for text in table.sample(other, table.everything)],
        comma_separated,
    )
    monitor.check()
    dated |= _once_each(cells, periods, read_values(cells, choices, log), log)
    values, part_years = by_year(kind, dated, log)
    return Series(kind, values, part_years, table, measure, table.rows[rows], _places(table, rows))


def _places(table: SheetTable, rows: Mask) -> list[str]:
    columns = [one for one in table.labels if one.names_places() and one.among(rows).size == 1]
    columns.sort(key=lambda one: (len(one.texts), one.wordiness(rows)))
    return [text for one in reversed(columns) if (text := one.texts_among(rows)[0])]


def _one_subject(table: SheetTable, rows: Mask, hits: Sequence[Hit], log: ReadingLog) -> Mask:
    """Rows with different labels are one series only if no period occurs twice among them."""
    varying = [labels for labels in table.labels if labels.among(rows).size > 1]
    if not varying:
        return rows
    dates = np.zeros(np.count_nonzero(rows), np.int64)
    for column in table.dates[rows].T:
        dates = np.unique(dates * len(table.sheet.texts) + column, return_inverse=True)[1]
    periods = np.unique(dates).size

    def separates(labels: Labels) -> bool:
        return np.unique(dates * len(labels.texts) + labels.index[rows]).size > periods

    def each_selected(labels: Labels) -> bool:
        own = [hit for hit in hits if labels in hit.labels and hit.match >= Match.WHOLE]
        whole = [hit.rows for hit in own if hit.rows is not None]
        return len(whole) > 1 and bool(np.logical_or.reduce(whole)[rows].all())

    repeated = periods < dates.size
    telling = [labels for labels in varying if repeated and separates(labels)]
    telling = [labels for labels in telling if not labels.remark] or telling
    if not telling and not any(map(each_selected, varying)):
        telling = [labels for labels in varying if labels.is_subject()]
    if telling:
        raise LabelNeeded(_most_readable(telling, rows), rows)
    for labels in varying:
        if not labels.remark and labels.among(rows).size < dates.size:
            texts = listed(labels.texts_among(rows), 5)
            log.notes.append(f"Rows with {texts} in {quoted(labels.name)} form one series.")
    return rows


def _note_other_spellings(
    table: SheetTable, rows: Mask, hits: Sequence[Hit], log: ReadingLog
) -> None:
    """“England*” in the years that “England” lacks is probably the same place."""
    if table.dating.year is None:
        return
    for hit in hits:
        for labels in hit.labels if hit.match >= Match.WHOLE else ():
            own = words.folded(labels.texts[labels.index[rows][0]])
            chosen = set(labels.among(rows).tolist())
            like = [at for at, text in enumerate(labels.texts) if own in words.folded(text)]
            for at in [at for at in like if own and at not in chosen][:20]:
                theirs = set(map(tuple, table.dates[labels.index == at].tolist()))
                if theirs.isdisjoint(map(tuple, table.dates[rows].tolist())):
                    log.notes.append(
                        f"{quoted(labels.texts[at])} has other years or dates and was not read. "
                        "If it is the same series, select it too."
                    )


def _note_odd_columns(table: SheetTable, measure: Measure, log: ReadingLog) -> None:
    """After “2001” and “2002”, “2003 to June” has a name of its own and so is another series."""
    periods = table.header.periods
    own = {periods[column] for column in measure.columns}
    for column, *more in (other.columns for other in table.measures):
        if not more and periods[column] and periods[column] not in own:
            log.notes.append(f"The {table.column_place(column)} was not read.")


def _most_readable(telling: list[Labels], rows: Mask) -> Labels:
    """The finest column, as choosing there settles most, and by its names rather than codes."""
    subjects = [labels for labels in telling if labels.is_subject()] or telling
    return max(subjects, key=lambda one: (one.among(rows).size, one.wordiness(rows)))


def _description(table: SheetTable, rows: Mask) -> list[str]:
    """The labels that set these rows apart from the rest of the table."""
    shown: list[Labels] = []
    for labels in sorted(table.labels, key=lambda labels: -labels.wordiness(rows)):
        own = not labels.remark and labels.among(rows).size == 1
        telling = len(labels.texts) > 1 or labels.is_subject()
        if own and telling and (len(labels.texts) == 1 or not any(map(labels.mirrors, shown))):
            shown.append(labels)
    texts = (labels.texts_among(rows)[0] for labels in table.labels if labels in shown[:5])
    return [quoted(text) for text in dict.fromkeys(texts) if text]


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
