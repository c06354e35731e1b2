"""How near the edge: the chance of staying down, what a campaign changes, and any tipping level."""

from dataclasses import astuple, dataclass

import numpy as np

from vaxgui.core.answers.appraisal import Appraisal
from vaxgui.core.answers.figures import figures_of
from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.wording import level, plural, span
from vaxgui.core.data.falls import Fall, coverage_values
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.what_if import WhatIf
from vaxgui.core.uncertainty.quoted import TIPPING
from vaxgui.core.uncertainty.summaries import Interval
from vaxgui.exhibits import palette
from vaxgui.exhibits.answers.parts import (
    Answer,
    about,
    joined,
    paragraphs,
    per_1000,
    year_axis,
)
from vaxgui.exhibits.forecast_figures import chance_text
from vaxgui.exhibits.plot import Axis, Dots, Layer, Line, Plot
from vaxgui.exhibits.uncertainty import figure_text

QUESTION = "How near is the edge?"
# With no fall to come back from, the risk is that of ending this much lower.
_SLIP = 0.05
# A campaign with less room than this, in points, has nothing to show.
_LEAST_ROOM = 1.0


@dataclass(frozen=True)
class _Risk:
    """That coverage is under `edge`: in a year, or in every year up to it."""

    outcome: str
    meaning: str
    edge: float
    throughout: bool

    def chances(self, paths: Floats) -> Floats:
        below = paths < self.edge - 1e-9
        below = np.minimum.accumulate(below, axis=1) if self.throughout else below
        return np.asarray(below.mean(axis=0))


def how_near_the_edge(appraisal: Appraisal) -> Answer:
    forecast, campaign, fall = appraisal.forecast, appraisal.campaign, appraisal.open_fall
    if not (forecast and campaign and campaign.coverage_paths is not None):
        told = paragraphs("That takes a forecast.", _tipping(appraisal))
        return Answer(QUESTION, "These data cannot tell", told)
    risk = _staying_down(appraisal, forecast, fall) if fall else _slipping(appraisal)
    usual, helped = risk.chances(forecast.coverage_paths), risk.chances(campaign.coverage_paths)
    years = forecast.years.astype(float)
    layers: list[Layer] = [
        Line("As things stand", years, usual, palette.COVERAGE),
        Dots("", years[-1:], usual[-1:], palette.COVERAGE, size=8),
    ]
    effect = "The forecast is so high that a campaign has almost no room to raise it."
    if _points(campaign) >= _LEAST_ROOM:
        effect = _campaign(appraisal, campaign, chance_text(usual[-1]), chance_text(helped[-1]))
        layers.append(Line("With a campaign", years, helped, "green", "dashed"))
        layers.append(Dots("", years[-1:], helped[-1:], "green", size=8))
    axes = year_axis(years[0], years[-1]), Axis("", "percent", limits=(0, 1))
    title = f"Chance of {risk.outcome}"
    plot = Plot("answer-risk", title, *axes, tuple(layers), f"{title}, year by year.")
    when = f"{'by' if fall else 'in'} {forecast.years[-1]}"
    headline = f"{chance_text(usual[-1]).capitalize()} chance of {risk.outcome} {when}"
    return Answer(QUESTION, headline, paragraphs(risk.meaning, effect, _tipping(appraisal)), plot)


def _staying_down(appraisal: Appraisal, forecast: Forecast, fall: Fall) -> _Risk:
    line, first, earlier = forecast.line_recovery, forecast.recovery, appraisal.unmended
    luck = line and first and first.estimate and not line.estimate
    higher = earlier and f"It had been {level(earlier.before)} in {earlier.before_year}."
    meaning = joined(
        f"Back means at least one year at {level(fall.back_level)} or more, near the level before "
        f"the {'latest ' * (len(appraisal.falls) > 1)}fall.",
        higher or "",
        "One good year is enough, so this is kinder than the middle forecast." * bool(luck),
    )
    return _Risk("not being back", meaning, fall.back_level, throughout=True)


def _slipping(appraisal: Appraisal) -> _Risk:
    years, values = coverage_values(appraisal.data)
    now = min(float(values[-1]), 1.0)
    edge = max(now - _SLIP, now / 2)
    opening = "There is no fall, so this is the risk of one"
    if appraisal.falls:
        old = appraisal.unmended
        short = f", though not to the {level(old.before)} of {old.before_year}" if old else ""
        opening = f"Coverage came back from its latest fall{short}. This is the risk of another"
    meaning = (
        f"{opening}: of ending more than "
        f"{plural(round(100 * (now - edge), 1), 'point')} below the {level(now)} of {years[-1]}."
    )
    return _Risk(f"being under {level(edge)}", meaning, edge, throughout=False)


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
        reach = f"{per_1000(yearly)} due the vaccine in {span((years[0], years[-1]))}"
    change = f"leave the chance at {usual}" if helped == usual else f"cut the chance to {helped}"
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
    return "These data cannot tell whether there is a point of no return." * appraisal.tested
