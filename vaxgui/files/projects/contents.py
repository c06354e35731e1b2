"""A project as the plain data under a file's "project" key."""

from vaxgui.core.errors import InputError
from vaxgui.core.models.parameters import POPULATION
from vaxgui.core.project import Project
from vaxgui.files.projects.kinds import RECORD_KINDS
from vaxgui.files.projects.migrations import Contents
from vaxgui.files.projects.plain import Mismatch, named_values, stored_fields, to_plain

OWN_FIELDS = {name: kind for name, kind in stored_fields(Project).items() if name != "records"}


def stored(project: Project) -> Contents:
    names = {kind: name for name, kind in RECORD_KINDS.items()}
    records = {names[type(record)]: to_plain(record) for record in project.records}
    return {name: to_plain(getattr(project, name)) for name in OWN_FIELDS} | {"records": records}


def project_from(contents: Contents) -> Project:
    own = dict(contents)
    records = own.pop("records", None)
    if not isinstance(records, dict):
        raise Mismatch("The entry project.records is missing.")
    kinds = {name: RECORD_KINDS[name] for name in records if name in RECORD_KINDS}
    project = Project(
        **named_values(own, OWN_FIELDS, "project"),
        records=tuple(named_values(records, kinds, "project.records").values()),
    )
    try:
        POPULATION.checked(project.population)
    except InputError as error:
        raise Mismatch(str(error)) from None
    return project


def check_results(project: Project) -> None:
    """Values of the right type may still not belong together. They fail here, not in a tab."""
    from vaxgui.exhibits.catalogue import result_sections
    from vaxgui.files.tables import table_of

    try:
        for section in result_sections(project):
            for plot in section.plots:
                table_of(plot)
    except Exception as error:
        raise Mismatch(f"The parts of a result do not belong together ({error}).") from None
