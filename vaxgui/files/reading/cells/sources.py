"""Opens a file or pasted text as sheets of cells."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from vaxgui.core.common.progress import Monitor
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.decoding import find_encoding
from vaxgui.files.reading.cells.delimited import read_delimited
from vaxgui.files.reading.cells.frames import read_frame
from vaxgui.files.reading.cells.sheet import MAX_BYTES, Sheet, check_bytes
from vaxgui.files.reading.cells.workbooks import read_xls, read_xlsx
from vaxgui.files.reading.choices import DELIMITERS, Choices, Unclear

if TYPE_CHECKING:
    from pandas import DataFrame

Origin: TypeAlias = "str | PathLike[str] | DataFrame"
PASTED = "Pasted cells"
FRAME = "The data frame"


@dataclass(frozen=True, eq=False)
class Source:
    """A workbook has no `encoding` and no `delimiter`, which is a key of `DELIMITERS`."""

    name: str
    sheets: tuple[Sheet, ...]
    encoding: str = ""
    delimiter: str = ""
    notes: tuple[str, ...] = ()


def open_origin(origin: Origin, choices: Choices, monitor: Monitor) -> Source:
    if isinstance(origin, str | PathLike):
        return open_file(origin, choices, monitor)
    with naming(FRAME):
        return Source(FRAME, (read_frame(origin, monitor),))


def open_file(path: str | PathLike[str], choices: Choices, monitor: Monitor) -> Source:
    path = Path(path)
    with naming(path.name):
        try:
            check_bytes(size := path.stat().st_size)
            with path.open("rb") as file:
                content = file.read(size or MAX_BYTES + 1)  # A pipe does not tell its size.
        except OSError as error:
            raise InputError(f"{path} cannot be opened: {error.strerror}.") from None
        return _open(path.name, content, choices, monitor)


def open_pasted(text: str, choices: Choices, monitor: Monitor) -> Source:
    with naming(PASTED):
        return _open(PASTED, text.encode(errors="replace"), choices, monitor)


@contextmanager
def naming(file: str) -> Iterator[None]:
    """Puts the file's name before the message of any bad input."""
    try:
        yield
    except InputError as error:
        error.args = (f"{file}: {error}",)
        if isinstance(error, Unclear):
            error.cause = f"{file}: {error.cause}"
        raise


def _open(name: str, content: bytes, choices: Choices, monitor: Monitor) -> Source:
    check_bytes(len(content))
    if not content or content.isspace():
        raise InputError("The file is empty.")
    if content.startswith(b"PK\x03\x04"):
        sheets, notes = read_xlsx(content, monitor)
        return Source(name, tuple(sheets), notes=tuple(notes))
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return Source(name, tuple(read_xls(content, monitor)))
    if content.startswith((b"%PDF", b"\x1f\x8b")):
        raise InputError("This is a PDF or a compressed file. Give the table as CSV or .xlsx.")
    encoding, guessed = find_encoding(content, choices.encoding)
    sheet, mark = read_delimited(content, encoding, choices.delimiter, monitor)
    notes = [f"The encoding was taken to be {encoding}; if letters look wrong, choose another."]
    delimiter = next((word for word, known in DELIMITERS.items() if known == mark), mark)
    return Source(
        name,
        (replace(sheet, delimiter=delimiter),),
        encoding,
        delimiter,
        tuple(notes) if guessed else (),
    )
