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
    """`notes` are what a user must not miss: skipped rows, and guesses that may be wrong.

    `place` is what the data are about, and is empty if the files do not say.
    """

    files: tuple[ImportedFile, ...] = ()
    notes: tuple[str, ...] = ()
    part_years: tuple[PartYear, ...] = ()
    place: str = ""


@dataclass
class ReadingLog:
    """What is being made of a file. `guesses` has a value for each field of `Choices` left open."""

    found: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    guesses: dict[str, str] = field(default_factory=dict)
