"""Every place of a file, assessed and ranked."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from vaxgui.core.common.parallel import parallel_map
from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.places import PlaceSet
from vaxgui.core.forecasting.project_forecast import forecast_settings
from vaxgui.core.places.rows import OPEN, RECENT_YEARS, STATUSES, PlaceRow, row_of
from vaxgui.core.project import Project

DEFAULT_TARGET = 0.95
# The window keeps each of these chances, so that a new target needs no new forecasts.
USUAL_TARGETS = tuple(percent / 100 for percent in range(70, 100))
_BATCH = 16


@dataclass(frozen=True)
class Overlay:
    """The places that the user ticked, to be drawn together."""

    names: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Screening:
    """The rows of the first places of a `PlaceSet`, which `source` tells from any other."""

    source: str
    targets: tuple[float, ...]
    rows: tuple[PlaceRow, ...] = ()

    def chance_below(self, row: PlaceRow, target: float) -> float | None:
        if not row.outlook or target not in self.targets:
            return None
        return float(row.outlook.chances_below[self.targets.index(target)])


def begin_screening(places: PlaceSet, targets: Iterable[float]) -> Screening:
    return Screening(_fingerprint(places), tuple(sorted(set(targets))))


def screen_places(places: PlaceSet, begun: Screening, monitor: Monitor) -> Screening:
    """Adds the rows that `begun` lacks, and reports them as they come."""

    def assess(number: int) -> PlaceRow:
        monitor.check()
        return row_of(places.places[number], begun.targets)

    screening, count = begun, len(places.places)
    for done in range(len(begun.rows), count, _BATCH):
        monitor.report(done / count, f"{done:,} of {count:,} places", screening)
        rows = parallel_map(assess, range(done, min(done + _BATCH, count)))
        screening = replace(screening, rows=(*screening.rows, *rows))
    return screening


def screening_differs(project: Project, screening: Screening) -> bool:
    places = project.find(PlaceSet)
    has_target = forecast_settings(project).target in screening.targets
    return not (places and has_target and _fingerprint(places) == screening.source)


def by_concern(rows: Iterable[PlaceRow]) -> list[PlaceRow]:
    """Recent open falls, deepest first; then older ones, the other statuses, and totals."""
    listed = list(rows)
    latest = max((row.last_year or 0 for row in listed), default=0)
    return sorted(listed, key=partial(_concern, latest - RECENT_YEARS))


def _concern(long_ago: int, row: PlaceRow) -> tuple[bool, int, float, float, str]:
    if row.status in OPEN and row.fall:
        group = 0 if row.fall.lowest_year > long_ago else 1
    else:
        group = STATUSES.index(row.status)
    return row.is_total, group, -round(row.shortfall or 0, 9), row.coverage or 0, row.name


@lru_cache(maxsize=1)
def _fingerprint(places: PlaceSet) -> str:
    digest = hashlib.sha256()
    for place in places.places:
        digest.update(ascii((place.name, place.is_total)).encode())
        if data := place.data:
            # A NaN's bits need not survive a save.
            values = np.fmax(data.coverage, -1)
            digest.update(data.years.tobytes() + values.tobytes())
            digest.update(ascii((sorted(data.excluded), data.disruptions)).encode())
    return digest.hexdigest()[:16]
