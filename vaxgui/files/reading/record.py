"""How the data were imported, as a project file keeps it."""

from __future__ import annotations

from dataclasses import dataclass, field
from textwrap import shorten

from vaxgui.core.data.checks import PartYear
from vaxgui.core.data.observations import SERIES
from vaxgui.core.errors import InputError
from vaxgui.core.project import Project
from vaxgui.files.reading.choices import Choices, Unclear, asks, cause_of, quoted, typed
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.names import disease_in

_LONGEST_SUBJECT = 70


@dataclass(frozen=True)
class ImportedFile:
    """`found` says in sentences what the reader made of the file."""

    name: str
    choices: Choices = field(default_factory=Choices)
    found: tuple[str, ...] = ()


@dataclass(frozen=True)
class ImportRecord:
    """`notes` are what a user must not miss: skipped rows, and guesses that may be wrong.

    `place`, `disease` and `subject`, such as “MCV1”, are what the data are about. Each is empty if
    the files do not say.
    """

    files: tuple[ImportedFile, ...] = ()
    notes: tuple[str, ...] = ()
    part_years: tuple[PartYear, ...] = ()
    place: str = ""
    disease: str = ""
    subject: str = ""

    @property
    def vaccine(self) -> str:
        """In the files' words, if they name a vaccine or a disease."""
        only_clue = not self.disease and words.VACCINE.occur_in(self.subject)
        if only_clue or disease_in([self.subject]):
            return shorten(self.subject, _LONGEST_SUBJECT, placeholder="…")
        return self.disease.capitalize()


def import_of(project: Project) -> ImportRecord:
    """Empty if the project's data came from no file."""
    return project.find(ImportRecord) or ImportRecord()


@dataclass(frozen=True)
class OtherReading:
    """A note, and the choice that reads the file the other way. `action` is worded for a button."""

    note: str
    action: str
    option: str
    value: str

    def __str__(self) -> str:
        how = self.action[0].lower() + self.action[1:]
        return f"{self.note} To {how}, use {typed(self.option, self.value)}."


@dataclass
class ReadingLog:
    """What is being made of a file. `guesses` has a value for each field of `Choices` left open."""

    found: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    guesses: dict[str, str] = field(default_factory=dict)
    others: list[OtherReading] = field(default_factory=list)

    def offer(self, note: str, action: str, option: str, value: str) -> None:
        self.others.append(OtherReading(note, action, option, value))
        self.notes.append(str(self.others[-1]))

    def pass_over(self, note: str, error: InputError) -> None:
        """Something was not read. If that is for want of a choice, the choice is offered."""
        note = f"{note} {cause_of(error)}"
        if isinstance(error, Unclear) and asks(error, *SERIES, "select", "coverage_unit"):
            self.offer(note, f"Read {quoted(error.example)}", error.option, error.example)
        else:
            self.notes.append(note)
