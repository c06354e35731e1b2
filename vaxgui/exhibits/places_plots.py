"""A file's places as a heat map, and a few of them as curves."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import cycle

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.data.falls import coverage_values
from vaxgui.core.data.observations import Observations
from vaxgui.core.data.places import PlaceSet
from vaxgui.core.places.rows import PlaceRow
from vaxgui.core.places.shared_falls import coverage_grid, shared_falls
from vaxgui.exhibits.palette import COVERAGE, Colour
from vaxgui.exhibits.plot import YEAR_AXIS, Axis, Band, Cells, Dots, Guide, Layer, Line, Plot

OVERLAY_COLOURS: tuple[Colour, ...] = (COVERAGE, "red", "green", "purple", "orange", "sky", "ink")
# The years of history that are drawn, unless a latest fall began before them.
SHOWN_YEARS = 25
_YEARS_BEFORE = 3
_DEEPEST_SHADE = 8


def overlay_plot(
    places: PlaceSet, rows: Sequence[PlaceRow], target: float, chosen: PlaceRow | None = None
) -> Plot:
    """The chosen place, or else the first, has its forecast's band."""
    tables = {place.name: place.data for place in places.places}
    drawn = [(row, data) for row in rows if row.last_year and (data := tables.get(row.name))]
    starts = [(row.last_year or 0) - SHOWN_YEARS for row, _ in drawn]
    starts += (row.fall.before_year - 2 for row, _ in drawn if row.fall and row.shortfall)
    layers: list[Layer] = [Guide(f"Target {100 * target:g}%", "y", target, dash="dotted")]
    for (row, data), colour in zip(drawn, cycle(OVERLAY_COLOURS)):
        layers += _curves(row, data, min(starts), colour, banded=row is (chosen or drawn[0][0]))
    return Plot(
        "places-overlay",
        "Coverage and forecast",
        YEAR_AXIS,
        Axis("Coverage", "percent"),
        tuple(layers) if drawn else (),
        "Each place's coverage, and the median of its forecast as a dashed line. The band is "
        "the 95% range for the place of its colour.",
    )


def _curves(
    row: PlaceRow, data: Observations, since: int, colour: Colour, *, banded: bool
) -> Iterator[Layer]:
    years, values = coverage_values(data)
    x, y = years[years >= since].astype(float), values[years >= since]
    yield Line(row.name, x, y, colour) if x.size > 1 else Dots(row.name, x, y, colour)
    if outlook := row.outlook:
        ahead = x[-1] + np.arange(outlook.median.size + 1)
        if banded:
            low, high = (np.r_[y[-1], edge] for edge in (outlook.low, outlook.high))
            yield Band("95% range", ahead, low, high, colour, 0.15)
        yield Line("", ahead, np.r_[y[-1], outlook.median], colour, "dashed")


def heat_map(places: PlaceSet, rows: Sequence[PlaceRow], chosen: PlaceRow | None = None) -> Plot:
    """The first row is at the top. Totals are left out, unless there is nothing else."""
    years, drops, position = _drops(places)
    apart = [row for row in rows if not row.is_total] or rows
    names = tuple(row.name for row in reversed(apart) if row.last_year and row.name in position)
    layers: list[Layer] = []
    if names and years.size:
        ends, height = (years[0] - 0.5, years[-1] + 0.5), (-0.5, len(names) - 0.5)
        values, scale = drops[[position[name] for name in names]], (0, _DEEPEST_SHADE)
        layers.append(Cells("Points down", ends, height, values, ramp="red", limits=scale))
        shared = shared_falls(places)
        for run in shared.runs if shared else ():
            edges = run[0].year - 0.5, run[-1].year + 0.5
            layers += (Guide("Shared fall", "x", edge, "ink") for edge in edges)
        if chosen and chosen.name in names:
            at = np.array([names.index(chosen.name)], float)
            layers.append(Dots("", years[:1].astype(float), at, COVERAGE, "diamond", size=9))
    return Plot(
        "places-heat-map",
        "Drops by place and year",
        YEAR_AXIS,
        Axis("", categories=names),
        tuple(layers),
        f"Each row is a place, in the order of the table. The shade is how far coverage stood "
        f"under its mean of the {_YEARS_BEFORE} years before, and is full at {_DEEPEST_SHADE} "
        "points or more. An upright stripe is a fall that many places share.",
    )


@lru_cache(maxsize=1)
def _drops(places: PlaceSet) -> tuple[Ints, Floats, dict[str, int]]:
    """In points, by [place, year], and each name's place."""
    years, grid = coverage_grid(places.places)
    padded = np.pad(grid, ((0, 0), (_YEARS_BEFORE, 0)), constant_values=np.nan)
    before = np.array([padded[:, lag : lag + years.size] for lag in range(_YEARS_BEFORE)])
    with np.errstate(invalid="ignore"):
        mean = np.nansum(before, axis=0) / (~np.isnan(before)).sum(axis=0)
    drops = np.maximum(100 * (mean - grid), 0).round(9)
    position = {place.name: number for number, place in enumerate(places.places)}
    return years[1:], drops[:, 1:], position
