import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.core import independent
from vaxgui import InputError, Observations, Scenario, simulate
from vaxgui.core.errors import DivergedError
from vaxgui.core.models import MODELS
from vaxgui.core.models.risk import Knots
from vaxgui.core.runs.batch import FULL, Accuracy, Runner
from vaxgui.core.scenarios import edits

ROOT = Path(__file__).parents[2]
REFERENCE_RUNS = [
    run
    for name in ("trajectories", "uk_fits")
    for run in json.loads((ROOT / f"tests/reference/{name}.json").read_text(encoding="utf-8"))
]
YEARS = (1970, 1984)


@pytest.mark.parametrize("reference", REFERENCE_RUNS, ids=lambda run: run["name"])
def test_reference_runs(reference):
    run = simulate(Scenario(reference["model"], reference["parameters"], reference["years"]))
    assert run.coverage == pytest.approx(reference["coverage"], abs=1e-6)
    largest = max(reference["incidence"])
    assert run.incidence == pytest.approx(reference["incidence"], abs=1e-5 * largest)


def assert_matches_scipy(scenario, data=None, **options):
    cases = data.incidence[(data.years >= YEARS[0]) & (data.years <= YEARS[1])] if data else None
    expected = independent.solve(
        scenario.model, scenario.parameters, scenario.years, cases, tolerance=1e-9, **options
    )
    for reading in ("start", "end", "mean"):
        run = simulate(replace(scenario, reading=reading), data)
        assert run.coverage == pytest.approx(expected[reading], abs=2e-6), reading
    if MODELS[scenario.model].has_cases:
        largest = expected["incidence"].max()
        assert run.incidence == pytest.approx(expected["incidence"], abs=1e-4 * largest)
    else:
        assert np.isnan(run.incidence).all()


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("start", [1974.0, 1973.6])
def test_every_model_matches_scipy(model, start, uk):
    values = {"scare_start": start}
    if MODELS[model].risk and start % 1:
        values |= {"rise": 0.9, "plateau": 1.7}
    if MODELS[model].has_cases:
        values |= {"importation": 3.7e-6, "efficacy": 0.95, "x0": 0.7, "rho": 300, "p_max": 0.9}
    own = Scenario(model).parameters
    assert_matches_scipy(Scenario(model, {n: v for n, v in values.items() if n in own}, YEARS), uk)


@pytest.mark.parametrize("lag", [0.015, 0.3])
def test_short_lags_with_seasons(lag):
    values = {"lag": lag, "seasonality": 0.2, "S0": 0.064, "I0": 6e-4, "scare_start": 1971.3}
    assert_matches_scipy(Scenario("norms", values, (1970, 1973)))


def test_historical_start():
    scenario = Scenario("no-norms", {"importation": 3.7e-6}, (1944, 1950))
    scenario = edits.with_historical_start(scenario, 1946)
    assert_matches_scipy(scenario, vaccine_year=1946)
    assert list(simulate(replace(scenario, reading="start")).coverage[:3]) == pytest.approx(
        [0, 0, 0.8]
    )


def test_free_form_curve_has_the_baseline_on_both_sides():
    points = ((1972.5, 1e-3), (1975, 2e-3), (1975, 0), (1979.25, -5e-4))
    scenario = Scenario(years=YEARS, risk_points=points)
    m = scenario.value("m")
    curve = [1972.5, 1972.5, 1975, 1975, 1979.25, 1979.25], [m, 1e-3, 2e-3, 0, -5e-4, m]
    assert_matches_scipy(scenario, curve=curve)


def test_extra_risk_adds_to_the_curve():
    calm = Scenario(parameters={"sigma": 1})
    height = 25.1 * calm.value("m")
    extra = Knots((1974, 1974, 1979.89), (0.0, height, 0.0))
    coverage = Runner(calm).run({}, extra_risk=extra).coverage[0]
    assert coverage == pytest.approx(simulate(Scenario()).coverage, abs=1e-7)


def test_neither_the_disease_nor_coverage_sticks():
    values = {"x0": 1 - 1e-15, "I0": 1e-250, "delta": 0, "m": 1e-3, "sigma": 1}
    run = simulate(Scenario("norms", values, (1900, 2150)))
    assert run.I.min() < 1e-300
    assert run.coverage[20] > 0.999999 and run.coverage.min() < 0.01


def test_a_deep_trough_comes_back_on_time():
    values = {"S0": 0.0, "I0": 1e-200, "x0": 0.01, "kappa": 0}
    scenario = Scenario("norms", values, (1970, 2000))
    expected = independent.solve("norms", scenario.parameters, scenario.years, tolerance=1e-9)
    run = simulate(scenario)
    assert run.I.min() < 1e-200 and run.incidence.max() > 0.1
    assert run.incidence == pytest.approx(expected["incidence"], abs=1e-5)


def test_exact_limits_stay_where_they_are():
    assert (simulate(Scenario(parameters={"x0": 1})).coverage == 1).all()
    assert (simulate(Scenario(parameters={"x0": 0})).coverage == 0).all()
    assert (simulate(Scenario(parameters={"I0": 0})).incidence == 0).all()
    assert simulate(Scenario(parameters={"I0": 0, "importation": 1e-6})).incidence.min() > 0


@pytest.mark.parametrize("accuracy", [FULL, Accuracy(3)])
def test_runs_side_by_side_do_not_affect_each_other(accuracy):
    random = np.random.default_rng(1)
    varied = {"scare_start": random.uniform(1960, 2000, 150), "kappa": random.uniform(0, 2, 150)}
    varied["beta"] = np.where(np.arange(150) == 70, 1e30, 280.0)
    runner = Runner(Scenario())
    together = runner.run(varied, accuracy).coverage
    assert np.isnan(together[70]).all()
    for run in (0, 69, 71, 134, 149):
        alone = runner.run({name: values[[run]] for name, values in varied.items()}, accuracy)
        assert together[run] == pytest.approx(alone.coverage[0], abs=1e-12)


def test_a_run_that_cannot_be_followed_says_so():
    values = {"beta": 20000, "gamma": 365, "mu": 1, "rho": 1e6, "importation": 1, "S0": 0.9}
    scenario = Scenario("feedback", values | {"baseline": 900, "peak": 900}, (1970, 1990))
    batch = Runner(scenario).run({}, Accuracy(4, 1e-9, step_limit=5))
    assert np.isnan(batch.coverage).all()


@st.composite
def scenarios(draw):
    model = MODELS[draw(st.sampled_from(sorted(MODELS)))]
    values = {
        p.name: draw(st.floats(1960, 2000) if p.scale == "year" else st.floats(*p.limits))
        for p in model.parameters
        if draw(st.booleans())
    }
    return edits.with_nearest_values(Scenario(model.name, years=(1970, 1990)), values)


@settings(max_examples=300, deadline=None, derandomize=True, database=None)
@given(scenario=scenarios())
def test_shares_stay_shares_over_the_whole_allowed_range(scenario, uk):
    try:
        run = simulate(scenario, uk)
    except DivergedError as error:
        assert "diverges" in str(error)
        return
    path = Runner(scenario, uk).run({}, samples_per_year=24).path[0]
    # Before `simulate` clips rounding errors away.
    assert (path[0] > -1e-6).all() and (path[0] + np.exp2(path[1]) < 1 + 1e-6).all()
    assert (path[2] >= 0).all() and (path[2] < 1 + 1e-9).all()
    assert np.isfinite(run.coverage).all()
    if MODELS[scenario.model].has_cases:
        assert (run.incidence >= 0).all() and np.isfinite(run.incidence).all()


def test_plain_python_gives_the_same_numbers(uk):
    script = (
        "import json, vaxgui; from vaxgui.core.models import MODELS;"
        "data = vaxgui.read('data/uk_pertussis.csv');"
        "runs = [vaxgui.Scenario(m, years=(1970, 1980)) for m in MODELS];"
        "runs[0] = runs[0].with_values(lag=0.5, seasonality=0.2);"
        "print(json.dumps([vaxgui.simulate(s, data).coverage.tolist() for s in runs]))"
    )
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, env=environment)
    compiled = [Scenario(name, years=(1970, 1980)) for name in MODELS]
    compiled[0] = compiled[0].with_values(lag=0.5, seasonality=0.2)
    for plain, scenario in zip(json.loads(printed), compiled, strict=True):
        assert plain == pytest.approx(simulate(scenario, uk).coverage, abs=1e-8)


def test_observed_models_say_which_cases_they_lack():
    data = Observations([2000, 2001, 2002, 2003], incidence=[np.nan, 1, np.nan, 3])
    with pytest.raises(InputError, match="cover 2001–2003 only"):
        simulate(Scenario("observed-feedback", years=(2000, 2003)), data)
    values = {"rho": 0.1, "baseline": -0.5}
    run = simulate(Scenario("observed-feedback", values, (2001, 2003)), data)
    assert run.coverage == pytest.approx([0.55, 0.6, 0.65])
