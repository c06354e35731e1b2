"""Finds the numbers of people: those that make coverage, the population and the births."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from pathlib import PurePath
from statistics import median

import numpy as np

from vaxgui.core.data.observations import HEADCOUNTS, SERIES
from vaxgui.files.reading.cells.sources import naming
from vaxgui.files.reading.choices import Unclear, quoted
from vaxgui.files.reading.layout.labels import Labels
from vaxgui.files.reading.layout.measures import Measure
from vaxgui.files.reading.meaning import selection
from vaxgui.files.reading.meaning.assignment import Assignment
from vaxgui.files.reading.meaning.selection import Candidates
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.names import (
    HIGHEST_PERCENT,
    NEEDS_ELIGIBLE,
    could_be_coverage,
    counts_people,
    headcount_of,
    meaning_of,
    scale_of,
)
from vaxgui.files.reading.text.numbers import rough_values, whole_values

# The lowest share vaccinated at which a count that is not called eligible is taken to be so.
_PLAUSIBLE = 0.4


def take_ratio(tasks: list[Assignment]) -> None:
    """Where no percentages are given, coverage is those vaccinated over those eligible."""
    numerators = {task: found for task in tasks if (found := _numerator(task))}
    if not numerators or any(t not in numerators and "coverage" in t.chosen for t in tasks):
        return
    apart = [task for task in tasks if task not in numerators][:50]
    for task, counts in numerators.items():
        owner, eligible = next(_denominators(task, counts, apart), (None, None))
        if owner is None or eligible is None:
            _without_denominator(task, counts)
            continue
        if "incidence" in task.chosen and not task.asks_for("coverage") and counts.topics > 1:
            task.passed_over["coverage"] = counts
            continue
        if not _surely_counts(task, counts):
            note = f"{quoted(counts.measures[0].name)} was read as counts of people."
            task.log.offer(note, "Read it as percentages", "coverage_unit", "percent")
        task.chosen.pop("coverage", None)
        task.chosen["vaccinated"], owner.chosen["eligible"] = counts, eligible


def take_headcounts(tasks: list[Assignment]) -> None:
    for task in tasks:
        for role in HEADCOUNTS:
            found = _counted(task, role)
            spent = (
                one for name, one in task.chosen.items() if role != "births" or name != "eligible"
            )
            if found and found.topics == 1 and not any(map(found.overlaps, spent)):
                task.chosen[role] = found


def _without_denominator(task: Assignment, counts: Candidates) -> None:
    """A column that is a little larger may be those eligible, and must not pass as cases."""
    if "coverage" in task.chosen and _size(counts) <= HIGHEST_PERCENT:
        return
    cause = f"{quoted(counts.measures[0].name)} holds counts. {NEEDS_ELIGIBLE}"
    if larger := a_little_larger(counts):
        name = larger[0].name
        if "incidence" not in task.kinds:
            with naming(task.name):
                raise Unclear(cause, "eligible", name)
        task.log.offer(cause, f"Divide by {quoted(name)}", "eligible", name)
    elif task.kinds == ["incidence"]:
        task.log.notes.append(f"No coverage was read: {cause}")


def a_little_larger(counts: Candidates) -> list[Measure]:
    """The other columns that these counts could be a share of."""
    return [
        measure
        for measure in counts.table.measures[:30]
        if headcount_of(measure.topic) != "vaccinated" and not measure.place
        if meaning_of(measure.topic).kind not in SERIES
        if not words.OUTCOME.occur_in(measure.topic)
        if _PLAUSIBLE <= _size(counts) / (_size(replace(counts, measures=(measure,))) or 1) < 1
    ]


def _size(counts: Candidates) -> float:
    sample = counts.sample()
    size = median(whole_values(sample) or rough_values(sample) or [0])
    return size * scale_of(counts.measures[0].topic)


def _surely_counts(task: Assignment, counts: Candidates) -> bool:
    named = counts_people(counts.measures[0].topic) or bool(task.choices.vaccinated)
    return named or max(_size(counts), counts.peers.of(counts.measures[0]).middle) > HIGHEST_PERCENT


def _numerator(task: Assignment) -> Candidates | None:
    if "vaccinated" in task.chosen or task.choices.coverage_unit:
        return task.chosen.get("vaccinated")
    rest, named = selection.unnamed(task.table, task.hits), _counted(task, "vaccinated")
    shares = rest and not (named and rest.overlaps(named)) and selection.shows_coverage(rest)
    if found := task.chosen.get("coverage"):
        # A name such as “Vaccinated” or “MMR” does not say whether it heads counts.
        large = found.topics == 1 and not could_be_coverage(found.sample())
        counted = task.choices.eligible or large or (named and found.overlaps(named))
        percent = rest and shares and words.PERCENT.occur_in(rest.measures[0].topic)
        if counted and percent and not task.asks_for("coverage"):
            del task.chosen["coverage"]
            return None
    else:
        found = named
        counted = "coverage" in task.open_kinds and task.choices.kind != "incidence" and not shares
    whole = found and (whole_values(found.sample()) or scale_of(found.measures[0].topic) > 1)
    return found if counted and whole else None


def _denominators(
    task: Assignment, counts: Candidates, apart: list[Assignment]
) -> Iterator[tuple[Assignment, Candidates]]:
    """The likeliest first."""
    owners, sure = (task, *apart), _surely_counts(task, counts)
    yield from (
        (t, t.chosen["eligible"]) for t in owners if t.choices.eligible and "eligible" in t.chosen
    )
    # A month's doses may stand beside a year's target.
    any_share = _size(counts) > HIGHEST_PERCENT or (sure and task.table.parts_years)
    for role, owner in product(("eligible", "births", "population")[: 3 if sure else 1], owners):
        if (found := _counted(owner, role)) and not found.overlaps(counts):
            likely = (
                _PLAUSIBLE <= _size(counts) / (_size(found) or math.inf) <= (1.5 if sure else 1)
            )
            if likely or (role == "eligible" and any_share):
                yield owner, _of_same_vaccine(found, counts)
    for measure in a_little_larger(counts) if sure else ():
        if words.any_in(measure.topic, words.PEOPLE, words.POPULATION):
            yield task, replace(counts, measures=(measure,))


def _of_same_vaccine(eligible: Candidates, counts: Candidates) -> Candidates:
    """“MMR eligible” goes with “MMR vaccinated”, and “DTP eligible” does not."""
    own = set(filter(words.VACCINE.occur_in, words.folded(counts.measures[0].topic).split()))
    same = tuple(m for m in eligible.measures if own & set(words.folded(m.topic).split()))
    return replace(eligible, measures=same) if same and counts.topics == 1 else eligible


def _counted(task: Assignment, role: str) -> Candidates | None:
    """The selected cells that a column's name, a row's label or the title gives this role."""
    table, hits, rows = task.table, task.hits, task.table.everything
    measures = [measure for measure in table.measures if headcount_of(measure.topic) == role]
    telling: list[Labels] = []
    if not measures:
        measures = selection.unnamed_measures(table)
        rows, others = np.zeros((2, rows.size), bool)
        for labels in table.labels:
            roles = np.array([*map(headcount_of, labels.telling)], object)
            strong = np.array([meaning.strength > 1 for meaning in labels.meanings])
            telling += [labels] * (role in roles)
            rows |= (roles == role)[labels.index]
            others |= ((roles != role) & (roles.astype(bool) | strong))[labels.index]
        # Rows of the eligible, or of percentages, may name the vaccine in another column.
        rows = rows & ~others if role == "vaccinated" else rows
        titles = table.header.title, table.sheet.name, task.source.name
        if not telling and role in (headcount_of(PurePath(text).stem) for text in titles):
            rows = table.everything
    if not measures or not rows.any():
        return None
    found = selection.narrowed(table, measures, rows, hits)
    if not found and role != "vaccinated":
        # The choice of a vaccine does not leave out the people that all vaccines share.
        hits = [hit for hit in hits if not set(hit.labels) & set(telling)]
        hits = [hit for hit in hits if not hit.measures or any(m.place for m in hit.measures)]
        found = selection.narrowed(table, measures, rows, hits)
    places = {m.place for other in task.chosen.values() for m in other.measures} - {""}
    if found and places and (role != "vaccinated" or found.measures[0].place):
        own_places = tuple(measure for measure in found.measures if measure.place in places)
        found = replace(found, measures=own_places) if own_places else None
    return found and selection.main_values(found)
