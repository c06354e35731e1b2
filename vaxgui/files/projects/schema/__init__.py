"""What a project file holds: each entry's name and kind, in a module for each area.

docs/projects.md says how to add to it, and which changes need a migration.
"""

from vaxgui.core.project import Project
from vaxgui.files.projects.kinds import NUMBER, TEXT, ListOf, OrNull, Records, Struct
from vaxgui.files.projects.schema import (
    answers,
    comparing,
    data,
    fit,
    forecast,
    places,
    scenario,
    uncertainty,
)

AREAS = (data, scenario, fit, comparing, uncertainty, forecast, answers, places)
RECORDS = Records({name: kind for area in AREAS for name, kind in area.RECORDS.items()})
TABLES = ListOf(data.TABLE)
PROJECT = Struct(
    Project,
    name=TEXT,
    description=TEXT,
    scenario=scenario.SCENARIO,
    data=OrNull(data.DATA),
    population=NUMBER,
    records=RECORDS,
)
