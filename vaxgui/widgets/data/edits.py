"""What importing and editing do to a project."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from vaxgui.core.data.checks import DataWarning, check_data, excluding
from vaxgui.core.data.observations import COLUMNS, SERIES, Observations
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.problem import FitSettings
from vaxgui.core.fitting.project_fit import current_problem, with_fit_defaults
from vaxgui.core.project import Project
from vaxgui.files.reading.opening import name_for
from vaxgui.files.reading.record import ImportRecord, import_of

Cell = tuple[str, int]
LONGEST_REASON = 40


def series_in(data: Observations | None) -> set[str]:
    return {name for name in SERIES if data and not np.isnan(getattr(data, name)).all()}


def with_cells(data: Observations, cells: Mapping[Cell, float]) -> Observations:
    """Years that are new get a row. A gap is no longer marked as left out."""
    years = np.union1d(data.years, [year for _, year in cells]).astype(int)
    columns: dict[str, Any] = {name: np.full(years.size, np.nan) for name in COLUMNS}
    for name, values in columns.items():
        values[np.searchsorted(years, data.years)] = getattr(data, name)
    for (name, year), value in cells.items():
        columns[name][np.searchsorted(years, year)] = value
    gaps = {cell for cell, value in cells.items() if np.isnan(value)}
    return replace(data, years=years, excluded=data.excluded - gaps, **columns)


def marked(data: Observations, years: Iterable[int], reason: str) -> Observations:
    """These years as a disruption or, with no reason, as none."""
    marks = dict(data.disruptions) | dict.fromkeys(years, reason.strip()[:LONGEST_REASON])
    marks = {year: text for year, text in marks.items() if text}
    with_rows = with_cells(data, {("coverage", y): np.nan for y in marks if y not in data.years})
    return replace(with_rows, disruptions=tuple(marks.items()))


def with_typed(project: Project, cells: Mapping[Cell, float]) -> Project:
    """A value that the user has replaced is no longer a part year."""
    assert project.data
    edited = replace(project, data=with_cells(project.data, cells))
    if record := project.find(ImportRecord):
        parts = tuple(p for p in record.part_years if (p.series, p.year) not in cells)
        edited = edited.having(replace(record, part_years=parts))
    return edited


def joined(
    project: Project, data: Observations, record: ImportRecord
) -> tuple[Observations, ImportRecord]:
    """New data, with the project's own series in the place of the one that they lack."""
    old, earlier = project.data, import_of(project)
    if not old:
        return data, record
    kept = [name for name in COLUMNS if np.isnan(getattr(data, name)).all()]
    cells = {
        (name, year): value
        for name in kept
        for year, value in zip(old.years.tolist(), getattr(old, name), strict=True)
        if not np.isnan(value)
    }
    left_out = data.excluded | old.excluded.intersection(cells)
    return excluding(with_cells(data, cells), left_out), ImportRecord(
        earlier.files + record.files,
        earlier.notes + record.notes,
        tuple(part for part in earlier.part_years if part.series in kept) + record.part_years,
        earlier.place or record.place,
        earlier.disease or record.disease,
        earlier.subject if "coverage" in kept else record.subject,
    )


def with_import(project: Project, data: Observations, record: ImportRecord) -> Project:
    """The open project with other data. Marks stay, and what was set for the old years goes."""
    earlier = project.find(ImportRecord)
    # An example's name, or one taken from a file, is about the data that it came with.
    if not earlier and project.data:
        project = replace(project, name=name_for(record), description="")
    elif project.name in (Project.name, earlier and name_for(earlier)):
        project = replace(project, name=name_for(record))
    for year, reason in project.data.disruptions if earlier and project.data else ():
        data = marked(data, [year], reason) if data.years[0] <= year <= data.years[-1] else data
    imported = with_fit_defaults(replace(project, data=data).having(record))
    if earlier and (settings := project.find(FitSettings)):
        return imported.having(replace(settings, years=None, free=dict.fromkeys(settings.free)))
    return imported


def warnings_for(project: Project) -> list[DataWarning]:
    assert project.data
    record = import_of(project)
    try:
        free = len(current_problem(project).free)
    except InputError:
        free = 1  # The Fit tab says why; here it only matters if there are next to no values.
    return check_data(project.data, part_years=record.part_years, free_parameters=free)


def toggled(data: Observations, cells: Iterable[Cell]) -> Observations:
    """These values left out of the fit or, if all of them are, put back."""
    chosen = frozenset(cells)
    return excluding(
        data, data.excluded - chosen if chosen <= data.excluded else data.excluded | chosen
    )
