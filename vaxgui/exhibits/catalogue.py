"""Everything that a project has to show, by topic, for the report and the other exports."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from types import ModuleType
from typing import Any

import numpy as np

from vaxgui.core.common.progress import Monitor
from vaxgui.core.comparing import running as comparing
from vaxgui.core.comparing.records import Comparison
from vaxgui.core.data.observations import SERIES
from vaxgui.core.fitting.project_fit import is_stale
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.forecasting import project_forecast as forecasting
from vaxgui.core.forecasting.backtest import Backtest
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.project import Project
from vaxgui.core.uncertainty import project_analyses as analysed
from vaxgui.core.uncertainty.bootstrap import BootstrapResult
from vaxgui.core.uncertainty.profile import ProfileResult
from vaxgui.core.uncertainty.sensitivity import SensitivityResult
from vaxgui.exhibits import (
    compare,
    data,
    explore,
    fit,
    forecast,
    regimes,
    tipping,
    uncertainty,
    whatif,
)
from vaxgui.exhibits.plot import Plot
from vaxgui.exhibits.stale import marked_stale
from vaxgui.exhibits.table import Table

Exhibit = Plot | Table
DATA, SCENARIO = "Data", "Scenario"
_GATHERING = "Gathering the plots and tables"
STALE = "Out of date: the data or the settings have changed since this was computed."
# Each area's module, its test of staleness, and its kinds of result with their titles.
_Area = tuple[ModuleType, Callable[[Project, Any], bool], Mapping[type[Any], str]]
_ANALYSES: tuple[_Area, ...] = (
    (
        uncertainty,
        analysed.is_outdated,
        {BootstrapResult: "Intervals", ProfileResult: "Profiles", SensitivityResult: "Sensitivity"},
    ),
    (forecast, forecasting.is_outdated, {Forecast: "Forecast", Backtest: "Backtest"}),
)


@dataclass(frozen=True)
class Section:
    title: str
    exhibits: tuple[Exhibit, ...]
    findings: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    stale: bool = False

    @property
    def plots(self) -> list[Plot]:
        return [exhibit for exhibit in self.exhibits if isinstance(exhibit, Plot)]

    @property
    def tables(self) -> list[Table]:
        return [exhibit for exhibit in self.exhibits if isinstance(exhibit, Table)]


def catalogue(project: Project, monitor: Monitor) -> list[Section]:
    """The topics that have something to show. No two plots, and no two tables, share a key."""
    monitor.report(0, _GATHERING)
    sections = [
        *_data(project),
        *result_sections(project),
        _section(SCENARIO, explore, project, (), False),
        Section("What-ifs", whatif.exhibits(project)),
        Section("Regimes", regimes.exhibits(project, monitor.part(0.2, 0.4, _GATHERING))),
        _tipping(project, monitor.part(0.4, 1, _GATHERING)),
    ]
    monitor.check()
    return list(_with_distinct_keys(section for section in sections if section.exhibits))


def result_sections(project: Project) -> Iterator[Section]:
    """Those that show a stored result, and so need no run."""
    if fitted := project.find(FitResult):
        yield _section("Fit", fit, project, fitted.warnings, is_stale(project, fitted.problem))
    if compared := project.find(Comparison):
        yield _section("Comparison", compare, project, (), comparing.is_stale(project, compared))
    for area, is_outdated, titles in _ANALYSES:
        for kind, title in titles.items():
            if result := project.find(kind):
                # An area shows all of its results at once, but each can be stale by itself.
                alone = reduce(Project.without, titles.keys() - {kind}, project)
                yield _section(title, area, alone, result.warnings, is_outdated(project, result))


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
    return replace(section, findings=tuple(findings))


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
