"""From files and choices to one yearly table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.observations import SERIES, Observations
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sources import Origin, Source, naming, open_origin
from vaxgui.files.reading.choices import Choices, Unclear, listed, quoted
from vaxgui.files.reading.layout.columns import Misshapen
from vaxgui.files.reading.layout.table import SheetTable, find_table
from vaxgui.files.reading.meaning.assigning import assign
from vaxgui.files.reading.meaning.assignment import Assignment
from vaxgui.files.reading.meaning.subject import other_spellings
from vaxgui.files.reading.record import ImportedFile, ImportRecord, ReadingLog
from vaxgui.files.reading.text.matching import best_matches
from vaxgui.files.reading.text.names import disease_in
from vaxgui.files.reading.yearly.joining import joined, place_notes, read_chosen, year_notes
from vaxgui.files.reading.yearly.series import Series


@dataclass(frozen=True, eq=False)
class Opened:
    """A file with the tables that were found in its sheets."""

    source: Source
    tables: tuple[SheetTable, ...]
    choices: Choices


@dataclass(frozen=True, eq=False)
class Imported:
    """`logs` has one for each file."""

    data: Observations
    record: ImportRecord
    series: tuple[Series, ...]
    logs: tuple[ReadingLog, ...]


def import_files(origins: Sequence[Origin], choices: Choices) -> tuple[Observations, ImportRecord]:
    monitor = Monitor()
    imported = interpret(open_all(origins, choices, monitor), monitor)
    return imported.data, imported.record


def open_all(origins: Sequence[Origin], choices: Choices, monitor: Monitor) -> list[Opened]:
    if not origins:
        raise InputError("Name at least one file to read.")
    files = []
    for at, origin in enumerate(origins):
        part = monitor.part(at / len(origins), (at + 1) / len(origins))
        source = open_origin(origin, choices, part)
        files.append(Opened(source, find_tables(source, choices, part), choices))
    return files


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


def choose(files: Sequence[Opened], *, eager: bool) -> tuple[list[Assignment], list[ReadingLog]]:
    """The tables that give a series, and a log for each file."""
    logs = [ReadingLog(notes=list(file.source.notes)) for file in files]
    tasks = [
        Assignment(file.source, table, file.choices, log)
        for file, log in zip(files, logs, strict=True)
        for table in file.tables
    ]
    tasks = assign(tasks, eager=eager)
    for file, log in zip(files, logs, strict=True):
        log.guesses |= dict.fromkeys(SERIES, "none")
        used = {task.table for task in tasks if task.log is log}
        if file.tables and not used:
            log.notes.append("Nothing was read from this file.")
        elif unread := [table.sheet.name for table in file.tables if table not in used]:
            log.found.append(f"Tables not read: {listed(unread, 6)}.")
    return tasks, logs


def interpret(files: Sequence[Opened], monitor: Monitor, *, eager: bool = False) -> Imported:
    tasks, logs = choose(files, eager=eager)
    read = read_chosen(tasks, monitor)
    data = joined(read)
    fitted = [series for series in read if series.kind in SERIES]
    for series in fitted:
        for labels, text in other_spellings(series.task.table, series.rows, series.task.hits):
            note = f"{quoted(text)} has other years or dates and was not read."
            series.task.log.offer(
                note, "Read it as the same series", "select", f"{labels.name}={text}"
            )
    pairs = list(zip(files, logs, strict=True))
    notes = [
        f"{file.source.name}: {note}" for file, log in pairs for note in dict.fromkeys(log.notes)
    ]
    record = ImportRecord(
        tuple(
            ImportedFile(f.source.name, f.choices, tuple(dict.fromkeys(log.found)))
            for f, log in pairs
        ),
        (*notes, *place_notes(read), *year_notes(data)),
        tuple(part for series in fitted for part in series.part_years),
        _place(fitted),
        disease_of(fitted),
    )
    return Imported(data, record, tuple(read), tuple(logs))


def disease_of(read: Sequence[Series]) -> str:
    """By the series' own names, or else by their titles and files."""
    names = [name for series in read for name in series.names]
    tables = [
        (one.task.table.header.title, one.task.table.sheet.name, one.task.source.name)
        for one in read
    ]
    return (
        disease_in(names)
        or disease_in([*names, *(text for texts in tables for text in texts)])
        or ""
    )


def _place(read: Sequence[Series]) -> str:
    named = [series.places[0] for series in read if series.places]
    # A name says more than a code.
    return max(named, key=lambda name: not name.isupper(), default="")
