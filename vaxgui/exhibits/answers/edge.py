"""How near the edge: the chance of staying down, what a campaign changes, and any tipping level."""

from collections.abc import Callable
from dataclasses import astuple

import numpy as np

from vaxgui.core.answers.appraisal import Appraisal
from vaxgui.core.answers.figures import figures_of
from vaxgui.core.common.arrays import Floats
from vaxgui.core.data.falls import RECOVERY_MARGIN, coverage_values
from vaxgui.core.forecasting.what_if import WhatIf
from vaxgui.core.uncertainty.quoted import TIPPING
from vaxgui.core.uncertainty.summaries import Interval
from vaxgui.exhibits import palette
from vaxgui.exhibits.answers.parts import (
    Answer,
    about,
    joined,
    level,
    paragraphs,
    per_1000,
    year_axis,
)
from vaxgui.exhibits.forecast_figures import chance_text
from vaxgui.exhibits.plot import Axis, Dots, Line, Plot
from vaxgui.exhibits.uncertainty import figure_text
from vaxgui.exhibits.wording import plural, span

QUESTION = "How near is the edge?"
# With no fall to come back from, the risk is that of ending this much lower.
_SLIP = 0.05
# A campaign with less room than this, in points, has nothing to show.
_LEAST_ROOM = 0.5


def how_near_the_edge(appraisal: Appraisal) -> Answer:
    forecast, campaign, fall = appraisal.forecast, appraisal.campaign, appraisal.open_fall
    if not (forecast and campaign and campaign.coverage_paths is not None):
        told = paragraphs("That takes a forecast.", _tipping(appraisal))
        return Answer(QUESTION, "These data cannot tell", told)
    last = forecast.years[-1]
    if fall:
        edge, title = fall.back_level, "Chance of not being back"
        outcome = f"not being back by {last}"
        meaning = (
            f"Back means at least one year at {level(edge)} or more: within "
            f"{100 * RECOVERY_MARGIN:g} points of the level before the "
            f"{'latest ' * (len(appraisal.falls) > 1)}fall."
        )
    else:
        years, values = coverage_values(appraisal.data)
        now = min(float(values[-1]), 1.0)
        edge = max(now - _SLIP, now / 2)
        title, outcome = f"Chance of under {level(edge)}", f"being under {level(edge)} in {last}"
        meaning = (
            f"{'Coverage is back from its latest fall' if appraisal.falls else 'With no fall'}, "
            f"{'so ' * bool(appraisal.falls)}the risk is a new one. This is the chance of ending "
            f"more than {plural(round(100 * (now - edge), 1), 'point')} below the {level(now)} of "
            f"{years[-1]}."
        )

    def chances(paths: Floats) -> Floats:
        below = paths < edge - 1e-9
        return np.asarray((np.minimum.accumulate(below, axis=1) if fall else below).mean(axis=0))

    return _answer(appraisal, campaign, chances, (title, outcome, meaning))


def _answer(
    appraisal: Appraisal,
    campaign: WhatIf,
    chances: Callable[[Floats], Floats],
    words: tuple[str, str, str],
) -> Answer:
    title, outcome, meaning = words
    assert appraisal.forecast and campaign.coverage_paths is not None
    usual, helped = chances(appraisal.forecast.coverage_paths), chances(campaign.coverage_paths)
    years, has_room = campaign.years.astype(float), _points(campaign) >= _LEAST_ROOM
    layers = (
        Line("As things stand", years, usual, palette.COVERAGE),
        Dots("", years[-1:], usual[-1:], palette.COVERAGE, size=8),
        Line("With a campaign", years, helped, "green", "dashed"),
        Dots("", years[-1:], helped[-1:], "green", size=8),
    )
    axes = year_axis(years[0], years[-1]), Axis("", "percent", limits=(0, 1))
    plot = Plot("answer-risk", title, *axes, layers[: 4 if has_room else 2], f"{title}, by year.")
    effect = "Coverage is so high that a campaign has almost no room to raise it."
    if has_room:
        effect = _campaign(appraisal, campaign, chance_text(usual[-1]), chance_text(helped[-1]))
    headline = f"The chance of {outcome} is {chance_text(usual[-1])}"
    return Answer(QUESTION, headline, paragraphs(meaning, effect, _tipping(appraisal)), plot)


def _points(campaign: WhatIf) -> float:
    return campaign.intervention.points or 0.0


def _campaign(appraisal: Appraisal, campaign: WhatIf, usual: str, helped: str) -> str:
    births, each = appraisal.births, campaign.children_per_1000
    assert each
    years = campaign.years
    if births:
        children = about(births.of(each, float(births.yearly[-1]) / 1000), "more children")
        reach = f"{children} by {years[-1]}"
    else:
        yearly = Interval(*(end / years.size for end in astuple(each)))
        reach = f"{per_1000(yearly)} born in {span((years[0], years[-1]))}"
    change = f"leave that at {usual}" if helped == usual else f"cut that to {helped}"
    return joined(
        f"A campaign that adds {plural(_points(campaign), 'point')} over "
        f"{plural(campaign.intervention.duration, 'year')} and then stops would {change}.",
        f"It would reach {reach}.",
    )


def _tipping(appraisal: Appraisal) -> str:
    figure = figures_of(appraisal)[TIPPING]
    if figure.interval:
        return (
            f"The model has a tipping point at {figure_text(TIPPING, figure)}: in it, coverage "
            "that stays below that does not climb back."
        )
    tried = appraisal.fit and (appraisal.bootstrap or not appraisal.explanation)
    unknown = "These data cannot tell whether there is a point of no return."
    return unknown * bool(appraisal.falls and tried)
