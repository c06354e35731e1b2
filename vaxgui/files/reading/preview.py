"""Reads files again and again as their choices change, redoing only what a change affects."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from vaxgui.core.common.progress import Monitor
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sources import PASTED, SourceFile, open_file, open_pasted
from vaxgui.files.reading.choices import Choices, Unclear
from vaxgui.files.reading.importing import Imported, interpret
from vaxgui.files.reading.layout.finding import Opened, find_tables, with_years
from vaxgui.files.reading.layout.table import SheetTable
from vaxgui.files.reading.meaning.subject import LabelNeeded
from vaxgui.files.reading.offers import Offers, find_offers, folded_parts
from vaxgui.files.reading.places import PlaceSurvey, survey_places


@dataclass(frozen=True)
class Draft:
    """A file, or pasted text, with the user's choices so far."""

    origin: Path | str
    choices: Choices = field(default_factory=Choices)

    @property
    def name(self) -> str:
        return self.origin.name if isinstance(self.origin, Path) else PASTED

    def choosing(self, option: str, value: object) -> Draft:
        return replace(self, choices=replace(self.choices, **{option: value}))  # type: ignore[arg-type]

    def answering(self, option: str, text: str) -> Draft:
        """With the remedy that a message proposes."""
        earlier = getattr(self.choices, option)
        return self.choosing(option, (*earlier, text) if isinstance(earlier, tuple) else text)

    def selecting(self, column: str, term: str | None) -> Draft:
        """This draft with `term` in the place of any other pick in the column."""
        kept = [text for text in self.choices.select if not text.startswith(f"{column}=")]
        return self.choosing("select", (*kept, term) if term else tuple(kept))


@dataclass(frozen=True, eq=False)
class FilePreview:
    """As much of a file as could be read."""

    draft: Draft
    opened: Opened | None = None
    tables: tuple[SheetTable, ...] = ()
    offers: Offers = field(default_factory=lambda: Offers({}, {}))
    problem: InputError | None = None

    @property
    def source(self) -> SourceFile | None:
        return self.opened.source if self.opened else None


@dataclass(frozen=True, eq=False)
class Preview:
    """With `places`, the `problem` is only that none of them has been picked."""

    files: tuple[FilePreview, ...] = ()
    imported: Imported | None = None
    places: PlaceSurvey | None = None
    problem: InputError | None = None


def preview(drafts: Sequence[Draft], before: Preview, monitor: Monitor) -> Preview:
    share = 0.9 / len(drafts)
    files = [
        _open(draft, before, monitor.part(at * share, (at + 1) * share, f"Reading {draft.name}"))
        for at, draft in enumerate(drafts)
    ]
    imported, places = None, None
    problem = next((file.problem for file in files if file.problem), None)
    try:
        if problem is None:
            opened = with_years([file.opened for file in files if file.opened], monitor)
            files = [replace(f, tables=one.tables) for f, one in zip(files, opened, strict=True)]
            imported = interpret(opened, monitor, eager=True)
    except InputError as error:
        problem = error
        if isinstance(error, Unclear) and any(file.tables for file in files):
            places, problem = _places(opened, error, monitor)
    return Preview(tuple(_with_offers(file, problem) for file in files), imported, places, problem)


def _places(
    files: Sequence[Opened], question: Unclear, monitor: Monitor
) -> tuple[PlaceSurvey | None, InputError]:
    """The question of which place can be left open; one that holds for all places comes first."""
    try:
        survey = survey_places(files, monitor, eager=True)
    except InputError as error:
        return None, error if isinstance(error, Unclear) else question
    return survey if len(survey.places) > 1 else None, question


def picking(files: Sequence[FilePreview], at: int, column: str, term: str | None) -> list[Draft]:
    """The drafts after a pick in one file. Other files that have the label follow it."""
    drafts = [file.draft for file in files]
    drafts[at] = drafts[at].selecting(column, term)
    shown = {term: shown for shown, term in files[at].offers.labels[column].items()}
    names = set(folded_parts(shown[term])) if term else set()
    for other, file in enumerate(files):
        for name, offer in file.offers.labels.items() if other != at else ():
            same = [own for text, own in offer.items() if names.intersection(folded_parts(text))]
            if len(same) == 1:
                drafts[other] = drafts[other].selecting(name, same[0])
    return drafts


def _same(one: Draft, other: Draft, *options: str) -> bool:
    alike = all(getattr(one.choices, name) == getattr(other.choices, name) for name in options)
    return alike and one.origin == other.origin


def _open(draft: Draft, before: Preview, monitor: Monitor) -> FilePreview:
    origin, choices = draft.origin, draft.choices
    earlier = [file for file in before.files if _same(file.draft, draft, "encoding", "delimiter")]
    source = earlier[0].source if earlier else None
    for file in earlier:
        if file.opened and _same(file.draft, draft, "sheet", "header_row", "year_column"):
            return FilePreview(draft, replace(file.opened, choices=choices))
    try:
        if source is None and isinstance(origin, Path):
            source = open_file(origin, choices, monitor)
        source = source or open_pasted(str(origin), choices, monitor)
    except InputError as error:
        return FilePreview(draft, problem=error)
    return FilePreview(draft, find_tables(source, choices, monitor))


def _with_offers(file: FilePreview, problem: InputError | None) -> FilePreview:
    needed = [text.partition("=")[0] for text in file.draft.choices.select]
    if isinstance(problem, LabelNeeded) and any(problem.labels in t.labels for t in file.tables):
        needed.append(problem.labels.name)
    return replace(file, offers=find_offers(file.tables, needed))
