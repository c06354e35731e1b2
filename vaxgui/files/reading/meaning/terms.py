"""Applies a user's text, such as a country or a column's name, to a table."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from vaxgui.files.reading.cells.sheet import Mask
from vaxgui.files.reading.layout.labels import Labels
from vaxgui.files.reading.layout.measures import Measure
from vaxgui.files.reading.layout.table import SheetTable
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.matching import Match, best_matches
from vaxgui.files.reading.text.words import folded

# Stands for a column's name where the places are columns or sheets.
PLACE = "Place"


@dataclass(frozen=True, eq=False)
class Hit:
    """What a text picks: `measures`, or `rows` by their `labels`, or with neither the sheet."""

    text: str
    match: Match
    measures: tuple[Measure, ...] = ()
    rows: Mask | None = None
    labels: tuple[Labels, ...] = ()

    @property
    def picks_sheet(self) -> bool:
        return self.rows is None and not self.measures


def find_hit(
    table: SheetTable, text: str, sheet_place: str, *, measures_first: bool = False
) -> Hit:
    name, equals, label = text.partition("=")
    for labels in table.labels if equals else ():
        whole_name = text.startswith(f"{labels.name}=")
        if whole_name or folded(labels.name) == folded(name):
            label = text[len(labels.name) + 1 :] if whole_name else label
            match, found = best_matches(label, labels.texts)
            return Hit(text, match, rows=labels.rows_with(found), labels=(labels,))
    if equals and name == PLACE:
        return find_hit(table, label, sheet_place, measures_first=True)
    in_measures, in_rows = _in_measures(table, text), _in_rows(table, text)
    hits = [in_measures, in_rows] if measures_first else [in_rows, in_measures]
    hits.append(
        Hit(text, best_matches(text, [table.sheet.name, sheet_place])[0] if text else Match.NONE)
    )
    return max(hits, key=lambda hit: min(hit.match, Match.WHOLE))


def _in_measures(table: SheetTable, text: str) -> Hit:
    names = [(m, name) for m in table.measures for name in (m.name, m.place, *m.levels) if name]
    match, found = best_matches(text, [measure.name for measure in table.measures])
    if match >= Match.WHOLE:
        return Hit(text, match, tuple(table.measures[at] for at in found))
    match, found = best_matches(text, [name for _, name in names])
    return Hit(text, match, tuple(dict.fromkeys(names[at][0] for at in found)))


def _in_rows(table: SheetTable, text: str) -> Hit:
    matches = [(labels, *best_matches(text, labels.texts)) for labels in table.labels]
    # “MMR” is Myanmar's code, but means the vaccine in a table of several.
    others = [one for one in matches if one[0] not in table.place_labels and one[0].texts[1:]]
    if words.VACCINE.make_up(text) and any(match >= Match.WORDS for _, match, _ in others):
        matches = others
    best = max((min(match, Match.WHOLE) for _, match, _ in matches), default=Match.NONE)
    if not best or not text.strip():
        return Hit(text, Match.NONE)
    masks = {
        labels: labels.rows_with(found)
        for labels, match, found in matches
        if min(match, Match.WHOLE) == best
    }
    if not all(labels.remark for labels in masks):
        masks = {labels: mask for labels, mask in masks.items() if not labels.remark}
    if best < Match.WHOLE:
        return Hit(text, best, rows=np.logical_or.reduce([*masks.values()]), labels=tuple(masks))
    # “Total” means the total of every column; “England” means the area, not those inside it.
    rows = np.logical_and.reduce([*masks.values()])
    if not rows.any():
        finest = max(masks, key=lambda one: ("parent" not in one.name.lower(), len(one.texts)))
        return Hit(text, best, rows=masks[finest], labels=(finest,))
    return Hit(text, best, rows=rows, labels=tuple(masks))
