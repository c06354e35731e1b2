"""Dates the chosen rows of a table, and sets aside those that belong to no one year."""

from __future__ import annotations

from vaxgui.core.common.arrays import Ints
from vaxgui.core.common.progress import Monitor
from vaxgui.core.errors import InputError
from vaxgui.files.reading.choices import listed, quoted
from vaxgui.files.reading.layout.measures import Measure
from vaxgui.files.reading.layout.table import SheetTable
from vaxgui.files.reading.record import ReadingLog
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.periods import (
    Period,
    is_span,
    lacks_century,
    misdated,
    years_spanned,
)


def row_periods(
    table: SheetTable, measure: Measure, rows: Ints, log: ReadingLog, monitor: Monitor
) -> list[tuple[int, Period]]:
    """Each row of the sheet with its period. A row with values and no period is bad input."""
    sheet = table.sheet
    pooled = _pooled(sheet.distinct(table.dates[rows, :1]))
    known = table.periods
    dated, skipped = [], []
    for row, codes in zip(table.rows[rows].tolist(), table.dates[rows].tolist(), strict=True):
        key = tuple(codes)
        if key not in known:
            monitor.check()
            known[key] = table.dating.period([sheet.texts[code] for code in key])
        period = 0 if pooled and sheet.texts[key[0]] in pooled else known[key]
        if isinstance(period, Period):
            dated.append((row, period))
            continue
        if not sheet.codes[row, list(measure.columns)].any():
            continue
        text = sheet.texts[key[period]]
        place = table.place(row, table.dating.columns[period])
        named = words.TOTAL.occur_in(text) or words.UNDATED.occur_in(text)
        if named or is_span(text) or text in pooled:
            skipped.append(f"{quoted(text)} in row {sheet.row_name(row)}")
        elif not text and any(map(words.TOTAL.make_up, sheet.row(row))):
            skipped.append(f"row {sheet.row_name(row)}")
        elif not text:
            raise InputError(" ".join([f"There are values but no year in {place}.", *sheet.notes]))
        else:
            raise InputError(f"{quoted(text)} in {place} is not a year, a date or part of a year.")
    if skipped:
        log.notes.append(
            f"Totals, averages and undated rows were skipped: {listed(skipped, 3, str)}."
        )
    if dated and table.dating.year is not None:
        row, period = dated[0]
        text = sheet.text(row, table.dating.year)
        if table.dating.style.epoch and text != str(period.year):
            log.notes.append(misdated(text, period))
        elif text and lacks_century(text):
            log.notes.append(
                f"{quoted(text)} does not spell out its year and was read as {period.year}."
            )
    return dated


def _pooled(texts: list[str]) -> set[str]:
    """Beside “2014” and “2015”, “2014-2015” is the two together and not a fiscal year."""
    given = set(texts)
    spans = {text: years_spanned(text) for text in texts if len(text) > 8}
    return {text for text, years in spans.items() if years and given.issuperset(map(str, years))}
