import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import least_squares

from tests.fitting.truths import BALANCED, ONE, PEOPLE, TWO, observed, resting
from vaxgui import InputError, Observations, Scenario, fit, simulate
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.problem import FitSettings, default_years, pose
from vaxgui.core.fitting.project_fit import fit_differs, with_fit
from vaxgui.core.fitting.result import optimum_at
from vaxgui.core.fitting.scoring import Variants
from vaxgui.core.models import MODELS
from vaxgui.core.project import Project
from vaxgui.core.runs.batch import FULL
from vaxgui.exhibits.fit import optima_table
from vaxgui.files.projects import open_project, save_project


@pytest.fixture(scope="module")
def two():
    return fit(observed(TWO), "no-norms", objective="balanced", effort="quick")


@pytest.mark.parametrize("background", [0, 4000])
def test_the_objective_is_the_likelihood_with_the_best_reporting(background):
    data = observed(ONE, background=background)
    problem = pose(data, ONE, BALANCED)
    found, run = optimum_at(problem, ONE), simulate(ONE)

    def misses(x):
        return np.log(x[0] * PEOPLE * run.incidence + 1e3 * x[1] + 1) - np.log(data.incidence + 1)

    best = least_squares(misses, [1, 1], bounds=(0, np.inf))
    assert found.rss_incidence == pytest.approx(2 * best.cost, rel=1e-3)
    assert found.case_scale / PEOPLE == pytest.approx(best.x[0], rel=1e-2)
    deviance = sum(
        20 * math.log(2 * math.pi * math.e * rss / 20)
        for rss in (found.rss_coverage, found.rss_incidence)
    )
    counted = len(problem.free) + 4
    assert found.aicc == pytest.approx(deviance + 2 * counted * 40 / (40 - counted - 1))
    objective = Objective(problem)
    residuals, costs = objective.evaluate(objective.units(ONE)[None], FULL)
    assert [costs[0], np.sum(residuals**2)] == pytest.approx([found.objective] * 2, rel=1e-4)


def test_no_noise_is_less_than_rounding_gives():
    exact = simulate(ONE).coverage
    problem = pose(Observations(range(2000, 2020), exact.round(2)), ONE, BALANCED)
    perfect = Objective(problem, Variants(coverage=exact[None]))
    cost = perfect.evaluate(perfect.units(ONE)[None], FULL)[1][0]
    assert cost == pytest.approx(20 * 0.01**2 / 12 / math.e, rel=1e-3)


def test_one_scare_from_rest_is_found_as_that():
    result = fit(observed(ONE), objective="balanced", effort="quick")
    best = result.best
    assert best.scenario.scares == 1 and {"S0", "I0", "m"}.isdisjoint(result.free)
    assert best.scenario.value("scare_start") == pytest.approx(2006.3, abs=0.3)
    assert best.reporting_rate == pytest.approx(0.1, rel=0.2)
    assert result.passes("coverage") and result.passes("incidence")
    frame = result.to_frame()
    assert list(frame.year) == list(best.years) and (frame.coverage == best.coverage).all()
    assert (frame.observed_incidence == result.problem.data.incidence).all()


def test_the_evidence_adds_a_second_scare(two):
    starts = [two.best.scenario.value(name) for name in ("scare_start", "scare_start_2")]
    assert two.best.scenario.scares == 2 and starts == pytest.approx([2004.3, 2016.5], abs=0.3)
    titles = [column.title for column in optima_table(two).columns]
    assert len(set(titles)) == len(titles) and "Scare size (second) σ" in titles


def test_a_fit_that_chose_its_scares_stays_current_and_is_saved(two, tmp_path):
    settings = replace(BALANCED, effort="quick")
    save_project(with_fit(Project(data=observed(TWO)), two, settings), tmp_path / "two.vaxproj")
    project = open_project(tmp_path / "two.vaxproj")
    again = project.find(type(two))
    assert not fit_differs(project, again) and again.checks == two.checks
    assert fit_differs(project.having(replace(settings, scares=1)), again)


def test_too_few_scares_fail_the_fit_and_another_is_offered():
    result = fit(observed(TWO), "no-norms", objective="balanced", effort="quick", scares=1)
    trough = next(check for check in result.checks if check.name == "trough")
    assert trough.remedy == "add-scare" and not result.passes("coverage")


@pytest.mark.parametrize("model", [name for name, model in MODELS.items() if model.resting])
def test_a_run_at_rest_stays_there_until_the_scare(model):
    dates = {p.name: 2030 for p in MODELS[model].parameters if p.scale == "year"}
    run = simulate(resting(model, **dates))
    assert np.ptp(run.x) < 1e-6 and np.ptp(run.I) < 1e-3 * run.I[0]


def test_what_the_user_fixes_or_frees_does_not_follow_from_rest():
    settings = replace(BALANCED, fixed=frozenset({"m"}), free={"S0": None})
    problem = pose(observed(ONE), ONE, settings)
    assert problem.tied == ("I0",) and "S0" in problem.free and "m" not in problem.free


def test_the_years_and_the_start_follow_the_data():
    introduction = [0, 0, 30, 50, 53, 52, 45, 46, 55, 65, 75, 84]
    coverage = np.array([*introduction, 91, 92, 92, 91, 92, 88, 84, 80, 81, 84, 88, 91]) / 100
    data = Observations(range(1980, 2004), coverage)
    assert default_years(data, Scenario()) == (1980, 2003)
    problem = pose(data, Scenario(), BALANCED)
    assert problem.scenario.years == (1992, 2003) and problem.tied
    assert not pose(data, Scenario(), replace(BALANCED, years=(1988, 2003))).tied
    scant = Observations(data.years, np.where(data.years > 2001, coverage, np.nan), 1 + coverage)
    assert default_years(scant, Scenario(), BALANCED) == (1980, 2003)


def test_marked_years_are_not_fitted():
    data = replace(observed(ONE), disruptions={2008: "stock-out"})
    for settings in (BALANCED, FitSettings()):
        assert pose(data, ONE, settings).value_count() == 38
    with pytest.raises(InputError, match="marked as a disruption"):
        fit(replace(data, disruptions=dict.fromkeys(range(2000, 2020), "war")))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"objective": "best"}, "papers or balanced; not “best”"),
        ({"scares": 4}, "1 to 3 scares, not 4"),
        ({"start": "late"}, "rest or free; not “late”"),
        ({"model": "switch", "scares": 2}, "no risk curve"),
        ({"model": Scenario(vaccine_year=1946), "start": "rest"}, "both at rest and in 1850"),
    ],
)
def test_impossible_choices_name_the_cause(options, message, uk):
    with pytest.raises(InputError, match=message):
        fit(uk, **options)


@pytest.mark.parametrize("also", [(), ("kappa", "sigma", "decline")])
def test_a_value_may_follow_from_fixed_ones_alone(also):
    fixed = {name: ONE.value(name) for name in ("scare_start", "S0", "I0", "x0", *also)}
    result = fit(observed(ONE), "no-norms", fixed=fixed, effort="quick", start="rest")
    assert result.best.scenario.value("m") == pytest.approx(ONE.value("m"))
