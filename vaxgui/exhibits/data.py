"""The observations on their own."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from vaxgui.core.common.wording import cases_label, percent, plural, span
from vaxgui.core.data.checks import DataWarning
from vaxgui.core.data.observations import HEADCOUNTS, SERIES, Observations, SeriesName, usable
from vaxgui.exhibits import palette
from vaxgui.exhibits.disruptions import disruption_layers
from vaxgui.exhibits.plot import YEAR_AXIS, Axis, Dots, Layer, Line, Plot
from vaxgui.exhibits.table import Column, Table
from vaxgui.exhibits.timeline import observed_dots

# The reader knows an exported table by these.
DATA_HEADINGS = ("Year", "Coverage", "Incidence", "Left out")


def data_plot(
    data: Observations | None,
    series: SeriesName,
    warnings: Iterable[DataWarning] = (),
    *,
    log: bool = False,
) -> Plot:
    """Gaps break the line, and the values that a warning is about are ringed."""
    layers: list[Layer] = []
    time, top = YEAR_AXIS, 1.0
    if data:
        first, last = int(data.years[0]), int(data.years[-1])
        time = replace(time, limits=(first - 0.5, last + 0.5))
        values, years = usable(data, series, (first, last)), np.arange(first, last + 1.0)
        colour = palette.COVERAGE if series == "coverage" else palette.CASES
        layers.append(Line("", years, values, colour, thin=True))
        for dots in observed_dots(data, series, (first, last), ""):
            layers.append(dots if dots.hollow else replace(dots, colour=colour))
        doubted = [year - first for w in warnings for name, year in w.cells if name == series]
        if doubted:
            x, y = years[doubted], values[doubted]
            layers.insert(0, Dots("See warning", x, y, "orange", hollow=True, size=11))
        top = np.nanmax(data.coverage + 0.03, initial=1.0)
    if series == "coverage":
        axis = Axis("Vaccinated", "percent", limits=(0, float(top)))
    else:
        axis = Axis(
            cases_label(data.incidence) if data else "Reported cases",
            log=log,
            limits=(None if log else 0, None),
        )
    layers[:0] = disruption_layers(data)
    absent = data and np.isnan(getattr(data, series)).all()
    title = f"No {series}" if absent else series.capitalize()
    return Plot(f"data-{series}", title, time, axis, tuple(layers))


def data_table(data: Observations) -> Table:
    year, coverage, *others = DATA_HEADINGS
    columns = [
        Column(year, "{:.0f}".format),
        Column(coverage, lambda share: percent(share, 1)),
        *map(Column, others),
    ]
    years = data.years.tolist()
    left_out = [" and ".join(name for name in SERIES if (name, y) in data.excluded) for y in years]
    cells = [years, data.coverage.tolist(), data.incidence.tolist(), left_out]
    for name in HEADCOUNTS:
        if not np.isnan(getattr(data, name)).all():
            columns.append(Column(name.capitalize(), "{:,.0f}".format))
            cells.append(getattr(data, name).tolist())
    if marks := dict(data.disruptions):
        columns.append(Column("Disruption"))
        cells.append([marks.get(year, "") for year in years])
    return Table("data", "Data", tuple(columns), tuple(zip(*cells, strict=True)))


def data_summary(data: Observations) -> str:
    parts = []
    for series in SERIES:
        if (years := data.years[~np.isnan(getattr(data, series))]).size:
            parts.append(f"{plural(years.size, 'year')} of {series}, {span((years[0], years[-1]))}")
    if known := [name for name in HEADCOUNTS if not np.isnan(getattr(data, name)).all()]:
        parts.append(f"with {' and '.join(known)}")
    if data.excluded:
        parts.append(f"{plural(len(data.excluded), 'value')} left out")
    return " · ".join(parts) or "No values"
