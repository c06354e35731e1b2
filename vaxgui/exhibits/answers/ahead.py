"""What comes next, and what the falls have cost."""

from dataclasses import astuple

import numpy as np

from vaxgui.core.answers.appraisal import OUTLOOK_YEARS, Appraisal
from vaxgui.core.answers.figures import figures_of
from vaxgui.core.common.wording import level, listed, percent, year_ranges
from vaxgui.core.data.falls import coverage_values
from vaxgui.core.fitting.scoring import are_counts
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.uncertainty.quoted import EXCESS, counted_years
from vaxgui.exhibits import palette
from vaxgui.exhibits.answers.parts import (
    Answer,
    about,
    coverage_axis,
    joined,
    paragraphs,
    per_1000,
    reported,
    rough,
    year_axis,
)
from vaxgui.exhibits.disruptions import disruption_layers
from vaxgui.exhibits.forecast_figures import chance_text
from vaxgui.exhibits.plot import Band, Dots, Guide, Line, Plot
from vaxgui.exhibits.uncertainty import figure_text

QUESTION = "What comes next, and what has it cost?"
_YEARS_BEHIND = 15


def what_comes_next(appraisal: Appraisal) -> Answer:
    cost = joined(_missed(appraisal), _excess(appraisal))
    if not (forecast := appraisal.forecast):
        return Answer(
            QUESTION, "These data allow no forecast", paragraphs(appraisal.obstacle, cost)
        )
    at, fan = OUTLOOK_YEARS - 1, forecast.coverage
    year = int(forecast.years[at])
    chance = forecast.chance_above(appraisal.target, year).estimate
    outlook = (
        f"It is very likely to be between {percent(fan.low[at])} and {percent(fan.high[at])}. "
        f"The chance of meeting the {level(appraisal.target)} target that year is "
        f"{chance_text(chance)}."
    )
    told = paragraphs(joined(outlook, _recovery(appraisal, forecast)), cost)
    headline = f"Expect about {percent(fan.median[at])} in {year}"
    return Answer(QUESTION, headline, told, _chart(appraisal, forecast))


def _recovery(appraisal: Appraisal, forecast: Forecast) -> str:
    fall, line = appraisal.open_fall, forecast.line_recovery
    if not (fall and line):
        return ""
    back, last = level(fall.back_level), forecast.years[-1]
    if not line.estimate:
        # Rounded, it may read as the very level that it misses.
        nearly = "quite " * bool(forecast.coverage.median.max() > fall.back_level - 0.005)
        return f"The middle forecast is not {nearly}back at {back} by {last}."
    soonest = f"as soon as {line.low}, or " * (line.low != line.estimate)
    latest = f"as late as {line.high}" if line.high else f"after {last}"
    doubt = f"; it could be {soonest}{latest}" * (line.low != line.high)
    return f"The middle forecast is back at {back} in {line.estimate}{doubt}."


def _missed(appraisal: Appraisal) -> str:
    shortfall, falls = appraisal.shortfall, appraisal.falls
    if not shortfall:
        return "With no fall, there is no cost to count." * (appraisal.status == "steady")
    levels = np.unique(shortfall.level[np.isin(shortfall.years, shortfall.low_years)])
    held = level(levels[0]) if levels.size == 1 else "its earlier level"
    spells = year_ranges(shortfall.low_years).split(", ")
    years = listed(spells) if len(spells) < 3 else f"the {shortfall.low_years.size} low years"
    opening = f"Had coverage held at {held},"
    if not shortfall.children:
        share = per_1000(shortfall.per_1000)
        return f"{opening} {share} due the vaccine in {years} would have had it."
    guessed = appraisal.births and appraisal.births.basis == "population"
    latest = rough(shortfall.latest_share * shortfall.children.estimate)
    lately = f", {latest} of them from {falls[-1].start} on"
    return joined(
        f"{opening} {about(shortfall.children, 'more children')} would have been vaccinated in "
        f"{years}{lately if falls[1:] else ''}.",
        "The range is wide because births are guessed from the population." * bool(guessed),
    )


def _excess(appraisal: Appraisal) -> str:
    figure, cases = figures_of(appraisal)[EXCESS], appraisal.data.incidence
    if (ends := figure.interval) and (fit := appraisal.fit):
        counted = counted_years(fit)
        years = fit.best.years[counted]
        when = year_ranges(range(years[0], years[-1] + 1))
        amount = f"{figure_text(EXCESS, figure)}, as reported"
        if not are_counts(cases):
            # An amount in the data's own unit would mean little to a reader.
            total = fit.problem.observed("incidence")[counted].sum()
            share, low, high = (percent(end / total) for end in astuple(ends))
            amount = f"{share} of those reported ({low} to {high})"
        none = ", so there may have been none" * (ends.low < 0.01 * ends.high)
        return f"The model puts the extra cases of {when} at {amount}{none}."
    unknown = appraisal.tested and np.nansum(cases) > 0
    return "These data cannot tell how many extra cases followed." * bool(unknown)


def _chart(appraisal: Appraisal, forecast: Forecast) -> Plot:
    data, fan, at = appraisal.data, forecast.coverage, OUTLOOK_YEARS - 1
    known, values = coverage_values(data)
    first = int(known[known >= known[-1] - _YEARS_BEHIND][0])
    years = np.r_[known[-1], forecast.years].astype(float)

    def from_last(curve: np.ndarray) -> np.ndarray:
        return np.r_[values[-1], curve]

    colour = palette.COVERAGE
    layers = (
        *disruption_layers(data),
        Band("95% range", years, from_last(fan.low), from_last(fan.high), colour, 0.16),
        Band("50%", years, from_last(fan.low_50), from_last(fan.high_50), colour, 0.24),
        Guide("Target", "y", appraisal.target),
        Line("Forecast", years, from_last(fan.median), colour),
        *reported(data, first),
        Dots("", years[[at + 1]], fan.median[[at]], colour, size=8),
    )
    axis = coverage_axis(values[known >= first], fan.low, fan.high, np.array([appraisal.target]))
    caption = "Coverage has an even chance of lying in the darker band, and 95% in the lighter."
    return Plot("answer-outlook", "Outlook", year_axis(first, years[-1]), axis, layers, caption)
