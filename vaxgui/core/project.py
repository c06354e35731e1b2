"""Everything that a user works on, as one frozen value."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TypeVar

from vaxgui.core.data.observations import Observations
from vaxgui.core.models.parameters import DEFAULT_POPULATION
from vaxgui.core.scenarios.scenario import Scenario

Record = TypeVar("Record")


@dataclass(frozen=True)
class Project:
    """What undo keeps and a project file stores.

    `records` holds each tab's settings and latest result: frozen dataclasses, at most one of a
    class. A result carries the inputs that made it, so that it can tell when it is stale.
    """

    name: str = "Untitled"
    description: str = ""
    scenario: Scenario = field(default_factory=Scenario)
    data: Observations | None = None
    population: float = DEFAULT_POPULATION
    records: tuple[object, ...] = ()

    def find(self, kind: type[Record]) -> Record | None:
        return next((record for record in self.records if isinstance(record, kind)), None)

    def having(self, record: object) -> Project:
        """This project with `record` in the place of any other of its class."""
        return replace(self, records=(*self.without(type(record)).records, record))

    def without(self, kind: type) -> Project:
        return replace(self, records=tuple(r for r in self.records if not isinstance(r, kind)))
