"""Everything that a project has to show, by topic, for the report and the other exports."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from types import ModuleType
from typing import Any

import numpy as np

from vaxgui.core.answers.appraisal import appraise
from vaxgui.core.common.progress import Monitor
from vaxgui.core.comparing.records import Comparison
from vaxgui.core.data.observations import SERIES
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.forecasting.backtest import Backtest
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.places.screening import Screening
from vaxgui.core.project import Project
from vaxgui.core.staleness import is_stale
from vaxgui.core.uncertainty.bootstrap import BootstrapResult
from vaxgui.core.uncertainty.profile import ProfileResult
from vaxgui.core.uncertainty.sensitivity import SensitivityResult
from vaxgui.exhibits import (
    compare,
    data,
    explore,
    fit,
    forecast,
    places,
    regimes,
    tipping,
    uncertainty,
    whatif,
)
from vaxgui.exhibits.answers.details import details_of
from vaxgui.exhibits.answers.page import AnswerPage, page_of
from vaxgui.exhibits.plot import Plot
from vaxgui.exhibits.source import scenario_source
from vaxgui.exhibits.stale import marked_stale
from vaxgui.exhibits.table import Table

Exhibit = Plot | Table
DATA = "Data"
_GATHERING = "Gathering the plots and tables"
STALE = "Out of date: the data or the settings have changed since this was computed."
# Each kind of result, its title, and the module that shows it.
_RESULTS: Mapping[type[Any], tuple[str, ModuleType]] = {
    FitResult: ("Fit", fit),
    Comparison: ("Comparison", compare),
    BootstrapResult: ("Intervals", uncertainty),
    ProfileResult: ("Profiles", uncertainty),
    SensitivityResult: ("Sensitivity", uncertainty),
    Forecast: ("Forecast", forecast),
    Backtest: ("Backtest", forecast),
    Screening: ("Places", places),
}


@dataclass(frozen=True)
class Section:
    title: str
    exhibits: tuple[Exhibit, ...]
    findings: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    stale: bool = False
    # Why what it shows is no finding, if it is none.
    doubt: str = ""
    page: AnswerPage | None = None

    @property
    def plots(self) -> list[Plot]:
        return [exhibit for exhibit in self.exhibits if isinstance(exhibit, Plot)]

    @property
    def tables(self) -> list[Table]:
        return [exhibit for exhibit in self.exhibits if isinstance(exhibit, Table)]


def catalogue(project: Project, monitor: Monitor) -> list[Section]:
    """The topics that have something to show. No two plots, and no two tables, share a key."""
    monitor.report(0, _GATHERING)
    runs = [
        *scenario_section(project),
        Section("What-ifs", whatif.exhibits(project)),
        Section("Regimes", regimes.exhibits(project, monitor.part(0.2, 0.4, _GATHERING))),
        _tipping(project, monitor.part(0.4, 1, _GATHERING)),
    ]
    sections = [*_answers(project), *_data(project), *result_sections(project)]
    sections += (replace(section, doubt=_doubt(project)) for section in runs)
    monitor.check()
    return list(_with_distinct_keys(section for section in sections if section.exhibits))


def opening_sections(project: Project) -> list[Section]:
    """The first topics of the catalogue, which are all that a brief needs."""
    if project.data:
        return [*_answers(project)]
    return [*result_sections(project), *scenario_section(project)]


def _answers(project: Project) -> Iterator[Section]:
    if project.data:
        appraisal = appraise(project)
        page = page_of(appraisal)
        exhibits = (*page.plots, *details_of(appraisal))
        yield Section("Behind the answers", exhibits, warnings=page.cautions, page=page)


def scenario_section(project: Project) -> Iterator[Section]:
    yield replace(_section("Scenario", explore, project, (), False), doubt=_doubt(project))


def _doubt(project: Project) -> str:
    """About whatever is computed from the scenario."""
    source = scenario_source(project)
    if source.kind == "sliders":
        return "Not a finding: this follows from the values on the sliders, which are no fit."
    fit = project.find(FitResult)
    if fit and (is_stale(project, fit) or not fit.passes("coverage")):
        return f"Not a finding: this follows from {source.name} ({source.doubt})."
    return ""


def result_sections(project: Project) -> Iterator[Section]:
    """Those that show a stored result, and so need no run."""
    for kind, (title, area) in _RESULTS.items():
        if result := project.find(kind):
            # An area shows all of its results at once, but each can be stale by itself.
            others = [
                other for other in _RESULTS if other is not kind and _RESULTS[other][1] is area
            ]
            alone = reduce(Project.without, others, project)
            warnings = getattr(result, "warnings", ())
            yield _section(title, area, alone, warnings, is_stale(project, result))


def _section(
    title: str, area: ModuleType, project: Project, warnings: tuple[str, ...], stale: bool
) -> Section:
    findings = tuple(finding for finding in area.findings(project) if finding not in warnings)
    exhibits = map(marked_stale, area.exhibits(project)) if stale else area.exhibits(project)
    return Section(title, tuple(exhibits), findings, warnings, stale)


def _tipping(project: Project, monitor: Monitor) -> Section:
    section = Section("Tipping points", tipping.exhibits(project, monitor))
    findings = (
        f"{row[0]}: {cell}"
        for table in section.tables
        for row in table.rows
        for column, cell in zip(table.columns, row, strict=True)
        if column.title == "Finding"
    )
    caution = "These hold for one set of values and have no range, so they are not to be quoted."
    return replace(section, findings=(*found, caution) if (found := tuple(findings)) else ())


def _data(project: Project) -> Iterator[Section]:
    if observed := project.data:
        series = [name for name in SERIES if not np.isnan(getattr(observed, name)).all()]
        plots = (data.data_plot(observed, name) for name in series)
        yield Section(DATA, (*plots, data.data_table(observed)))


def _with_distinct_keys(sections: Iterable[Section]) -> Iterator[Section]:
    seen: Counter[tuple[type, str]] = Counter()

    def distinct(exhibit: Exhibit) -> Exhibit:
        seen[type(exhibit), exhibit.key] += 1
        copy = seen[type(exhibit), exhibit.key]
        return exhibit if copy == 1 else replace(exhibit, key=f"{exhibit.key}-{copy}")

    for section in sections:
        yield replace(section, exhibits=tuple(map(distinct, section.exhibits)))
