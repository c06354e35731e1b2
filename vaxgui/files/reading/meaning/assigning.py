"""Decides which table of which file gives the coverage, and which the incidence."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from vaxgui.core.data.observations import SERIES
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sources import naming
from vaxgui.files.reading.choices import listed, quoted
from vaxgui.files.reading.layout.measures import UNNAMED
from vaxgui.files.reading.meaning import selection
from vaxgui.files.reading.meaning.assignment import RATIO, Assignment
from vaxgui.files.reading.meaning.diseases import follow_vaccine
from vaxgui.files.reading.meaning.guessing import take_unnamed
from vaxgui.files.reading.meaning.headcounts import take_headcounts, take_ratio
from vaxgui.files.reading.meaning.selection import OTHER
from vaxgui.files.reading.meaning.terms import Hit, find_hit
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.matching import Match, best_matches


def assign(tasks: list[Assignment], *, eager: bool = False) -> list[Assignment]:
    """Fills in each one's `chosen`, and returns those that the selection leaves.

    `eager` reads the cases that go with the chosen vaccine, where otherwise a note proposes them.
    """
    with_data = {task.source for task in tasks if not _is_aside(task)}
    tasks = _select([t for t in tasks if not (_is_aside(t) and t.source in with_data)])
    for role in (*SERIES, *RATIO):
        _take_asked_for(tasks, role)
    for task in tasks:
        _take_named(task, alone=len(tasks) == 1)
    take_ratio(tasks)
    take_headcounts(tasks)
    take_unnamed(tasks)
    follow_vaccine(tasks, eager)
    for task in tasks:
        for kind, found in task.passed_over.items():
            names = listed([measure.name for measure in found.measures], 6)
            task.log.notes.append(f"No {kind} was read, as none of {names} was chosen.")
    return [task for task in tasks if task.chosen]


def _is_aside(task: Assignment) -> bool:
    """A list of contents or of changes has years and numbers, and may speak of coverage."""
    name = task.table.sheet.whole_name
    return words.ASIDE.occur_in(name) or words.REMARK.make_up(name)


def _select(tasks: list[Assignment]) -> list[Assignment]:
    for text in dict.fromkeys(text for task in tasks for text in task.choices.select):
        hits = {
            task: find_hit(task.table, text, task.sheet_place)
            for task in tasks
            if text in task.choices.select
        }
        best = max((hit.match for hit in hits.values()), default=Match.NONE)
        if not hits or (best < Match.WORDS and any(_in_title(task, text) for task in hits)):
            hits = {task: Hit(text, Match.WORDS) for task in hits if _in_title(task, text)}
        elif not best:
            raise _not_found(text, list(hits))
        # “US” in one file must not pick “Australia” in another, nor “Saxony” the sheet of “Lower
        # Saxony” beside its own.
        least = min(max(best, Match.INSIDE_WORD), Match.WORDS)
        if any(hit.picks_sheet and hit.match >= Match.WHOLE for hit in hits.values()):
            hits = {t: h for t, h in hits.items() if not h.picks_sheet or h.match >= Match.WHOLE}
        found = {task: hit for task, hit in hits.items() if hit.match >= least}
        for task, hit in found.items():
            task.hits.append(hit)
            if hit.match < Match.WORDS:
                task.log.notes.append(f"{quoted(text)} matches only part of a word.")
        tasks = [task for task in tasks if task in found or not _gives_way(task, found)]
    return tasks


def _gives_way(task: Assignment, found: dict[Assignment, Hit]) -> bool:
    """Of a file's tables, only those that have a label stay, kind by kind."""
    for other, hit in found.items():
        if other.source is not task.source:
            continue
        if hit.picks_sheet and best_matches(hit.text, [other.table.sheet.name])[0]:
            sheet = [task.table.sheet.name]
            others = (text for text in task.choices.select if text != hit.text)
            if any(best_matches(text, sheet)[0] >= Match.WORDS for text in others):
                continue
            # A vaccine's sheet leaves the sheet of cases alone, but a place's leaves no other.
            vaccine = words.VACCINE.occur_in(hit.text) and not other.sheet_place
            if not (vaccine and task.seems_to_hold == {"incidence"}):
                return True
        elif task.seems_to_hold <= other.seems_to_hold:
            return True
        elif selection.picks_places(other.table, hit) and task.table.place_labels:
            task.log.notes.append(f"{quoted(task.table.sheet.name)} has no {quoted(hit.text)}.")
            return True
    return False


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


def _take_asked_for(tasks: list[Assignment], role: str) -> None:
    kind = role if role in SERIES else "coverage"
    for text in dict.fromkeys(filter(None, (getattr(task.choices, role) for task in tasks))):
        asked = [task for task in tasks if getattr(task.choices, role) == text]
        hits = {
            task: find_hit(task.table, text, task.sheet_place, measures_first=True)
            for task in asked
        }
        merits = {
            task: (
                len(asked) == 1 or task.seems_to_hold != {OTHER[kind]},
                min(hit.match, Match.WHOLE),
                text == task.table.sheet.name,
            )
            for task, hit in hits.items()
            if hit.match
        }
        if not merits:
            raise _not_found(text, asked)
        best = max(merits.values())
        for task in (task for task, merit in merits.items() if merit == best):
            found = selection.asked_for(task.table, role, hits[task], task.hits)
            if found is None:
                with naming(task.name):
                    raise selection.no_such_rows([text, *(hit.text for hit in task.hits)])
            task.chosen[role] = found


def _take_named(task: Assignment, alone: bool) -> None:
    asked = list(task.chosen.values())
    for kind in task.open_kinds:
        if alone and task.choices.kind == OTHER[kind]:
            continue
        found = selection.named(task.table, kind, task.hits)
        if found is None or any(map(found.overlaps, asked)):
            continue
        places = {measure.place for other in asked for measure in other.measures} - {""}
        if own := tuple(measure for measure in found.measures if measure.place in places):
            found = replace(found, measures=own)
        elsewhere = places and not own and found.measures[0].place
        if elsewhere or (asked and found.topics > 1):
            task.passed_over[kind] = found
        else:
            task.chosen[kind] = found
