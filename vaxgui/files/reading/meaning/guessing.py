"""Gives a kind to the values that no name explains. Each guess comes with a note."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

import numpy as np

from vaxgui.core.data.observations import SERIES
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sources import SourceFile, naming
from vaxgui.files.reading.choices import Unclear, listed, quoted
from vaxgui.files.reading.layout.measures import UNNAMED
from vaxgui.files.reading.meaning import selection
from vaxgui.files.reading.meaning.assignment import Assignment
from vaxgui.files.reading.meaning.headcounts import a_little_larger
from vaxgui.files.reading.meaning.selection import OTHER, Candidates
from vaxgui.files.reading.meaning.subject import one_subject, shared_labels
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.names import (
    NEEDS_ELIGIBLE,
    could_be_coverage,
    counts_people,
    headcount_of,
    is_steady,
    meaning_of,
)
from vaxgui.files.reading.text.numbers import whole_values


def take_unnamed(tasks: list[Assignment]) -> None:
    """A table that cannot be made out is passed over if another of its file gives a series."""
    named: dict[SourceFile, set[str]] = defaultdict(set)
    for task in tasks:
        named[task.source].update(task.kinds)
    taken = {kind for kinds in named.values() for kind in kinds}
    failed = []
    # Tables with some sign of their kind go first, so that the others can be what is left.
    for task in sorted(tasks, key=lambda task: task.context is None):
        if task.kinds:
            _take_companion(task, taken)
        elif not named[task.source] or task.context in task.open_kinds:
            try:
                _take_all(task, taken, alone=len(tasks) == 1)
            except InputError as error:
                failed.append((task, error))
        taken.update(task.kinds)
        named[task.source].update(task.kinds if task.context else ())
    giving = {task.source for task in tasks if task.kinds}
    for task, problem in failed:
        if task.source not in giving:
            with naming(task.name):
                raise problem
        task.log.pass_over(f"{quoted(task.table.sheet.name)} was not read.", problem)


def _take_all(task: Assignment, taken: set[str], alone: bool) -> None:
    wanted = task.open_kinds
    found = selection.unnamed(task.table, task.hits)
    if task.chosen and not alone and (not found or any(map(found.overlaps, task.chosen.values()))):
        return  # A table of population, or of those eligible.
    found = found or selection.anything(task.table, task.hits)
    if found is None:
        raise selection.no_such_rows([hit.text for hit in task.hits])
    if not wanted:
        return
    given = task.choices.kind
    if given in wanted and (alone or task.context is None):
        task.chosen[given] = found
    elif found.topics == 1:
        task.chosen[_guess_kind(task, found, wanted, taken)] = found
    elif not (len(found.measures) == len(wanted) == 2 and _take_pair(task, found)):
        raise _which_column(task, found)


def _which_column(task: Assignment, found: Candidates) -> Unclear:
    names = [measure.name for measure in found.measures]
    each = [replace(found, measures=(measure,)) for measure in found.measures[:30]]
    each.sort(key=lambda one: (one.kind_by_values() != "coverage", not one.sample()))
    sample = each[0].sample()
    kind = task.context or each[0].kind_by_values()
    if not could_be_coverage(sample) or (not kind and whole_values(sample)):
        kind = "incidence"
    cause = f"It is not clear which column to read: {listed(names, 30)}."
    return Unclear(cause, kind or "coverage", each[0].measures[0].name)


def _guess_kind(task: Assignment, found: Candidates, wanted: list[str], taken: set[str]) -> str:
    measure = found.measures[0]
    single = measure.name != UNNAMED and len(found.measures) == 1
    what = f"The values in {quoted(measure.name)}" if single else "The values"
    possible = could_be_coverage(found.sample())
    # “SE” and “HI” may be places, once they are all that the selection leaves.
    meaning = meaning_of(measure.topic)
    other = meaning.kind == "other" and meaning.strength > 0
    rows, by_values = np.flatnonzero(found.rows), found.kind_by_values()
    if not task.context and by_values != "coverage" and selection.shows_coverage(found):
        # Blocks of counts and of percentages: the user must first choose one.
        one_subject(found, rows, task.hits, "coverage", places=False)
    eligible = [m for m in a_little_larger(found) if headcount_of(m.topic) == "eligible"]
    if eligible and single and task.context != "incidence" and whole_values(found.sample()):
        cause = f"{what} may count the vaccinated among {quoted(eligible[0].name)}."
        raise Unclear(cause, "vaccinated", measure.name)
    counted = {headcount_of(name) for name in (measure.topic, *shared_labels(found.table, rows))}
    tally = counts_people(measure.topic) and whole_values(found.sample()) and not task.context
    share = possible and by_values == "coverage" and not tally
    vaccinated = "vaccinated" in counted and not share
    other = other or (not possible and bool(counted - {None}) and not task.context)
    of_vaccine = meaning.kind == "coverage" or (
        task.context == "coverage" and "coverage" not in taken
    )
    doses = vaccinated or (of_vaccine and not possible)
    left = OTHER[next(iter(taken))] if len(taken) == 1 and not task.source.sheets[1:] else None
    for kind, why in (
        (task.context, "going by the title and names"),
        (by_values, "going by their size"),
        (left, "as the other file holds the rest"),
    ):
        if kind in wanted and not (other or doses) and (possible or kind == "incidence"):
            sure = kind == task.context == by_values
            said = task.log.found if sure else task.log.notes
            said.append(f"{what} were taken as {kind}, {why}.")
            return kind
    one_subject(found, rows, task.hits, "coverage", places=False)
    if vaccinated or (doses and task.choices.kind):
        cause = f"{what} look like counts of people vaccinated. {NEEDS_ELIGIBLE}"
        if by_values == "coverage":
            raise Unclear(f"{cause} If they are percentages, say so.", "coverage", measure.name)
        raise InputError(cause)
    if words.OTHER_YEAR.occur_in(measure.topic):
        raise InputError(f"{what} are about an earlier year than their rows.")
    cause = f"{what} could be coverage or incidence."
    if doses:
        cause = f"{what} are counts, not percentages. {NEEDS_ELIGIBLE} They may be cases."
    kind = wanted[-1] if whole_values(found.sample()) or not possible else wanted[0]
    if len(found.measures) > 1 and measure.place:
        cause += f" The columns are {listed([m.name for m in found.measures], 30)}."
    elif task.choices.kind is None and task.context is None:
        raise Unclear(cause, "kind", kind)
    raise Unclear(cause, kind, measure.name)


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
    if meaning_of(measure.topic).kind == "other" or headcount_of(measure.topic) == "eligible":
        return False
    by_values = found.kind_by_values()
    if "coverage" in (kind, by_values):
        return by_values == kind
    swings = by_values is not None and not is_steady(found.sample())
    return swings or selection.may_be_incidence(measure)


def _take_companion(task: Assignment, taken: set[str]) -> None:
    """The only other column beside a named one may be the other series."""
    found = selection.unnamed(task.table, task.hits)
    if not found or not task.open_kinds or any(map(task.asks_for, SERIES)):
        return
    kind = task.open_kinds[0]
    if kind in taken or task.choices.kind == OTHER[kind]:
        return
    counted = all(headcount_of(measure.topic) for measure in found.measures)
    if counted or any(map(found.overlaps, task.chosen.values())):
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
