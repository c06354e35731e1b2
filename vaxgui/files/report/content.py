"""What the full report says, and in which order."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import count

from vaxgui.core.comparing.records import Comparison
from vaxgui.core.data.checks import check_data, describe_part_years
from vaxgui.core.data.places import PlaceSet
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.forecasting.backtest import Backtest
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.project import Project
from vaxgui.core.regimes.settings import RegimeSettings
from vaxgui.core.scenarios.pins import Pins
from vaxgui.core.tipping.settings import MapSettings
from vaxgui.exhibits.catalogue import DATA, STALE, Section
from vaxgui.exhibits.data import data_summary
from vaxgui.exhibits.plot import Plot
from vaxgui.exhibits.table import Table
from vaxgui.files.reading.record import import_of
from vaxgui.files.report import methods
from vaxgui.files.report.blocks import Block, Chapter, Figure, Report, Text, listing_of
from vaxgui.version import __version__

# A longer table goes to the appendix, and is cut there at the second number.
_LONG_TABLE, _MOST_ROWS = 30, 200
_LONGEST_TITLE = 80


def report_of(
    project: Project,
    kind: str,
    sections: Sequence[Section],
    chapters: Iterable[Chapter],
    description: str,
) -> Report:
    front = next((section.page for section in sections if section.page), None)
    title, made = " ".join(project.name.split()), date.today().isoformat()
    about = (import_of(project).vaccine, front.basis) if front else ()
    byline = " · ".join([*filter(None, about), f"A {kind} by vaxgui {__version__}, {made}"])
    if len(title) > _LONGEST_TITLE:
        title = f"{title[:_LONGEST_TITLE]}…"
    filled = tuple(chapter for chapter in chapters if chapter.blocks)
    return Report(title, byline, description, filled, front)


def compose(project: Project, sections: Sequence[Section]) -> Report:
    figures, tables = count(1), count(1)
    appendix: list[Table] = []
    sections = worth_reporting(project, sections)

    def blocks_of(section: Section) -> Iterator[Block]:
        if section.stale:
            yield Text(STALE, "warning")
        if section.doubt:
            yield Text(section.doubt, "warning")
            yield from (Text(finding) for finding in section.findings)
        if section.title == DATA:
            yield from _about_data(project)
        yield from (Text(warning, "warning") for warning in section.warnings)
        for exhibit in section.exhibits:
            if isinstance(exhibit, Plot):
                # Those of the answers are on the first page, or repeat the data's.
                if not section.page:
                    yield Figure(next(figures), exhibit)
            elif len(exhibit.rows) > _LONG_TABLE:
                appendix.append(exhibit)
                yield Text(f"The table “{exhibit.title}” is in the appendix.")
            else:
                yield listing_of(exhibit, next(tables), _MOST_ROWS)

    chapters = [
        Chapter("Findings of each analysis", tuple(_findings(project, sections))),
        *(Chapter(section.title, tuple(blocks_of(section))) for section in sections),
        Chapter("Methods", tuple(methods.methods(project, _studies_scenario(project)))),
        Chapter("Caveats", tuple(methods.caveats(project, _studies_scenario(project)))),
        Chapter("Sources", tuple(methods.sources(project))),
        Chapter("Appendix", tuple(listing_of(t, next(tables), _MOST_ROWS) for t in appendix)),
    ]
    return report_of(project, "report", sections, chapters, project.description)


def _studies_scenario(project: Project) -> bool:
    """False where data were read and the sliders merely stand at their defaults."""
    signs = (FitResult, Pins, RegimeSettings, MapSettings)
    has_data = project.data or project.find(PlaceSet)
    return not has_data or bool(project.description) or any(map(project.find, signs))


def worth_reporting(project: Project, sections: Sequence[Section]) -> list[Section]:
    return [section for section in sections if not section.doubt or _studies_scenario(project)]


def _findings(project: Project, sections: Sequence[Section]) -> Iterator[Text]:
    found = [section for section in sections if section.findings and not section.doubt]
    for section in found:
        lead = f"{section.title} (out of date)." if section.stale else f"{section.title}."
        yield Text(" ".join(section.findings), "bullet", lead)
    doubted = [s.title for s in sections if s.warnings or (s.title == DATA and _doubts(project)[0])]
    if found and doubted:
        yield Text(f"Before quoting these, read the warnings under: {', '.join(doubted)}.")


def _reading(project: Project) -> list[str]:
    assert project.data
    files = import_of(project).files
    return [f"{data_summary(project.data)}.", *(f"{f.name}: {' '.join(f.found)}" for f in files)]


def provenance(project: Project) -> list[str]:
    """What the data are, and what the reader guessed or skipped."""
    record = import_of(project)
    summary, *files = _reading(project)
    return [summary, *record.notes, *describe_part_years(record.part_years), *files]


def _about_data(project: Project) -> Iterator[Text]:
    yield from (Text(line, "bullet") for line in _reading(project))
    bearing, aside = _doubts(project)
    yield from (Text(doubt, "warning") for doubt in bearing)
    yield from (Text(doubt, lead="Outside the fitted years:") for doubt in aside)


def _doubts(project: Project) -> tuple[list[str], list[str]]:
    """Those that bear on the results, and those about years that no result uses."""
    assert project.data
    record = import_of(project)
    bearing, aside, used = list(record.notes), list[str](), _years_used(project)
    for warning in check_data(project.data, part_years=record.part_years):
        years = {year for _, year in warning.cells}
        (aside if used and years and used.isdisjoint(years) else bearing).append(warning.message)
    return bearing, aside


def _years_used(project: Project) -> set[int]:
    fits = [project.find(FitResult)]
    if comparison := project.find(Comparison):
        fits += (attempt.fit for attempt in comparison.attempts)
    spans = [fit.problem.scenario.years for fit in fits if fit]
    if forecast := project.find(Forecast):
        spans.append((forecast.request.first_year, forecast.request.cutoff))
    if backtest := project.find(Backtest):
        spans += ((r.first_year, r.until) for r in backtest.request.forecasts)
    return {year for first, last in spans for year in range(first, last + 1)}
