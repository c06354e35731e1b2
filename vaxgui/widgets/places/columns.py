"""What each column of the table of places says, and how it sorts."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from vaxgui.core.common.wording import percent
from vaxgui.core.data.falls import Fall
from vaxgui.core.places.rows import RECENT_YEARS, STATUSES, YEARS_AHEAD, PlaceRow
from vaxgui.core.places.screening import Screening
from vaxgui.exhibits.forecast_figures import chance_text
from vaxgui.exhibits.places_plots import SHOWN_YEARS

PLACE, CURVE, STATUS = range(3)


@dataclass(frozen=True)
class PlacesColumn:
    """`text` gives a figure and a fainter detail for a row whose `value` is not None."""

    title: str
    help: str
    # The widest that it usually holds.
    sample: str
    value: Callable[[PlaceRow], Any]
    text: Callable[[PlaceRow], tuple[str, str]]
    highest_first: bool = False


def columns_of(screening: Screening, target: float) -> tuple[PlacesColumn, ...]:
    def chance(row: PlaceRow) -> float | None:
        return screening.chance_below(row, target)

    def points(share: float | None) -> str:
        return f"{100 * (share or 0):z.{decimals}f}"

    def fall(row: PlaceRow) -> tuple[str, str]:
        assert row.fall
        return f"{points(row.fall.before)}→{points(row.fall.lowest)}%", _years_of(row.fall)

    # As exact as the file is.
    shares = (row.coverage for row in screening.rows if row.coverage and not row.is_total)
    decimals = int(any(abs(share - round(share, 2)) > 1e-9 for share in shares))
    wide = points(0.99)
    level = f"{100 * target:g}%"
    return (
        PlacesColumn(
            "Place",
            "Tick places to overlay them. An exclamation mark means doubtful values.",
            "n" * 16,
            lambda row: row.name.casefold(),
            lambda row: (row.name, "total" if row.is_total else ""),
        ),
        PlacesColumn(
            "Course",
            f"Up to {SHOWN_YEARS} years, with falls in red, and the forecast dotted. Each "
            "curve has a scale of its own. Click to sort by concern.",
            "n" * 13,
            lambda _: None,
            lambda _: ("", ""),
        ),
        PlacesColumn(
            "Status",
            "Where coverage stands in its last year, against its latest fall.",
            "too few years",
            lambda row: STATUSES.index(row.status),
            lambda row: (row.status, ""),
        ),
        PlacesColumn(
            "Latest",
            "The last coverage in the file, and its year.",
            f"{wide}% 2020",
            lambda row: row.coverage,
            lambda row: (f"{points(row.coverage)}%", str(row.last_year)),
        ),
        PlacesColumn(
            "Latest fall",
            "From the level before it to the lowest, with the years. Sorts by its start.",
            f"{wide}→{wide}% 1999–2022",
            lambda row: row.fall and row.fall.start,
            fall,
            highest_first=True,
        ),
        PlacesColumn(
            "Down",
            "Points of coverage under the level before the fall, if it is not back. An earlier "
            f"fall of the last {RECENT_YEARS} years counts too, if it never mended.",
            f"{wide} pts",
            lambda row: row.shortfall,
            lambda row: (points(row.shortfall), "pts"),
            highest_first=True,
        ),
        PlacesColumn(
            f"In {YEARS_AHEAD} years",
            "The forecast's median and 95% range.",
            "99% 99–100",
            lambda row: row.outlook and row.outlook.median[-1],
            _ahead,
        ),
        PlacesColumn(
            f"Below {level}",
            f"The chance that coverage is below {level}, {YEARS_AHEAD} years after its last year.",
            "over 99%",
            chance,
            lambda row: (chance_text(chance(row) or 0), ""),
            highest_first=True,
        ),
    )


def _years_of(fall: Fall) -> str:
    start, end = str(fall.start), str(fall.lowest_year)
    return start if start == end else f"{start}–{end.removeprefix(start[:2])}"


def _ahead(row: PlaceRow) -> tuple[str, str]:
    band = row.outlook
    assert band
    return percent(band.median[-1]), f"{100 * band.low[-1]:.0f}–{100 * band.high[-1]:.0f}"
