"""`vaxgui.assess`: from files or a table to the answers."""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from os import PathLike
from typing import TYPE_CHECKING, Any

from vaxgui.core.answers.appraisal import OUTLOOK_YEARS, appraise
from vaxgui.core.answers.explaining import explain
from vaxgui.core.answers.figures import figures_of
from vaxgui.core.answers.settings import AnswerSettings
from vaxgui.core.common.frozen_map import FrozenMap
from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.checks import describe_part_years
from vaxgui.core.data.falls import Fall
from vaxgui.core.data.observations import Observations
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.default_fit import default_settings
from vaxgui.core.fitting.project_fit import fit_settings
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.learned import learned_forecast
from vaxgui.core.forecasting.project_forecast import forecast_settings
from vaxgui.core.population import with_population
from vaxgui.core.project import Project
from vaxgui.core.scenarios.edits import with_preset
from vaxgui.core.uncertainty.summaries import Interval
from vaxgui.exhibits.answers.page import page_of
from vaxgui.exhibits.forecast_figures import released_columns
from vaxgui.files.reading import choices_of
from vaxgui.files.reading.importing import import_files
from vaxgui.files.reading.opening import new_project
from vaxgui.files.reading.record import ImportRecord

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False)
class Assessment:
    """The answers to the three questions. A figure that is None has its reason in `withheld`.

    `forecast` reaches ten years ahead, and is None if the data allow none. `fit` is None unless
    it passed its checks.
    """

    status: str
    falls: tuple[Fall, ...]
    forecast: Forecast | None
    figures: Mapping[str, Interval | None]
    withheld: Mapping[str, str]
    missed_per_1000: Interval | None
    fit: FitResult | None
    findings: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def outlook(self) -> list[dict[str, Any]]:
        """The next five years, each with the columns of `vaxgui forecast`. None is not forecast."""
        if not self.forecast:
            return []
        columns = released_columns(self.forecast)
        return [
            {name: None if math.isnan(c[at]) else c[at] for name, c in columns.items()}
            for at in range(OUTLOOK_YEARS)
        ]

    def to_frame(self) -> DataFrame:
        """The outlook, a row a year."""
        from pandas import DataFrame

        return self.forecast.to_frame().head(OUTLOOK_YEARS) if self.forecast else DataFrame()


def posed(
    project: Project,
    preset: str | None,
    years: tuple[int, int] | None,
    population: float | None,
    births: float | None,
    target: float | None,
    seed: int,
) -> Project:
    """Newly read data with the user's choices. Whatever is None follows the data."""
    if preset:
        project = replace(project, scenario=with_preset(project.scenario, preset))
    if population is not None:
        project = with_population(project, population)
    if target is not None:
        project = project.having(replace(forecast_settings(project), target=target))
    return project.having(default_settings(years, seed)).having(AnswerSettings(births))


def assessed(project: Project, monitor: Monitor) -> tuple[Project, Assessment]:
    """The project with its fit and refits, and what it then says."""
    explanation = explain(project, monitor)
    project = explanation.added_to(project)
    appraisal = appraise(project)
    page, figures = page_of(appraisal), figures_of(appraisal)
    forecast = appraisal.forecast and learned_forecast(
        appraisal.data, seed=fit_settings(project).seed
    )
    doubts = (
        page.caveat,
        explanation.problem,
        *page.cautions,
        *(forecast.warnings if forecast else ()),
    )
    return project, Assessment(
        status=appraisal.status,
        falls=appraisal.falls,
        forecast=forecast,
        figures=FrozenMap({name: figure.interval for name, figure in figures.items()}),
        withheld=FrozenMap({name: f.note for name, f in figures.items() if not f.interval}),
        missed_per_1000=appraisal.shortfall.per_1000 if appraisal.shortfall else None,
        fit=appraisal.explanation,
        findings=page.findings,
        warnings=tuple(dict.fromkeys(filter(None, doubts))),
    )


def assess(
    *data: Observations | DataFrame | str | PathLike[str],
    preset: str | None = None,
    years: tuple[int, int] | None = None,
    population: float | None = None,
    births: float | None = None,
    target: float | None = None,
    seed: int = 0,
    **reading: Any,
) -> Assessment:
    """Find the falls in coverage, what they cost, and what comes next.

    `data` is one `Observations`, or the files and DataFrames of `read`, which takes `reading`.
    The other arguments are the options of `vaxgui assess`.
    """
    if not any(isinstance(given, Observations) for given in data):
        table, record = import_files(data, choices_of(**reading))
        for note in (*record.notes, *describe_part_years(record.part_years)):
            warnings.warn(note, stacklevel=2)
    elif isinstance(data[0], Observations) and len(data) == 1 and not reading:
        table, record = data[0], ImportRecord()
    else:
        raise InputError("Observations are assessed alone, without files or options for reading.")
    project = posed(new_project(table, record), preset, years, population, births, target, seed)
    return assessed(project, Monitor())[1]
