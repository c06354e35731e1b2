"""The page of answers, with its main caveat and its cautions."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from vaxgui.core.answers.appraisal import Appraisal
from vaxgui.core.common.wording import level, listed, year_ranges
from vaxgui.core.data.checks import check_data
from vaxgui.core.data.falls import ERRATIC_NOISE, SURE_FALL, coverage_values, noise_of
from vaxgui.core.data.observations import vaccine_years
from vaxgui.core.fitting.result import FitResult
from vaxgui.exhibits.answers.ahead import what_comes_next
from vaxgui.exhibits.answers.edge import how_near_the_edge
from vaxgui.exhibits.answers.parts import Answer
from vaxgui.exhibits.answers.past import what_happened
from vaxgui.exhibits.plot import Plot

_SHORT_SERIES = 10
_EYE_CATCHING, _LONGEST_DROP = 0.1, 8
# The Fit tab has them all.
_MOST_OF_FIT = 3
# The checks that speak of the data alone; the others are put in an analyst's words.
_PLAIN = (
    *("no-fall", "flat-coverage", "trough", "start", "gap", "tipping-start", "interpolated"),
    *("flat-cases", "epidemics", "outbreaks", "reporting-rate", "one-person"),
)
_IN_BRIEF = {
    "no-scare": "It does little or no better than a model with no scare.",
    "few-values": "There are too few years for a close fit to prove much.",
    "swamped": "It follows the cases, and coverage hardly counts in it.",
    "knife-edge": "It is fragile: the slightest change to its values spoils it.",
    "correlated": "It runs above or below the data for years on end, so it misses something.",
}
_UNSURE = "The data do not settle all of its values, so quote none of them alone."


@dataclass(frozen=True)
class AnswerPage:
    # What the answers are from.
    basis: str
    answers: tuple[Answer, Answer, Answer]
    caveat: str
    # Beyond the caveat, gravest first.
    cautions: tuple[str, ...]

    @property
    def plots(self) -> list[Plot]:
        return [answer.plot for answer in self.answers if answer.plot]

    @property
    def findings(self) -> tuple[str, ...]:
        told = ((f"{a.headline}.", *a.paragraphs) for a in self.answers)
        return tuple(" ".join(text.split()) for texts in told for text in texts)


def page_of(appraisal: Appraisal) -> AnswerPage:
    years = vaccine_years(appraisal.data)
    basis = f"Coverage in {year_ranges(range(years[0], years[-1] + 1))}" if years.size else ""
    answers = what_happened(appraisal), what_comes_next(appraisal), how_near_the_edge(appraisal)
    caveat, *doubts = dict.fromkeys(_doubts(appraisal))
    cautions = (caution for caution in _cautions(appraisal) if caution != caveat)
    return AnswerPage(
        basis or "No coverage",
        answers,
        caveat,
        tuple(dict.fromkeys([*doubts, *cautions])),
    )


def _doubts(appraisal: Appraisal) -> Iterator[str]:
    """What could overturn the answers. The first is the main caveat, and there always is one."""
    data, falls, shortfall = appraisal.data, appraisal.falls, appraisal.shortfall
    years, values = coverage_values(data)
    if zeros := [fall.lowest_year for fall in falls if not fall.lowest]:
        yield (
            f"Coverage is 0 in {year_ranges(zeros)}. If that is a missing report, leave it out: "
            "the answers count it as a fall."
        )
    if (values > 1).any():
        yield (
            f"Coverage is above 100% in {year_ranges(years[values > 1])}, so the number of "
            "children may be undercounted, and every level too high."
        )
    small = [str(fall.start) for fall in falls if fall.depth < SURE_FALL]
    if noise_of(data) > ERRATIC_NOISE:
        which = f" The fall{'s' * (len(small) > 1)} of {listed(small)} may be chance." * bool(small)
        yield f"This series jumps about from year to year, so the figures are rough.{which}"
    elif appraisal.forecast and years.size < _SHORT_SERIES:
        hard = "chance is hard to tell from a real fall"
        if falls and not small:
            hard = "its usual level is not well known"
        yield f"With only {years.size} years of coverage, {hard}."
    if falls:
        yield (
            "A fall is not proof of a scare. Shortages, conflict and a change in counting look the "
            "same in a table, so check what happened in those years."
        )
    else:
        yield "One figure for a whole place can hide low or falling coverage in parts of it."
    if falls and (drop := _uncounted_drop(appraisal)):
        yield (
            f"Coverage also dropped {drop}. That cannot be told from this series' ups and downs, "
            "so it is not counted."
        )
    if shortfall and shortfall.filled_years.size:
        yield (
            f"Coverage is missing in {year_ranges(shortfall.filled_years)}. The cost takes it to "
            "lie on a straight line between the years around."
        )


def _uncounted_drop(appraisal: Appraisal) -> str:
    """The largest between the falls, if it is one that a reader would see in the chart."""
    years, values = coverage_values(appraisal.data)
    drops = []
    for low, year in enumerate(years):
        earlier = [fall for fall in appraisal.falls if fall.start <= year]
        since = (earlier[-1].back or earlier[-1].lowest_year) if earlier else years[0]
        before = np.flatnonzero((years >= max(since, year - _LONGEST_DROP)) & (years < year))
        drops += [(round(min(values[high], 1) - values[low], 9), high, low) for high in before]
    depth, high, low = max(drops, default=(0, 0, 0))
    if depth < _EYE_CATCHING:
        return ""
    return f"from {level(values[high])} in {years[high]} to {level(values[low])} in {years[low]}"


def _cautions(appraisal: Appraisal) -> Iterator[str]:
    told = ("above-100", "before-vaccine", "too-few")
    yield from (w.message for w in check_data(appraisal.data) if w.name not in told)
    if appraisal.forecast:
        yield from appraisal.forecast.warnings
    if appraisal.falls and (fit := appraisal.fit):
        yield from (f"About the model: {text}" for text in _about_fit(fit)[:_MOST_OF_FIT])


def _about_fit(fit: FitResult) -> list[str]:
    """Of a fit that is not used, only the reasons for that matter."""
    checks = [check for check in fit.checks if "coverage" in check.fails] or fit.checks
    told = (c.text if c.name in _PLAIN else _IN_BRIEF.get(c.name, _UNSURE) for c in checks)
    # A fit from a version 1 project has warnings, and no checks.
    return list(dict.fromkeys(told) or fit.warnings)
