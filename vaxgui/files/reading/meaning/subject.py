"""Makes sure that the chosen cells are one series, and says which."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import PurePosixPath

import numpy as np

from vaxgui.core.common.arrays import Ints
from vaxgui.core.data.observations import COLUMNS
from vaxgui.files.reading.cells.sheet import Rows
from vaxgui.files.reading.cells.sources import SUFFIXES
from vaxgui.files.reading.choices import Unclear, listed, quoted
from vaxgui.files.reading.layout.labels import Labels
from vaxgui.files.reading.layout.measures import Measure
from vaxgui.files.reading.layout.table import SheetTable
from vaxgui.files.reading.meaning.selection import Candidates
from vaxgui.files.reading.meaning.terms import Hit
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.matching import Match, best_matches
from vaxgui.files.reading.text.names import could_be_coverage, is_plain, kind_in, names_a_subject
from vaxgui.files.reading.text.numbers import is_number
from vaxgui.files.reading.text.periods import years_in


class LabelNeeded(Unclear):
    def __init__(self, labels: Labels, found: Candidates, rows: Ints, role: str) -> None:
        table, texts = found.table, sorted(labels.texts_among(rows))

        def readable(text: str) -> bool:
            own = rows[labels.index[rows] == labels.texts.index(text)]
            return _readable(table.sample(found.measures[0], own), role)

        text = next(filter(readable, texts[:30]), texts[0])
        elsewhere = [m.name for m in table.measures[:200]] + [table.sheet.name]
        elsewhere += [t for other in table.labels if other is not labels for t in other.texts[:200]]
        plain = text and not text.isdecimal() and best_matches(text, elsewhere)[0] < Match.WHOLE
        cause = f"Choose one {quoted(labels.name)} of these: {listed(texts, 30)}."
        super().__init__(cause, "select", text if plain else f"{labels.name}={text}")
        self.labels = labels


def one_subject(
    found: Candidates, rows: Ints, hits: Sequence[Hit], role: str, *, places: bool = True
) -> list[str]:
    """Rows with different labels are one series only if no period occurs twice among them.

    Returns notes. Without `places`, the rows may be those of several places.
    """
    table = found.table
    varying = [labels for labels in table.labels if len(labels.among(rows)) > 1]
    if not varying:
        return []
    dates = np.zeros(rows.size, np.int64)
    for column in table.dates[rows].T:
        dates = np.unique(dates * len(table.sheet.texts) + column, return_inverse=True)[1]
    periods = np.unique(dates).size

    def separates(labels: Labels) -> bool:
        return np.unique(dates * len(labels.texts) + labels.index[rows]).size > periods

    def each_selected(labels: Labels) -> bool:
        own = [hit for hit in hits if labels in hit.labels and hit.match >= Match.WHOLE]
        whole = [hit.rows[rows] for hit in own if hit.rows is not None]
        return len(whole) > 1 and bool(np.logical_or.reduce(whole).all())

    telling = [labels for labels in varying if periods < dates.size and separates(labels)]
    telling = [labels for labels in telling if not labels.remark] or telling
    if not telling and not any(map(each_selected, varying)):
        # A place keeps its name when its code or its region changes.
        one_place = table.place_labels and table.place_labels[0] not in varying
        spared = table.place_labels if one_place else []
        telling = [labels for labels in varying if labels.is_subject and labels not in spared]
    if telling := [labels for labels in telling if places or labels not in table.place_labels]:
        raise LabelNeeded(_most_readable(telling, rows), found, rows, role)
    return [
        f"Rows with {listed(labels.texts_among(rows), 5)} in {quoted(labels.name)} form one series."
        for labels in varying
        if not labels.remark and len(labels.among(rows)) < dates.size
    ]


def one_measure(found: Candidates, role: str) -> Measure:
    """The one measure that is left, once empty ones and copies are set aside."""
    table = found.table
    distinct: dict[tuple[str, bytes], Measure] = {}
    for measure in found.measures if len(found.measures) > 1 else ():
        if (cells := table.cells(measure, found.rows)).any() or measure.place:
            distinct.setdefault((measure.place, cells.tobytes()), measure)
    measures = list(distinct.values()) or list(found.measures[:1])
    if len(measures) > 1:
        likeliest = sorted(measures[:30], key=lambda measure: bool(years_in(measure.name)))
        first = (m for m in likeliest if _readable(table.sample(m, found.rows), role))
        example, what = next(first, measures[0]), role if role in COLUMNS else f"number {role}"
        cause = f"Several columns could be the {what}: {listed([m.name for m in measures], 30)}."
        raise Unclear(cause, role, example.name)
    return measures[0]


def description(table: SheetTable, rows: Ints) -> list[str]:
    """The labels that set these rows apart from the rest of the table."""
    shown: list[Labels] = []
    for labels in sorted(table.labels, key=lambda labels: -labels.wordiness(rows)):
        telling = not labels.remark and (len(labels.texts) > 1 or labels.is_subject)
        own = telling and len(shown) < 5 and len(labels.among(rows)) == 1
        if own and (len(labels.texts) == 1 or not any(map(labels.mirrors, shown))):
            shown.append(labels)
    texts = (labels.texts_among(rows)[0] for labels in table.labels if labels in shown)
    return [text for text in dict.fromkeys(texts) if text]


def shared_labels(table: SheetTable, rows: Rows) -> list[str]:
    """What all these rows are said to be, their place apart."""
    others = (one for one in table.labels if not (one.remark or one in table.place_labels))
    return [texts[0] for one in others if len(texts := one.texts_among(rows)) == 1 and texts[0]]


def places_of(table: SheetTable, measure: Measure, rows: Ints) -> list[str]:
    """The names and codes of where the values are from, the most precise first."""
    own = (labels.texts_among(rows) for labels in table.place_labels)
    return list(filter(None, [measure.place, *(texts[0] for texts in own if len(texts) == 1)]))


def sheet_places(tables: Sequence[SheetTable]) -> dict[SheetTable, str]:
    """The places that a file's like tables are named after, as “Chad” or “Chad cases”."""
    names = {table: _words_of_name(table) for table in tables}
    shared = Counter(word for name in names.values() for word in set(name))
    alike: dict[str, dict[SheetTable, str]] = defaultdict(dict)
    for table, parts in names.items():
        for end in (-1, 0):
            while len(parts) > 1 and shared[parts[end]] > 1 and kind_in([parts[end]]):
                parts.pop(end)
        name = " ".join(parts).strip(" -–:,")
        known = names_a_subject(name) or words.SHEET.occur_in(name) or years_in(name)
        if name and not (known or is_plain(name) or table.place_labels or table.measures[0].place):
            alike[table.measures[0].topic.replace(name, "")][table] = name
    return {
        t: name for own in alike.values() if len(set(own.values())) > 1 for t, name in own.items()
    }


def _words_of_name(table: SheetTable) -> list[str]:
    name = table.sheet.name.rpartition(": ")[2]
    return (PurePosixPath(name).stem if name.endswith(SUFFIXES) else name).replace("_", " ").split()


def other_spellings(table: SheetTable, rows: Ints, hits: Sequence[Hit]) -> list[tuple[Labels, str]]:
    """“England*” in the years that “England” lacks is probably the same place."""
    found = []
    own_dates = set(map(tuple, table.dates[rows].tolist()))
    for hit in hits if table.dating.year is not None else ():
        for labels in hit.labels if hit.match >= Match.WHOLE else ():
            own = words.folded(labels.texts[labels.index[rows[0]]])
            chosen = set(labels.among(rows))
            like = [at for at, text in enumerate(labels.texts) if own in words.folded(text)]
            for at in [at for at in like if own and at not in chosen][:20]:
                if own_dates.isdisjoint(map(tuple, table.dates[labels.index == at].tolist())):
                    found.append((labels, labels.texts[at]))
    return found


def _readable(sample: list[str], role: str) -> bool:
    return any(map(is_number, sample)) and (role != "coverage" or could_be_coverage(sample))


def _most_readable(telling: list[Labels], rows: Ints) -> Labels:
    """The finest column, as choosing there settles most, and by its names rather than codes."""
    subjects = [labels for labels in telling if labels.is_subject] or telling
    return max(subjects, key=lambda one: (len(one.among(rows)), one.wordiness(rows)))
