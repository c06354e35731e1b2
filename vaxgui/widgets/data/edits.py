"""What importing and editing do to a project."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import PurePath

import numpy as np

from vaxgui.core.data.checks import DataWarning, check_data, excluding
from vaxgui.core.data.observations import SERIES, Observations
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.problem import FitSettings
from vaxgui.core.fitting.project_fit import current_problem
from vaxgui.core.fitting.starting_scenario import adapted_to
from vaxgui.core.project import Project
from vaxgui.files.reading.record import ImportRecord

Cell = tuple[str, int]


def series_in(data: Observations | None) -> set[str]:
    return {name for name in SERIES if data and not np.isnan(getattr(data, name)).all()}


def with_cells(data: Observations, cells: Mapping[Cell, float]) -> Observations:
    """Years that are new get a row. A gap is no longer marked as left out."""
    years = np.union1d(data.years, [year for _, year in cells]).astype(int)
    columns: dict[str, np.ndarray] = {name: np.full(years.size, np.nan) for name in SERIES}
    for name, values in columns.items():
        values[np.searchsorted(years, data.years)] = getattr(data, name)
    for (name, year), value in cells.items():
        columns[name][np.searchsorted(years, year)] = value
    gaps = {cell for cell, value in cells.items() if np.isnan(value)}
    return Observations(years, *columns.values(), excluded=data.excluded - gaps)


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
    old, earlier = project.data, project.find(ImportRecord) or ImportRecord()
    kept = series_in(old) - series_in(data)
    if not old or not kept:
        return data, record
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
    )


def with_import(project: Project, data: Observations, record: ImportRecord) -> Project:
    """The scenario moves to the new years, and what was set for the old years is dropped."""
    earlier = project.find(ImportRecord)
    # An example's name, or one taken from a file, is about the data that it came with.
    if not earlier and project.data:
        project = replace(project, name=_name_from(record), description="")
    elif earlier and project.name == _name_from(earlier):
        project = replace(project, name=_name_from(record))
    if settings := project.find(FitSettings):
        project = project.having(replace(settings, years=None, free=dict.fromkeys(settings.free)))
    return replace(project, data=data, scenario=adapted_to(project.scenario, data)).having(record)


def _name_from(record: ImportRecord) -> str:
    return PurePath(record.files[0].name).stem if record.files else ""


def warnings_for(project: Project) -> list[DataWarning]:
    assert project.data
    record = project.find(ImportRecord) or ImportRecord()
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
