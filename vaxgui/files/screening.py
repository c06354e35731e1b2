"""`vaxgui.screen`: from files or DataFrames to a row a place."""

from __future__ import annotations

import warnings
from os import PathLike
from typing import TYPE_CHECKING, Any

from vaxgui.core.common.progress import Monitor
from vaxgui.core.forecasting.settings import check_target
from vaxgui.core.places.screening import (
    DEFAULT_TARGET,
    Screening,
    begin_screening,
    by_concern,
    screen_places,
)
from vaxgui.exhibits.places import COLUMNS, cells_of
from vaxgui.exhibits.table import Cell
from vaxgui.files.reading import choices_of

if TYPE_CHECKING:
    from pandas import DataFrame

HEADER = (*COLUMNS, "is_total")
_TYPES = dict.fromkeys(COLUMNS, "float64") | {
    **dict.fromkeys(("place", "status", "note"), "str"),
    **dict.fromkeys(("last_year", "fall_start"), "Int64"),
    "is_total": "bool",
}


def screen(
    *sources: str | PathLike[str] | DataFrame,
    by: str | None = None,
    target: float = DEFAULT_TARGET,
    **read_options: Any,
) -> DataFrame:
    """The status, latest fall and forecast of every place, those of most concern first.

    `by` names the column of places, and `read_options` are those of `read`. The columns are those
    of `vaxgui screen`. A place that cannot be read or assessed has the reason in its `note`.
    """
    from pandas import DataFrame

    from vaxgui.files.reading.places import read_places

    check_target(target)
    places = read_places(sources, choices_of(**read_options), Monitor(), by)
    for note in places.notes:
        warnings.warn(note, stacklevel=2)
    screening = screen_places(places, begin_screening(places, [target]), Monitor())
    return DataFrame(ranked_cells(screening, target), columns=HEADER).astype(_TYPES)


def ranked_cells(screening: Screening, target: float) -> list[tuple[Cell, ...]]:
    """With a cell for each name in the HEADER."""
    return [(*cells_of(screening, row, target), row.is_total) for row in by_concern(screening.rows)]
