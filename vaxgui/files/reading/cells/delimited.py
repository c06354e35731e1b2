"""Splits CSV, TSV and pasted text into cells."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from vaxgui.core.common.progress import Monitor
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.decoding import find_encoding
from vaxgui.files.reading.cells.sheet import Sheet, build_sheet, check_size
from vaxgui.files.reading.choices import DELIMITERS, Choices, quoted
from vaxgui.files.reading.text.numbers import is_number
from vaxgui.files.reading.text.periods import parse_period

_SAMPLE_LINES = 300
# The order settles a tie: a comma is the most likely to stand inside a cell.
_CANDIDATES = "\t;|,"
_QUOTED_LINE = re.compile(r'(?:"(?:[^"]|"")*+")?\s*')
_WIDE_SPACE = re.compile(" {2,}")


def read_text(name: str, content: bytes, choices: Choices, monitor: Monitor) -> Sheet:
    encoding, guessed = find_encoding(content, choices.encoding)
    delimiter = choices.delimiter
    check_size(max(content.count(b"\n"), content.count(b"\r")))
    stream = io.BytesIO(content)
    lines = io.TextIOWrapper(stream, encoding, newline=None)
    head = list(islice(lines, _SAMPLE_LINES))
    if head:
        head[0] = head[0].lstrip("\ufeff")
    if re.match(r"\s*(<[!?a-zA-Z][^>]*>\s*<|\{\s*\"|\[\s*[{\[])", "".join(head[:3])):
        raise InputError("This is a web page, XML or JSON. Save the table as CSV or .xlsx.")
    rest: Iterator[str] = lines
    if len(head) > 1 and all(map(_QUOTED_LINE.fullmatch, head)):
        # A spreadsheet that took each line for one cell saves it so.
        head, rest = list(map(_unquoted, head)), map(_unquoted, rest)
    declared = re.match(r'"?sep=(.)', head[0], re.IGNORECASE) if head else None
    if declared:
        head[0] = "\n"
    mark = DELIMITERS[delimiter] if delimiter else declared[1] if declared else _sniff(head)
    if _has_row_names(head, mark):
        head[0] = f'""{mark}{head[0]}'
    rows = _rows(chain(head, rest), mark)
    if mark == " " and _is_aligned(head):
        rows = (_WIDE_SPACE.split(line.strip()) for line in chain(head, rest))
    sheet = build_sheet(name, rows, monitor, lambda _: stream.tell() / len(content))
    if b'"' in content:
        _check_quotes(sheet, mark)
    delimiter = next((word for word, known in DELIMITERS.items() if known == mark), mark)
    note = f"The encoding was taken to be {encoding}; if letters look wrong, choose another."
    return replace(sheet, encoding=encoding, delimiter=delimiter, notes=(note,) * guessed)


def _unquoted(line: str) -> str:
    return line.strip().removeprefix('"').removesuffix('"').replace('""', '"') + "\n"


def _has_row_names(head: list[str], mark: str) -> bool:
    """R numbers the rows that it writes, and gives that column no name."""
    rows = [next(_rows([line], mark), []) for line in head[:3]]
    numbered = [row[:1] for row in rows[1:]] == [["1"], ["2"]]
    return numbered and len(rows[0]) + 1 == len(rows[1]) == len(rows[2])


def _is_aligned(head: list[str]) -> bool:
    """Whether runs of spaces part the cells, so that single ones may stand within a name."""
    counts = {len(_WIDE_SPACE.split(line.strip())) for line in head if line.strip()}
    return len(counts) == 1 and counts != {1} and '"' not in "".join(head)


def _rows(lines: Iterable[str], mark: str) -> Iterator[list[str]]:
    if mark == " ":
        lines = map(str.strip, lines)
    try:
        reader = csv.reader(lines, delimiter=mark, skipinitialspace=True)
    except ValueError:
        raise InputError(f"{quoted(mark)} cannot separate cells.") from None
    try:
        yield from reader
    except csv.Error:
        raise InputError(
            f"A cell that reaches line {reader.line_num} is over {csv.field_size_limit():,} "
            "characters long. A quotation mark before it may not be closed."
        ) from None


def _sniff(lines: list[str]) -> str:
    """The separator that sets free a number or a date in the most lines."""

    def merit(mark: str) -> int:
        rows = (next(_rows([line[:5000]], mark), []) for line in lines)
        return sum(len(row) > 1 and any(map(_is_datum, row)) for row in rows)

    merits = {mark: merit(mark) for mark in _CANDIDATES}
    best = max(merits.values())
    if not best:
        return " " if merit(" ") else ","
    return next(mark for mark in _CANDIDATES if merits[mark] >= 0.7 * best)


def _is_datum(cell: str) -> bool:
    cell = cell.strip()
    return "\t" not in cell and (is_number(cell) or parse_period(cell) is not None)


def _check_quotes(sheet: Sheet, mark: str) -> None:
    """A stray quotation mark swallows the rows after it into one cell."""
    for code, text in enumerate(sheet.texts):
        if "\n" not in text:
            continue
        for line in text.split("\n")[1:]:
            cells = line.split(mark)
            if len(cells) > 1 and 2 * sum(map(_is_datum, cells)) > sum(map(bool, cells)) - 1 > 0:
                at = np.argwhere(sheet.codes == code)
                if at.size and (mark != " " or all(map(_is_datum, cells))):
                    raise InputError(
                        f"A quotation mark in row {at[0, 0] + 1} is not closed, so that the rows "
                        f"after it run into one cell: {quoted(text)}."
                    )
