import math
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from vaxgui import InputError, Observations, Scenario
from vaxgui.core.common.progress import Cancelled, Monitor
from vaxgui.core.comparing.ranking import standings
from vaxgui.core.comparing.records import STUDIES, CompareSettings
from vaxgui.core.comparing.running import run_study
from vaxgui.core.comparing.studies import Basis, candidates
from vaxgui.core.fitting.problem import FitSettings
from vaxgui.core.project import Project
from vaxgui.core.staleness import is_stale
from vaxgui.exhibits import compare as exhibit

QUICK = FitSettings(effort="quick")


def run(data, choice, monitor=None):
    return run_study(Basis(data, Scenario(), QUICK), choice, 50e6, monitor or Monitor())


def planned(data, study):
    return list(candidates(Basis(data, Scenario(), QUICK), CompareSettings(study)))


def test_fits_are_ranked_on_the_same_values(uk):
    cases = np.where(uk.years < 1970, np.nan, uk.incidence)
    choice = CompareSettings(models=("observed-feedback", "switch", "observed-learning"))
    comparison = run(Observations(uk.years, uk.coverage, cases), choice)
    ranked = standings(comparison)
    problems = [standing.attempt.fit.problem for standing in ranked]
    assert {(p.series, p.scenario.years) for p in problems} == {(("coverage",), (1970, 2010))}
    assert [s.attempt.candidate.model for s in ranked][::2] == ["switch", "observed-feedback"]
    assert sum(standing.weight for standing in ranked) == pytest.approx(1)
    assert ranked[1].weight / ranked[0].weight == pytest.approx(math.exp(-ranked[1].delta / 2))
    assert "” has over 99% of the weight and is far ahead of" in exhibit.verdict(comparison)


def test_a_failed_fit_is_a_row_that_says_why(uk):
    choice = CompareSettings(models=("observed-feedback", "observed-risk"))
    rows = exhibit.ranking_table(run(Observations(uk.years, uk.coverage), choice)).rows
    assert [row[0] for row in rows] == [1, None]
    assert "driven by the observed cases" in rows[1][-1]


def test_orabys_fits_are_ranked_only_within_their_years(uk):
    comparison = run(uk, CompareSettings("oraby"))
    assert [standing.rank for standing in standings(comparison)] == [1, 1, 2]
    assert comparison.attempts[0].fit.best.objective == pytest.approx(0.0330, abs=1e-4)
    rows = exhibit.published_table(comparison).rows
    assert [row[1] for row in rows] == ["Published", "Ours"] * 3 and rows[4][-2] == 0.0487


def test_the_studies_plan_what_the_papers_did(uk):
    assert len(planned(uk, "parsimony")) == 7 * 6 + 2
    assert len(planned(uk, "subsets-incidence")) == 2 * 256
    # Without feedback, only the ceiling can affect coverage.
    plain = [c.extras for c in planned(uk, "subsets-coverage") if c.model == "switch"]
    assert plain == [(), ("p_max",)]
    noise = planned(uk, "noise")[-1].problem.observed("coverage")
    drawn = 2 * noise[1:] - noise[:-1]
    assert (drawn >= 0.6).all() and (drawn <= 1).all() and drawn.std() > 0.08


@pytest.mark.parametrize("study", STUDIES)
def test_in_the_window_every_group_has_no_scare_on_the_same_values(uk, study):
    basis = Basis(uk, Scenario(), replace(QUICK, objective="balanced"), in_window=True)
    plan = list(islice(candidates(basis, CompareSettings(study)), 50))
    calm = {c.group: c.problem for c in plan if c.is_no_scare}
    for each in plan:
        own, other = each.problem, calm[each.group]
        assert (own.data, own.series, own.objective) == (other.data, other.series, other.objective)


def test_several_scares_reach_the_models_that_can_have_them(uk):
    basis = Basis(uk, Scenario(scares=2), QUICK, in_window=True)
    plan = candidates(basis, CompareSettings(models=("no-norms", "switch")))
    assert ["scare_start_2" in each.problem.free for each in plan] == [False, True, False]


def test_subsets_never_fit_worse_than_those_within_them(uk):
    def stop_early(progress):
        if progress.partial and len(progress.partial.attempts) > 18:
            rows.extend(progress.partial.attempts)
            monitor.cancel()

    rows, monitor = [], Monitor(stop_early)
    with pytest.raises(Cancelled):
        run(uk, CompareSettings("subsets-coverage"), monitor)
    for outer in rows:
        for inner in rows:
            same = inner.candidate.model == outer.candidate.model
            if same and set(inner.candidate.extras) < set(outer.candidate.extras):
                assert outer.fit.best.objective <= inner.fit.best.objective + 1e-7


def test_a_comparison_is_stale_only_when_its_fits_would_differ(uk):
    choice = CompareSettings(models=("observed-risk", "switch"))
    comparison = run(uk, choice)
    project = Project(data=uk, records=(choice, QUICK))
    assert not is_stale(project, comparison)
    applied = comparison.attempts[1].fit.best.scenario
    assert not is_stale(replace(project, scenario=applied), comparison)
    assert is_stale(project.having(replace(QUICK, years=(1970, 2000))), comparison)
    assert is_stale(project.having(replace(choice, shapes=(1, 2))), comparison)


@pytest.mark.parametrize("name", ["auto", "chance"])
def test_a_model_that_only_forecasts_is_refused(name):
    with pytest.raises(InputError, match=f"“{name}” only forecasts"):
        CompareSettings(models=("norms", name))


def test_a_value_reaches_only_the_models_in_which_it_means_the_same(uk):
    basis = Basis(uk, Scenario(parameters={"m": 1e-4}), FitSettings(fixed=frozenset({"m"})))
    choice = CompareSettings(models=("no-norms", "observed-risk"))
    coupled, observed = islice(candidates(basis, choice), 2)
    assert "m" not in coupled.problem.free and "m" in observed.problem.free


def test_the_default_of_a_fitted_parameter_does_not_forbid_a_fixed_value(uk):
    settings = FitSettings(fixed=frozenset({"never"}))
    basis = Basis(uk, Scenario("switch"), settings, {"never": 0.3})
    (candidate,) = candidates(basis, CompareSettings(models=("norms",)))
    assert candidate.problem.scenario.value("never") == 0.3
