"""Everything that a project has to show, by topic, for the report and the other exports."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from vaxgui.core.fitting.current import is_stale
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.observations import SERIES
from vaxgui.core.progress import Monitor
from vaxgui.core.project import Project
from vaxgui.exhibits import data, explore, fit, regimes, tipping, whatif
from vaxgui.exhibits.plot import Plot
from vaxgui.exhibits.table import Table

Exhibit = Plot | Table
DATA = "Data"
STALE = "Out of date: the data or the settings have changed since this was computed."


@dataclass(frozen=True)
class Section:
    title: str
    exhibits: tuple[Exhibit, ...]
    findings: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    # Why its result no longer matches the project, if it does not.
    stale: str = ""

    @property
    def plots(self) -> list[Plot]:
        return [exhibit for exhibit in self.exhibits if isinstance(exhibit, Plot)]

    @property
    def tables(self) -> list[Table]:
        return [exhibit for exhibit in self.exhibits if isinstance(exhibit, Table)]


def catalogue(project: Project, monitor: Monitor) -> list[Section]:
    """The topics that have something to show. No two plots, and no two tables, share a key."""
    sections = []
    for done, topic in enumerate(_TOPICS):
        monitor.report(done / len(_TOPICS), "Gathering the plots and tables")
        sections.append(topic(project))
    monitor.check()
    return list(_with_distinct_keys(_marked(s) for s in sections if s.exhibits))


def _data(project: Project) -> Section:
    if not (observed := project.data):
        return Section(DATA, ())
    series = [name for name in SERIES if not np.isnan(getattr(observed, name)).all()]
    plots = (data.data_plot(observed, name) for name in series)
    return Section(DATA, (*plots, data.data_table(observed)))


def _fit(project: Project) -> Section:
    result = project.find(FitResult)
    return Section(
        "Fit",
        fit.exhibits(project),
        fit.findings(project),
        result.warnings if result else (),
        STALE if result and is_stale(project, result.problem) else "",
    )


def _scenario(project: Project) -> Section:
    return Section("Scenario", explore.exhibits(project), explore.findings(project))


def _what_ifs(project: Project) -> Section:
    return Section("What-ifs", whatif.exhibits(project))


def _regimes(project: Project) -> Section:
    return Section("Regimes", regimes.exhibits(project))


def _tipping(project: Project) -> Section:
    return Section("Tipping points", tipping.exhibits(project))


_TOPICS: tuple[Callable[[Project], Section], ...] = (
    _data, _fit, _scenario, _what_ifs, _regimes, _tipping,
)  # fmt: skip


def _marked(section: Section) -> Section:
    """In the title and the file's name, so that the mark goes wherever the exhibit does."""
    if not section.stale:
        return section
    marked = (
        replace(exhibit, key=f"{exhibit.key}-stale", title=f"{exhibit.title} (out of date)")
        for exhibit in section.exhibits
    )
    return replace(section, exhibits=tuple(marked))


def _with_distinct_keys(sections: Iterable[Section]) -> Iterator[Section]:
    seen: Counter[tuple[type, str]] = Counter()

    def distinct(exhibit: Exhibit) -> Exhibit:
        seen[type(exhibit), exhibit.key] += 1
        copy = seen[type(exhibit), exhibit.key]
        return exhibit if copy == 1 else replace(exhibit, key=f"{exhibit.key}-{copy}")

    for section in sections:
        yield replace(section, exhibits=tuple(map(distinct, section.exhibits)))
