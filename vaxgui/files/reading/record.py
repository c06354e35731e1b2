"""How the data were imported, as a project file keeps it."""

from __future__ import annotations

from dataclasses import dataclass, field

from vaxgui.core.data.checks import PartYear
from vaxgui.files.reading.choices import Choices


@dataclass(frozen=True)
class ImportedFile:
    """`found` says in sentences what the reader made of the file."""

    name: str
    choices: Choices = field(default_factory=Choices)
    found: tuple[str, ...] = ()


@dataclass(frozen=True)
class ImportRecord:
    """`notes` are what a user must not miss: skipped rows, and guesses that may be wrong."""

    files: tuple[ImportedFile, ...] = ()
    notes: tuple[str, ...] = ()
    part_years: tuple[PartYear, ...] = ()
