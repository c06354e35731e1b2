"""What the import preview lets a user pick from a file's tables."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from vaxgui.core.data.observations import SERIES
from vaxgui.files.reading.layout.labels import Labels
from vaxgui.files.reading.layout.table import SheetTable
from vaxgui.files.reading.meaning.subject import sheet_places
from vaxgui.files.reading.meaning.terms import PLACE
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.names import headcount_of

_BETWEEN = " · "

# What is shown, and the text for `Choices` that it stands for.
Offer = dict[str, str]


@dataclass(frozen=True)
class Offers:
    """`labels` has an offer of `select` texts for each column. `series` are for either kind."""

    labels: dict[str, Offer]
    series: Offer


def find_offers(tables: Sequence[SheetTable], needed: Sequence[str] = ()) -> Offers:
    """Columns that another one settles are left out, unless they are `needed`."""
    labels: dict[str, Offer] = {}
    series: Offer = {}
    places = {name: name for name in sheet_places(tables).values()}
    for table in tables:
        series |= {measure.name: measure.name for measure in table.measures}
        places |= {measure.place: measure.place for measure in table.measures}
        varied = [one for one in table.labels if len(one.texts) > 1]
        varied.sort(key=lambda one: (-len(one.texts), -one.wordiness(table.everything)))
        shown: list[Labels] = []
        for one in varied:
            unique = len(one.texts) == one.index.size and table.dating.year is not None
            counter = unique and not one.is_subject
            covered = one.remark or counter or any(other.settles(one) for other in shown)
            if one.name in needed or not covered:
                shown.append(one)
        for one in (one for one in table.labels if one in shown):
            offer = _offer(one, [other for other in varied if other not in shown])
            kinds = {meaning.kind for meaning in one.meanings}
            mixed = kinds >= set(SERIES)
            if mixed or words.INDICATOR.occur_in(one.name) or any(map(headcount_of, one.telling)):
                series |= offer
            if not mixed:
                labels[one.name] = labels.get(one.name, {}) | offer
    if len(places := {name: text for name, text in sorted(places.items()) if name}) > 1:
        labels.setdefault(PLACE, {}).update(
            {name: f"{PLACE}={text}" for name, text in places.items()}
        )
    return Offers(labels, series)


def folded_parts(shown: str) -> list[str]:
    """The name and the code of an offered label."""
    return [words.folded(part) for part in shown.split(_BETWEEN)]


def _offer(labels: Labels, others: list[Labels]) -> Offer:
    """A name is shown with its code, so that a search finds either."""
    shown = [text or "(empty)" for text in labels.texts]
    if twin := next((o for o in others if not o.remark and o.mirrors(labels)), None):
        codes = dict(zip(labels.index.tolist(), twin.index.tolist(), strict=True))
        shown = [f"{text}{_BETWEEN}{twin.texts[codes[at]]}" for at, text in enumerate(shown)]
    terms = (f"{labels.name}={text}" for text in labels.texts)
    return dict(sorted(zip(shown, terms, strict=True), key=lambda pair: pair[0].casefold()))
