"""Opens a file, an archive, pasted text or a data frame as sheets of cells."""

from __future__ import annotations

import gzip
import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, TypeAlias
from zipfile import ZipFile

from vaxgui.core.common.progress import Cancelled, Monitor
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.delimited import read_text
from vaxgui.files.reading.cells.frames import read_frame
from vaxgui.files.reading.cells.opendocument import read_ods
from vaxgui.files.reading.cells.sheet import MAX_BYTES, Sheet, check_bytes, unreadable
from vaxgui.files.reading.cells.workbooks import read_xls, read_xlsx
from vaxgui.files.reading.choices import Choices, Unclear

if TYPE_CHECKING:
    from pandas import DataFrame

Origin: TypeAlias = "str | PathLike[str] | DataFrame"
PASTED = "Pasted cells"
FRAME = "The data frame"
SUFFIXES = (".csv", ".tsv", ".txt", ".tab", ".dat", ".xlsx", ".xlsm", ".xls", ".ods", ".zip", ".gz")
_FORMATS = "Give the table as CSV, .xlsx or .ods."
_DEEPEST = 2


@dataclass(frozen=True, eq=False)
class SourceFile:
    """A text file is one sheet without a name. An archive has a sheet for each of its files."""

    name: str
    sheets: tuple[Sheet, ...]


def open_origin(origin: Origin, choices: Choices, monitor: Monitor) -> SourceFile:
    if isinstance(origin, str | PathLike):
        return open_file(origin, choices, monitor)
    with naming(FRAME):
        return SourceFile(FRAME, (read_frame(origin, monitor),))


def open_file(path: str | PathLike[str], choices: Choices, monitor: Monitor) -> SourceFile:
    path = Path(path)
    with naming(path.name):
        try:
            check_bytes(size := path.stat().st_size)
            with path.open("rb") as file:
                content = file.read(size or MAX_BYTES + 1)  # A pipe does not tell its size.
        except OSError as error:
            raise InputError(f"{path} cannot be opened: {error.strerror}.") from None
        return SourceFile(path.name, _Opener(choices).sheets("", content, monitor))


def open_pasted(text: str, choices: Choices, monitor: Monitor) -> SourceFile:
    with naming(PASTED):
        return SourceFile(
            PASTED, _Opener(choices).sheets("", text.encode(errors="replace"), monitor)
        )


@contextmanager
def naming(file: str) -> Iterator[None]:
    """Puts the file's name before the message of any bad input."""
    try:
        yield
    except InputError as error:
        if not str(error).startswith(f"{file}: "):
            error.args = (f"{file}: {error}",)
            if isinstance(error, Unclear):
                error.cause = f"{file}: {error.cause}"
        raise


@dataclass
class _Opener:
    """Tells a format by its content. The limit of size holds for all that it `unpacked`."""

    choices: Choices
    unpacked: int = 0
    depth: int = 0

    def sheets(self, name: str, content: bytes, monitor: Monitor) -> tuple[Sheet, ...]:
        check_bytes(len(content))
        if not content or content.isspace():
            raise InputError("The file is empty.")
        if content.startswith(b"\x1f\x8b"):
            with _damage_reported("The compressed file"), gzip.open(io.BytesIO(content)) as packed:
                content = packed.read(MAX_BYTES + 1 - self.unpacked)
            self._count(len(content))
        if (
            content.startswith((b"%PDF", b"7z\xbc", b"Rar!\x1a", b"\xfd7zXZ", b"\x1f\x8b"))
            or content[257:262] == b"ustar"
        ):
            raise InputError(f"This is a PDF or an archive that cannot be opened. {_FORMATS}")
        if content.startswith(b"\xd0\xcf\x11\xe0"):
            with _damage_reported("The workbook"):
                return _within(name, read_xls(content, monitor))
        if not content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return (read_text(name, content, self.choices, monitor),)
        with _damage_reported("The workbook or archive"), ZipFile(io.BytesIO(content)) as archive:
            self._count(sum(part.file_size for part in archive.infolist()))
            if "xl/workbook.xml" in (names := archive.namelist()):
                return _within(name, read_xlsx(archive, content, monitor))
            if "content.xml" in names and (sheets := read_ods(archive, monitor)):
                return _within(name, sheets)
            return self._members(archive, monitor)

    def _count(self, size: int) -> None:
        self.unpacked += size
        if self.unpacked > MAX_BYTES:
            raise InputError(f"Unpacked, it is over {MAX_BYTES / 1e6:g} MB, which is the limit.")

    def _members(self, archive: ZipFile, monitor: Monitor) -> tuple[Sheet, ...]:
        paths = [PurePosixPath(name) for name in archive.namelist()]
        names = [
            name
            for name, path in zip(archive.namelist(), paths, strict=True)
            if path.suffix.lower() in SUFFIXES and not path.name.startswith((".", "~$"))
        ]
        self.depth += 1
        if not names or self.depth > _DEEPEST:
            raise InputError(f"This archive or document holds no table. {_FORMATS}")
        sheets: list[Sheet] = []
        for at, name in enumerate(names):
            part = monitor.part(at / len(names), (at + 1) / len(names))
            try:
                sheets += self.sheets(name, archive.read(name), part)
            except InputError as error:
                if self.unpacked > MAX_BYTES:
                    raise
                sheets.append(unreadable(name, error))
        self.depth -= 1
        return tuple(sheets)


def _within(file: str, sheets: list[Sheet]) -> tuple[Sheet, ...]:
    return tuple(
        replace(sheet, name=f"{file}: {sheet.name}") if file else sheet for sheet in sheets
    )


@contextmanager
def _damage_reported(what: str) -> Iterator[None]:
    try:
        yield
    except (InputError, Cancelled, MemoryError):
        raise
    except Exception as error:  # The libraries raise whatever their parsers run into.
        raise InputError(f"{what} is damaged or protected by a password ({error}).") from error
