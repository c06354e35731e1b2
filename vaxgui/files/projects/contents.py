"""A project as the plain data under a file's "project" key."""

from vaxgui.core.errors import InputError
from vaxgui.core.models.parameters import POPULATION
from vaxgui.core.project import Project
from vaxgui.files.projects.kinds import Mismatch
from vaxgui.files.projects.migrations import Contents
from vaxgui.files.projects.pool import TablePool
from vaxgui.files.projects.schema import PROJECT, TABLES


def stored(project: Project) -> Contents:
    pool = TablePool()
    contents: Contents = PROJECT.write(project, pool)
    return contents | {"tables": TABLES.write(pool.tables, pool)}


def project_from(contents: Contents) -> Project:
    entries, pool = dict(contents), TablePool()
    pool.tables += TABLES.read(entries.pop("tables", None), "project.tables", pool)
    project: Project = PROJECT.read(entries, "project", pool)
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
