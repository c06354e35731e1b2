"""Groups the columns of values into measures, and finds the places in their names."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from vaxgui.core.common.arrays import Ints
from vaxgui.files.reading.cells.sheet import Sheet, column_letters, spread
from vaxgui.files.reading.layout.header import Header
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.matching import spelling
from vaxgui.files.reading.text.names import (
    is_plain,
    is_strange,
    kind_by_values,
    meaning_of,
    names_a_subject,
    own_words,
)

UNNAMED = "Values"
# So many columns of strange names are places, however unlike their values are.
_SURELY_PLACES = 5
_LONGEST_NAME = 24

# Whether the words begin a name, and the words.
_Affix = tuple[bool, tuple[str, ...]]


@dataclass(frozen=True, eq=False)
class Measure:
    """One column of values or, where periods head the columns, all those of one name.

    In “Lower Saxony cases” beside “Bavaria cases”, the `topic` is “cases” and the rest a `place`.
    """

    name: str
    levels: tuple[str, ...]
    columns: tuple[int, ...]
    topic: str
    place: str = ""


def find_measures(sheet: Sheet, header: Header, rows: Ints, values: list[int]) -> list[Measure]:
    groups: dict[tuple[str, int | None], list[int]] = {}
    for column in values:
        alone = None if header.periods[column] else column
        groups.setdefault((spelling(header.name(column)), alone), []).append(column)
    names = Counter(name for name, _ in groups)
    measures = []
    for (key, _), columns in groups.items():
        name = topic = header.name(columns[0])
        where = f"Column {column_letters(columns[0])}"
        if len(groups) == 1 or (not name and header.periods[columns[0]]):
            name = name or UNNAMED
        elif not name:
            name = where
        elif names[key] > 1:
            name = f"{name} ({where})"
        measures.append(Measure(name, header.levels[columns[0]], tuple(columns), topic))
    return _with_places(sheet, spread(rows, 24), measures)


def _with_places(sheet: Sheet, rows: Ints, measures: list[Measure]) -> list[Measure]:
    """A name is judged beside its neighbours: among towns, Vaxholm is no vaccine."""
    shared = Counter(affix for measure in measures for affix, _ in _affixes(measure.topic))
    by_topic: dict[str, dict[Measure, str]] = defaultdict(dict)
    plain: dict[str, dict[Measure, str]] = defaultdict(dict)
    for measure in measures:
        topic, rest = _split(measure.topic, shared)
        if rest and not is_plain(rest):
            by_topic[topic][measure] = rest
        elif topic and rest.isalpha():
            plain[topic][measure] = rest

    placed: dict[Measure, Measure] = {}
    for topic, rests in by_topic.items():
        strange = {measure for measure, rest in rests.items() if is_strange(rest)}
        subjects = sum(map(names_a_subject, rests.values()))
        if 2 * len(strange) < len(rests) if not topic else len(strange) <= subjects:
            continue
        if not topic and len(strange) < _SURELY_PLACES:
            cells = {m: sheet.decode(sheet.block(rows, m.columns[:24]).ravel()) for m in rests}
            shares = {m: kind_by_values(texts) == "coverage" for m, texts in cells.items()}
            if len(usual := {shares[measure] for measure in strange}) > 1:
                continue
            rests = {m: rest for m, rest in rests.items() if shares[m] in usual}
            rests = {m: rest for m, rest in rests.items() if not _ends_in_cases(rest)}
        if len(strange) >= _SURELY_PLACES:
            rests = rests | plain[topic]
        if len(rests) > 1:
            placed |= {m: replace(m, topic=topic, place=rest) for m, rest in rests.items()}
    return [placed.get(measure, measure) for measure in measures]


def _ends_in_cases(name: str) -> bool:
    return words.INCIDENCE.make_up(name.split()[-1])


def _affixes(name: str) -> Iterator[tuple[_Affix, str]]:
    """Each beginning and each end of a name, the shortest first, with the rest of the name."""
    tokens = re.split(r"[\s_]+", name)
    for size in range(1, len(tokens) if len(tokens) <= _LONGEST_NAME else 0):
        yield (False, tuple(tokens[-size:])), " ".join(tokens[:-size])
        yield (True, tuple(tokens[:size])), " ".join(tokens[size:])


def _split(name: str, shared: Counter[_Affix]) -> tuple[str, str]:
    """The telling words that a name shares with others, and the rest."""
    best: _Affix | None = None
    split = "", name
    for affix, rest in _affixes(name):
        (begins, tokens), topic = affix, " ".join(affix[1])
        if shared[affix] < 2 or not (meaning_of(topic).kind or words.DISEASE.occur_in(topic)):
            continue
        if words.SIDE.make_up(tokens[-1]) and begins:
            continue
        if best and best[0] != begins and shared[affix] <= shared[best]:
            continue
        if not best or shared[affix] >= shared[best] or not own_words(topic):
            best, split = affix, (topic, rest.strip(" -–:,"))
    return split
