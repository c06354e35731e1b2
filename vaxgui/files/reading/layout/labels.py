"""The columns that say what a row is about: its place, vaccine, disease or estimate."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from vaxgui.core.common.arrays import Ints
from vaxgui.core.common.progress import Monitor
from vaxgui.files.reading.cells.sheet import Codes, Mask, Rows, Sheet, column_letters, spread
from vaxgui.files.reading.choices import quoted
from vaxgui.files.reading.layout.header import Header
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.matching import spelling
from vaxgui.files.reading.text.names import Meaning, is_plain, is_strange, meaning_of

_MOST_TELLING = 2000
# A “unit” or a “group” with more labels than this is a health unit, or the like.
_MOST_GROUPS = 15


@dataclass(frozen=True, eq=False)
class Labels:
    """`index` gives each row of data its place in `texts`. A `remark` only comments on values."""

    name: str
    texts: list[str]
    index: Codes
    remark: bool = False
    _settled: dict[Labels, bool] = field(default_factory=dict)

    def among(self, kept: Rows) -> list[int]:
        """Which of the texts occur in these rows."""
        index = self.index[kept]
        if index.size < 500:  # Quicker, where one place is read of thousands.
            return sorted(set(index.tolist()))
        return np.flatnonzero(np.bincount(index)).tolist()

    def texts_among(self, kept: Rows) -> list[str]:
        return [self.texts[at] for at in self.among(kept)]

    def rows_with(self, found: list[int] | Ints) -> Mask:
        wanted = np.zeros(len(self.texts), bool)
        wanted[found] = True
        return wanted[self.index]

    @cached_property
    def is_subject(self) -> bool:
        """Whether these are places, vaccines or the like, and not numbers that count the rows."""
        lists = (words.PLACE, words.INDICATOR, words.DISEASE, words.VACCINE, words.CODE, words.UNIT)
        counting = all(map(str.isdecimal, self.texts)) and not words.PLACE.occur_in(self.name)
        return not (self.remark or counting) and any(w.occur_in(self.name) for w in lists)

    @cached_property
    def names_places(self) -> bool:
        others = (words.INDICATOR, words.DISEASE, words.VACCINE, words.REMARK)
        typed = "type" in self.name.lower() or words.any_in(self.name, *others)
        plain = 2 * sum(map(is_plain, self._sample)) > len(self._sample)
        return words.PLACE.occur_in(self.name) and not (typed or plain)

    @cached_property
    def may_name_places(self) -> bool:
        """Whether its name is not that of something else, and many of its labels are strange."""
        others = [words.INDICATOR, words.DISEASE, words.VACCINE]
        others += [words.UNIT, words.GROUPING] * (len(self.texts) <= _MOST_GROUPS)
        strange = 3 * sum(map(is_strange, self._sample)) >= len(self._sample)
        return strange and not (self.remark or words.any_in(self.name, *others))

    @cached_property
    def telling(self) -> list[str]:
        """The texts, but empty where one is a place whose name happens to hold a known word."""
        if self.remark or self.names_places or len(self.texts) > _MOST_TELLING:
            return [""] * len(self.texts)
        if words.INDICATOR.occur_in(self.name):
            return self.texts
        if 20 * sum(not is_strange(text) for text in self._sample) < len(self._sample):
            return [""] * len(self.texts)
        coded = words.CODE.make_up(self.name) or self.may_name_places
        return [text if is_plain(text) or not coded else "" for text in self.texts]

    @cached_property
    def meanings(self) -> list[Meaning]:
        return list(map(meaning_of, self.telling))

    @cached_property
    def _sample(self) -> list[str]:
        return [self.texts[at] for at in spread(np.arange(len(self.texts)), 100)]

    def wordiness(self, rows: Rows) -> int:
        """Higher for names than for codes or long descriptions."""
        text = self.texts[self.index[rows][-1]]
        return min(sum(map(str.islower, text)), 4) - len(text) // 100

    def mirrors(self, other: Labels) -> bool:
        """Whether the two say the same in other words, as a name and its code do."""
        return len(self.texts) == len(other.texts) and self.settles(other)

    def settles(self, other: Labels) -> bool:
        """Whether each of these labels goes with one of the other's, as a country with a region."""
        if other not in self._settled:
            partner = np.zeros(len(self.texts), np.int32)
            partner[self.index] = other.index
            self._settled[other] = bool((partner[self.index] == other.index).all())
        return self._settled[other]


def find_labels(
    sheet: Sheet, header: Header, rows: Ints, columns: list[int], first_value: int, monitor: Monitor
) -> tuple[list[Labels], list[str]]:
    """The label columns, and notes on those whose empty cells were filled from above."""
    labels: dict[str, Labels] = {}
    notes = []
    innermost = max((column for column in columns if column < first_value), default=-1)
    for column in columns:
        monitor.check()
        codes = sheet.codes[rows, column]
        if not codes.any():
            continue
        given = header.name(column)
        name = given or f"Column {column_letters(column)}"
        if name in labels:
            name = f"{name} ({column_letters(column)})"
        trailing = column > first_value and (not given or words.TOTAL.occur_in(given))
        remark = trailing or words.REMARK.occur_in(given)
        inner = header.year_column is not None or column < innermost
        if not remark and inner and column < first_value and _is_merged(codes):
            codes = codes[np.maximum.accumulate(np.where(codes > 0, np.arange(codes.size), 0))]
            notes.append(f"Empty cells in {quoted(name)} were given the label above them.")
        labels[name] = labels_of(sheet, name, codes, remark)
    return list(labels.values()), notes


def labels_of(sheet: Sheet, name: str, codes: Codes, remark: bool = False) -> Labels:
    # A workbook may hold the same label as a number and as text.
    found, index = np.unique(codes, return_inverse=True)
    texts = sheet.decode(found)
    return _merged(Labels(name, texts, index.astype(np.int32), remark), texts)


def with_one_spelling(
    labels: list[Labels], dates: Codes, filled: Mask
) -> tuple[list[Labels], list[str]]:
    """“NORLAND” joins “Norland”, unless the two have values for the same period.

    `filled` says which of each row's cells of values are not empty.
    """
    merged = [one if one.remark else _merged(one, [*map(spelling, one.texts)]) for one in labels]
    notes = []
    for at, (given, one) in enumerate(zip(labels, merged, strict=True)):
        if len(given.texts) == len(one.texts):
            continue
        keys = np.column_stack([dates, *(other.index for other in merged if not other.remark)])
        groups = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
        row, column = np.nonzero(filled)
        cells = groups[row] * filled.shape[1] + column
        shared, texts = np.divmod(
            np.unique(cells * len(given.texts) + given.index[row]), len(given.texts)
        )
        apart = {spelling(given.texts[text]) for text in texts[1:][np.diff(shared) == 0]}
        merged[at] = _merged(
            given, [t if spelling(t) in apart else spelling(t) for t in given.texts]
        )
        kept = set(merged[at].texts)
        for other in [text for text in given.texts if text not in kept][:1]:
            usual = next(text for text in one.texts if spelling(text) == spelling(other))
            notes.append(
                f"Labels in {quoted(one.name)} that differ only in case, spacing or accents "
                f"count as one, such as {quoted(other)} and {quoted(usual)}."
            )
    return merged, notes


def _merged(labels: Labels, keys: list[str]) -> Labels:
    """Texts with one key become the first of them."""
    first = dict(zip(reversed(keys), reversed(labels.texts), strict=True))
    places = {text: at for at, text in enumerate(dict.fromkeys(keys))}
    index = np.array([places[text] for text in keys], np.int32)[labels.index]
    return Labels(labels.name, [first[text] for text in places], index, labels.remark)


def _is_merged(codes: Codes) -> bool:
    """Whether each label stands only on the first row of its block."""
    filled = codes > 0
    repeats = (codes[1:] == codes[:-1]) & filled[1:]
    return bool(filled[0] and 3 * np.count_nonzero(filled) <= 2 * codes.size and not repeats.any())


def find_headings(sheet: Sheet, header: Header, rows: Ints, skipped: Ints) -> tuple[Ints, Ints]:
    """The lone cells among the rows that head a block, and those that are rows with no values."""
    lone = skipped[skipped < rows[-1]]
    lone = lone[np.count_nonzero(sheet.codes[lone], axis=1) == 1]
    if header.year_column is not None or not lone.size:
        return lone, lone[:0]
    width = next((column for column, period in enumerate(header.periods) if period), 0)
    texts, own = sheet.codes[lone].max(axis=1), sheet.codes[rows, :width]
    # Headings are needed only to tell like rows apart, or to say what a block holds.
    needed = len(np.unique(own, axis=0)) < rows.size
    needed = needed or any(meaning_of(text).kind for text in sheet.distinct(texts))
    needed = needed or not sheet.codes[lone - 1].any(axis=1).all()
    empty = sheet.codes[lone, :width].any(axis=1)
    if needed:
        _, index, counts = np.unique(texts, return_inverse=True, return_counts=True)
        empty &= np.isin(texts, own) | (counts[index] > 1)
    return lone[~empty], lone[empty]


def sections(sheet: Sheet, header: Header, rows: Ints, headings: Ints) -> list[Labels]:
    """For each row, the heading of its block, where headings part a table into blocks."""
    if not (headings > rows[0]).any():
        return []
    above = np.flatnonzero(sheet.codes[: header.rows.start].any(axis=1))[-1:]
    headings = np.concatenate([above, headings])
    texts = np.append(sheet.codes[headings].max(axis=1), 0)
    return [labels_of(sheet, "Section", texts[np.searchsorted(headings, rows) - 1])]
