"""Undoes the totals that must not be added up: running ones, and those repeated on each row."""

from __future__ import annotations

import math
from collections import defaultdict
from itertools import accumulate, groupby, pairwise
from statistics import median

from vaxgui.core.common.wording import year_ranges
from vaxgui.core.errors import InputError
from vaxgui.files.reading.choices import Unclear, quoted
from vaxgui.files.reading.record import ReadingLog
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.names import RUNNING
from vaxgui.files.reading.text.periods import Period, years_in
from vaxgui.files.reading.yearly.values import SeriesCells

Dated = dict[Period, float]
_Steps = list[tuple[float, float]]

# A running total that falls below this share of itself has started again; above, it was revised.
_RESTART = 0.5
# So many rises within years, with hardly a fall, are a running total whatever the name says.
_TELLING_RISES = 8
# Cases as many as this do not come out the same in every part of a year.
_TELLING_COUNT = 20
# So few cases may all be ruled out later.
_TAKEN_BACK = 3
_DIFFERENCES = "Take the differences", "counts", "running"


def without_totals(
    values: Dated, cells: SeriesCells, down: bool, given: str | None, log: ReadingLog
) -> Dated:
    """What each period adds. `down` is whether the parts of a year are rows; `given` overrules."""
    known = {period: value for period, value in values.items() if not math.isnan(value)}
    parts = {period: value for period, value in known.items() if period.unit != "years"}
    series = _in_order(parts or known)
    years: dict[int | None, list[float]] = defaultdict(list)
    for period, value in series.items():
        years[period.year].append(value)
    if given == "new" or not series:
        return values
    if cells.kind != "coverage" and (given == "repeated" or down) and given != "running":
        repeated = given == "repeated" or _is_repeated(list(years.values()), cells, log)
        if given is None:
            _check_year(cells, years, repeated)
        if repeated:
            return {Period(year): own[-1] for year, own in years.items()}

    inner = [step for own in years.values() for step in pairwise(own)]
    turns = [(one[-1], other[0]) for one, other in pairwise(years.values()) if one[-1]]
    if inner and cells.kind == "incidence" and words.ROLLING.occur_in(cells.name):
        note = (
            "The incidence is that of the last twelve months, so each year's last value was used."
        )
        log.offer(note, "Add the parts up", "counts", "new")
        return values | _within_years(series)
    named = words.YEAR_TO_DATE.occur_in(f"{cells.name} {cells.title}")
    yearly = named and not any(b < _RESTART * a for a, b in inner)
    yearly = bool(inner) and (yearly or 2 * sum(b < a for a, b in turns) >= len(turns))
    if cells.kind == "coverage" and not yearly:
        return values
    if not (given or _is_running(cells, list(years.values()), inner or turns, yearly, log)):
        return values
    if unfilled := _unfilled(series):
        years_of = year_ranges(period.year or 0 for period in unfilled)
        log.notes.append(f"The zeros that end the running total in {years_of} count as gaps.")
        series = {period: value for period, value in series.items() if period not in unfilled}
    if yearly:
        note = "within each year, so the year's last value was used"
        new = _within_years(series)
    else:
        note = "across years, so the differences were taken"
        new = _across_years(series, log)
    if any(_RESTART * a <= b < a for a, b in (inner if yearly else [*inner, *turns])):
        note += "; a fall counts as a revision"
    note = f"The {cells.kind} is a running total {note}."
    log.offer(note, "Read the values as they stand", "counts", "new")
    return values | new | unfilled


def _in_order(values: Dated) -> Dated:
    """By date; but a total that rises from July to June keeps the table's order."""
    ordered: list[Period] = []
    for _, group in groupby(sorted(values, key=lambda p: p.year or 0), lambda p: p.year):
        listed = list(group)
        rising = sorted(listed)
        turned = (
            own
            for own in (listed, listed[::-1])
            if len(own) > 2 and own[0].unit != "days"
            if own == rising[(at := rising.index(own[0])) :] + rising[:at]
        )
        ordered += min(
            (rising, *turned), key=lambda own: sum(values[b] < values[a] for a, b in pairwise(own))
        )
    return {period: values[period] for period in ordered}


def _unfilled(series: Dated) -> Dated:
    """Gaps for the zeros that stand in a form's months to come, after a total of some size."""
    gaps: Dated = {}
    for _, group in groupby(series, lambda period: period.year):
        own = list(group)
        last = max((at for at, period in enumerate(own) if series[period]), default=0)
        if series[own[last]] > _TAKEN_BACK:
            gaps |= dict.fromkeys(own[last + 1 :], math.nan)
    return gaps


def _is_repeated(years: list[list[float]], cells: SeriesCells, log: ReadingLog) -> bool:
    totals = {own[0] for own in years}
    longest = max(map(len, years))
    if longest < 2 or any(len(set(own)) > 1 for own in years) or RUNNING.occur_in(cells.name):
        return False
    named = words.any_in(cells.name, words.TOTAL, words.YEAR, words.BIRTHS)
    named = named and (max(totals) > 4 or (len(totals) > 1 and longest > 3))
    same = f"The {cells.kind} is the same in every part of a year"
    if named or (len(totals) > 1 and longest > 2 and max(totals) >= _TELLING_COUNT):
        note = f"{same}, so it was taken as the year's total and counts once."
        log.offer(note, "Add the parts up", "counts", "new")
        return True
    if longest > 2 and max(totals) > 1:
        log.offer(f"{same}, and was added up.", "Count it once a year", "counts", "repeated")
    return False


def _check_year(cells: SeriesCells, years: dict[int | None, list[float]], repeated: bool) -> None:
    """Reports set last year's figure beside this year's."""
    named = set(years_in(cells.names[0]))
    other = len(named) == 1 and named != set(years) and (repeated or len(years) == 1)
    if (other or words.OTHER_YEAR.occur_in(cells.name)) and len(next(iter(years.values()))) > 1:
        about = f"is about {min(named)}" if named else "is about an earlier year"
        raise InputError(
            f"{quoted(cells.names[0])} {about}, but stands in the rows of {max(map(str, years))}. "
            "Its values would go to the wrong year."
        )


def _is_running(
    cells: SeriesCells, years: list[list[float]], steps: _Steps, yearly: bool, log: ReadingLog
) -> bool:
    rises, falls = sum(b > a for a, b in steps), sum(b < a for a, b in steps)
    drops, parted = sum(b < 0.8 * a for a, b in steps), max(map(len, years)) > 1
    rising = not drops and 2 * falls <= rises
    if words.YEAR_TO_DATE.occur_in(f"{cells.name} {cells.title}") and not parted:
        return False
    if RUNNING.occur_in(cells.name) or (cells.mention(RUNNING) and rising and rises > 1):
        doubt = f"The {cells.kind} is called cumulative, but falls"
        if parted and falls > max(rises * 0.6, 2 * len(years)):
            raise Unclear(f"{doubt} often. It can be read as it stands.", "counts", "new")
        if not (parted or rising):
            log.offer(f"{doubt}, so each value is one year's.", *_DIFFERENCES)
        return parted or rising
    # Seasons may start again in the middle of a year.
    plenty = parted and rises >= 2 * _TELLING_RISES
    if rises < 5 or 4 * falls > rises or drops > len(years) * plenty:
        return False
    from_nothing = median(own[0] / (max(own) or 1) for own in years) < 0.4
    total = words.TOTAL.occur_in(cells.name)
    summed, long = total and plenty and not yearly, total or rises >= _TELLING_RISES
    if parted and rises >= _TELLING_RISES and ((from_nothing and yearly) or drops or summed):
        return True
    if cells.kind == "incidence" and (parted or (long and not falls)):
        doubt = "The incidence hardly ever falls, so it may be a running total."
        if plenty:
            raise Unclear(f"{doubt} Is it one, or are these new cases?", "counts", "running")
        log.offer(f"{doubt} It was read as new cases.", *_DIFFERENCES)
    return False


def _within_years(series: Dated) -> Dated:
    """The year's last total, which includes every part before it, whether that is given or not."""
    new = dict.fromkeys(series, 0.0)
    for last in {period.year: period for period in series}.values():
        if last.unit != "days":
            new |= {last._replace(number=number): 0.0 for number in range(1, last.number)}
        new[last] = series[last]
    return new


def _across_years(series: Dated, log: ReadingLog) -> Dated:
    periods, totals = list(series), list(series.values())
    runs: list[list[float]] = []
    for at, total in enumerate(totals):
        if 0 < at < len(totals) - 1 and total / _RESTART < totals[at - 1] <= totals[at + 1]:
            total = totals[at] = totals[at - 1]  # A slip, since the next value is back.
        if not at or total < _RESTART * totals[at - 1]:
            runs.append([])
        runs[-1].append(total)
    steps: list[float] = []
    for run in runs:
        # A later, lower total corrects the earlier ones.
        revised = list(accumulate(reversed(run), min))[::-1]
        steps += [b - a for a, b in pairwise([0.0, *revised])]
    unknown = [b for a, b in pairwise(periods) if (b.year or 0) - (a.year or 0) > 1]
    if steps[0] > max(steps[1:], default=0):
        unknown.insert(0, periods[0])
    if unknown:
        years = year_ranges(period.year or 0 for period in unknown)
        log.notes.append(f"The first value of {years} includes earlier years, so it is a gap.")
    rounded = (float(f"{step:.12g}") for step in steps)
    return dict(zip(periods, rounded, strict=True)) | dict.fromkeys(unknown, math.nan)
