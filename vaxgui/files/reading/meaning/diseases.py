"""Finds the cases that go with the chosen vaccine."""

from __future__ import annotations

from dataclasses import replace

from vaxgui.files.reading.choices import quoted
from vaxgui.files.reading.meaning import selection
from vaxgui.files.reading.meaning.assignment import Assignment
from vaxgui.files.reading.meaning.selection import Candidates
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.names import disease_in


def follow_vaccine(tasks: list[Assignment], eager: bool) -> None:
    """Cases that would be read anyway are narrowed to the disease; others are only proposed."""
    vaccines = [
        (task, task.chosen.get("coverage") or task.chosen.get("vaccinated")) for task in tasks
    ]
    disease = disease_in([text for task, found in vaccines if found for text in _names(found)])
    has_cases = any("incidence" in task.chosen for task in tasks)
    for task in tasks if disease else ():
        declined = task.choices.kind == "coverage" or has_cases
        if not task.asks_for("incidence") and ("incidence" in task.chosen or not declined):
            _follow(task, str(disease), eager)


def _follow(task: Assignment, disease: str, eager: bool) -> None:
    chosen = task.chosen.get("incidence")
    # The choice of the vaccine's column or rows does not leave out those of its disease.
    hits = [hit for hit in task.hits if not disease_in([hit.text])]
    found = chosen or selection.named(task.table, "incidence", hits)
    if not found or not (own := _of_disease(found, words.DISEASES[disease][0])):
        return
    narrow, text = own
    if chosen and narrow.measures == chosen.measures and (narrow.rows == chosen.rows).all():
        return
    task.passed_over.pop("incidence", None)
    if eager or chosen:
        task.chosen["incidence"] = narrow
        task.log.notes.append(f"{quoted(text)} was read, as the vaccine is against {disease}.")
    else:
        note = f"No incidence was read. The vaccine is against {disease}."
        task.log.offer(note, "Read its cases", "incidence", text)


def _names(found: Candidates) -> list[str]:
    names = [measure.topic for measure in found.measures] + [found.table.sheet.name]
    for labels in found.table.labels:
        if labels not in found.table.place_labels:
            names += labels.texts_among(found.rows)[:50]
    return names


def _of_disease(found: Candidates, names: words.Words) -> tuple[Candidates, str] | None:
    """The part of the cells that is about the disease, and its name."""
    table = found.table
    own = tuple(measure for measure in found.measures if names.occur_in(measure.topic))
    if own:
        narrow = replace(found, measures=own)
        return (narrow, own[0].topic) if narrow.topics == 1 else None
    for labels in table.labels:
        there = labels.among(found.rows)
        about = [at for at in there if names.occur_in(labels.texts[at])]
        if len(about) == 1:
            mask = labels.rows_with(about)
            peers = selection.Peers(table, found.peers.rows & mask)
            return replace(found, rows=found.rows & mask, peers=peers), labels.texts[about[0]]
    return None
