"""Picks the rows and the measure of a table that hold coverage, or incidence."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sheet import Mask, Rows, spread
from vaxgui.files.reading.choices import listed
from vaxgui.files.reading.layout.measures import Measure
from vaxgui.files.reading.layout.table import SheetTable
from vaxgui.files.reading.meaning.terms import Hit
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.names import (
    Meaning,
    could_be_coverage,
    headcount_of,
    kind_by_values,
    kind_in,
    meaning_of,
    value_rank,
)
from vaxgui.files.reading.text.numbers import Sample, whole_values

OTHER = {"coverage": "incidence", "incidence": "coverage"}
# From so many places in columns on, their values together show what all of them are.
_POOLED_PLACES = 5


@dataclass(eq=False)
class Peers:
    """The rows that are like the chosen ones, but for their place."""

    table: SheetTable
    rows: Mask
    _samples: dict[Measure | str, Sample] = field(default_factory=dict)

    def of(self, measure: Measure) -> Sample:
        key = measure.topic if measure.place else measure
        if key not in self._samples:
            alike = [m for m in self.table.measures if m.place and m.topic == key]
            if len(alike) < _POOLED_PLACES:
                key, alike = measure, [measure]
            columns = tuple(spread(np.concatenate([m.columns for m in alike])))
            pooled = replace(measure, columns=columns)
            self._samples[key] = Sample(self.table.sample(pooled, self.rows))
        return self._samples[key]


@dataclass(frozen=True, eq=False)
class Candidates:
    """The cells that may hold one series."""

    table: SheetTable
    measures: tuple[Measure, ...]
    rows: Rows
    peers: Peers

    @property
    def topics(self) -> int:
        """How many different things the measures are, whatever their places."""
        return len({measure.topic if measure.place else measure for measure in self.measures})

    def sample(self) -> list[str]:
        return self.table.sample(self.measures[0], self.rows)

    def kind_by_values(self) -> str | None:
        """Other places show the kind of a series whose own values are too small to tell."""
        peers = self.peers.of(self.measures[0])
        kind = kind_by_values(peers.texts) or kind_by_values(self.sample())
        # Nobody gives coverage by the week or the month in small whole numbers.
        small = peers.middle < 50 and whole_values(peers.texts)
        return kind or ("incidence" if small and self.table.parts_years else None)

    def overlaps(self, other: Candidates) -> bool:
        return set(self.measures) <= set(other.measures) and bool((self.rows & other.rows).any())


def named(table: SheetTable, kind: str, hits: Sequence[Hit]) -> Candidates | None:
    """The selected cells whose column name or row labels say that they hold this kind."""
    meanings = {measure: meaning_of(measure.topic) for measure in table.measures}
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
    found = narrowed(table, unnamed_measures(table), rows, hits) if rows.any() else None
    found = found and main_values(found)
    if found and kind == "coverage" and not could_be_coverage(found.sample()):
        # Blocks of counts may name the vaccine where the blocks of percentages do not.
        rest = unnamed(table, hits)
        if rest and shows_coverage(rest):
            return replace(found, rows=found.rows | rest.rows)
    return found


def shows_coverage(found: Candidates) -> bool:
    """Whether any of these rows or columns has the look of coverage."""
    table, rows = found.table, np.flatnonzero(found.rows)
    parts = [rows] if not table.labels else list(spread(rows, 50)[:, None])
    samples = (table.sample(measure, part) for measure in found.measures[:20] for part in parts)
    return any(kind_by_values(sample) == "coverage" for sample in samples)


def unnamed(table: SheetTable, hits: Sequence[Hit]) -> Candidates | None:
    """The selected cells that no name gives a kind."""
    rows = ~(rows_of_kind(table, "coverage") | rows_of_kind(table, "incidence"))
    if any(meaning_of(measure.topic).strength == 3 for measure in table.measures):
        rows = table.everything
    found = narrowed(table, unnamed_measures(table), rows, hits) if rows.any() else None
    return found and main_values(found)


def anything(table: SheetTable, hits: Sequence[Hit]) -> Candidates | None:
    return narrowed(table, table.measures, table.everything, hits)


def asked_for(table: SheetTable, kind: str, hit: Hit, hits: Sequence[Hit]) -> Candidates | None:
    """The selected cells that the user names as this kind."""
    if hit.measures:
        # Naming a column outright overrules a selection of other columns.
        found = narrowed(table, hit.measures, table.everything, hits)
        found = found or narrowed(
            table, hit.measures, table.everything, [h for h in hits if not h.measures]
        )
    else:
        rows = table.everything if hit.rows is None else hit.rows
        for likelier in (
            rows_of_kind(table, kind),
            ~rows_of_kind(table, OTHER.get(kind, "coverage")),
        ):
            rows = rows & likelier if (rows & likelier).any() else rows
        found = narrowed(table, table.measures, rows, hits)
        # So does naming rows.
        apart = [other for other in hits if not set(other.labels) & set(hit.labels)]
        found = found or narrowed(table, table.measures, rows, apart)
    if found is None:
        return None

    def merit(measure: Measure) -> tuple[int, int]:
        meaning = meaning_of(measure.topic)
        if kind in (meaning.kind, headcount_of(measure.topic)):
            return 3, meaning.strength
        return {None: 2, "other": 1}.get(meaning.kind, 0), _rank(measure)

    best = max(map(merit, found.measures))
    return replace(found, measures=tuple(m for m in found.measures if merit(m) == best))


def rows_of_kind(table: SheetTable, kind: str) -> Mask:
    """The rows whose labels, such as an indicator's name, say that they hold this kind."""
    strength = np.zeros(table.rows.size, np.int8)
    matching, barred = np.zeros((2, table.rows.size), bool)
    for labels in table.labels:
        meanings = labels.meanings
        if not any(meaning.kind for meaning in meanings):
            continue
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
    selected = alike = rows
    for group in _by_columns(hits):
        masks = [mask for hit in group if hit.rows is not None and (mask := hit.rows & rows).any()]
        if not masks:
            return None
        both = np.logical_and.reduce(masks)
        picked = both if both.any() else np.logical_or.reduce(masks)
        selected = selected & picked
        if not picks_places(table, group[0], surely=True):
            alike = alike & picked
    if not measures or not selected.any():
        return None
    return Candidates(table, tuple(measures), selected, Peers(table, alike))


def picks_places(table: SheetTable, hit: Hit, *, surely: bool = False) -> bool:
    if surely and not any(labels.names_places for labels in table.labels):
        return False
    return bool(hit.labels) and all(labels in table.place_labels for labels in hit.labels)


def may_be_incidence(measure: Measure) -> bool:
    """Whether small values are incidence: under a disease's name, a rate's, or none."""
    lists = (words.DISEASE, words.RATE)
    headless = not measure.levels and len(measure.columns) == 1
    return headless or words.any_in(measure.name, *lists)


def no_such_rows(texts: Sequence[str]) -> InputError:
    return InputError(f"No values have all of these labels: {listed(texts)}.")


def unnamed_measures(table: SheetTable) -> list[Measure]:
    return [measure for measure in table.measures if meaning_of(measure.topic).kind is None]


def main_values(found: Candidates) -> Candidates:
    if not found.table.labels:
        return found
    best = max(_rank(measure) for measure in found.measures)
    return replace(found, measures=tuple(m for m in found.measures if _rank(m) == best))


def _rank(measure: Measure) -> int:
    return value_rank(measure.topic if measure.place else measure.name)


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
