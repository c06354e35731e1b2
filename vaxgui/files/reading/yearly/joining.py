"""Reads the chosen series of every table, and joins them by year."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from vaxgui.core.common.progress import Monitor
from vaxgui.core.common.wording import year_ranges
from vaxgui.core.data.observations import COLUMNS, HEADCOUNTS, SERIES, Observations
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sources import SourceFile, naming
from vaxgui.files.reading.choices import Unclear, asks, listed, quoted
from vaxgui.files.reading.meaning.assignment import Assignment
from vaxgui.files.reading.record import ReadingLog
from vaxgui.files.reading.text.matching import Match, best_matches
from vaxgui.files.reading.text.names import headcount_of
from vaxgui.files.reading.text.periods import without_years, years_in
from vaxgui.files.reading.yearly.own_export import is_own_export, marked_rows
from vaxgui.files.reading.yearly.ratio import coverage_of
from vaxgui.files.reading.yearly.series import Series, read_series

_LONGEST_GAP = 25


def read_chosen(tasks: Sequence[Assignment], monitor: Monitor) -> list[Series]:
    groups: dict[tuple[SourceFile, str], list[Assignment]] = defaultdict(list)
    for task in tasks:
        task.log.notes += task.table.notes if task.kinds else ()
        for role in task.chosen:
            groups[task.source, role].append(task)
    read: list[Series] = []
    for (_, role), own in groups.items():
        try:
            _check_one_series(role, own, tasks)
            read += _latest([_read(role, task, monitor) for task in own])
        except InputError as error:
            if not _can_spare(role, own, tasks, error):
                raise
            own[0].log.pass_over(f"No {role} was read.", error)
    eligible = [series for series in read if series.kind == "eligible"]
    for counts in [series for series in read if series.kind == "vaccinated"]:
        with naming(counts.task.name):
            if not eligible:
                raise InputError(f"No number eligible was found for {quoted(counts.measure.name)}.")
            read.append(coverage_of(counts, max(eligible, key=lambda e: e.task is counts.task)))
    for series in read:
        if series.kind in SERIES and all(map(math.isnan, series.values.values())):
            series.task.log.notes.append(f"The chosen rows have no {series.kind} values.")
    return read


def _read(role: str, task: Assignment, monitor: Monitor) -> Series:
    if is_own_export(task.table) and not task.choices.coverage_unit:
        task.choices = replace(task.choices, coverage_unit="fraction")
    with naming(task.name):
        if role not in HEADCOUNTS:
            return read_series(role, task, monitor)
        # How a headcount was read is of little interest, and a part of a year's births of none.
        quiet = replace(task, log=ReadingLog())
        series = read_series(role, quiet, monitor)
    task.log.found += quiet.log.found[:1]
    parts = [part.year for part in series.part_years] if role == "births" else []
    return replace(
        series, task=task, values=series.values | dict.fromkeys(parts, math.nan), part_years=[]
    )


def _can_spare(
    role: str, own: list[Assignment], tasks: Sequence[Assignment], error: InputError
) -> bool:
    """A table that was not asked for blocks neither one that was, nor a table of coverage."""
    first = own[0]
    if role not in SERIES or first.asks_for(role) or first.choices.kind == role:
        return role in HEADCOUNTS
    if asks(error, "coverage_unit") and len(first.kinds) > 1:
        # Beside cases, a few “Vaccinated” are those among the cases.
        return headcount_of(first.chosen[role].measures[0].topic) == "vaccinated"
    others = (task for task in tasks if task.source is first.source and task not in own)
    kinds = {kind for task in others for kind in task.kinds}
    unchosen = asks(error, "incidence", "select", "sheet")
    asked = any(first.asks_for(kind) or first.choices.kind == kind for kind in kinds)
    return asked or (unchosen and "coverage" in kinds)


def _check_one_series(role: str, own: list[Assignment], tasks: Sequence[Assignment]) -> None:
    """Tables of one file may continue each other, as “Cases 2019” and “Cases 2020” do."""
    if len(own) == 1:
        return
    stems = {without_years(task.table.sheet.whole_name) for task in own}
    years = [year for task in own for year in task.table.years]
    overlap = len(set(years)) < len(years) and len(set(map(_edition, own))) < len(own)
    if len(stems) > 1 or overlap or own[0].sheet_place != own[1].sheet_place:
        names = [task.table.sheet.name for task in own]
        alone = len(own) == sum(bool(task.kinds) for task in tasks)
        with naming(own[0].source.name):
            cause = f"Several tables hold the {role}: {listed(names, 30)}."
            if own[0].sheet_place:
                raise Unclear(cause, "select", own[0].sheet_place)
            raise Unclear(cause, "sheet" if alone else role, names[0])


def _edition(task: Assignment) -> int:
    return max(years_in(task.table.sheet.whole_name), default=0)


def _latest(read: list[Series]) -> list[Series]:
    """A year's sheet may give the year before again, and so revise it."""
    read = sorted(read, key=lambda series: _edition(series.task))
    for earlier, later in combinations(read, 2):
        for year, value in later.values.items():
            if value >= 0 and 0 <= (before := earlier.values.get(year, math.nan)) != value:
                earlier.values[year] = value
                later.task.log.notes.append(
                    f"{quoted(later.task.table.sheet.name)} revises the {later.kind} of {year} "
                    f"from {before:g} to {value:g}, which was used."
                )
    return read


def joined(read: Sequence[Series]) -> Observations:
    """Files may continue each other's years, but must agree where they overlap."""
    values: dict[str, dict[int, tuple[float, Assignment]]] = {kind: {} for kind in COLUMNS}
    for series in (series for series in read if series.kind in COLUMNS):
        for year, value in series.values.items():
            if math.isnan(value):
                continue
            before, other = values[series.kind].setdefault(year, (value, series.task))
            if before != value and series.kind in SERIES:
                raise InputError(
                    f"The {series.kind} of {year} is {before:g} in {other.name} "
                    f"but {value:g} in {series.task.name}."
                )
    read = [series for series in read if series.kind in SERIES]
    known = {year for kind in SERIES for year in values[kind]}
    if not known:
        names = " and ".join(dict.fromkeys(series.task.name for series in read)) or "the files"
        hints = dict.fromkeys(note for series in read for note in series.task.table.sheet.notes)
        offers = dict.fromkeys(str(other) for series in read for other in series.task.log.others)
        raise InputError(" ".join([f"What was chosen in {names} has no values.", *hints, *offers]))
    # Empty years before and after the data say nothing; those in between stay as gaps.
    first, last = min(known), max(known)
    marks = [(series.kind, *mark) for series in read for mark in marked_rows(series)]
    inner = (year for series in read for year in series.values if first <= year <= last)
    years = sorted({*inner, *(year for _, year, *_ in marks)})
    return Observations(
        years,
        **{kind: [own.get(year, (math.nan,))[0] for year in years] for kind, own in values.items()},
        excluded=[(kind, year) for kind, year, left_out, _ in marks if kind in left_out],
        disruptions={year: label for _, year, _, label in marks if label},
    )


def place_notes(read: Sequence[Series]) -> Iterator[str]:
    """Files about two places join as well as files about one."""
    placed = {series.task.name: series.places for series in read if series.places}
    for (one, own), (other, theirs) in combinations(list(placed.items())[:20], 2):
        if max(best_matches(own[0], theirs)[0], best_matches(theirs[0], own)[0]) < Match.WHOLE:
            yield (
                f"{one} is about {quoted(own[0])} and {other} about {quoted(theirs[0])}. "
                "Check that these are the same place."
            )
    several = [
        s for s in read if s.places and any(len(c.texts) > 1 for c in s.task.table.place_labels)
    ]
    for series in (series for series in read if several and series.task.name not in placed):
        place = quoted(several[0].places[0])
        yield f"{series.task.name} names no place. Check that it is about {place}."


def year_notes(data: Observations) -> Iterator[str]:
    coverage, incidence = (data.years[getattr(data, kind) >= 0] for kind in SERIES)
    if coverage.size and incidence.size and not set(coverage) & set(incidence):
        yield (
            f"Coverage ({year_ranges(coverage)}) and incidence ({year_ranges(incidence)}) "
            "have no year in common."
        )
    if data.excluded:
        marked = year_ranges(np.unique([year for _, year in data.excluded]))
        yield f"Values of {marked} are marked “Left out”, so fits skip them."
    years = data.years
    for end, neighbour in (years[:2], years[:-3:-1]) if years.size > 2 else ():
        if abs(end - neighbour) > _LONGEST_GAP:
            yield f"{end} is {abs(end - neighbour)} years from the nearest year. Is it mistyped?"
