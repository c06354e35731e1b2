"""From files and choices to one yearly table."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from os import PathLike

import numpy as np

from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.checks import year_ranges
from vaxgui.core.data.observations import SERIES, Observations
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sources import Source, naming, open_file
from vaxgui.files.reading.choices import Choices, Unclear, listed, quoted
from vaxgui.files.reading.layout.columns import Misshapen
from vaxgui.files.reading.layout.table import SheetTable, find_table
from vaxgui.files.reading.meaning.assigning import Assignment, assign
from vaxgui.files.reading.record import ImportedFile, ImportRecord, ReadingLog
from vaxgui.files.reading.text.matching import Match, best_matches
from vaxgui.files.reading.yearly.own_export import is_own_export, marked_rows
from vaxgui.files.reading.yearly.series import Series, read_series

_LONGEST_GAP = 25


@dataclass(frozen=True, eq=False)
class Opened:
    """A file with the tables that were found in its sheets."""

    source: Source
    tables: tuple[SheetTable, ...]
    choices: Choices


@dataclass(frozen=True, eq=False)
class Imported:
    """`guesses` has, for each file, what the reader settled on where the choices were silent."""

    data: Observations
    record: ImportRecord
    series: tuple[Series, ...]
    guesses: tuple[dict[str, str], ...]


def import_files(
    paths: Sequence[str | PathLike[str]], choices: Choices
) -> tuple[Observations, ImportRecord]:
    if not paths:
        raise InputError("Name at least one file to read.")
    monitor = Monitor()
    sources = (open_file(path, choices, monitor) for path in paths)
    files = [Opened(s, find_tables(s, choices, monitor), choices) for s in sources]
    imported = interpret(files, monitor)
    return imported.data, imported.record


def find_tables(source: Source, choices: Choices, monitor: Monitor) -> tuple[SheetTable, ...]:
    """Sheets of notes are passed over, unless no sheet holds a table. Hidden ones need naming."""
    sheets = [sheet for sheet in source.sheets if choices.sheet or not sheet.hidden]
    with naming(source.name):
        if choices.sheet and not source.delimiter:
            names = [sheet.name for sheet in sheets]
            sheets = [sheets[at] for at in best_matches(choices.sheet, names)[1]]
            if not sheets:
                cause = f"There is no sheet {quoted(choices.sheet)}, only {listed(names)}."
                raise Unclear(cause, "sheet", names[0])
        tables, errors, notes = [], [], []
        for sheet in sheets:
            try:
                tables.append(find_table(sheet, choices, monitor))
            except InputError as error:
                errors.append((int((sheet.codes > 0).sum()), error))
                if isinstance(error, Misshapen):
                    notes.append(f"The sheet {quoted(sheet.name)} was not read. {error}")
        if not tables:
            raise max(errors, key=lambda e: e[0])[1] if errors else InputError("It has no sheets.")
    return tuple(replace(table, notes=(*table.notes, *notes)) for table in tables)


def interpret(files: Sequence[Opened], monitor: Monitor) -> Imported:
    logs = [ReadingLog([], list(file.source.notes), {}) for file in files]
    tasks = assign(
        [
            Assignment(file.source, table, file.choices, log)
            for file, log in zip(files, logs, strict=True)
            for table in file.tables
        ]
    )
    read: list[tuple[Assignment, Series]] = []
    for file, log in zip(files, logs, strict=True):
        own = [task for task in tasks if task.log is log]
        _one_sheet_for_each_kind(own)
        if not own:
            log.notes.append("Nothing was read from this file.")
        elif unread := [
            s.name for s in file.source.sheets if all(j.table.sheet is not s for j in own)
        ]:
            log.found.append(f"Sheets not read: {listed(unread, 6)}.")
        log.guesses |= dict.fromkeys(SERIES, "none")
        for task in own:
            read += [(task, series) for series in _read(task, monitor)]

    data = _joined(read)
    pairs = list(zip(files, logs, strict=True))
    notes = [f"{f.source.name}: {note}" for f, r in pairs for note in dict.fromkeys(r.notes)]
    record = ImportRecord(
        tuple(
            ImportedFile(f.source.name, f.choices, tuple(dict.fromkeys(r.found))) for f, r in pairs
        ),
        (*notes, *_place_notes(read), *_year_notes(data)),
        tuple(part for _, series in read for part in series.part_years),
    )
    return Imported(data, record, tuple(s for _, s in read), tuple(r.guesses for r in logs))


def _one_sheet_for_each_kind(tasks: list[Assignment]) -> None:
    for kind in SERIES:
        names = [task.table.sheet.name for task in tasks if kind in task.chosen]
        if len(names) > 1:
            with naming(tasks[0].source.name):
                raise Unclear(f"Several sheets hold {kind}: {listed(names)}.", "sheet", names[0])


def _read(task: Assignment, monitor: Monitor) -> list[Series]:
    task.log.notes.extend(task.table.notes)
    commas = task.source.delimiter == "comma"
    choices = task.choices
    if is_own_export(task.table):
        choices = replace(choices, coverage_unit=choices.coverage_unit or "fraction")
    with naming(task.name):
        read = [
            read_series(kind, task.chosen[kind], task.hits, choices, commas, task.log, monitor)
            for kind in SERIES
            if kind in task.chosen
        ]
    for series in read:
        if all(map(math.isnan, series.values.values())):
            task.log.notes.append(f"The chosen rows have no {series.kind} values.")
    return read


def _joined(read: list[tuple[Assignment, Series]]) -> Observations:
    """Files may continue each other's years, but must agree where they overlap."""
    values: dict[str, dict[int, tuple[float, Assignment]]] = {kind: {} for kind in SERIES}
    for task, series in read:
        for year, value in series.values.items():
            if math.isnan(value):
                continue
            before, other = values[series.kind].setdefault(year, (value, task))
            if before != value:
                raise InputError(
                    f"The {series.kind} of {year} is {before:g} in {other.name} "
                    f"but {value:g} in {task.name}. Say which file holds which series."
                )
    known = {year for series in values.values() for year in series}
    if not known:
        names = " and ".join(dict.fromkeys(task.name for task, _ in read)) or "the files"
        raise InputError(f"What was chosen in {names} has no values.")
    # Empty years before and after the data say nothing; those in between stay as gaps.
    listed_years = {year for _, series in read for year in series.values}
    marks = [(series.kind, *mark) for task, series in read for mark in marked_rows(task.table)]
    inner = (year for year in listed_years if min(known) <= year <= max(known))
    years = sorted({*inner, *(year for _, year, _ in marks)})
    excluded = [(kind, year) for kind, year, left_out in marks if kind in left_out]
    columns = ([values[kind].get(year, (math.nan,))[0] for year in years] for kind in SERIES)
    return Observations(years, *columns, excluded=excluded)


def _place_notes(read: list[tuple[Assignment, Series]]) -> Iterator[str]:
    """Files about two places join as well as files about one."""
    placed = {task.name: series.places for task, series in read if series.places}
    for (one, own), (other, theirs) in combinations(placed.items(), 2):
        if max(best_matches(own[0], theirs)[0], best_matches(theirs[0], own)[0]) < Match.WHOLE:
            yield (
                f"{one} is about {quoted(own[0])} and {other} about {quoted(theirs[0])}. "
                "Check that these are the same place."
            )


def _year_notes(data: Observations) -> Iterator[str]:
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
