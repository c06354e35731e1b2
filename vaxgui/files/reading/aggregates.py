"""Tells totals and regions from the places that they are made of."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from vaxgui.core.data.observations import usable
from vaxgui.core.data.places import Place
from vaxgui.files.reading.layout.table import SheetTable
from vaxgui.files.reading.text import words


def with_totals_marked(places: Sequence[Place], tables: Sequence[SheetTable]) -> list[Place]:
    """A file of regions alone has no totals but those that are called so."""
    totals = {name for table in tables for name in _said_to_be_sums(table)}
    totals |= {place.name for place in places if _is_named_as_sum(place.name)}
    coded = {place.name for place in places if words.AGGREGATE_CODE.make_up(place.code)}
    if any(len(place.code) > 3 or place.code == "WLD" for place in places if place.name in coded):
        totals |= coded
    if all(place.name in totals for place in places):
        totals = {place.name for place in places if words.TOTAL.occur_in(place.name)}
    totals |= set(_sum_of_the_rest([place for place in places if place.name not in totals]))
    return [replace(place, is_total=place.name in totals) for place in places]


def _is_named_as_sum(name: str) -> bool:
    whole = words.TOTAL.make_up(name) or words.AGGREGATE.make_up(name)
    return whole or words.AGGREGATE_PART.occur_in(name)


def _said_to_be_sums(table: SheetTable) -> Iterator[str]:
    """Those that are other rows' parent or region, and those whose row calls them a region."""
    if not table.place_labels:
        return
    own = table.place_labels[0]
    where = {text: at for at, text in enumerate(own.texts)}
    for labels in (labels for labels in table.labels if labels is not own):
        if labels in table.place_labels:
            pairs = np.unique(np.column_stack([labels.index, own.index]), axis=0)
            for at in np.flatnonzero(np.bincount(pairs[:, 0]) > 1):
                yield from [labels.texts[at]] * (labels.texts[at] in where)
        elif words.GROUPING.occur_in(labels.name) and own.settles(labels):
            sorts = [
                at for at, text in enumerate(labels.texts) if words.AGGREGATE_TYPE.occur_in(text)
            ]
            yield from own.texts_among(labels.rows_with(sorts))


def _sum_of_the_rest(places: Sequence[Place]) -> Iterator[str]:
    """A place that has half of all the cases, year after year."""
    known = {place.name: place.data for place in places if place.data}
    if len(known) < 3:
        return
    first = min(int(data.years[0]) for data in known.values())
    last = max(int(data.years[-1]) for data in known.values())
    cases = np.nan_to_num([usable(data, "incidence", (first, last)) for data in known.values()])
    top, sums = int(cases.sum(axis=1).argmax()), cases.sum(axis=0)
    close = np.abs(2 * cases[top] - sums)[sums > 0] <= 0.01 * sums[sums > 0]
    if close.sum() >= max(2, 0.8 * close.size):
        yield list(known)[top]
