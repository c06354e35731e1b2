"""A grid of cells as text, with each distinct text stored once."""

from __future__ import annotations

import re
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
from vaxgui.files.reading.choices import quoted
from vaxgui.files.reading.text.numbers import UNCOMPUTED, StoredNumber

MAX_BYTES = 200_000_000
MAX_ROWS = 2_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 100_000_000
_BATCH_ROWS = 250
_SAMPLE_SIZE = 400
_FORMULA = re.compile(r"=[\d(*]*(?:\$?[A-Z]{1,3}\$?\d|[A-Z]+\()")

Codes = NDArray[np.int32]
Mask = NDArray[np.bool_]
# Some of a table's rows, by a mask or by their numbers.
Rows = Mask | Ints


@dataclass(frozen=True, eq=False)
class Sheet:
    """`codes` index `texts`, and code 0 is the empty cell. `lengths` counts each row's cells.

    A workbook's sheet has no `encoding` and no `delimiter`, which is a key of `DELIMITERS`.
    One that could not be read has a `problem`, and no cells.
    """

    name: str
    codes: Codes
    texts: list[str]
    lengths: Codes
    hidden: bool = False
    encoding: str = ""
    delimiter: str = ""
    notes: tuple[str, ...] = ()
    problem: InputError | None = None
    # For a sheet that is part of another, or is made of several.
    row_names: Sequence[object] = ()
    cut_from: str | None = None

    @property
    def whole_name(self) -> str:
        """That of the sheet that it was cut from, or else its own."""
        return self.name if self.cut_from is None else self.cut_from

    def text(self, row: int, column: int) -> str:
        return self.texts[self.codes[row, column]]

    def row_name(self, row: int) -> str:
        """As a message names it, after the word “row”."""
        return str(self.row_names[row] if self.row_names else row + 1)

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
    rows = iter(rows)
    while batch := list(islice(rows, _BATCH_ROWS)):
        lengths.extend(map(len, batch))
        check_size(len(lengths), len(flat))
        flat.fromlist(list(map(known.__getitem__, chain.from_iterable(batch))))
        monitor.report(done(len(lengths)))

    texts, renumbered = _trimmed(known, monitor)
    sizes = np.array(lengths, np.int32)
    codes = _grid(renumbered[np.frombuffer(flat, np.intc)], sizes, texts)
    used = np.flatnonzero(codes.any(axis=0))
    return Sheet(name, codes[:, : used[-1] + 1 if used.size else 1], texts, sizes)


def unreadable(name: str, problem: InputError) -> Sheet:
    """One sheet's fault does not keep the others from being read."""
    return Sheet(name, np.zeros((0, 1), np.int32), [""], np.zeros(0, np.int32), problem=problem)


def _grid(flat: Codes, sizes: Codes, texts: list[str]) -> Codes:
    width = int(sizes.max(initial=1))
    if width <= MAX_COLUMNS and sizes.size * width <= MAX_CELLS:
        codes = np.zeros((sizes.size, width), np.int32)
        codes[np.arange(width) < sizes[:, None]] = flat
        return codes
    # Only filled cells count, and one stray cell is the usual cause.
    filled, ends = np.flatnonzero(flat), np.cumsum(sizes)
    rows = np.searchsorted(ends, filled, "right")
    columns = filled - (ends - sizes)[rows]
    height, width = int(rows.max(initial=0)) + 1, int(columns.max(initial=0)) + 1
    if width > MAX_COLUMNS or height * width > MAX_CELLS:
        wide = width > MAX_COLUMNS or width / (np.median(columns) + 1) > height / (
            np.median(rows) + 1
        )
        at = int(columns.argmax()) if wide else -1
        limit = f"{MAX_COLUMNS:,} columns" if width > MAX_COLUMNS else f"{MAX_CELLS:,} cells"
        cell = f"{column_letters(int(columns[at]))}{rows[at] + 1}"
        raise InputError(
            f"Cell {cell}, {quoted(texts[flat[filled[at]]])}, "
            f"stretches the table to {height:,} rows by {width:,} columns; the limit is {limit}. "
            "If it is a stray cell, delete it."
        )
    codes = np.zeros((height, width), np.int32)
    codes[rows, columns] = flat[filled]
    return codes


def spread(items: np.ndarray, most: int = _SAMPLE_SIZE) -> np.ndarray:
    """A sample from all over."""
    return items if items.size <= most else items[np.linspace(0, items.size - 1, most, dtype=int)]


def check_size(rows: int, cells: int = 0) -> None:
    for size, limit, unit in ((rows, MAX_ROWS, "rows"), (cells, MAX_CELLS, "cells")):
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
        elif text.startswith("=") and _FORMULA.match(text):
            text = UNCOMPUTED
        if text != cell:
            renumbered[code] = known[text] if text in known else added.setdefault(text, code)
        texts.append(text)
    return texts, renumbered
