"""Picks the rows and the measure of a table that hold coverage, or incidence."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sheet import Mask
from vaxgui.files.reading.choices import Unclear, listed, quoted
from vaxgui.files.reading.layout.labels import Labels
from vaxgui.files.reading.layout.table import Measure, SheetTable
from vaxgui.files.reading.meaning.terms import Hit
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.names import (
    Meaning,
    could_be_coverage,
    kind_by_values,
    kind_in,
    meaning_of,
    value_rank,
)

_MOST_KIND_LABELS = 2000


@dataclass(frozen=True, eq=False)
class Candidates:
    """The cells that may hold one kind. `peers` are the rows before a place was selected."""

    table: SheetTable
    measures: tuple[Measure, ...]
    rows: Mask
    peers: Mask

    def kind_by_values(self) -> str | None:
        return kind_by_values(self.table.sample(self.measures[0], self.rows))


class LabelNeeded(Unclear):
    def __init__(self, labels: Labels, rows: Mask) -> None:
        texts = sorted(labels.texts_among(rows))
        cause = f"Choose one {quoted(labels.name)} of these: {listed(texts, 30)}."
        plain = texts[0] and not texts[0].isdecimal()
        super().__init__(cause, "select", texts[0] if plain else f"{labels.name}={texts[0]}")
        self.labels = labels


def named(table: SheetTable, kind: str, hits: Sequence[Hit]) -> Candidates | None:
    """The selected cells whose column name or row labels say that they hold this kind."""
    meanings = {measure: meaning_of(measure.name) for measure in table.measures}
    measures = [measure for measure, meaning in meanings.items() if meaning.kind == kind]
    if kind == "coverage":
        measures = [
            measure
            for measure in measures
            if meanings[measure].strength > 1
            or could_be_coverage(table.sample(measure, table.everything))
        ]
    if measures and (found := narrowed(table, measures, table.everything, hits)):
        strongest = max(meanings[measure].strength for measure in found.measures)
        best = tuple(m for m in found.measures if meanings[m].strength == strongest)
        return replace(found, measures=best)
    if any(meaning.strength == 3 for meaning in meanings.values()):
        return None
    rows = rows_of_kind(table, kind)
    found = narrowed(table, _unnamed(table), rows, hits) if rows.any() else None
    return found and _main_values(found)


def unnamed(table: SheetTable, hits: Sequence[Hit]) -> Candidates | None:
    """The selected cells that no name gives a kind."""
    rows = ~(rows_of_kind(table, "coverage") | rows_of_kind(table, "incidence"))
    if any(meaning_of(measure.name).strength == 3 for measure in table.measures):
        rows = table.everything
    found = narrowed(table, _unnamed(table), rows, hits) if rows.any() else None
    return found and _main_values(found)


def anything(table: SheetTable, hits: Sequence[Hit]) -> Candidates | None:
    return narrowed(table, table.measures, table.everything, hits)


def asked_for(table: SheetTable, kind: str, hit: Hit, hits: Sequence[Hit]) -> Candidates | None:
    """The selected cells that the user names as this kind."""
    opposite = "incidence" if kind == "coverage" else "coverage"
    if hit.measures:
        # Naming a column outright overrules a selection of other columns.
        found = narrowed(table, hit.measures, table.everything, hits)
        found = found or narrowed(
            table, hit.measures, table.everything, [h for h in hits if not h.measures]
        )
    else:
        rows = table.everything if hit.rows is None else hit.rows
        for likelier in (rows_of_kind(table, kind), ~rows_of_kind(table, opposite)):
            rows = rows & likelier if (rows & likelier).any() else rows
        found = narrowed(table, table.measures, rows, hits)
    if found is None:
        return None

    def merit(measure: Measure) -> tuple[int, int]:
        meaning = meaning_of(measure.name)
        if meaning.kind == kind:
            return 3, meaning.strength
        return {None: 2, "other": 1, opposite: 0}[meaning.kind], value_rank(measure.name)

    best = max(map(merit, found.measures))
    return replace(found, measures=tuple(m for m in found.measures if merit(m) == best))


def rows_of_kind(table: SheetTable, kind: str) -> Mask:
    """The rows whose labels, such as an indicator's name, say that they hold this kind."""
    strength = np.zeros(table.rows.size, np.int8)
    matching, barred = np.zeros((2, table.rows.size), bool)
    for labels in table.labels:
        if labels.remark or len(labels.texts) > _MOST_KIND_LABELS:
            continue
        meanings = [meaning_of(text) for text in labels.texts]
        rare = 20 * sum(meaning.kind is not None for meaning in meanings) < len(meanings)
        if rare and not words.INDICATOR.occur_in(labels.name):
            continue  # A place whose name happens to hold a known word.
        own = np.array([m.strength * (m.kind != "other") for m in meanings], np.int8)[labels.index]
        agrees = np.array([meaning.kind == kind for meaning in meanings])[labels.index]
        matching = np.where(own > strength, agrees, matching)
        strength = np.maximum(strength, own)
        if words.INDICATOR.occur_in(labels.name):
            # Deaths among “All cases” are not cases, nor are doses of “MMR” its coverage.
            barred |= np.array([m == Meaning("other", 2) for m in meanings])[labels.index]
    return matching & ~barred


def kind_by_context(table: SheetTable, file: str) -> str | None:
    """What the label columns' names, the title, the sheet's name or the file's name suggest."""
    columns = [labels.name for labels in table.labels]
    diseases = any(map(words.DISEASE.occur_in, columns))
    clues = [columns, [table.header.title], [table.sheet.name], [file]]
    # Coverage too may be listed by disease, but then something says so outright.
    if diseases and not any(words.COVERAGE.occur_in(name) for names in clues for name in names):
        return "incidence"
    return next(filter(None, map(kind_in, clues)), None)


def narrowed(
    table: SheetTable, measures: Sequence[Measure], rows: Mask, hits: Sequence[Hit]
) -> Candidates | None:
    """Texts that pick within the same columns narrow each other, or else add up."""
    of_measures = [set(hit.measures) & set(measures) for hit in hits if hit.measures]
    if of_measures:
        found = [chosen for chosen in of_measures if chosen] or [set()]
        kept = set.intersection(*found) or set.union(*found)
        measures = [measure for measure in measures if measure in kept]
    selected = rows
    for group in _by_columns(hits):
        masks = [mask for hit in group if hit.rows is not None and (mask := hit.rows & rows).any()]
        if not masks:
            return None
        both = np.logical_and.reduce(masks)
        selected = selected & (both if both.any() else np.logical_or.reduce(masks))
    if not measures or not selected.any():
        return None
    return Candidates(table, tuple(measures), selected, rows)


def single_measure(found: Candidates, kind: str) -> Measure:
    """The one measure that is left, once empty ones and copies are set aside."""
    table = found.table
    distinct: dict[bytes, Measure] = {}
    for measure in found.measures:
        if (cells := table.cells(measure, found.rows)).any():
            distinct.setdefault(cells.tobytes(), measure)
    measures = list(distinct.values()) or found.measures[:1]
    if len(measures) > 1:
        names = [measure.name for measure in measures]
        raise Unclear(f"Several columns could be the {kind}: {listed(names)}.", kind, names[0])
    return measures[0]


def may_be_incidence(measure: Measure) -> bool:
    """Whether small values are incidence: under a disease's name, a rate's, or none."""
    lists = (words.DISEASE, words.RATE)
    headless = not measure.levels and len(measure.columns) == 1
    return headless or any(named.occur_in(measure.name) for named in lists)


def no_such_rows(texts: Sequence[str]) -> InputError:
    return InputError(f"No values have all of these labels: {listed(texts)}.")


def _unnamed(table: SheetTable) -> list[Measure]:
    return [measure for measure in table.measures if meaning_of(measure.name).kind is None]


def _main_values(found: Candidates) -> Candidates:
    if not found.table.labels:
        return found
    best = max(value_rank(measure.name) for measure in found.measures)
    return replace(found, measures=tuple(m for m in found.measures if value_rank(m.name) == best))


def _by_columns(hits: Sequence[Hit]) -> list[list[Hit]]:
    groups: list[list[Hit]] = []
    for hit in hits:
        if hit.rows is None:
            continue
        for group in groups:
            if set(group[0].labels) & set(hit.labels):
                group.append(hit)
                break
        else:
            groups.append([hit])
    return groups
