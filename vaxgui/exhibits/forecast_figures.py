"""A forecast's headlines. Each is read off the plotted fan, or says why it differs from it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.wording import (
    NOMINAL_PEOPLE,
    among,
    cases_label,
    count,
    date,
    level,
    number,
    percent,
    plural,
    span,
)
from vaxgui.core.data.observations import SERIES, usable
from vaxgui.core.fitting.result import fails_for_cases
from vaxgui.core.forecasting.constants import learned_constants
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.project_forecast import target_year
from vaxgui.core.forecasting.settings import ForecastRequest, ForecastSettings, Request
from vaxgui.core.forecasting.what_if import WhatIf, scaled
from vaxgui.core.models import model_named
from vaxgui.core.uncertainty.summaries import Interval, interval_of

NOUNS = {"campaign": "campaign", "scare": "second scare"}
# A total of cases is explained where it is this many times that of the plotted line.
_FAR_ABOVE = 1.15


@dataclass(frozen=True)
class Headline:
    """A headline number."""

    name: str
    value: str
    detail: str

    @property
    def sentence(self) -> str:
        return f"{self.name}: {self.value} ({self.detail})."


def withheld(name: str) -> Headline:
    return Headline(name, "unknown", "the fit's cases fail their checks")


def released_columns(forecast: Forecast) -> dict[str, list[float]]:
    """Those of `vaxgui forecast`, which the outlook of `vaxgui assess` also has."""
    columns = {"year": forecast.years}
    for name in SERIES:
        bands = getattr(forecast, name)
        columns |= {name: bands.median, f"{name}_low": bands.low, f"{name}_high": bands.high}
    return {name: values.tolist() for name, values in columns.items()}


def amount(cases: float) -> str:
    return count(cases) if abs(cases) >= 100 else number(cases, 3)


def chance_text(share: float) -> str:
    """Paths are too few, and models too rough, to call anything certain."""
    return "under 1%" if share < 0.01 else "over 99%" if share > 0.99 else percent(share)


def _between(interval: Interval) -> str:
    return f"{percent(interval.low)} to {percent(interval.high)}"


def _has_counts(request: Request) -> bool:
    return cases_label(request.data.incidence) == "Reported cases"


def _lowest(forecast: Forecast) -> Headline:
    fan, dip = forecast.coverage, forecast.lowest_coverage.estimate
    at = int(fan.median.argmin())
    line = percent(fan.median[at])
    detail = (
        f"the line's low, in {forecast.years[at]}; "
        f"95% band {percent(fan.low[at])} to {percent(fan.high[at])}"
    )
    if fan.median[at] - dip >= 0.01:
        detail += f"; single years scatter, with an even chance of one at {percent(dip)} or less"
    return Headline(f"Lowest coverage after {forecast.request.cutoff}", line, detail)


def _recovery(forecast: Forecast) -> Headline:
    fall, first, line = forecast.fall, forecast.recovery, forecast.line_recovery
    cutoff, until = forecast.request.cutoff, forecast.request.until
    if not (fall and first and line):
        return Headline("Year of recovery", "none", f"the data show no fall up to {cutoff}")
    name = (
        f"Year of recovery to {level(fall.back_level)}, near the {level(fall.before)} "
        f"of {fall.before_year}"
    )
    if fall.back is not None:
        return Headline(name, "already recovered", f"in {fall.back}")
    reached = "the line reaches it then" if line.estimate else "the line stays below it"
    detail = f"{reached}; {chance_text(first.chance)} chance that some year up to {until} is back"
    if first.estimate and first.estimate != line.estimate:
        detail += f", and an even chance by {first.estimate}, as one good year is enough"
    return Headline(name, str(line.estimate or f"after {until}"), detail)


def _target(forecast: Forecast, settings: ForecastSettings) -> Headline:
    year, paths = target_year(settings, forecast), len(forecast.coverage_paths)
    chance = forecast.chance_above(settings.target, year).estimate
    line = forecast.coverage.median[year - forecast.years[0]]
    return Headline(
        f"Chance of {number(100 * settings.target)}% coverage or more in {year}",
        chance_text(chance),
        f"of {paths:,} paths; the line is at {percent(line)}",
    )


def _total_cases(forecast: Forecast) -> Headline:
    request, total = forecast.request, interval_of(forecast.incidence_paths.sum(axis=1))
    data, first, line = request.data, request.cutoff + 1, float(forecast.incidence.median.sum())
    what = "Infections per person"
    if not forecast.fit or np.nansum(usable(data, "incidence", (request.first_year, first))):
        what = f"Total {cases_label(data.incidence).lower()}"
    show = count if _has_counts(request) else amount
    years = str(first) if first == request.until else span((first, request.until))
    if fails_for_cases(forecast.fit):
        return withheld(f"{what} in {years}")
    detail = f"95% interval {show(total.low)} to {show(total.high)}"
    if total.estimate > _FAR_ABOVE * line and show(line) != show(total.estimate):
        detail += f"; the line adds up to {show(line)}, as it lacks outbreaks of unknown date"
    return Headline(f"{what} in {years}", show(total.estimate), detail)


def key_figures(forecast: Forecast, settings: ForecastSettings) -> tuple[Headline, ...]:
    figures: list[Headline] = []
    if "coverage" in forecast.series:
        figures += _lowest(forecast), _recovery(forecast), _target(forecast, settings)
    if "incidence" in forecast.series:
        figures.append(_total_cases(forecast))
    return tuple(figures)


def what_if_figures(
    what_if: WhatIf, population: float | None, births: float | None = None
) -> Iterator[Headline]:
    """Without a population or yearly births, people and children are counted as rates."""
    until, helps = what_if.request.until, what_if.intervention.kind == "campaign"
    last = scaled(what_if.coverage_added, 100)
    yield Headline(
        f"Change in the coverage of {until}",
        f"{last.estimate:+z.1f} points",
        f"95% interval {last.low:+z.1f} to {last.high:+z.1f}",
    )
    if children := what_if.children_per_1000:
        sign = 1 if children.estimate > 0 or (helps and not children.estimate) else -1
        children = scaled(children, sign * (births or 1000) / 1000)
        per = "" if births else ", per 1,000 born a year"
        yield Headline(
            f"{'More' if sign > 0 else 'Fewer'} children vaccinated up to {until}{per}",
            count(children.estimate),
            f"95% interval {count(children.low)} to {count(children.high)}",
        )
    relative, cases, share = what_if.relative_change, what_if.cases_added, what_if.infections_added
    if relative and cases and share:
        sign, verb = (-1, "averted") if relative.estimate <= 0 and helps else (1, "added")
        # Where the data are rates or shares, a count in their unit would mean little to a reader.
        counted, relative = _has_counts(what_if.request), scaled(relative, sign)
        people = population or NOMINAL_PEOPLE
        total = scaled(cases, sign) if counted else scaled(share, sign * people)
        unit = "reported cases" if counted else f"infections {among(population)}"
        yield Headline(
            f"Cases {verb} by the {NOUNS[what_if.intervention.kind]} up to {until}",
            percent(relative.estimate),
            f"95% interval {_between(relative)}; {count(total.estimate)} {unit}, "
            f"from {count(total.low)} to {count(total.high)}",
        )


def intervention_sentence(what_if: WhatIf) -> str:
    added, years = what_if.intervention, plural(what_if.intervention.duration, "year")
    opening = f"From {date(added.start_after(what_if.request.cutoff))}, the {NOUNS[added.kind]}"
    if added.points is None:
        moves, lasts = (
            ("lowers", "for") if added.kind == "campaign" else ("raises", "and fades over")
        )
        return (
            f"{opening} {moves} the perceived risk by {number(added.strength)} times the fitted "
            f"scare's rise {lasts} {years}."
        )
    points, assumed = plural(added.points, "point"), "The ranges take that as given."
    if added.kind == "campaign":
        return f"{opening} is worth {points} after {years}, and then stops. {assumed}"
    like = ", like the last fall," if added.like_last else ""
    return f"{opening}{like} is {points} deep, and the fear fades over {years}. {assumed}"


def summary(forecast: Forecast) -> str:
    request, label = forecast.request, model_named(forecast.request.model).label
    if not isinstance(request, ForecastRequest):
        cases = " Cases follow from past cases alone, so low coverage does not raise them."
        cases = cases if "incidence" in forecast.series else ""
        return (
            f"“{label}”, from the data up to {request.cutoff} and from what followed such years "
            f"in {learned_constants().countries} countries. The bands allow for new scares and "
            f"shortages as often as those had them.{cases}"
        )
    drawn = f" and drew {plural(len(request.ranges), 'assumption')}" if request.ranges else ""
    return (
        f"“{label}”, fitted up to {request.cutoff}. {request.samples:,} refits resampled the "
        f"residuals{drawn}; {forecast.failed or 'none'} failed."
    )


def record_sentence(forecast: Forecast) -> str:
    """How its model has done on real countries; empty for one that is fitted."""
    constants, fall = learned_constants(), forecast.fall
    if not (skills := constants.skill.get(forecast.request.model)):
        return ""
    group, what = "calm", "coverage outside a fall"
    if "coverage" not in forecast.series:
        group, what = "cases", "cases"
    elif fall and fall.back is None and fall.depth >= 0.08:
        group, what = "falls", "coverage in a fall"
    elif fall and fall.back is None:
        what = "coverage outside a deep fall"
    skill = skills[group]
    return (
        f"On countries that it had not seen, its five-year forecasts of {what} scored "
        f"{percent(abs(1 - skill.score))} {'better' if skill.score < 1 else 'worse'} than “no "
        f"change”, and the 95% band held {percent(skill.within_95)} of the values."
    )
