"""Reads every place of the files: the series are chosen once, and then read place by place."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from vaxgui.core.common.arrays import Ints
from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.observations import SERIES
from vaxgui.core.data.places import MOST_PLACES, NO_VALUES, Place, PlaceSet
from vaxgui.core.errors import InputError
from vaxgui.files.reading.aggregates import with_totals_marked
from vaxgui.files.reading.cells.sheet import spread
from vaxgui.files.reading.cells.sources import Origin, naming
from vaxgui.files.reading.choices import Choices, Unclear, cause_of, listed, quoted
from vaxgui.files.reading.importing import choose, disease_of, open_all, subject_of
from vaxgui.files.reading.layout.finding import Opened
from vaxgui.files.reading.layout.labels import Labels
from vaxgui.files.reading.meaning.assignment import Assignment
from vaxgui.files.reading.meaning.selection import Candidates
from vaxgui.files.reading.meaning.subject import LabelNeeded
from vaxgui.files.reading.record import ReadingLog
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.matching import best_matches, spelling
from vaxgui.files.reading.yearly.joining import joined, place_notes, read_chosen, year_notes
from vaxgui.files.reading.yearly.series import Series

# So many places are tried first, to find a question that holds for all.
_TRIED = 12

# A place's cells in one table, by role.
_Chosen = dict[str, Candidates]


@dataclass
class PlaceCells:
    """Where one place stands in the tables."""

    name: str
    code: str = ""
    parts: dict[Assignment, _Chosen] = field(default_factory=dict)

    @property
    def has_coverage(self) -> bool:
        return any({"coverage", "vaccinated"} & own.keys() for own in self.parts.values())


@dataclass(frozen=True, eq=False)
class PlaceSurvey:
    """The places that were found, before they are read. `shared` tables name no place."""

    files: Sequence[Opened]
    logs: Sequence[ReadingLog]
    places: list[PlaceCells]
    shared: list[Assignment]
    by: str
    # The series of one of the places, as a sample of all.
    sample: list[Series] = field(default_factory=list)

    @property
    def notes(self) -> list[str]:
        """Those that hold for every place."""
        pairs = zip(self.files, self.logs, strict=True)
        notes = [f"{file.source.name}: {note}" for file, log in pairs for note in log.notes]
        notes += [f"{task.name}: {note}" for task in self._tasks for note in task.table.notes]
        return list(dict.fromkeys(notes))

    @property
    def _tasks(self) -> list[Assignment]:
        own = (task for cells in self.places for task in cells.parts)
        return list(dict.fromkeys([*own, *self.shared]))

    def read(self, monitor: Monitor) -> PlaceSet:
        places: list[Place] = []
        for at, cells in enumerate(self.places):
            monitor.report(at / len(self.places), "Reading the places")
            places += [place for place, _ in self.read_one(cells, monitor)]
        fitted = [one for one in self.sample if one.kind in SERIES]
        return PlaceSet(
            tuple(with_totals_marked(places, [task.table for task in self._tasks])),
            tuple(file.source.name for file in self.files),
            self.by,
            subject_of(fitted),
            tuple(self.notes),
            disease_of(fitted),
        )

    def read_one(self, cells: PlaceCells, monitor: Monitor) -> Iterator[tuple[Place, object]]:
        """The place with its series or its error; or several, where they share a name."""
        log = ReadingLog()
        parts = {**cells.parts, **{task: task.chosen for task in self.shared}}
        tasks = [replace(task, chosen=own, log=log) for task, own in parts.items() if own]
        try:
            read = read_chosen(tasks, monitor)
            if not any(value >= 0 for s in read if s.kind in SERIES for value in s.values.values()):
                raise InputError(NO_VALUES)
            data = joined(read)
        except InputError as error:
            if isinstance(error, LabelNeeded) and (twins := _namesakes(cells, error.labels)):
                for twin in twins:
                    yield from self.read_one(twin, monitor)
            else:
                yield Place(cells.name, problem=cause_of(error), code=cells.code), error
            return
        common = {note for task in tasks for note in task.table.notes}
        notes = [note for note in dict.fromkeys(log.notes) if note not in common]
        notes += [*(place_notes(read) if self.shared else ()), *year_notes(data)]
        part_years = tuple(part for one in read if one.kind in SERIES for part in one.part_years)
        yield Place(cells.name, data, "", tuple(notes), part_years, code=cells.code), read


def read_places(
    origins: Sequence[Origin], choices: Choices, monitor: Monitor, by: str | None = None
) -> PlaceSet:
    """`by` names the column of places. A question that holds for most places is raised."""
    files = open_all(origins, choices, monitor.part(0, 0.3, "Reading the files"))
    return survey_places(files, monitor, by).read(monitor.part(0.3, 1))


def survey_places(
    files: Sequence[Opened], monitor: Monitor, by: str | None = None, *, eager: bool = False
) -> PlaceSurvey:
    tasks, logs = choose(files, eager=eager)
    columns = _place_columns(tasks, by)
    places: dict[str, PlaceCells] = {}
    by_code: dict[str, PlaceCells] = {}
    shared = []
    # Places that were selected in one table are all that is taken from the others.
    picked = [task for task in tasks if _has_selected_places(task, columns.get(task))]
    for task in dict.fromkeys([*picked, *tasks]):
        if labels := columns.get(task):
            _check_one_subject(task, labels)
            found = _in_rows(task, labels)
        elif any(m.place for own in task.chosen.values() for m in own.measures):
            found = _in_columns(task)
        elif task.sheet_place:
            found = iter([(task.sheet_place, "", task.chosen)])
        else:
            shared.append(task)
            continue
        named_here = list(found)
        alike = Counter(spelling(name) for name, _, _ in named_here)
        for name, code, chosen in named_here:
            monitor.check()
            # Another file may spell the name otherwise, or give only the code.
            cells = by_code.get(code or name)
            if not cells or task in cells.parts:
                # Two places of one table may differ by no more than an accent.
                key = spelling(name) if alike[spelling(name)] == 1 else name
                if picked and task not in picked and key not in places:
                    continue
                cells = places.setdefault(key, PlaceCells(name, code))
            cells.parts[task] = chosen
            by_code.setdefault(code or name, cells)
    if not places:
        places[""] = PlaceCells(files[0].source.name)
    named = next((labels.name for labels in columns.values()), "")
    survey = PlaceSurvey(files, logs, list(places.values()), shared, named)
    _check_count(len(places))
    _try_some(survey, monitor)
    return survey


def _check_count(count: int) -> None:
    if count > MOST_PLACES:
        raise InputError(
            f"There are {count:,} places, and the limit is {MOST_PLACES:,}. "
            "Select a region, or one place."
        )


def _try_some(survey: PlaceSurvey, monitor: Monitor) -> None:
    # A question about coverage must be asked even if most places have only cases.
    places = [cells for cells in survey.places if cells.has_coverage] or survey.places
    some = (places[at] for at in spread(np.arange(len(places)), _TRIED))
    results = [next(survey.read_one(cells, monitor))[1] for cells in some]
    questions = [result for result in results if isinstance(result, Unclear)]
    read = [result for result in results if isinstance(result, list)]
    if len(questions) > len(read):
        raise questions[0]
    if len(survey.places) == 1 and isinstance(results[0], InputError):
        raise results[0]
    survey.sample.extend(read[0] if read else ())


def _place_columns(tasks: Sequence[Assignment], by: str | None) -> dict[Assignment, Labels]:
    columns = {task: task.table.place_labels[0] for task in tasks if task.table.place_labels}
    if by is None:
        return columns
    matches = {task: best_matches(by, [one.name for one in task.table.labels]) for task in tasks}
    best = max((match for match, _ in matches.values()), default=0)
    if not best:
        names = list(dict.fromkeys(one.name for task in tasks for one in task.table.labels))
        cause = f"There is no column of labels called {quoted(by)}."
        if not names:
            raise InputError(f"{cause} Places in columns or sheets are found without naming one.")
        example = next((labels.name for labels in columns.values()), names[0])
        raise Unclear(f"{cause} There are {listed(names)}.", "by", example)
    named = {
        task: task.table.labels[at[0]] for task, (match, at) in matches.items() if match == best
    }
    return columns | named


def _check_one_subject(task: Assignment, places: Labels) -> None:
    """One place's MMR must not be set beside another's DTP, though each has only the one."""
    subjects = words.VACCINE, words.DISEASE, words.INDICATOR
    selected = Counter(labels for hit in task.hits for labels in hit.labels)
    # Two names may be selected as one series.
    if any(count > 1 and one not in task.table.place_labels for one, count in selected.items()):
        return
    for labels in sorted(task.table.labels, key=lambda one: -one.wordiness(task.table.everything)):
        telling = labels.is_subject and words.any_in(labels.name, *subjects)
        if not telling or labels.mirrors(places):
            continue
        for role, found in task.chosen.items():
            if role in SERIES and len(labels.among(found.rows)) > 1:
                with naming(task.name):
                    raise LabelNeeded(labels, found, np.flatnonzero(found.rows), role)


def _has_selected_places(task: Assignment, labels: Labels | None) -> bool:
    selected = (other for hit in task.hits for other in hit.labels if len(other.texts) > 1)
    return labels is not None and any(map(labels.settles, selected))


def _in_rows(task: Assignment, labels: Labels) -> Iterator[tuple[str, str, _Chosen]]:
    table = task.table
    # A place that lacks the vaccine gets a row that says so; one that was not selected gets none.
    chosen_rows = np.logical_or.reduce([found.rows for found in task.chosen.values()])
    listed_rows = chosen_rows if _has_selected_places(task, labels) else table.everything
    present = labels.among(listed_rows)
    _check_count(len(present))
    groups = {role: _grouped(labels, np.flatnonzero(own.rows)) for role, own in task.chosen.items()}
    codes = next(
        (one for one in table.place_labels if one is not labels and one.mirrors(labels)), None
    )
    a_row = np.zeros(len(labels.texts), int)
    a_row[labels.index] = np.arange(labels.index.size)
    for at in present:
        chosen = {
            role: replace(task.chosen[role], rows=own[at])
            for role, own in groups.items()
            if at in own
        }
        code = codes.texts[codes.index[a_row[at]]] if codes else ""
        yield labels.texts[at] or "(empty)", code, chosen


def _grouped(labels: Labels, rows: Ints) -> dict[int, Ints]:
    rows = rows[np.argsort(labels.index[rows], kind="stable")]
    found, starts = np.unique(labels.index[rows], return_index=True)
    return dict(zip(found.tolist(), np.split(rows, starts[1:]), strict=True))


def _in_columns(task: Assignment) -> Iterator[tuple[str, str, _Chosen]]:
    places: dict[str, _Chosen] = defaultdict(dict)
    for role, found in task.chosen.items():
        for measure in (measure for measure in found.measures if measure.place):
            own = places[measure.place]
            earlier = own[role].measures if role in own else ()
            own[role] = replace(found, measures=(*earlier, measure))
    return ((name, "", chosen) for name, chosen in places.items())


def _namesakes(cells: PlaceCells, labels: Labels) -> list[PlaceCells]:
    """Two counties of one name are told apart by their states or their codes."""
    task = next((task for task in cells.parts if labels in task.table.place_labels), None)
    twins: dict[int, _Chosen] = defaultdict(dict)
    for role, found in cells.parts[task].items() if task else ():
        for at, rows in _grouped(labels, found.rows.astype(int)).items():
            twins[at][role] = replace(found, rows=rows)
    if task is None or labels is task.table.place_labels[0]:
        return []
    return [
        PlaceCells(f"{cells.name} ({labels.texts[at]})", "", {task: own})
        for at, own in twins.items()
    ]
