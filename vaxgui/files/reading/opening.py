"""Puts what was read into a project."""

from __future__ import annotations

from dataclasses import replace
from pathlib import PurePath

from vaxgui.core.data.observations import Observations
from vaxgui.core.data.places import Place, PlaceSet
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.project_fit import with_fit_defaults
from vaxgui.core.project import Project
from vaxgui.core.scenarios.edits import with_preset
from vaxgui.files.reading.diseases import better_preset
from vaxgui.files.reading.record import ImportedFile, ImportRecord


def name_for(record: ImportRecord) -> str:
    return record.place or (PurePath(record.files[0].name).stem if record.files else "Untitled")


def new_project(data: Observations, record: ImportRecord) -> Project:
    """Named after the place, with the values of the disease that the files name."""
    project = Project(name_for(record), data=data).having(record)
    if disease := better_preset(project):
        project = replace(project, scenario=with_preset(project.scenario, disease))
    return with_fit_defaults(project)


def project_of_places(places: PlaceSet) -> Project:
    return Project(PurePath(places.files[0]).stem).having(places)


def with_place(project: Project, place: Place, keep: tuple[type, ...] = ()) -> Project:
    """One of the project's places as its data. Of the records, only those of `keep` stay."""
    places = project.find(PlaceSet) or PlaceSet()
    if place.data is None:
        raise InputError(f"{place.name} cannot be opened. {place.problem}")
    found = (f"{places.subject or 'The data'} of {place.name}.",)
    files = tuple(ImportedFile(name, found=found) for name in places.files)
    notes = (*places.notes, *place.notes)
    about = place.name, places.disease, places.subject
    opened = new_project(place.data, ImportRecord(files, notes, place.part_years, *about))
    kept = tuple(record for record in project.records if isinstance(record, (PlaceSet, *keep)))
    return replace(opened, records=(*kept, *opened.records))
