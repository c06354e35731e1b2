"""The four figures to quote. Each has a range, or is withheld with the reason."""

from collections.abc import Mapping

from vaxgui.core.answers.appraisal import Appraisal
from vaxgui.core.answers.cost import BIRTH_RATE
from vaxgui.core.common.frozen_map import FrozenMap
from vaxgui.core.common.wording import year_ranges
from vaxgui.core.data.falls import FEWEST_VALUES
from vaxgui.core.uncertainty.quoted import EXCESS, TIPPING, QuotedFigure
from vaxgui.core.uncertainty.summaries import Interval

MISSED, RECOVERY = "missed_children", "recovery_year"
_TITLES = {
    MISSED: "Children who missed the vaccine",
    EXCESS: "Excess reported cases",
    RECOVERY: "Year of recovery",
    TIPPING: "Tipping level of coverage",
}
_Found = tuple[Interval | None, str]


def figures_of(appraisal: Appraisal) -> Mapping[str, QuotedFigure]:
    if not appraisal.falls:
        reason = "The data show no fall in coverage."
        if appraisal.status == "too few years":
            reason = f"It takes {FEWEST_VALUES} yearly values of coverage to tell a fall."
        return FrozenMap({name: QuotedFigure(t, None, reason) for name, t in _TITLES.items()})
    return FrozenMap(
        {
            MISSED: QuotedFigure(_TITLES[MISSED], *_missed(appraisal)),
            EXCESS: _of_the_fit(appraisal, EXCESS),
            RECOVERY: QuotedFigure(_TITLES[RECOVERY], *_recovery(appraisal)),
            TIPPING: _of_the_fit(appraisal, TIPPING),
        }
    )


def _missed(appraisal: Appraisal) -> _Found:
    shortfall, births = appraisal.shortfall, appraisal.births
    assert shortfall
    years = year_ranges(shortfall.low_years)
    if not births:
        return None, (
            f"Neither births nor the population was given. It is {shortfall.per_1000.estimate:.0f} "
            f"of every 1,000 children due the vaccine in {years}."
        )
    basis = {
        "entered": f"at the {births.yearly[0]:,.0f} births a year that were entered",
        "data": "at the births in the data",
        "population": (
            f"with births taken as {BIRTH_RATE.estimate:.0%} of the population, and as "
            f"{BIRTH_RATE.low:.1%} to {BIRTH_RATE.high:.1%} for the range"
        ),
    }[births.basis]
    return shortfall.children, f"From the data of {years}, {basis}."


def _recovery(appraisal: Appraisal) -> _Found:
    fall, forecast = appraisal.falls[-1], appraisal.forecast
    if fall.back is not None:
        note = f"From the data: the year in which the fall of {fall.start} was back."
        return Interval(fall.back, fall.back, fall.back), note
    if not (forecast and (line := forecast.line_recovery)):
        return None, appraisal.obstacle
    if line.estimate and line.low and line.high:
        note = "When the forecast's middle line and the edges of its band are back."
        return Interval(line.estimate, line.low, line.high), note
    last = forecast.years[-1]
    if line.estimate:
        return None, (
            f"Its range has no end: the forecast's middle line is back in {line.estimate}, but "
            f"the low edge of its band is not back by {last}."
        )
    return None, f"The forecast's middle line is not back by {last}, its last year."


def _of_the_fit(appraisal: Appraisal, name: str) -> QuotedFigure:
    fit, bootstrap = appraisal.fit, appraisal.bootstrap
    if not fit or "coverage" not in fit.problem.series:
        reason = "There is no up-to-date fit of this coverage."
    elif not fit.passes("coverage"):
        reason = "The fitted model fails its checks."
    elif not (bootstrap and name in bootstrap.figures):
        reason = "The fit has no refits to give it a range."
    else:
        return bootstrap.figures[name]
    return QuotedFigure(_TITLES[name], None, reason)
