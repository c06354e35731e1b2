"""What happened: the falls, what their shapes suggest, and whether a scare explains them."""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np

from vaxgui.core.answers.appraisal import Appraisal
from vaxgui.core.common.wording import level, listed, plural, span, year_ranges
from vaxgui.core.data.falls import (
    FEWEST_VALUES,
    PASSING_YEARS,
    SMALLEST_FALL,
    Fall,
    coverage_values,
)
from vaxgui.core.data.observations import Observations
from vaxgui.core.runs.outcome import scare_start_of
from vaxgui.core.scenarios.edits import preset_of
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.exhibits.answers.parts import (
    Answer,
    coverage_axis,
    joined,
    paragraphs,
    reported,
    value_in,
    year_axis,
)
from vaxgui.exhibits.disruptions import disruption_layers
from vaxgui.exhibits.plot import Band, Dots, Layer, Line, Plot

QUESTION = "What happened?"
Course = Literal["passing", "lasting", "unknown"]

_MOST_TOLD = 3
_TIMES = {2: "twice", 3: "three times", 4: "four times", 5: "five times", 6: "six times"}
_STANDING = {
    "still low": "and is still low",
    "recovering": "and has partly recovered",
    "recovered": "and came back",
}
_PANDEMIC = (2020, 2021)
# A drop of a point or less is not worth a sentence.
_SLIGHT = 0.0101
_ROOM_BELOW = 0.1
# In years: a fall that makes no headline any more, and the peak that a slip is measured from.
_LONG_AGO, _LATELY = 20, 8
# A scare may take this many years to show in coverage.
_SLOW_START = 2


def what_happened(appraisal: Appraisal) -> Answer:
    data, falls = appraisal.data, appraisal.falls
    count = coverage_values(data)[0].size
    if not count:
        return Answer(QUESTION, "There is no coverage here", ("All three answers rest on it.",))
    if count < FEWEST_VALUES:
        headline = "There are too few years to tell"
        told = paragraphs(
            f"The data have {plural(count, 'year')} of coverage. It takes {FEWEST_VALUES} to tell "
            "a fall from the usual ups and downs."
        )
    elif not falls:
        headline, told = _without_fall(data)
    else:
        headline = _headline(appraisal)
        meaning = joined(*_suggestions(data, falls), *_circumstances(data, falls))
        told = paragraphs(_account(data, falls), meaning, _explanation(appraisal))
    return Answer(QUESTION, headline, told, _chart(appraisal))


def _without_fall(data: Observations) -> tuple[str, tuple[str, ...]]:
    years, values = coverage_values(data)
    first, last = (f"{level(values[at])} in {years[at]}" for at in (0, -1))
    course = f"It went from {first} to {last}."
    if level(values.min()) == level(values.max()):
        course = f"It was {level(values[0])} throughout {span((years[0], years[-1]))}."
    elif np.ptp(values) < 0.1:
        course = (
            f"It stayed between {level(values.min())} and {level(values.max())} in "
            f"{span((years[0], years[-1]))}, and was {last}."
        )
    drops = np.maximum.accumulate(values) - values
    bottom = drops.size - 1 - int(drops[::-1].round(9).argmax())
    peak = bottom - int(values[bottom::-1].argmax())
    if drops[bottom] < _SLIGHT:
        return "Coverage has not fallen", (course,)
    drop = (
        f"Its largest drop, from {level(values[peak])} in {years[peak]} to "
        f"{level(values[bottom])} in {years[bottom]},"
    )
    if drops[bottom] < SMALLEST_FALL:
        return "Coverage has not fallen", (course, f"{drop} is too small to count as a fall.")
    doubt = "cannot be told from the ups and downs of this series."
    if values[peak] > 1:
        doubt = "starts above 100%, which says more about the count than about children."
    return "Coverage has not fallen beyond its usual ups and downs", (course, f"{drop} {doubt}")


def _headline(appraisal: Appraisal) -> str:
    falls, last_year = appraisal.falls, appraisal.data.years[-1]
    fall = max(falls, key=lambda fall: fall.depth)
    if appraisal.open_fall or fall.lowest_year < last_year - _LONG_AGO:
        fall = falls[-1]
    drop = f"from {level(fall.before)} to {_bottom(fall)}"
    if appraisal.status == "falling" and len(falls) == 1:
        return f"Coverage has fallen {drop}"
    if len(falls) == 1:
        return f"Coverage fell {drop}, {_STANDING[appraisal.status]}"
    opening = f"Coverage fell {_TIMES.get(len(falls), f'{len(falls)} times')},"
    before_it_was_back = (f for f in falls if fall.start <= f.start < (fall.back or math.inf))
    if (worst := min(before_it_was_back, key=lambda f: f.lowest)) is not fall:
        return f"{opening} from {level(fall.before)} to as low as {level(worst.lowest)}"
    return f"{opening} most {'recently' if fall is falls[-1] else 'deeply'} {drop}"


def _bottom(fall: Fall) -> str:
    at_once = fall.lowest_year == fall.before_year + 1
    return f"{level(fall.lowest)} {'in' if at_once else 'by'} {fall.lowest_year}"


def _account(data: Observations, falls: tuple[Fall, ...]) -> str:
    """The latest fall and the deepest in full, a line each, and the start of any other."""
    latest = falls[-1]
    now = _now(data, latest)
    if len(falls) == 1:
        drop = f"from {level(latest.before)} in {latest.before_year} to {_bottom(latest)}"
        return joined(
            f"It went {drop}, and {'was' if latest.back else 'is'} {_end(data, latest)}.", now
        )
    ranked = [latest, *sorted(falls[:-1], key=lambda fall: -fall.depth)]
    told = ranked if len(falls) <= _MOST_TOLD + 1 else ranked[:_MOST_TOLD]
    lines = [_line(data, fall) for fall in falls if fall in told]
    others = listed([str(fall.start) for fall in falls if fall not in told])
    return "\n".join(paragraphs(*lines, joined(others and f"Others began in {others}.", now)))


def _line(data: Observations, fall: Fall) -> str:
    bottom = level(fall.lowest) if fall.lowest_year == fall.start else _bottom(fall)
    return f"{fall.start}: from {level(fall.before)} to {bottom}; {_end(data, fall)}."


def _now(data: Observations, latest: Fall) -> str:
    years, values = coverage_values(data)
    if years[-1] in (latest.lowest_year, latest.back):
        return ""
    now = f"In {years[-1]} it was {level(values[-1])}"
    since = np.flatnonzero(years >= max(latest.back or years[-1], years[-1] - _LATELY))[::-1]
    peak = since[values[since].argmax()]
    if values[peak] - values[-1] < SMALLEST_FALL:
        return f"{now}."
    return f"{now}, down from {level(values[peak])} in {years[peak]}, which may be chance."


def _end(data: Observations, fall: Fall) -> str:
    if fall.back is None:
        return f"not back to {level(fall.back_level)}"
    return f"back at {level(value_in(data, fall.back))} in {fall.back}"


def course_of(data: Observations, falls: tuple[Fall, ...], fall: Fall) -> Course:
    """By the years that lie a third of the way down or more, until it is back or falls again."""
    years, values = coverage_values(data)
    end = min([fall.back or math.inf, *(f.start for f in falls if f.start > fall.start)])
    inside = (years >= fall.start) & (years < end)
    deep = years[inside & (values <= fall.before - fall.depth / 3)]
    if deep[-1] - deep[0] >= PASSING_YEARS:
        return "lasting"
    after = years[years > deep[-1]]
    seen_to_end = after.size and after[0] - deep[0] <= PASSING_YEARS
    return "passing" if seen_to_end and after[0] not in (f.start for f in falls) else "unknown"


def _suggestions(data: Observations, falls: tuple[Fall, ...]) -> Iterator[str]:
    courses = [course_of(data, falls, fall) for fall in falls]

    def named(course: Course) -> str:
        starts = [str(fall.start) for fall, c in zip(falls, courses, strict=True) if c == course]
        if len(starts) == len(falls):
            return "each" if starts[1:] else "the fall"
        if len(starts) > _MOST_TOLD:
            return f"{len(starts)} of the falls"
        return f"the fall{'s' * (len(starts) > 1)} of {listed(starts)}"

    if "lasting" in courses:
        yield (
            f"{named('lasting').capitalize()} lasted for years. A scare does that, but so can "
            "weaker services, conflict or a new way of counting."
        )
    if "passing" in courses:
        which = f" in {named('passing')}"
        if set(courses) == {"passing"}:
            which = " each time" if falls[1:] else ""
        yield (
            f"The worst passed within two years{which}, which suggests a shortage, a pause or a "
            "reporting fault."
        )
    if courses[-1] == "unknown":
        subject = "the latest" if falls[1:] else "it"
        if coverage_values(data)[0][-1] - falls[-1].lowest_year > PASSING_YEARS:
            yield f"Missing years hide whether {subject} passed soon or lasted."
        else:
            yield (
                f"The data cannot yet tell whether {subject} is passing, as shortages are, or "
                "lasting, as scares are."
            )


def _circumstances(data: Observations, falls: tuple[Fall, ...]) -> Iterator[str]:
    marked = [
        year
        for year, _ in data.disruptions
        if any(fall.start <= year <= fall.lowest_year for fall in falls)
    ]
    if marked:
        yield f"A known disruption is marked in {year_ranges(marked)}."
    elif any(fall.start in _PANDEMIC for fall in falls):
        yield "COVID-19 disrupted vaccination in many countries in 2020–2021."


def _explanation(appraisal: Appraisal) -> str:
    if not (fit := appraisal.fit) or "coverage" not in fit.problem.series:
        return ""
    if not appraisal.explanation:
        return "A model was fitted to explain this, but fails its checks and is not used."
    scenario = fit.best.scenario
    scares, verdict = "no scare", "So the fall need not have been one."
    if (first := scare_start_of(scenario)) is not None:
        later = map(scenario.value, model_of(scenario).onsets[1:])
        onsets = sorted({int(start) for start in (first, *later)})
        starts = [str(year) for year in onsets]
        stray = [str(year) for year in onsets if not _begins_a_fall(year, appraisal.falls)]
        scares = f"{'scares' if starts[1:] else 'a scare'} from {listed(starts)}"
        verdict = "So a scare is possible, not proven."
        if any(check.name == "no-scare" for check in fit.checks):
            verdict = "But the data do not favour it over a model with no scare."
        elif stray == starts:
            verdict = "But no fall began then, so it is no evidence of a scare."
        elif stray:
            verdict += f" No fall began in {listed(stray, 'or')}."
    elif scenario.risk_points:
        scares, verdict = "a fear of the vaccine drawn by hand", ""
    disease = f" of {preset}" if (preset := preset_of(scenario)) else ""
    miss = math.sqrt((fit.best.rss_coverage or 0.0) / fit.problem.value_count("coverage"))
    # A fit from a version 1 project was never checked.
    checked = ", and passes its checks for coverage" * bool(fit.checks or fit.no_scare)
    return joined(
        f"A model{disease} with {scares} follows {span(scenario.years)} to about "
        f"{plural(max(round(100 * miss, 1), 0.1), 'point')}{checked}.",
        verdict,
    )


def _begins_a_fall(year: int, falls: tuple[Fall, ...]) -> bool:
    return any(fall.before_year - _SLOW_START <= year <= fall.lowest_year for fall in falls)


def first_year_shown(appraisal: Appraisal) -> int:
    """The vaccine's introduction would leave little room for the falls."""
    years, values = coverage_values(appraisal.data)
    least = min((fall.lowest - _ROOM_BELOW for fall in appraisal.falls), default=0.0)
    return int(years[np.argmax(values > max(least, 0))])


def _chart(appraisal: Appraisal) -> Plot:
    data, falls, shortfall = appraisal.data, appraisal.falls, appraisal.shortfall
    years, values = coverage_values(data)
    first = first_year_shown(appraisal)
    layers: list[Layer] = [*disruption_layers(data)]
    caption = "The share of children vaccinated in each year."
    if shortfall:
        every = shortfall.years.astype(float)
        layers.append(Band("Missed", every, shortfall.coverage, shortfall.level, "orange", 0.35))
        caption += " The shading is what the falls took."
    if fit := appraisal.explanation:
        layers.append(Line("Fitted model", fit.best.years.astype(float), fit.best.coverage, "blue"))
    layers += reported(data, first)
    if falls:
        when, lowest = np.array([(fall.lowest_year, fall.lowest) for fall in falls]).T
        layers.append(Dots("", when, lowest, "red", size=8))
    axes = year_axis(first, years[-1]), coverage_axis(values[years >= first])
    return Plot("answer-falls", "Coverage", *axes, tuple(layers), caption)
