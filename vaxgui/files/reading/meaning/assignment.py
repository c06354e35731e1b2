"""One table of one file, and what has been decided about it."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

from vaxgui.core.data.observations import SERIES
from vaxgui.files.reading.cells.sources import SourceFile
from vaxgui.files.reading.choices import Choices, quoted
from vaxgui.files.reading.layout.table import SheetTable
from vaxgui.files.reading.meaning.selection import Candidates, kind_by_context, named
from vaxgui.files.reading.meaning.terms import Hit
from vaxgui.files.reading.record import ReadingLog

# The two counts that make coverage.
RATIO = ("vaccinated", "eligible")


@dataclass(eq=False)
class Assignment:
    """The keys of `chosen` are roles: those of `SERIES`, `RATIO` and `HEADCOUNTS`."""

    source: SourceFile
    table: SheetTable
    choices: Choices
    log: ReadingLog
    sheet_place: str = ""
    hits: list[Hit] = field(default_factory=list)
    chosen: dict[str, Candidates] = field(default_factory=dict)
    # The series that the user did not ask for, and that several columns could be.
    passed_over: dict[str, Candidates] = field(default_factory=dict)

    @property
    def name(self) -> str:
        sheet = self.table.sheet
        several = sheet.name and self.source.sheets != (sheet,)
        return self.source.name + (f", {quoted(sheet.name)}" if several else "")

    @property
    def kinds(self) -> list[str]:
        """The series that it gives."""
        given = {"coverage" if role == "vaccinated" else role for role in self.chosen}
        return [kind for kind in SERIES if kind in given]

    @property
    def open_kinds(self) -> list[str]:
        """The series that the user left to the reader and that it has not found here."""
        return [kind for kind in SERIES if not self.asks_for(kind) and kind not in self.kinds]

    def asks_for(self, kind: str) -> bool:
        counted = kind == "coverage" and self.choices.vaccinated is not None
        return counted or getattr(self.choices, kind) is not None

    @cached_property
    def context(self) -> str | None:
        return kind_by_context(self.table, self.source.name)

    @cached_property
    def seems_to_hold(self) -> set[str | None]:
        """The series that it seems to hold, whatever is selected."""
        found: set[str | None] = {kind for kind in SERIES if named(self.table, kind, ())}
        return found or {self.context}
