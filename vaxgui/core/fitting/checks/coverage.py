"""Whether the data show a fall, and whether the fitted scare explains it."""

import math
from collections.abc import Iterator

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.wording import listed
from vaxgui.core.data.falls import FEWEST_VALUES, Fall, falls_of, noise_of
from vaxgui.core.data.observations import SERIES
from vaxgui.core.errors import DivergedError
from vaxgui.core.fitting.checks.subject import PERFECT, Subject
from vaxgui.core.fitting.defaults import starts_steady
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import Check, Optimum
from vaxgui.core.fitting.scoring import noise_floor
from vaxgui.core.models.balance import weakest_coverage
from vaxgui.core.models.model import MOST_SCARES
from vaxgui.core.runs.outcome import scare_start_of
from vaxgui.core.runs.simulation import simulate
from vaxgui.core.scenarios.edits import has_shaped_scare, without_scare
from vaxgui.core.scenarios.scenario import Scenario, model_of

_LONG_GAP = 3
_YEARS_OFF = 2
# A scare that may start in any year gains this much in −2 ln L on noise alone.
_GAIN_BY_CHANCE = 12.0
_FAR_BEHIND = 10.0


def _claims_scare(scenario: Scenario) -> bool:
    model = model_of(scenario)
    return bool(model.own_scare or has_shaped_scare(scenario) or scenario.risk_points)


def no_fall(subject: Subject) -> Iterator[Check]:
    problem = subject.problem
    table, (first, last) = problem.coverage_table, problem.scenario.years
    values = table.coverage[~np.isnan(table.coverage)]
    if not values.size or falls_of(table) or not _claims_scare(problem.scenario):
        return
    text = f"Coverage shows no fall beyond its own noise in {first}–{last}"
    if values.size < FEWEST_VALUES:
        text = f"{first}–{last} has too few years of coverage to tell a fall from noise"
    elif problem.data.disruptions:
        text += ", outside the years marked as a disruption"
    yield Check("no-fall", f"{text}, so the fitted scare describes nothing in the data.", SERIES)


def no_better_than_no_scare(subject: Subject) -> Iterator[Check]:
    problem, best = subject.problem, subject.best
    if best.rss_coverage is None or best.rss_coverage < PERFECT:
        return
    if _claims_scare(problem.scenario) and not falls_of(problem.coverage_table):
        return
    if subject.is_flat("coverage"):
        text = "The fitted coverage is hardly better than a flat line."
        yield Check("flat-coverage", f"{text} Try another model, or other years.", SERIES)
    elif check := against_no_scare(problem, best, subject.no_scare):
        yield check


def against_no_scare(problem: FitProblem, best: Optimum, calm: Optimum | None) -> Check | None:
    if not calm or calm.aicc is None or best.aicc is None:
        return None
    size, lead = problem.sample_size, calm.aicc - best.aicc
    gain = size * math.log((calm.objective + PERFECT) / best.objective)
    if best.rss_coverage is not None and calm.rss_coverage is not None:
        # A run without a scare may keep up by following the cases and ignoring the fall.
        values = problem.value_count("coverage")
        least = values * noise_floor(problem, "coverage")
        ratio = max(calm.rss_coverage, least) / max(best.rss_coverage, least)
        gain = max(gain, values * math.log(ratio))
    price = max(_GAIN_BY_CHANCE, (best.fitted - calm.fitted) * math.log(size))
    if gain <= price:
        text = "The model fits about as well with no scare"
        if _swings_by_itself(problem, calm):
            text += ", by swings of its own from a starting state that nobody observed."
            return Check("no-scare", text)
        return Check("no-scare", f"{text} at all, so the fit shows none.", SERIES)
    text = "The scare follows coverage better, but AICc"
    if lead < -_FAR_BEHIND and gain < 2 * price:
        return Check("no-scare", f"{text} ranks no scare far ahead.", SERIES)
    return Check("no-scare", f"{text} does not rank it above no scare.") if lead < 2 else None


def _swings_by_itself(problem: FitProblem, calm: Optimum) -> bool:
    """Whether a run without a scare mimics a plain fall from steady coverage."""
    table = problem.coverage_table
    plain = max((fall.depth for fall in falls_of(table)), default=0) > max(
        0.08, 6 * noise_of(table)
    )
    return plain and starts_steady(table) and _has_deepest_fall(problem, calm.coverage)


def missed_troughs(subject: Subject) -> Iterator[Check]:
    problem = subject.problem
    falls = falls_of(problem.coverage_table) if "coverage" in problem.series else ()
    noise = noise_of(problem.coverage_table)
    missed = {fall: miss for fall in falls if (miss := _miss(subject, fall, falls, noise))}
    if not missed:
        return
    deepest = max(fall.depth for fall in falls)
    grave = any(f.depth == deepest or (f.depth > deepest / 2 and not f.passed) for f in missed)
    text = f"The fit misses {'a fall' if len(missed) == 1 else f'{len(missed)} falls'}: "
    text += "; ".join(missed.values()) + "."
    scares = problem.scenario.scares
    remedy = None
    if all(fall.passed for fall in missed):
        remedy = "mark"
        text += " A dip that passes so soon may be a stock-out or a change in reporting."
    elif has_shaped_scare(problem.scenario) and scares < min(len(falls), MOST_SCARES):
        remedy = "add-scare"
    yield Check("trough", text, SERIES if grave else (), remedy)


def _miss(subject: Subject, fall: Fall, falls: tuple[Fall, ...], noise: float) -> str:
    """How the curve's lowest point in this fall differs from the data's, if by much."""
    years, fitted = subject.best.years, subject.best.coverage
    observed = subject.problem.observed("coverage")
    end = min(
        fall.back or years[-1], *(f.before_year for f in falls if f.start > fall.start), years[-1]
    )
    span = np.flatnonzero((years >= fall.start) & (years <= end) & ~np.isnan(observed))
    low, margin = span[fitted[span].argmin()], max(fall.depth / 3, 2 * noise, 0.015)
    data = f"coverage reached {fall.lowest:.0%} in {fall.lowest_year}"
    if abs(fitted[low] - fall.lowest) > margin:
        only = "only " if fitted[low] > fall.lowest else ""
        return f"{data}, and the curve {only}{fitted[low]:.0%}"
    late = abs(years[low] - fall.lowest_year) > _YEARS_OFF
    if late and fitted[fall.lowest_year - years[0]] - fall.lowest > margin:
        return f"{data}, and the curve is lowest in {years[low]}"
    return ""


def _has_deepest_fall(problem: FitProblem, coverage: Floats) -> bool:
    """Whether a curve has over half of it."""
    fall = max(falls_of(problem.coverage_table), key=lambda fall: fall.depth)
    before, lowest = np.array([fall.before_year, fall.lowest_year]) - problem.scenario.years[0]
    return bool(coverage[before] - coverage[lowest] > fall.depth / 2)


def falls_by_itself(problem: FitProblem, optimum: Optimum) -> bool:
    """Whether most of the deepest fall is there without the scare too, from a drifting start."""
    falls, scenario = falls_of(problem.coverage_table), optimum.scenario
    if not falls or not _claims_scare(scenario) or not model_of(scenario).has_counterfactual:
        return False
    try:
        return _has_deepest_fall(problem, simulate(without_scare(scenario), problem.data).coverage)
    except DivergedError:
        return False


def unobserved_scare(subject: Subject) -> Iterator[Check]:
    problem, best = subject.problem, subject.best
    observed, scenario = problem.observed("coverage"), best.scenario
    known, start = best.years[~np.isnan(observed)], scare_start_of(scenario)
    if not known.size or not falls_of(problem.coverage_table):
        return
    if falls_by_itself(problem, best):
        can_rest = bool(model_of(scenario).resting) and not problem.tied
        yield Check(
            "start",
            "Most of the fitted fall is there without the scare too. It rests on a starting state "
            "that nobody observed.",
            SERIES,
            "rest" if can_rest and scenario.vaccine_year is None else None,
        )
    elif not _claims_scare(scenario) and _has_deepest_fall(problem, best.coverage):
        text = "With no scare, the curve owes its fall to a starting state that nobody observed."
        yield Check("start", text)
    elif start is not None and start < known[0] + (scenario.reading != "start"):
        yield Check(
            "start",
            f"The fitted scare begins before the first value of coverage, that of {known[0]}. "
            "Its start and size rest on a level that nobody observed.",
        )
    yield from _in_gaps(subject)


def _in_gaps(subject: Subject) -> Iterator[Check]:
    best, observed = subject.best, subject.problem.observed("coverage")
    shaped = _claims_scare(best.scenario) and not best.scenario.risk_points
    onsets = np.array([best.scenario.value(n) for n in model_of(best.scenario).onsets if shaped])
    edges = np.flatnonzero(np.diff(np.isnan(observed), prepend=False, append=False))
    gaps, grave = [], False
    for begin, end in edges.reshape(-1, 2):
        first, last = best.years[begin], best.years[end - 1]
        beside = observed[max(begin - 1, 0) : end + 1]
        dips = end < observed.size and best.coverage[begin:end].min() < np.nanmin(beside) - 0.05
        if (
            begin
            and end - begin >= _LONG_GAP
            and (dips or ((first <= onsets) & (onsets < last)).any())
        ):
            gaps.append(f"{first}–{last}")
            grave |= bool(dips)
    if gaps:
        what = "falls lower than on either side" if grave else "has a scare begin"
        yield Check(
            "gap",
            f"The curve {what} in {listed(gaps)}, where no coverage is fitted. "
            f"The data cannot tell {'how low it went' if grave else 'when it began'}.",
            SERIES if grave else (),
        )


def tipping_start(subject: Subject) -> Iterator[Check]:
    model, scenario = subject.objective.runner.model, subject.best.scenario
    if model.balance and model.risk and model.risk.baseline in subject.problem.tied:
        weakest = weakest_coverage(scenario.parameters)
        if simulate(scenario).x[0] > weakest and _claims_scare(scenario):
            yield Check(
                "tipping-start",
                "In this fit coverage rests on a tipping point before the scare, so even a slight "
                "one sets off a slide. Do not quote the scare's size.",
            )
