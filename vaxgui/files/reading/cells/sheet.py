"""A grid of cells as text, with each distinct text stored once."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, count, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from vaxgui.core.common.arrays import Ints
from vaxgui.core.common.progress import Monitor
from vaxgui.core.errors import InputError
from vaxgui.files.reading.text.numbers import StoredNumber

MAX_BYTES = 200_000_000
MAX_ROWS = 2_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 100_000_000
_BATCH_ROWS = 250
_SAMPLE_SIZE = 400

Codes = NDArray[np.int32]
Mask = NDArray[np.bool_]
# Some of a table's rows, by a mask or by their numbers.
Rows = Mask | Ints


@dataclass(frozen=True, eq=False)
class Sheet:
    """`codes` index `texts`, and code 0 is the empty cell. `lengths` counts each row's cells."""

    name: str
    codes: Codes
    texts: list[str]
    lengths: Codes
    hidden: bool = False
    delimiter: str = ""
    row_names: Sequence[str] = ()
    cut_from: str | None = None

    @property
    def whole_name(self) -> str:
        """That of the sheet that it was cut from, or else its own."""
        return self.name if self.cut_from is None else self.cut_from

    def text(self, row: int, column: int) -> str:
        return self.texts[self.codes[row, column]]

    def row_name(self, row: int) -> str:
        """As a message names it, after the word “row”."""
        return self.row_names[row] if self.row_names else str(row + 1)

    def row(self, row: int) -> list[str]:
        return self.decode(self.codes[row])

    def block(self, rows: Ints, columns: Sequence[int]) -> Codes:
        return self.codes[rows[:, None], np.array(columns, int)]

    def decode(self, codes: Codes) -> list[str]:
        return [self.texts[code] for code in codes.tolist()]

    def distinct(self, codes: Codes) -> list[str]:
        """The texts of these cells, the empty one apart, each once."""
        found = np.unique(codes)
        return self.decode(found[found > 0])

    def where(self, codes: Codes, test: Callable[[str], object]) -> Mask:
        """Which of these cells pass a test, which is run once for each distinct text."""
        found = np.unique(codes)
        return np.isin(codes, found[[bool(test(text)) for text in self.decode(found)]])


def build_sheet(
    name: str, rows: Iterable[Sequence[Any]], monitor: Monitor, done: Callable[[int], float]
) -> Sheet:
    """`rows` hold text, or floats for number cells. `done` turns a row count into progress."""
    known: dict[Any, int] = defaultdict(count(1).__next__, {"": 0})
    flat, lengths = array("i"), array("i")
    width = 1
    rows = iter(rows)
    while batch := list(islice(rows, _BATCH_ROWS)):
        lengths.extend(map(len, batch))
        width = max(width, *lengths[-len(batch) :])
        check_size(len(lengths), width)
        flat.fromlist(list(map(known.__getitem__, chain.from_iterable(batch))))
        monitor.report(done(len(lengths)))

    texts, renumbered = _trimmed(known, monitor)
    sizes = np.array(lengths, np.int32)
    codes = np.zeros((sizes.size, width), np.int32)
    codes[np.arange(width) < sizes[:, None]] = renumbered[np.frombuffer(flat, np.intc)]
    used = np.flatnonzero(codes.any(axis=0))
    return Sheet(name, codes[:, : used[-1] + 1 if used.size else 1], texts, sizes)


def spread(items: np.ndarray, most: int = _SAMPLE_SIZE) -> np.ndarray:
    """A sample from all over."""
    return items if items.size <= most else items[np.linspace(0, items.size - 1, most, dtype=int)]


def check_size(rows: int, columns: int) -> None:
    for size, limit, unit in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if size > limit:
            raise InputError(f"The table has more than {limit:,} {unit}, which is the limit.")


def check_bytes(size: int, what: str = "The file") -> None:
    if size > MAX_BYTES:
        raise InputError(f"{what} is {size / 1e6:,.1f} MB; the limit is {MAX_BYTES / 1e6:g} MB.")


def column_letters(column: int) -> str:
    """A spreadsheet's name for a column counted from 0."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def _trimmed(known: dict[Any, int], monitor: Monitor) -> tuple[list[str], Codes]:
    """The texts without padding, and the codes that make “ UK” and “UK” one text."""
    texts: list[str] = []
    renumbered = np.arange(len(known), dtype=np.int32)
    added: dict[str, int] = {}
    for code, cell in enumerate(known):
        if not code % 10_000:
            monitor.check()
        if not isinstance(cell, str):
            texts.append(StoredNumber(f"{cell:.15g}"))
            continue
        if cell.isalnum():
            texts.append(cell)
            continue
        text = cell.strip().strip("\ufeff\u200b\u200e\u200f\x1a")
        if text.startswith('="') and text.endswith('"'):  # How exports force a cell to be text.
            text = text[2:-1]
        if text != cell:
            renumbered[code] = known[text] if text in known else added.setdefault(text, code)
        texts.append(text)
    return texts, renumbered
