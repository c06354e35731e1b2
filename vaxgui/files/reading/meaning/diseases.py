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
    if disease is None:
        return
    with_cases = [task for task in tasks if "incidence" in task.chosen]
    own = [task for task in with_cases if disease_in([task.table.sheet.name]) == disease]
    for task in with_cases if own else ():
        if task not in own and task.source is own[0].source and not task.asks_for("incidence"):
            del task.chosen["incidence"]
            task.log.notes.append(_as_against(own[0].table.sheet.name, disease))
    for task in tasks:
        declined = task.choices.kind == "coverage" or with_cases
        if not task.asks_for("incidence") and ("incidence" in task.chosen or not declined):
            _follow(task, disease, eager)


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
        task.log.notes.append(_as_against(text, disease))
    else:
        note = f"No incidence was read. The vaccine is against {disease}."
        task.log.offer(note, "Read its cases", "incidence", text)


def _as_against(text: str, disease: str) -> str:
    return f"The cases of {quoted(text)} were read, as the vaccine is against {disease}."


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
