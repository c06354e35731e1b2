"""From files and choices to one yearly table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.observations import SERIES, Observations
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sources import Origin, open_origin
from vaxgui.files.reading.choices import Choices, listed, quoted
from vaxgui.files.reading.layout.finding import Opened, find_tables, with_years
from vaxgui.files.reading.meaning.assigning import assign
from vaxgui.files.reading.meaning.assignment import Assignment
from vaxgui.files.reading.meaning.subject import other_spellings, sheet_places
from vaxgui.files.reading.record import ImportedFile, ImportRecord, ReadingLog
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.names import disease_in
from vaxgui.files.reading.yearly.joining import joined, place_notes, read_chosen, year_notes
from vaxgui.files.reading.yearly.series import Series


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
        files.append(find_tables(open_origin(origin, choices, part), choices, part))
    return with_years(files, monitor)


def choose(files: Sequence[Opened], *, eager: bool) -> tuple[list[Assignment], list[ReadingLog]]:
    """The tables that give a series, and a log for each file."""
    logs = [ReadingLog(notes=list(file.notes)) for file in files]
    places = {table: name for file in files for table, name in sheet_places(file.tables).items()}
    tasks = [
        Assignment(file.source, table, file.choices, log, places.get(table, ""))
        for file, log in zip(files, logs, strict=True)
        for table in file.tables
    ]
    tasks = assign(tasks, eager=eager)
    for file, log in zip(files, logs, strict=True):
        log.guesses |= dict.fromkeys(SERIES, "none")
        used = {task.table for task in tasks if task.log is log}
        if not file.tables:
            log.found.append("It was put together with the other years' files.")
        elif not used:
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
        subject_of(fitted),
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


def subject_of(read: Sequence[Series]) -> str:
    """The name that says most about the coverage, or else about the cases."""

    def merit(name: str) -> tuple[bool, int]:
        return words.any_in(name, words.VACCINE, words.DISEASE), -len(name)

    names = min(read, key=lambda series: series.kind).names if read else []
    return max((n for n in names if n and not words.VALUE.make_up(n)), key=merit, default="")


def _place(read: Sequence[Series]) -> str:
    named = [series.places[0] for series in read if series.places]
    # A name says more than a code.
    return max(named, key=lambda name: not name.isupper(), default="")
