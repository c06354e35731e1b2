"""The columns that say what a row is about: its place, vaccine, disease or estimate."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Ints
from vaxgui.core.common.progress import Monitor
from vaxgui.files.reading.cells.sheet import Codes, Mask, Sheet, column_letters
from vaxgui.files.reading.choices import quoted
from vaxgui.files.reading.layout.header import Header
from vaxgui.files.reading.text import words


@dataclass(frozen=True, eq=False)
class Labels:
    """`index` gives each row of data its place in `texts`. A `remark` only comments on values."""

    name: str
    texts: list[str]
    index: Codes
    remark: bool = False

    def among(self, kept: Mask) -> Ints:
        """Which of the texts occur in these rows."""
        return np.flatnonzero(np.bincount(self.index[kept], minlength=len(self.texts)))

    def texts_among(self, kept: Mask) -> list[str]:
        return [self.texts[at] for at in self.among(kept)]

    def rows_with(self, found: list[int] | Ints) -> Mask:
        wanted = np.zeros(len(self.texts), bool)
        wanted[found] = True
        return wanted[self.index]

    def is_subject(self) -> bool:
        """Whether these are places, vaccines or the like, and not numbers that count the rows."""
        lists = (words.PLACE, words.INDICATOR, words.DISEASE, words.VACCINE, words.CODE, words.UNIT)
        counting = all(map(str.isdecimal, self.texts)) and not words.PLACE.occur_in(self.name)
        return not (self.remark or counting) and any(w.occur_in(self.name) for w in lists)

    def names_places(self) -> bool:
        others = (words.INDICATOR, words.DISEASE, words.VACCINE, words.REMARK)
        typed = "type" in self.name.lower() or any(w.occur_in(self.name) for w in others)
        return words.PLACE.occur_in(self.name) and not typed

    def wordiness(self, rows: Mask) -> int:
        """Higher for names than for codes or long descriptions."""
        text = self.texts[self.index[rows][-1]]
        return min(sum(map(str.islower, text)), 4) - len(text) // 100

    def mirrors(self, other: Labels) -> bool:
        """Whether the two say the same in other words, as a name and its code do."""
        return len(self.texts) == len(other.texts) and self.settles(other)

    def settles(self, other: Labels) -> bool:
        """Whether each of these labels goes with one of the other's, as a country with a region."""
        partner = np.zeros(len(self.texts), np.int32)
        partner[self.index] = other.index
        return bool((partner[self.index] == other.index).all())


def find_labels(
    sheet: Sheet,
    header: Header,
    rows: Ints,
    headings: Ints,
    columns: list[int],
    first_value: int,
    monitor: Monitor,
) -> tuple[tuple[Labels, ...], list[str]]:
    """The label columns, and notes on those whose empty cells were filled from above."""
    labels: list[Labels] = []
    notes = []
    for column in columns:
        monitor.check()
        codes = sheet.codes[rows, column]
        if not codes.any():
            continue
        given = header.name(column)
        name = given or f"Column {column_letters(column)}"
        if any(other.name == name for other in labels):
            name = f"{name} ({column_letters(column)})"
        trailing = column > first_value and (not given or words.TOTAL.occur_in(given))
        remark = trailing or words.REMARK.occur_in(given)
        inner = header.year_column is not None or any(column < c < first_value for c in columns)
        if not remark and inner and column < first_value and _is_merged(codes):
            codes = codes[np.maximum.accumulate(np.where(codes > 0, np.arange(codes.size), 0))]
            notes.append(f"Empty cells in {quoted(name)} were given the label above them.")
        labels.append(_labels(sheet, name, codes, remark))
    if (sections := _sections(sheet, header, rows, headings)) is not None:
        labels.append(_labels(sheet, "Section", sections, False))
    return tuple(labels), notes


def _labels(sheet: Sheet, name: str, codes: Codes, remark: bool) -> Labels:
    # A workbook may hold the same label as a number and as text.
    found, index = np.unique(codes, return_inverse=True)
    texts = sheet.decode(found)
    places = {text: at for at, text in enumerate(dict.fromkeys(texts))}
    merged = np.array([places[text] for text in texts], np.int32)
    return Labels(name, list(places), merged[index], remark)


def _is_merged(codes: Codes) -> bool:
    """Whether each label stands only on the first row of its block."""
    filled = codes > 0
    repeats = (codes[1:] == codes[:-1]) & filled[1:]
    return bool(filled[0] and 3 * np.count_nonzero(filled) <= 2 * codes.size and not repeats.any())


def _sections(sheet: Sheet, header: Header, rows: Ints, skipped: Ints) -> Codes | None:
    """For each row, the heading of its block, where headings part a table into blocks."""
    above = np.flatnonzero(sheet.codes[: header.rows.start].any(axis=1))[-1:]
    inside = skipped[skipped < rows[-1]]
    inside = inside[np.count_nonzero(sheet.codes[inside], axis=1) == 1]
    if not (inside > rows[0]).any():
        return None
    headings = np.concatenate([above, inside])
    texts = np.append(sheet.codes[headings].max(axis=1), 0)
    return texts[np.searchsorted(headings, rows) - 1].astype(np.int32)
