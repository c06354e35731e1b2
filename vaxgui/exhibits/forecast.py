"""A forecast and its what-if as plots, tables and sentences."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from vaxgui.core.data.observations import SERIES, Observations, SeriesName, usable
from vaxgui.core.forecasting.backtest import Backtest
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.project_forecast import (
    forecast_settings,
    is_outdated,
    target_year,
    what_if_of,
)
from vaxgui.core.forecasting.recovery import deepest_fall, recovery_from
from vaxgui.core.forecasting.settings import ForecastRequest, ForecastSettings
from vaxgui.core.forecasting.what_if import WhatIf
from vaxgui.core.project import Project
from vaxgui.core.runs.outcome import RECOVERY_MARGIN
from vaxgui.core.scenarios.edits import model_of
from vaxgui.core.uncertainty.summaries import Interval, interval_of
from vaxgui.exhibits import backtest
from vaxgui.exhibits.fit import SERIES_COLOUR
from vaxgui.exhibits.plot import Axis, Band, Dots, Guide, Layer, Line, Plot
from vaxgui.exhibits.table import Column, Table
from vaxgui.exhibits.timeline import observed_dots
from vaxgui.exhibits.wording import cases_label, count, date, number, percent, plural, span

_NOUNS = {"campaign": "campaign", "scare": "second scare"}
# The axis of cases ends at this multiple of the data and the medians, however wide the band is.
_HEADROOM = 6


@dataclass(frozen=True)
class Figure:
    """A headline number."""

    name: str
    value: str
    detail: str

    @property
    def sentence(self) -> str:
        return f"{self.name}: {self.value} ({self.detail})."


def forecast_series(forecast: Forecast) -> tuple[SeriesName, ...]:
    return SERIES if model_of(forecast.request.problem.scenario).has_disease else ("coverage",)


def _fan(forecast: Forecast, series: SeriesName, what_if: WhatIf | None) -> Iterator[Layer]:
    colour, bands, best = SERIES_COLOUR[series], getattr(forecast, series), forecast.fit.best
    # A single year still needs some width to be seen.
    years = forecast.years + (np.array([-0.3, 0.3]) if forecast.years.size == 1 else 0.0)
    wide = np.zeros(years.size)
    yield Band("95%", years, bands.low + wide, bands.high + wide, colour, 0.24)
    yield Band("50%", years, bands.low_50 + wide, bands.high_50 + wide, colour, 0.36)
    yield Line("Fit", best.years.astype(float), getattr(best, series), colour, thin=True)
    yield Line("Forecast", years, bands.median + wide, colour)
    if what_if:
        name = f"With the {_NOUNS[what_if.intervention.kind]}"
        yield Line(name, years, getattr(what_if, series) + wide, "green", "dashed")


def fan_plot(
    data: Observations | None,
    series: SeriesName,
    years: tuple[int, int],
    cutoff: int,
    forecast: Forecast | None = None,
    what_if: WhatIf | None = None,
) -> Plot:
    """The data of `years` on either side of the cut-off, and the forecast if there is one."""
    layers: list[Layer] = []
    if forecast and series in forecast_series(forecast):
        layers += _fan(forecast, series, what_if)
    layers += observed_dots(data, series, (years[0], cutoff), "Data", 0.0)
    for dots in observed_dots(data, series, (cutoff + 1, years[1]), "Later data", 0.0):
        if not dots.hollow:
            layers.append(Dots(dots.label, dots.x, dots.y, "orange", "diamond"))
    layers.append(Guide("", "x", cutoff + 0.5, "ink"))
    if series == "coverage":
        title, axis = "Coverage", Axis("Vaccinated", "percent")
    else:
        tops = [float(np.nanmax(layer.y)) for layer in layers if isinstance(layer, Line | Dots)]
        ceiling = _HEADROOM * max(tops, default=0.0)
        reach = float(forecast.incidence.high.max()) if forecast else 0.0
        in_data = any(isinstance(layer, Dots) for layer in layers)
        unit = cases_label(data.incidence) if data and in_data else "Share of people"
        title, axis = "Yearly cases", Axis(unit, limits=(0, ceiling if reach > ceiling else None))
        if reach > ceiling:
            title += f" (the 95% band goes up to {_amount(reach)})"
    time = Axis("Year", "year", limits=(years[0] - 0.5, years[1] + 0.5))
    caption = f"Fitted up to {cutoff}. The bands are for what will be reported, noise included."
    return Plot(f"forecast-{series}", title, time, axis, tuple(layers), caption)


def forecast_table(forecast: Forecast) -> Table:
    columns, cells = [Column("Year", date)], [forecast.years.tolist()]
    for series in forecast_series(forecast):
        bands, name = getattr(forecast, series), "Coverage" if series == "coverage" else "Cases"
        show = (lambda share: percent(share, 1)) if series == "coverage" else number
        parts = {"": bands.median, " 95% from": bands.low, " 95% to": bands.high}
        parts |= {" 50% from": bands.low_50, " 50% to": bands.high_50}
        columns += [Column(name + part, show) for part in parts]
        cells += [values.tolist() for values in parts.values()]
    title = f"Forecast from {forecast.request.cutoff}"
    return Table("forecast", title, tuple(columns), tuple(zip(*cells, strict=True)))


def _between(interval: Interval) -> str:
    return f"{percent(interval.low)} to {percent(interval.high)}"


def _amount(cases: float) -> str:
    return count(cases) if abs(cases) >= 100 else number(cases, 3)


def _has_counts(request: ForecastRequest) -> bool:
    return cases_label(request.problem.data.incidence) == "Reported cases"


def _recovery(forecast: Forecast) -> Figure:
    cutoff, until = forecast.request.cutoff, forecast.request.until
    if not (fall := deepest_fall(forecast.fit)):
        return Figure("Year of recovery", "none", f"coverage has not fallen up to {cutoff}")
    level, peak = (f"{number(100 * share, 3)}%" for share in (fall.to_regain, fall.peak))
    name = (
        f"Recovery to {level}, {100 * RECOVERY_MARGIN:g} points below the {peak} "
        f"of {fall.peak_year}"
    )
    if fall.back_since is not None:
        return Figure(name, "already recovered", f"since {fall.back_since}")
    # Not the stored one, which in an older file may count years before the cut-off.
    recovery = recovery_from(fall, forecast.coverage_paths, cutoff)
    median, low, high = (
        f"after {until}" if year is None else str(year)
        for year in (recovery.estimate, recovery.low, recovery.high)
    )
    parts = [f"95% interval {low if low == high else f'{low} to {high}'}"] if recovery.low else []
    if recovery.high is None:
        parts.append(f"{percent(recovery.chance)} chance by {until}")
    return Figure(name, median, "; ".join(parts))


def _total_cases(forecast: Forecast) -> Iterator[Figure]:
    if "incidence" not in forecast_series(forecast):
        return
    request, total = forecast.request, interval_of(forecast.incidence_paths.sum(axis=1))
    data, first = request.problem.data, request.cutoff + 1
    what = "Infections per person"
    if np.nansum(usable(data, "incidence", request.problem.scenario.years)):
        what = f"Total {cases_label(data.incidence).lower()}"
    show = count if _has_counts(request) else _amount
    years = str(first) if first == request.until else span((first, request.until))
    ends = f"95% interval {show(total.low)} to {show(total.high)}"
    yield Figure(f"{what} in {years}", show(total.estimate), ends)


def key_figures(forecast: Forecast, settings: ForecastSettings) -> tuple[Figure, ...]:
    lowest, year = forecast.lowest_coverage, target_year(settings, forecast)
    chance = forecast.chance_above(settings.target, year)
    return (
        Figure(
            f"Lowest coverage after {forecast.request.cutoff}",
            percent(lowest.estimate),
            f"95% interval {_between(lowest)}",
        ),
        _recovery(forecast),
        Figure(
            f"Chance of {number(100 * settings.target)}% or more in {year}",
            percent(chance.estimate),
            f"{_between(chance)}, given {len(forecast.coverage_paths):,} samples",
        ),
        *_total_cases(forecast),
    )


def what_if_figure(what_if: WhatIf, population: float) -> Figure:
    noun, until = _NOUNS[what_if.intervention.kind], what_if.request.until
    relative, cases, share = what_if.relative_change, what_if.cases_added, what_if.infections_added
    if not (relative and cases and share):
        last, name = what_if.coverage_added, f"Change in the coverage of {until} by the {noun}"
        return Figure(name, percent(last.estimate), f"95% interval {_between(last)}")
    sign, verb = (-1, "averted") if relative.estimate <= 0 and noun == "campaign" else (1, "added")

    def turned(interval: Interval, factor: float = 1.0) -> Interval:
        low, high = sorted(sign * factor * end for end in (interval.low, interval.high))
        return Interval(sign * factor * interval.estimate, low, high)

    # Where the data are rates or shares, a count in their unit would mean little to a reader.
    counted = _has_counts(what_if.request)
    amount = turned(cases) if counted else turned(share, population)
    unit = "reported cases" if counted else f"infections among {count(population)} people"
    return Figure(
        f"Cases {verb} by the {noun} up to {until}",
        percent(turned(relative).estimate),
        f"95% interval {_between(turned(relative))}; {count(amount.estimate)} {unit}, "
        f"from {count(amount.low)} to {count(amount.high)}",
    )


def summary(forecast: Forecast) -> str:
    request = forecast.request
    drawn = f" and drew {plural(len(request.ranges), 'assumption')}" if request.ranges else ""
    return (
        f"“{model_of(request.problem.scenario).label}”, fitted up to {request.cutoff}. "
        f"{request.samples:,} refits resampled the residuals{drawn}; "
        f"{forecast.failed or 'none'} failed."
    )


def track_record(project: Project, forecast: Forecast) -> str:
    """What the backtest says of the forecast's model, in brief."""
    tested = project.find(Backtest)
    if not tested:
        return "No backtest has been run, so these figures are untested."
    model = tested.request.forecasts[0].problem.scenario.model
    if model != forecast.request.problem.scenario.model or is_outdated(project, tested):
        return "The backtest is out of date, so these figures are untested."
    return backtest.brief_verdict(tested)


def intervention_sentence(what_if: WhatIf) -> str:
    added = what_if.intervention
    moves, lasts = ("lowers", "for") if added.kind == "campaign" else ("raises", "and fades over")
    return (
        f"From {date(added.start_after(what_if.request.cutoff))}, the {_NOUNS[added.kind]} {moves} "
        f"the perceived risk by {number(added.strength)} times the fitted scare's rise {lasts} "
        f"{plural(added.duration, 'year')}."
    )


def exhibits(project: Project) -> tuple[Plot | Table, ...]:
    shown: list[Plot | Table] = []
    if forecast := project.find(Forecast):
        request, what_if = forecast.request, what_if_of(project)
        years = request.problem.scenario.years[0], request.until
        data = request.problem.data if is_outdated(project, forecast) else project.data
        for series in forecast_series(forecast):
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
        if is_outdated(project, forecast):
            found.append(f"The forecast {changed}")
        found.append(summary(forecast))
        found += [figure.sentence for figure in key_figures(forecast, forecast_settings(project))]
        found += forecast.warnings
        if what_if := what_if_of(project):
            figure = what_if_figure(what_if, project.population)
            found += intervention_sentence(what_if), figure.sentence, *what_if.warnings
    if tested := project.find(Backtest):
        if is_outdated(project, tested):
            found.append(f"The backtest {changed}")
        found += [backtest.verdict(tested, series) for series in backtest.scored_series(tested)]
        found += tested.warnings
    return tuple(found)
