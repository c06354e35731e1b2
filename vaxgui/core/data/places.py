"""The yearly tables of all the places in a file."""

from __future__ import annotations

from dataclasses import dataclass

from vaxgui.core.data.checks import PartYear
from vaxgui.core.data.observations import Observations

MOST_PLACES = 10_000
NO_VALUES = "It has no values for what was chosen."


@dataclass(frozen=True)
class Place:
    """It has `data`, or else a `problem` that says why not. Names differ within a `PlaceSet`.

    `is_total` marks a sum of other places, such as a region. `code` is such as “GBR”.
    """

    name: str
    data: Observations | None = None
    problem: str = ""
    notes: tuple[str, ...] = ()
    part_years: tuple[PartYear, ...] = ()
    is_total: bool = False
    code: str = ""

    @property
    def is_empty(self) -> bool:
        """Whether nothing is wrong but that there are no values."""
        return self.problem == NO_VALUES


@dataclass(frozen=True)
class PlaceSet:
    """In the order of the files. `subject` is what was read for each, such as “MCV1”.

    `by` names the column of places, and is empty if they are columns or sheets. `notes` hold for
    every place. `disease` is the one that the files name, if any.
    """

    places: tuple[Place, ...] = ()
    files: tuple[str, ...] = ()
    by: str = ""
    subject: str = ""
    notes: tuple[str, ...] = ()
    disease: str = ""
