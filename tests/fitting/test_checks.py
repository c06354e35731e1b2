from dataclasses import replace

import numpy as np
import pytest

from tests.fitting.truths import BALANCED, ONE, observed
from vaxgui import FitResult, Observations, Scenario, fit, simulate
from vaxgui.core.fitting.checks.estimates import is_on_knife_edge, robust_rival
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.problem import FitSettings, pose
from vaxgui.core.fitting.remedies import REMEDIES
from vaxgui.core.fitting.result import optimum_at
from vaxgui.core.fitting.solve import with_optimum_first

DATA = observed(ONE)


def judged(data, *scenarios, settings=BALANCED):
    """The fit that would have these scenarios as its optima."""
    problem = pose(data, scenarios[0], settings)
    optima = [optimum_at(problem, replace(s, years=problem.scenario.years)) for s in scenarios]
    optima = [replace(o, knife_edge=is_on_knife_edge(Objective(problem), o)) for o in optima]
    return with_optimum_first(FitResult(tuple(optima), (), "quick", 0, problem), optima[0], 50e6)


def checks(data, scenario, **settings):
    found = judged(data, scenario, settings=replace(BALANCED, **settings)).checks
    return {check.name: check for check in found}


def changed(values, years, new):
    return np.where(np.isin(DATA.years, years), new, values)


def test_the_truth_passes():
    assert not [check for check in checks(DATA, ONE).values() if check.fails]


@pytest.mark.parametrize(
    "coverage",
    [np.full(15, 0.9), np.linspace(0.6, 0.95, 15), 0.96 + 0.01 * (np.arange(15) % 3)],
    ids=["constant", "rising", "steady"],
)
@pytest.mark.parametrize("outbreak", [10, 5000])
def test_coverage_that_never_falls_is_no_scare(coverage, outbreak):
    data = Observations(range(2000, 2015), coverage, np.where(np.arange(15) == 9, outbreak, 12))
    found = judged(data, ONE)
    assert found.checks[0].name == "no-fall" and not found.passes("coverage")
    assert all(check.fails for check in found.checks)


def test_a_scare_that_adds_nothing_fails():
    result = fit(DATA, "no-norms", fixed={"scare_start": 2019.9}, effort="quick", start="rest")
    assert not result.passes("coverage")
    shallow = judged(DATA, ONE)
    rivalled = with_optimum_first(replace(shallow, no_scare=shallow.best), shallow.best, 50e6)
    assert "no-scare" in [check.name for check in rivalled.checks]


def test_a_trough_can_be_missed_in_depth_or_in_time():
    assert "and the curve only" in checks(DATA, ONE.with_values(sigma=4))["trough"].text
    coverage = np.array([90, 90, 90, 90, 90, 82, 70, 75, 77, 78, 78, 79, 79, 80, 80, 81]) / 100
    late = ONE.with_values(scare_start=2010.3, sigma=24)
    missed = checks(Observations(range(2000, 2016), coverage), late)["trough"]
    assert "lowest in 201" in missed.text and "coverage" in missed.fails


def test_a_scare_in_a_gap_or_before_the_data_is_named():
    gap = replace(DATA, coverage=changed(DATA.coverage, range(2004, 2008), np.nan))
    assert "2004–2007" in checks(gap, ONE)["gap"].text
    assert (
        "before the first value" in checks(DATA, ONE.with_values(scare_start=2000.1))["start"].text
    )


def test_a_fall_that_needs_no_scare_fails():
    drifting = ONE.with_values(sigma=1.01, m=4e-4, kappa=0.5)
    start = checks(observed(drifting), drifting, start="free")["start"]
    assert "coverage" in start.fails and start.remedy == "rest"
    calm = checks(observed(drifting), replace(drifting, shape=6), start="free")["start"]
    assert "owes its fall" in calm.text and not calm.fails


def test_epidemics_that_were_not_reported_or_not_fitted_fail_the_cases():
    peak = DATA.years[simulate(ONE).incidence.argmax()]
    around = range(peak - 1, peak + 2)
    silent = replace(DATA, incidence=changed(DATA.incidence, around, 3))
    phantom = judged(silent, ONE, settings=FitSettings()).checks[0]
    assert phantom.name == "epidemics" and str(peak) in phantom.text
    assert (phantom.fails, phantom.remedy) == (("incidence",), "coverage")
    outbreak = replace(DATA, incidence=changed(DATA.incidence, 2002, 15 * DATA.incidence[2]))
    assert "outbreak of 2002" in checks(outbreak, ONE)["outbreaks"].text


def test_a_year_without_a_report_is_no_evidence_against_a_usual_epidemic():
    last = DATA.years[simulate(ONE).incidence.argmax()]
    cases = changed(changed(DATA.incidence, last - 1, 3), 2001, DATA.incidence.max())
    unreported = replace(DATA, incidence=np.where(DATA.years >= last, np.nan, cases))
    assert "no report" not in " ".join(check.text for check in checks(unreported, ONE).values())


@pytest.mark.parametrize(("people", "words"), [(1e9, "1 billion"), (1e5, "100,000")])
def test_an_implausible_reporting_rate_fails_the_cases_only(people, words):
    found = judged(replace(DATA, population=np.full(20, people)), ONE)
    assert found.checks[0].name == "reporting-rate" and f"{words} people" in found.warnings[0]
    assert found.passes("coverage") and not found.passes("incidence")


def test_the_papers_objective_warns_when_cases_swamp_coverage():
    wild = replace(DATA, incidence=changed(DATA.incidence, 2002, 1e5))
    assert checks(wild, ONE, objective="papers")["swamped"].remedy == "balanced"
    assert "swamped" not in {**checks(wild, ONE), **checks(DATA, ONE, objective="papers")}


def test_checks_are_ranked_and_each_kind_comes_once():
    wrong = ONE.with_values(sigma=1, kappa=1e-3)
    found = judged(replace(DATA, population=np.full(20, 1e9)), wrong).checks
    gravity = [len(check.fails) for check in found]
    assert gravity == sorted(gravity, reverse=True) and set(gravity) == {0, 1, 2}
    assert len({check.name for check in found}) == len(found)


def test_a_robust_optimum_is_offered_beside_a_knife_edge(uk, uk_fits):
    edge, wide = (Scenario("norms", uk_fits[i]["parameters"]) for i in (5, 3))
    found = judged(uk, edge, wide, settings=FitSettings())
    assert robust_rival(found.optima) == 1 and "robust" in [c.remedy for c in found.checks]
    robust = with_optimum_first(found, found.optima[1], 50e6)
    assert robust.optima == found.optima[::-1] and "passed-over" in [c.name for c in robust.checks]


def test_widening_moves_only_the_bounds_that_decided():
    found = judged(DATA, ONE.with_values(sigma=1000))
    assert REMEDIES["widen"].refit(BALANCED, found).free == {"sigma": (1, 10000)}
