import math
from dataclasses import replace

import numpy as np
import pytest

from tests.core import independent
from vaxgui import InputError, Observations, Scenario, fit, simulate
from vaxgui.core.common.progress import Cancelled, Monitor
from vaxgui.core.fitting.checks import checks_of
from vaxgui.core.fitting.checks.estimates import is_on_knife_edge
from vaxgui.core.fitting.checks.subject import Subject
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.problem import FitSettings, pose
from vaxgui.core.fitting.result import aicc, optimum_at
from vaxgui.core.fitting.solve import Solver
from vaxgui.core.models import MODELS
from vaxgui.core.runs.batch import FULL
from vaxgui.core.scenarios import edits

IN_1974 = {"scare_start": 1974}


def posed(data, scenario=None, **settings):
    return pose(data, scenario or Scenario(), FitSettings(**settings))


def table_of(scenario, data=None):
    run = simulate(scenario, data)
    return Observations(run.years, run.coverage, data.incidence if data else run.incidence)


@pytest.fixture(scope="module")
def quick(uk):
    return fit(uk, fixed=IN_1974, effort="quick", seed=3)


def test_residual_sums_match_the_reference(uk, uk_fits):
    for reference in uk_fits:
        scenario = Scenario("norms", reference["parameters"], reference["years"])
        found = optimum_at(posed(uk, years=scenario.years), scenario)
        assert found.rss_coverage == pytest.approx(reference["rss_coverage"], abs=2e-6)
        assert found.rss_incidence == pytest.approx(reference["rss_incidence"], abs=2e-6)


def test_aicc_gives_the_published_values():
    assert aicc(0.0487, 44, 6) == pytest.approx(-160.32, abs=0.05)
    assert aicc(0.0748, 44, 5) == pytest.approx(-144.14, abs=0.05)
    assert aicc(0.1, 5, 4) is None and aicc(0.0, 44, 4) is None


def test_default_bounds_on_the_uk_table(uk):
    assert posed(uk).free == {
        "scare_start": (1967, 2011),
        "kappa": (0.05, 30),
        "m": (1e-6, 3e-3),
        "sigma": (1, 1000),
        "decline": (0.5, 20),
        "delta": (0, 2e-3),
        "S0": (0.03, 0.09),
        "I0": (1e-8, 5e-3),
        "x0": (0.5, 0.95),
    }


def test_default_bounds_follow_the_disease_and_the_data():
    data = Observations(range(2000, 2020), np.linspace(0.4, 0.6, 20))
    free = posed(data, Scenario().with_values(R0=5, infectious_days=11)).free
    assert free["S0"][0] < 1 / 5 < free["S0"][1] and free["x0"][0] < 0.4 < free["x0"][1]
    assert free["m"][1] == pytest.approx(1.5e-3, rel=0.01)
    assert posed(data, years=(2008, 2019)).free["scare_start"] == (2008, 2020)


def test_quick_fit_of_the_uk_table(quick, uk):
    best = quick.best
    assert best.objective <= 0.0667
    again = independent.solve("norms", best.scenario.parameters, (1967, 2010))
    shares = again["incidence"] / again["incidence"].sum() - uk.incidence / uk.incidence.sum()
    expected = np.sum((again["end"] - uk.coverage) ** 2) + np.sum(shares**2)
    assert best.objective == pytest.approx(expected, rel=1e-5)
    assert best.aicc == pytest.approx(
        88 * math.log(2 * math.pi * math.e * expected / 88) + 16 + 144 / 79, abs=0.01
    )
    objectives = [optimum.objective for optimum in quick.optima]
    assert len(objectives) > 1 and objectives == sorted(objectives)


def test_standard_fit_leaves_the_published_optimum_behind(uk):
    solver, fixed = Solver(seed=11), frozenset(IN_1974)
    norms = solver.solve(posed(uk, fixed=fixed))
    plain = solver.solve(posed(uk, Scenario("no-norms"), fixed=fixed))
    assert norms.best.objective <= plain.best.objective <= 0.0563
    assert any(optimum.objective == pytest.approx(0.0666, abs=1e-4) for optimum in norms.optima)


def test_the_result_does_not_depend_on_threads_or_on_the_values_on_screen(quick, uk, monkeypatch):
    for threads in ("1", "5"):
        monkeypatch.setenv("VAXGUI_THREADS", threads)
        other = Scenario(parameters={"kappa": 20, "x0": 0.1})
        again = fit(uk, other, fixed=IN_1974, effort="quick", seed=3)
        assert [o.scenario for o in again.optima] == [o.scenario for o in quick.optima]


@pytest.mark.parametrize(
    ("outer", "inner"),
    [
        (Scenario("norms"), Scenario("no-norms")),
        (Scenario("feedback"), Scenario("observed-risk")),
        (Scenario("observed-feedback"), Scenario("observed-risk")),
        (Scenario("observed-learning", shape=1), Scenario("observed-learning", shape=6)),
        (
            edits.with_shape(Scenario("observed-risk"), 5),
            edits.with_shape(Scenario("observed-risk"), 2),
        ),
    ],
)
def test_a_model_never_fits_worse_than_one_within_it(outer, inner, uk):
    options = {"years": (1971, 1990), "series": "coverage", "effort": "quick", "seed": 5}
    assert (
        fit(uk, outer, **options).best.objective <= fit(uk, inner, **options).best.objective + 1e-9
    )


@pytest.mark.parametrize("model", MODELS)
def test_every_model_finds_its_own_run_again(model, uk):
    truth = Scenario(model, {"scare_start": 1975.3})
    data = table_of(truth, None if MODELS[model].has_cases else uk)
    assert fit(data, model, effort="quick").best.objective < 1e-3


def test_gaps_and_excluded_values_are_skipped():
    truth = Scenario(parameters={"S0": 0.06}, years=(1967, 1990))
    whole = table_of(truth)
    coverage, incidence = whole.coverage.copy(), whole.incidence * 1e6
    coverage[[3, 9]], incidence[[0, 12]] = [np.nan, 0.01], [np.nan, 1e9]
    data = Observations(
        whole.years, coverage, incidence, excluded=[("coverage", 1976), ("incidence", 1979)]
    )
    problem = posed(data)
    assert problem.value_count() == 44
    found = optimum_at(problem, truth)
    assert found.objective < 1e-15
    assert found.incidence == pytest.approx(whole.incidence * 1e6)
    objective = Objective(problem)
    assert objective.evaluate(objective.units(truth)[None], FULL)[1][0] < 1e-12


def test_one_series_is_enough(uk):
    only_cases = fit(Observations(uk.years, incidence=uk.incidence), "switch", effort="quick").best
    assert only_cases.rss_coverage is None and only_cases.objective == only_cases.rss_incidence
    only_coverage = fit(Observations(uk.years, uk.coverage), "switch", effort="quick")
    assert only_coverage.best.rss_incidence is None and "S0" not in only_coverage.free


def test_bauers_refit(uk):
    result = fit(uk, "switch", years=(1971, 1988), fixed={"x0": 0.78}, series="coverage")
    found = result.best.scenario.parameters
    assert result.best.objective < 0.00915
    assert (found["scare_start"], found["recover_start"]) == pytest.approx(
        (1973.9, 1977.7), abs=0.1
    )


def test_r0_can_be_fitted(uk):
    truth = Scenario().with_values(R0=14, S0=0.075)
    fixed = {name: truth.value(name) for name in posed(uk).free}
    result = fit(table_of(truth), fixed=fixed, free={"R0": (10, 20)}, effort="quick")
    assert list(result.free) == ["R0"]
    assert result.best.scenario.value("R0") == pytest.approx(14, rel=1e-4)


def test_the_defaults_of_fitted_parameters_do_not_forbid_a_fixed_value(uk):
    late = fit(uk, "switch", fixed={"scare_start": 1995}, series="coverage", effort="quick")
    assert late.best.scenario.value("scare_start") == 1995
    with pytest.raises(InputError, match=r"at most 0\.7, because"):
        fit(uk, fixed={"never": 0.3, "x0": 0.9})


def test_a_fit_with_nothing_free_is_one_run(uk, uk_fits):
    result = fit(uk, fixed=uk_fits[0]["parameters"])
    assert result.best.objective == pytest.approx(0.0698, abs=1e-4)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"free": {"kappa": (3, 1)}}, "must be below"),
        ({"free": {"x0": (0, 2)}}, "between 0 and 1"),
        ({"free": ["k1"]}, "no parameter “k1”"),
        ({"free": ["m"], "fixed": {"m": 1e-4}}, "both fixed and free"),
        ({"years": (1900, 1910)}, "no row in 1900–1910"),
        ({"years": (1967, 1967)}, "at least 3 values"),
        ({"weight": -1}, "weight is -1"),
        ({"model": "observed-risk", "series": "incidence"}, "does not compute incidence"),
        ({"effort": "hard"}, "not “hard”"),
    ],
)
def test_impossible_fits_name_the_cause(options, message, uk):
    with pytest.raises(InputError, match=message):
        fit(uk, **options)


def test_percentages_are_not_fitted_as_fractions():
    with pytest.raises(InputError, match="coverage of 2001 is 80"):
        fit(Observations([2000, 2001, 2002], [78, 80, 60]))


def test_progress_brings_the_best_curve_and_cancel_stops_the_search(uk):
    seen = []

    def listen(progress):
        seen.append(progress)
        if len(seen) == 3:
            monitor.cancel()

    monitor = Monitor(listen)
    with pytest.raises(Cancelled):
        Solver().solve(posed(uk), monitor)
    assert len(seen) == 3 and seen[0].fraction < seen[2].fraction < 1
    assert seen[2].partial.objective <= seen[0].partial.objective


def warnings_for(data, scenario, population=50e6, **settings):
    problem = posed(data, scenario, **settings)
    optimum = optimum_at(problem, replace(scenario, years=problem.scenario.years))
    objective = Objective(problem)
    optimum = replace(optimum, knife_edge=is_on_knife_edge(objective, optimum))
    return " ".join(c.text for c in checks_of(Subject(objective, (optimum,), None, population)))


def test_cautions(uk, uk_fits):
    wide, wide_plain, best = (Scenario("norms", uk_fits[i]["parameters"]) for i in (3, 4, 5))
    assert "σ is on its upper bound, 1000" in warnings_for(uk, wide_plain)
    assert "σ·m = 0.00262" in warnings_for(uk, wide)
    assert "coverage residuals are strongly correlated" in warnings_for(uk, wide_plain)
    assert "AICc is undefined" in warnings_for(uk, wide, years=(1972, 1976))
    assert "fewer than one person in 10,000" in warnings_for(uk, wide, population=1e4)
    assert "knife-edge" in warnings_for(uk, best)
    for absent in ("σ·m", "one person", "bound", "undefined"):
        assert absent not in warnings_for(uk, best)
    assert "knife-edge" not in warnings_for(uk, wide)
    assert "proves little" in warnings_for(uk, wide, years=(1967, 1978))
    assert "coverage is hardly better than a flat line" in warnings_for(
        uk, wide.with_values(sigma=1)
    )
    assert "flat line" not in warnings_for(uk, best)
    assert "0: the data show no need for it" in warnings_for(uk, wide.with_values(delta=0))
    at_ceiling = Scenario("switch", {"x0": 0.78, "p_max": 0.78})
    assert "k₁ has no effect" in warnings_for(uk, at_ceiling)
