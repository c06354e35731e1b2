"""What the report says, and in which order."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import count

from vaxgui.core.comparing.records import Comparison
from vaxgui.core.data.checks import check_data
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.forecasting.backtest import Backtest
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.project import Project
from vaxgui.exhibits.catalogue import DATA, SCENARIO, STALE, Section
from vaxgui.exhibits.data import data_summary
from vaxgui.exhibits.plot import Plot
from vaxgui.exhibits.table import Table
from vaxgui.files.reading.record import ImportRecord
from vaxgui.files.report import methods
from vaxgui.files.report.blocks import Block, Chapter, Figure, Report, Text, listing_of
from vaxgui.version import __version__

# A longer table goes to the appendix, and is cut there at the second number.
_LONG_TABLE, _MOST_ROWS = 30, 200


def compose(project: Project, sections: Sequence[Section]) -> Report:
    figures, tables = count(1), count(1)
    appendix: list[Table] = []

    def blocks_of(section: Section) -> Iterator[Block]:
        if section.stale:
            yield Text(STALE, "warning")
        if section.title == DATA:
            yield from _about_data(project)
        yield from (Text(warning, "warning") for warning in section.warnings)
        for exhibit in section.exhibits:
            if isinstance(exhibit, Plot):
                yield Figure(next(figures), exhibit)
            elif len(exhibit.rows) > _LONG_TABLE:
                appendix.append(exhibit)
                yield Text(f"The table “{exhibit.title}” is in the appendix.")
            else:
                yield listing_of(exhibit, next(tables), _MOST_ROWS)

    chapters = [
        Chapter("Findings", tuple(_findings(project, sections))),
        *(Chapter(section.title, tuple(blocks_of(section))) for section in sections),
        Chapter("Methods", tuple(methods.methods(project))),
        Chapter("Caveats", tuple(methods.caveats(project))),
        Chapter("Sources", tuple(methods.sources())),
        Chapter("Appendix", tuple(listing_of(t, next(tables), _MOST_ROWS) for t in appendix)),
    ]
    byline = f"A report by vaxgui {__version__}, {date.today().isoformat()}"
    filled = tuple(chapter for chapter in chapters if chapter.blocks)
    return Report(project.name, byline, project.description, filled)


def _findings(project: Project, sections: Sequence[Section]) -> Iterator[Text]:
    # What happened comes before how sure we are of it.
    for section in sorted(sections, key=lambda section: section.title != SCENARIO):
        if section.findings:
            lead = f"{section.title} (out of date)." if section.stale else f"{section.title}."
            yield Text(" ".join(section.findings), "bullet", lead)
    fit = project.find(FitResult)
    if not fit or dict(fit.best.scenario.parameters) != dict(project.scenario.parameters):
        reason = "not those of the best fit" if fit else "not those of a fit in this project"
        yield Text(
            f"The scenario's values are {reason}. What is said of the scenario, its regimes "
            "and its tipping points holds for those values.",
            "warning",
        )
    doubted = [s.title for s in sections if s.warnings or (s.title == DATA and _doubts(project)[0])]
    if doubted:
        yield Text(f"Before quoting these, read the warnings under: {', '.join(doubted)}.")


def _about_data(project: Project) -> Iterator[Text]:
    assert project.data
    record = project.find(ImportRecord) or ImportRecord()
    yield Text(f"{data_summary(project.data)}.")
    for file in record.files:
        yield Text(" ".join(file.found), "bullet", f"{file.name}:")
    bearing, aside = _doubts(project)
    yield from (Text(doubt, "warning") for doubt in bearing)
    yield from (Text(doubt, lead="Outside the fitted years:") for doubt in aside)


def _doubts(project: Project) -> tuple[list[str], list[str]]:
    """Those that bear on the results, and those about years that no result uses."""
    assert project.data
    record = project.find(ImportRecord) or ImportRecord()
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
