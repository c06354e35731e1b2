"""A file's places as a table and in sentences."""

from collections import Counter
from collections.abc import Sequence

from vaxgui.core.common.wording import date, listed, percent, span
from vaxgui.core.data.places import PlaceSet
from vaxgui.core.forecasting.project_forecast import forecast_settings
from vaxgui.core.places.rows import OPEN, YEARS_AHEAD, PlaceRow
from vaxgui.core.places.screening import Overlay, Screening, by_concern
from vaxgui.core.places.shared_falls import SharedYear, shared_falls
from vaxgui.core.project import Project
from vaxgui.exhibits.forecast_figures import chance_text
from vaxgui.exhibits.places_plots import heat_map, overlay_plot
from vaxgui.exhibits.plot import Plot
from vaxgui.exhibits.table import Cell, Column, Table

# The names that `vaxgui screen` prints, and how the window's export and the report show each.
COLUMNS = {
    "place": Column("Place"),
    "status": Column("Status"),
    "last_year": Column("Last year", date),
    "coverage": Column("Coverage", percent),
    "fall_start": Column("Fall from", date),
    "before": Column("Before", percent),
    "lowest": Column("Lowest", percent),
    "ahead": Column(f"In {YEARS_AHEAD} years", percent),
    "ahead_low": Column("95% from", percent),
    "ahead_high": Column("95% to", percent),
    "chance_below_target": Column("Chance below target", chance_text),
    "note": Column("Note"),
}
# How many places are drawn if none is ticked, and how many a sentence names.
FIRST_FEW = 3
_MOST_RUNS = 3


def cells_of(screening: Screening, row: PlaceRow, target: float) -> tuple[Cell, ...]:
    """One for each of the COLUMNS."""
    fall, band = row.fall, row.outlook
    fell = (fall.start, fall.before, fall.lowest) if fall else (None,) * 3
    ahead = [float(e[-1]) for e in (band.median, band.low, band.high)] if band else [None] * 3
    chance = screening.chance_below(row, target)
    return row.name, row.status, row.last_year, row.coverage, *fell, *ahead, chance, row.note


def places_table(screening: Screening, rows: Sequence[PlaceRow], target: float) -> Table:
    return Table(
        "places",
        "Places",
        tuple(COLUMNS.values()),
        tuple(cells_of(screening, row, target) for row in rows),
        f"The fall is each place's latest. The forecast and the chance of being below "
        f"{100 * target:g}% are for {YEARS_AHEAD} years after its last year.",
    )


def headline(rows: Sequence[PlaceRow]) -> str:
    counts = Counter(row.status for row in rows if not row.is_total)
    down = sum(counts[status] for status in OPEN)
    told = down + counts["recovered"] + counts["steady"]
    if not any(row.last_year for row in rows):
        return "No coverage was read for any place: import a file that has it"
    if not told:
        return "No place has enough years to tell whether coverage has fallen"
    which = f"{told:,} place{'s' * (told > 1)}"
    if told < counts.total():
        which += " with enough years"
    if not down:
        return f"Of {which}, none is in a fall"
    return f"Coverage has fallen and is not back in {down:,} of {which}"


def shared_sentence(places: PlaceSet) -> str:
    shared = shared_falls(places)
    if not shared:
        return "There are too few places or years to tell whether falls are shared."
    usual = percent(shared.usual)
    if not shared.runs:
        return (
            f"No year stands out for a shared fall: in a usual year, {usual} of the places drop "
            "by more than a point."
        )
    runs = sorted(sorted(shared.runs, key=_widest)[-_MOST_RUNS:], key=lambda run: -run[0].year)
    worst = max((year for run in runs for year in run), key=lambda year: _widest([year]))
    others = len(shared.runs) - len(runs)
    names = [*map(_years_of, runs), *([f"{others} more"] if others else [])]
    return (
        f"Many places fell together in {listed(names)}: in {worst.year}, {worst.dropped:,} of "
        f"{worst.known:,} ({percent(_widest([worst]))}) dropped by more than a point, against "
        f"{usual} in a usual year. That points to a common cause, such as a pandemic, a shortage "
        "or a change of method."
    )


def _widest(run: Sequence[SharedYear]) -> float:
    return max(year.dropped / year.known for year in run)


def _years_of(run: Sequence[SharedYear]) -> str:
    return span((run[0].year, run[-1].year)) if run[1:] else str(run[0].year)


def unfinished_sentence(places: PlaceSet, screening: Screening) -> str:
    done, count = len(screening.rows), len(places.places)
    return f"Only {done:,} of the {count:,} places have been assessed." if done < count else ""


def findings(project: Project) -> tuple[str, ...]:
    places, screening = project.find(PlaceSet), project.find(Screening)
    if not (places and screening):
        return ()
    first = [r for r in by_concern(screening.rows)[:FIRST_FEW] if r.shortfall and not r.is_total]
    named = [
        f"{r.name} ({100 * (r.shortfall or 0):.0f} points down{', in doubt' * r.in_doubt})"
        for r in first
    ]
    sentences = (
        f"{places.subject or 'Coverage'}, from {listed(places.files)}.",
        unfinished_sentence(places, screening),
        f"{headline(screening.rows)}.",
        f"Of most concern: {listed(named)}." if named else "",
        shared_sentence(places),
        "A fall is not a scare: war, a shortage or a change of method looks the same in a table.",
    )
    return tuple(filter(None, sentences))


def exhibits(project: Project) -> tuple[Plot | Table, ...]:
    places, screening = project.find(PlaceSet), project.find(Screening)
    if not (places and screening and screening.rows):
        return ()
    rows, target = by_concern(screening.rows), forecast_settings(project).target
    ticked = rows_named(screening, (project.find(Overlay) or Overlay()).names)
    plots = overlay_plot(places, ticked or rows[:FIRST_FEW], target), heat_map(places, rows)
    return *(plot for plot in plots if plot.layers), places_table(screening, rows, target)


def rows_named(screening: Screening, names: Sequence[str]) -> list[PlaceRow]:
    rows = {row.name: row for row in screening.rows}
    return [rows[name] for name in names if name in rows]
