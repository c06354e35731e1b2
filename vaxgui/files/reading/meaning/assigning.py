"""Decides which table of which file gives the coverage, and which the incidence."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from vaxgui.core.data.observations import SERIES
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sources import Source, naming
from vaxgui.files.reading.choices import Choices, Unclear, listed, quoted
from vaxgui.files.reading.layout.table import UNNAMED, SheetTable
from vaxgui.files.reading.meaning import selection
from vaxgui.files.reading.meaning.selection import Candidates
from vaxgui.files.reading.meaning.terms import Hit, find_hit
from vaxgui.files.reading.record import ReadingLog
from vaxgui.files.reading.text.matching import Match, best_matches
from vaxgui.files.reading.text.names import could_be_coverage, is_steady, meaning_of

OTHER = {"coverage": "incidence", "incidence": "coverage"}


@dataclass(eq=False)
class Assignment:
    """One table of one file, and what has been decided about it."""

    source: Source
    table: SheetTable
    choices: Choices
    log: ReadingLog
    hits: list[Hit] = field(default_factory=list)
    chosen: dict[str, Candidates] = field(default_factory=dict)

    @property
    def name(self) -> str:
        several = len(self.source.sheets) > 1
        return self.source.name + (f", sheet {quoted(self.table.sheet.name)}" if several else "")

    def open_kinds(self) -> list[str]:
        """The kinds that the user left to the reader and that it has not found here."""
        left = [kind for kind in SERIES if getattr(self.choices, kind) is None]
        return [kind for kind in left if kind not in self.chosen]


def assign(tasks: list[Assignment]) -> list[Assignment]:
    """Fills in each task's `chosen`, and returns the tasks that the selection leaves."""
    tasks = _select(tasks)
    for kind in SERIES:
        _take_asked_for(tasks, kind)
    for task in tasks:
        _take_named(task, alone=len(tasks) == 1)
    # Files with some sign of their kind go first, so that the others can be what is left.
    for task in sorted(tasks, key=lambda task: _context(task) is None):
        with naming(task.name):
            _take_unnamed(task, tasks)
    return [task for task in tasks if task.chosen]


def _select(tasks: list[Assignment]) -> list[Assignment]:
    for text in dict.fromkeys(text for task in tasks for text in task.choices.select):
        hits = {task: find_hit(task.table, text) for task in tasks if text in task.choices.select}
        best = max(hit.match for hit in hits.values())
        # “US” in one file must not pick “Australia” in another.
        found = {task: hit for task, hit in hits.items() if hit.match >= min(best, Match.WORDS) > 0}
        if best < Match.WORDS and any(_in_title(task, text) for task in hits):
            continue
        if not found:
            raise _not_found(text, list(hits))
        for task, hit in found.items():
            task.hits.append(hit)
            if hit.match < Match.WORDS:
                task.log.notes.append(f"{quoted(text)} matches only part of a word.")
        for task in hits.keys() - found.keys():
            # Of a workbook's sheets, only those that have the label stay, kind by kind.
            if any(_same_kind(task, other, hit) for other, hit in found.items()):
                tasks = [other for other in tasks if other is not task]
    return tasks


def _same_kind(task: Assignment, other: Assignment, hit: Hit) -> bool:
    if other.source is not task.source:
        return False
    is_sheet = hit.rows is None and not hit.measures
    if is_sheet:
        return not any(h.rows is None and not h.measures for h in task.hits) and not any(
            best_matches(text, [task.table.sheet.name])[0] >= Match.WORDS
            for text in task.choices.select
        )
    return not _kinds(task) - _kinds(other)


def _kinds(task: Assignment) -> set[str | None]:
    named: set[str | None] = {kind for kind in SERIES if selection.named(task.table, kind, ())}
    return named or {_context(task)}


def _in_title(task: Assignment, text: str) -> bool:
    return best_matches(text, [task.table.header.title, task.source.name])[0] >= Match.WORDS


def _not_found(text: str, tasks: Sequence[Assignment]) -> InputError:
    from difflib import get_close_matches

    names = [measure.name for task in tasks for measure in task.table.measures]
    names += [task.table.sheet.name for task in tasks]
    for task in tasks:
        names += [label for labels in task.table.labels for label in labels.texts[:3000]]
    names = [name for name in dict.fromkeys(names) if name not in ("", UNNAMED)]
    close = get_close_matches(text, names, 5)
    offer = f"Did you mean {listed(close)}?" if close else f"There are {listed(names, 30)}."
    files = " or ".join(dict.fromkeys(task.source.name for task in tasks))
    return InputError(f"Nothing in {files} is called {quoted(text)}. {offer * bool(names)}".strip())


def _take_asked_for(tasks: list[Assignment], kind: str) -> None:
    for text in dict.fromkeys(filter(None, (getattr(task.choices, kind) for task in tasks))):
        asked = [task for task in tasks if getattr(task.choices, kind) == text]
        hits = {task: find_hit(task.table, text, measures_first=True) for task in asked}
        merits = {
            task: (len(asked) == 1 or _kinds(task) != {OTHER[kind]}, min(hit.match, Match.WHOLE))
            for task, hit in hits.items()
            if hit.match
        }
        if not merits:
            raise _not_found(text, asked)
        for task in (task for task, merit in merits.items() if merit == max(merits.values())):
            found = selection.asked_for(task.table, kind, hits[task], task.hits)
            if found is None:
                with naming(task.name):
                    raise selection.no_such_rows([text, *(hit.text for hit in task.hits)])
            task.chosen[kind] = found


def _take_named(task: Assignment, alone: bool) -> None:
    asked = dict(task.chosen)
    for kind in task.open_kinds():
        if alone and task.choices.kind == OTHER[kind]:
            continue
        found = selection.named(task.table, kind, task.hits)
        if found is None or any(_overlap(found, other) for other in asked.values()):
            continue
        if asked and len(found.measures) > 1:
            names = listed([measure.name for measure in found.measures], 6)
            task.log.notes.append(f"No {kind} was read, as none of {names} was chosen.")
        else:
            task.chosen[kind] = found


def _overlap(one: Candidates, other: Candidates) -> bool:
    return set(one.measures) <= set(other.measures) and bool((one.rows & other.rows).any())


def _context(task: Assignment) -> str | None:
    return selection.kind_by_context(task.table, task.source.name)


def _take_unnamed(task: Assignment, tasks: list[Assignment]) -> None:
    wanted = task.open_kinds()
    found = selection.unnamed(task.table, task.hits)
    if task.chosen:
        if found and wanted and not any(getattr(task.choices, kind) for kind in SERIES):
            _take_companion(task, found, wanted[0], tasks)
        return
    found = found or selection.anything(task.table, task.hits)
    if found is None:
        raise selection.no_such_rows([hit.text for hit in task.hits])
    siblings = [other for other in tasks if other.source is task.source and other is not task]
    if not wanted or (any(other.chosen for other in siblings) and _context(task) not in wanted):
        return

    names = [measure.name for measure in found.measures]
    given, context = task.choices.kind, _context(task)
    if given in wanted and (len(tasks) == 1 or context is None):
        task.chosen[given] = found
    elif len(names) == 2 and len(wanted) == 2 and _take_pair(task, found):
        return
    elif len(names) > 1:
        cause = f"It is not clear which column to read: {listed(names, 30)}."
        raise Unclear(cause, context or found.kind_by_values() or "coverage", names[0])
    else:
        taken = {kind for other in tasks for kind in other.chosen}
        task.chosen[_guess_kind(task, found, wanted, taken)] = found


def _guess_kind(task: Assignment, found: Candidates, wanted: list[str], taken: set[str]) -> str:
    measure = found.measures[0]
    what = "The values" if measure.name == UNNAMED else f"The values in {quoted(measure.name)}"
    possible = could_be_coverage(task.table.sample(measure, found.rows))
    # “SE” and “HI” may be places, once they are all that the selection leaves.
    meaning = meaning_of(measure.name)
    other = meaning.kind == "other" and meaning.strength > 0
    left = OTHER[next(iter(taken))] if len(taken) == 1 else None
    # Other places show the kind of a series whose own values are too small to tell.
    by_place = all(labels.names_places() for hit in task.hits for labels in hit.labels)
    alike = replace(found, rows=found.peers) if by_place else found
    for kind, why in (
        (_context(task), "going by the title and names"),
        (alike.kind_by_values() or found.kind_by_values(), "going by their size"),
        (left, "as the other file holds the rest"),
    ):
        if kind in wanted and not other and (possible or kind == "incidence"):
            sure = kind == _context(task) == found.kind_by_values()
            said = task.log.found if sure else task.log.notes
            said.append(f"{what} were taken as {kind}, {why}.")
            return kind
    raise Unclear(f"{what} could be coverage or incidence.", "kind", wanted[-1])


def _take_pair(task: Assignment, found: Candidates) -> bool:
    """Two columns without telling names, of which one looks like coverage and one does not."""
    pair = [replace(found, measures=(measure,)) for measure in found.measures]
    pair.sort(key=lambda one: one.kind_by_values() != "coverage")
    if [one.kind_by_values() == "coverage" for one in pair] != [True, False]:
        return False
    if not _fits(pair[1], "incidence"):
        return False
    for kind, one in zip(SERIES, pair, strict=True):
        _take_by_values(task, kind, one)
    return True


def _fits(found: Candidates, kind: str) -> bool:
    measure = found.measures[0]
    if meaning_of(measure.name).kind == "other":
        return False
    by_values = found.kind_by_values()
    if "coverage" in (kind, by_values):
        return by_values == kind
    swings = by_values is not None and not is_steady(found.table.sample(measure, found.rows))
    return swings or selection.may_be_incidence(measure)


def _take_companion(
    task: Assignment, found: Candidates, kind: str, tasks: list[Assignment]
) -> None:
    """The only other column beside a named one may be the other series."""
    if any(kind in other.chosen for other in tasks) or task.choices.kind == OTHER[kind]:
        return
    if any(_overlap(found, other) for other in task.chosen.values()):
        return
    if len(task.table.measures) == 2 and (task.choices.kind == kind or _fits(found, kind)):
        _take_by_values(task, kind, found)
    elif any(found.measures != other.measures for other in task.chosen.values()):
        names = listed([measure.name for measure in found.measures], 6)
        task.log.notes.append(f"No {kind} was recognised. These columns were not read: {names}.")
    else:
        task.log.notes.append(f"No {kind} was recognised among the rows that were not read.")


def _take_by_values(task: Assignment, kind: str, found: Candidates) -> None:
    task.chosen[kind] = found
    name = quoted(found.measures[0].name)
    task.log.notes.append(f"{name} was taken as {kind}, going by its values.")
