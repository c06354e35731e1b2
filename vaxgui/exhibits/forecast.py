"""A forecast and its what-if as plots, tables and sentences."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from vaxgui.core.answers.settings import known_births
from vaxgui.core.common.wording import cases_label, date, number, percent
from vaxgui.core.data.observations import Observations, SeriesName
from vaxgui.core.fitting.result import fails_for_cases
from vaxgui.core.forecasting.backtest import Backtest
from vaxgui.core.forecasting.constants import learned_constants
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.project_forecast import (
    forecast_settings,
    what_if_of,
)
from vaxgui.core.forecasting.settings import ForecastRequest, Request
from vaxgui.core.forecasting.what_if import WhatIf
from vaxgui.core.models import model_named
from vaxgui.core.population import known_population
from vaxgui.core.project import Project
from vaxgui.core.staleness import is_stale
from vaxgui.exhibits import backtest
from vaxgui.exhibits.disruptions import disruption_layers
from vaxgui.exhibits.fit import SERIES_COLOUR
from vaxgui.exhibits.forecast_figures import (
    NOUNS,
    Headline,
    amount,
    intervention_sentence,
    key_figures,
    record_sentence,
    summary,
    what_if_figures,
    withheld,
)
from vaxgui.exhibits.plot import Axis, Band, Dots, Guide, Layer, Line, Plot
from vaxgui.exhibits.table import Column, Table
from vaxgui.exhibits.timeline import observed_dots

# The axis of cases ends at this multiple of the data and the medians, however wide the band is.
_HEADROOM = 6
# Cases that span this factor, and are never 0, are drawn on a log scale.
_WIDE_RANGE = 30


def _fan(forecast: Forecast, series: SeriesName, what_if: WhatIf | None) -> Iterator[Layer]:
    colour, bands = SERIES_COLOUR[series], getattr(forecast, series)
    # A single year still needs some width to be seen.
    years = forecast.years + (np.array([-0.3, 0.3]) if forecast.years.size == 1 else 0.0)
    wide = np.zeros(years.size)
    yield Band("95%", years, bands.low + wide, bands.high + wide, colour, 0.24)
    yield Band("50%", years, bands.low_50 + wide, bands.high_50 + wide, colour, 0.36)
    if best := forecast.fit and forecast.fit.best:
        yield Line(
            "Fit to the cut-off", best.years.astype(float), getattr(best, series), colour, thin=True
        )
    yield Line("Forecast", years, bands.median + wide, colour)
    if what_if and (series == "coverage" or what_if.cases_added):
        name = f"With the {NOUNS[what_if.intervention.kind]}"
        yield Line(name, years, getattr(what_if, series) + wide, "green", "dashed")


def _cases_axis(
    data: Observations | None, forecast: Forecast | None, layers: list[Layer]
) -> tuple[str, Axis, list[Layer]]:
    """The title and the axis, and the layers as that axis can show them."""
    values = np.concatenate([[], *(each.y for each in layers if isinstance(each, Line | Dots))])
    top, title = float(np.nanmax(values, initial=0.0)), "Yearly cases"
    in_data = any(isinstance(layer, Dots) for layer in layers)
    unit = cases_label(data.incidence) if data and in_data else "Share of people"
    if forecast and not forecast.fit and top > _WIDE_RANGE * values.min(initial=top) > 0:
        floor = float(values.min()) / 2
        # A band that reaches 0 runs off the bottom.
        kept = [
            replace(each, low=each.low.clip(floor / 10)) if isinstance(each, Band) else each
            for each in layers
        ]
        return f"{title} (log scale)", Axis(unit, log=True, limits=(floor, None)), kept
    ceiling, reach = _HEADROOM * top, float(forecast.incidence.high.max()) if forecast else 0.0
    if reach > ceiling > 0:
        title += f" (the 95% band goes up to {amount(reach)})"
    return title, Axis(unit, limits=(0, ceiling if reach > ceiling > 0 else None)), layers


def fan_plot(
    data: Observations | None,
    series: SeriesName,
    years: tuple[int, int],
    cutoff: int,
    forecast: Forecast | None = None,
    what_if: WhatIf | None = None,
) -> Plot:
    """The data of `years` on either side of the cut-off, and the forecast if there is one."""
    layers: list[Layer] = [*disruption_layers(data)]
    if forecast and series in forecast.series:
        layers += _fan(forecast, series, what_if)
    layers += observed_dots(data, series, (years[0], cutoff), "Data")
    for dots in observed_dots(data, series, (cutoff + 1, years[1]), "Later data"):
        if not dots.hollow:
            layers.append(Dots(dots.label, dots.x, dots.y, "orange", "diamond"))
    layers.append(Guide("", "x", cutoff + 0.5, "ink"))
    if series == "coverage":
        title, axis = "Coverage", Axis("Vaccinated", "percent")
    else:
        title, axis, layers = _cases_axis(data, forecast, layers)
    time = Axis("Year", "year", limits=(years[0] - 0.5, years[1] + 0.5))
    caption = (
        f"From the data up to {cutoff}. The bands are for what will be reported, noise included."
    )
    return Plot(f"forecast-{series}", title, time, axis, tuple(layers), caption)


def forecast_table(forecast: Forecast) -> Table:
    columns, cells = [Column("Year", date)], [forecast.years.tolist()]
    for series in forecast.series:
        bands, name = getattr(forecast, series), "Coverage" if series == "coverage" else "Cases"
        show = (lambda share: percent(share, 1)) if series == "coverage" else number
        parts = {"": bands.median, " 95% from": bands.low, " 95% to": bands.high}
        parts |= {" 50% from": bands.low_50, " 50% to": bands.high_50}
        columns += [Column(name + part, show) for part in parts]
        cells += [values.tolist() for values in parts.values()]
    title = f"Forecast from {forecast.request.cutoff}"
    return Table("forecast", title, tuple(columns), tuple(zip(*cells, strict=True)))


def track_record(project: Project, forecast: Forecast) -> str:
    """How the forecast's model has done on other countries, and in a backtest of these data."""
    tested, abroad = project.find(Backtest), record_sentence(forecast)
    same_model = tested and tested.request.forecasts[0].model == forecast.request.model
    if tested and same_model and not is_stale(project, tested):
        return f"{abroad} {backtest.brief_verdict(tested)}".strip()
    lack = "The backtest is out of date" if tested else "No backtest has been run"
    return abroad or f"{lack}, so these figures are untested."


def effects(project: Project, what_if: WhatIf) -> tuple[Headline, ...]:
    """Those in cases are withheld where the fit does not explain the cases."""
    figures = tuple(what_if_figures(what_if, known_population(project), known_births(project)))
    forecast = project.find(Forecast)
    if what_if.cases_added and forecast and fails_for_cases(forecast.fit):
        return *figures[:-1], withheld(figures[-1].name)
    return figures


def method(request: Request) -> str:
    """For a report's methods."""
    model = model_named(request.model)
    if not isinstance(request, ForecastRequest):
        return (
            f"The model is “{model.label}”, with the seed {request.seed}. {model.summary} "
            f"{learned_constants().credit}"
        )
    drawn = ", each with its own draw of the assumptions" if request.ranges else ""
    return (
        f"“{model.label}” was fitted to the years up to the cut-off, with {request.effort} effort "
        f"and the seed {request.seed}. Bands come from {request.samples:,} refits to resampled "
        f"residuals{drawn}, and include the scatter of reports."
    )


def exhibits(project: Project) -> tuple[Plot | Table, ...]:
    shown: list[Plot | Table] = []
    if forecast := project.find(Forecast):
        request, what_if = forecast.request, what_if_of(project)
        years = request.first_year, request.until
        data = request.data if is_stale(project, forecast) else project.data
        for series in forecast.series:
            shown.append(fan_plot(data, series, years, request.cutoff, forecast, what_if))
        shown.append(forecast_table(forecast))
    if tested := project.find(Backtest):
        for series in backtest.scored_series(tested):
            shown += backtest.hindcast_plot(tested, series), backtest.error_plot(tested, series)
            shown.append(backtest.score_table(tested, series))
    return tuple(shown)


def findings(project: Project) -> tuple[str, ...]:
    found, changed = [], "is out of date: the data, the model or a setting has changed since."
    if forecast := project.find(Forecast):
        if is_stale(project, forecast):
            found.append(f"The forecast {changed}")
        found += filter(None, (summary(forecast), record_sentence(forecast)))
        found += [figure.sentence for figure in key_figures(forecast, forecast_settings(project))]
        found += forecast.warnings
        if what_if := what_if_of(project):
            found.append(intervention_sentence(what_if))
            found += [figure.sentence for figure in effects(project, what_if)]
            found += what_if.warnings
    if tested := project.find(Backtest):
        if is_stale(project, tested):
            found.append(f"The backtest {changed}")
        found += [backtest.verdict(tested, series) for series in backtest.scored_series(tested)]
        found += tested.warnings
    return tuple(found)
