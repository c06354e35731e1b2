"""The brief: the page of answers, and what stands behind them in at most three more."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from textwrap import shorten

from vaxgui.core.project import Project
from vaxgui.exhibits.catalogue import Section
from vaxgui.files.report import content, methods
from vaxgui.files.report.blocks import Block, Chapter, Figure, Report, Text, listing_of

# These keep it within its pages, whatever the project holds.
_MOST_ROWS, _MOST_COLUMNS, _MOST_POINTS, _MOST_LETTERS, _MOST_PLOTS = 15, 11, 7, 420, 3
_SEE_FULL = "The full report has"


def compose_brief(project: Project, sections: Sequence[Section]) -> Report:
    answers = next((section for section in sections if section.page), None)
    chapters = _behind(project, answers) if answers else _without_data(project, sections)
    return content.report_of(project, "brief", sections, chapters, _short(project.description))


def _behind(project: Project, answers: Section) -> Iterator[Chapter]:
    assert answers.page
    tables = (listing_of(t, n, _MOST_ROWS) for n, t in enumerate(answers.tables, start=1))
    plots = (plot for plot in answers.plots if plot not in answers.page.plots)
    yield Chapter(answers.title, (*tables, *map(Figure, count(1), plots)))
    yield Chapter("Cautions", tuple(_points(answers.page.cautions, "caution")))
    yield Chapter("Data", tuple(_points(content.provenance(project), "note")))
    yield Chapter("Method", tuple(methods.of_answers(project)))


def _without_data(project: Project, sections: Sequence[Section]) -> Iterator[Chapter]:
    """There are no answers, so the first topic stands for them."""
    sections = content.worth_reporting(project, sections)
    if not sections:
        yield Chapter("Places", (Text("They have not been screened yet: open the Places tab."),))
    for section in sections[:1]:
        blocks: list[Block] = [Text(section.doubt, "warning")] if section.doubt else []
        blocks += _points([*section.findings, *section.warnings], "finding")
        blocks += map(Figure, count(1), section.plots[:_MOST_PLOTS])
        for table in section.tables[:1]:
            narrow = replace(
                table,
                columns=table.columns[:_MOST_COLUMNS],
                rows=tuple(row[:_MOST_COLUMNS] for row in table.rows),
            )
            blocks.append(listing_of(narrow, 1, _MOST_ROWS))
        yield Chapter(section.title, (*blocks, Text(f"{_SEE_FULL} the rest.")))


def _points(texts: Sequence[str], noun: str) -> Iterator[Text]:
    yield from (Text(_short(text), "bullet") for text in texts[:_MOST_POINTS])
    if more := len(texts[_MOST_POINTS:]):
        yield Text(f"{_SEE_FULL} {more} more {noun}{'s' * (more > 1)}.")


def _short(text: str) -> str:
    return shorten(text, _MOST_LETTERS, placeholder=" …")
