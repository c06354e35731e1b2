"""Whether the model's cases say anything about the reported ones."""

from collections.abc import Iterator

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.wording import count, listed
from vaxgui.core.fitting.checks.subject import Subject
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import Check
from vaxgui.core.fitting.scoring import are_counts, one_case
from vaxgui.core.models.parameters import DEFAULT_POPULATION
from vaxgui.core.runs.simulation import simulate

# The shares of the model's infections that can pass for reported ones.
_PLAUSIBLE_RATES = (1 / 500, 2.0)
_SWAMPING = 3.0
_EPIDEMIC = 5.0


def population_of(problem: FitProblem, given: float) -> float | None:
    """As entered, or else the data's own in the fitted years."""
    people = problem.data.population[problem.data.population > 0]
    if given == DEFAULT_POPULATION:
        return float(people.mean()) if people.size else None
    return given


def swamping(subject: Subject) -> Iterator[Check]:
    problem, best = subject.problem, subject.best
    if problem.balanced or not best.rss_coverage or not best.rss_incidence:
        return
    observed, cases = problem.observed("coverage"), problem.weight * best.rss_incidence
    variation = np.nansum((observed - np.nanmean(observed)) ** 2)
    if cases > max(_SWAMPING * best.rss_coverage, variation / 10):
        yield Check(
            "swamped",
            f"Cases swamp coverage: they are {cases / best.objective:.0%} of the objective, so "
            "coverage hardly counts. The balanced objective weighs each series by its own noise.",
            remedy="balanced",
        )


def unreported_epidemics(subject: Subject) -> Iterator[Check]:
    if "incidence" not in subject.problem.series:
        return
    observed, fitted = subject.problem.observed("incidence"), subject.best.incidence
    most, slack = np.nanmax(observed), 10 * one_case(observed) * are_counts(observed)
    phantom = (fitted > _EPIDEMIC * _most_nearby(observed) + slack) & (fitted > most / 4)
    phantom = np.where(np.isnan(observed), fitted > 2 * most + slack, phantom)
    if phantom.any():
        worst = int(np.where(phantom, fitted, 0).argmax())
        years, amount = subject.best.years, "{:,.0f}" if are_counts(observed) else "{:.3g}"
        seen = "no report" if np.isnan(observed[worst]) else f"{amount} reported"
        when = f" in {years[worst]}" if phantom.sum() > 1 else ""
        yield Check(
            "epidemics",
            f"The fit has {'epidemics' if when else 'an epidemic'} in {listed(years[phantom])} "
            f"that the data do not show: {amount.format(fitted[worst])} cases{when}, against "
            f"{seen.format(observed[worst])}.",
            ("incidence",),
            _coverage_alone(subject),
        )


def _most_nearby(cases: Floats) -> Floats:
    """In each year and the two beside it: a model need not date an epidemic to the year."""
    padded = np.pad(cases, 1, constant_values=np.nan)
    return np.fmax.reduce([padded[:-2], cases, padded[2:]])


def missed_outbreaks(subject: Subject) -> Iterator[Check]:
    if "incidence" not in subject.problem.series or subject.is_flat("incidence"):
        return
    observed = subject.problem.observed("incidence")
    missed = observed > _EPIDEMIC * (_most_nearby(subject.best.incidence) + one_case(observed))
    if (share := observed[missed].sum() / np.nansum(observed)) > 1 / 3:
        yield Check(
            "outbreaks",
            f"The fit misses the outbreak{'s' * int(missed.sum() > 1)} of "
            f"{listed(subject.best.years[missed])}, with {share:.0%} of all reported cases.",
            ("incidence",),
            _coverage_alone(subject),
        )


def _coverage_alone(subject: Subject) -> str | None:
    """Under the balanced objective, cases that cannot be fitted do coverage no harm."""
    return None if subject.problem.balanced or len(subject.problem.series) < 2 else "coverage"


def unexplained(subject: Subject) -> Iterator[Check]:
    """Cases that the curve does not follow, or follows only at an implausible reporting rate."""
    problem = subject.problem
    if "incidence" not in problem.series:
        return
    if flat := subject.is_flat("incidence"):
        yield Check(
            "flat-cases",
            "The fitted cases are hardly better than a flat line: the model does not explain them.",
            ("incidence",),
            _coverage_alone(subject),
        )
    # With a background, a curve that explains nothing has no rate to speak of.
    if not (flat and problem.balanced):
        yield from _reporting_rate(subject)


def _reporting_rate(subject: Subject) -> Iterator[Check]:
    problem, scale = subject.problem, subject.best.case_scale
    observed = problem.observed("incidence")
    if scale is None or not are_counts(observed):
        return
    known = population_of(problem, subject.population)
    people, (least, most) = known or DEFAULT_POPULATION, _PLAUSIBLE_RATES
    # No country has so many people that any population would excuse the rate.
    if least <= scale / people <= most or (not known and people < scale < 2e9):
        return
    infections = simulate(subject.best.scenario, problem.data).incidence[~np.isnan(observed)].sum()
    text = (
        f"Among {count(people)} people{'' if known else ' (assumed; give the population)'} the "
        f"model has {count(infections * people)} infections where {np.nansum(observed):,.0f} "
        "cases were reported. The reporting rate is implausible, so the model's cases say nothing "
        "about this place."
    )
    yield Check("reporting-rate", text, ("incidence",))


def below_one_person(subject: Subject) -> Iterator[Check]:
    if not subject.objective.runner.model.disease:
        return
    run = simulate(subject.best.scenario)
    population = population_of(subject.problem, subject.population) or subject.population
    below = np.flatnonzero(run.I * population < 1)
    if below.size and (run.I[below[0] :] * population >= 1).any():
        yield Check(
            "one-person",
            f"In {int(run.time[below[0]])} fewer than one person in {count(population)} is "
            "infectious. A real disease would have died out; the fit relies on its coming back.",
        )
