"""What every model must do, and what each capability that it declares promises."""

from dataclasses import replace

import numpy as np
import pytest

import vaxgui
from vaxgui import InputError, Observations, Scenario, simulate
from vaxgui.core.fitting.defaults import default_bounds
from vaxgui.core.models import MODELS
from vaxgui.core.runs.batch import Runner
from vaxgui.core.runs.outcome import outcome_of
from vaxgui.core.scenarios import edits
from vaxgui.core.tipping.fates import Fate, LongRuns
from vaxgui.exhibits.scare_handles import dragged, grips
from vaxgui.files.scenarios.equations import equations_of

YEARS = np.arange(1967, 2011)
DATA = Observations(YEARS, 0.8 + 0.1 * np.cos(YEARS / 4), 20 + 10 * np.sin(YEARS))


def variants(model, count):
    """Scenarios whose fitted parameters lie anywhere in their usual ranges."""
    random, scenario = np.random.default_rng(1), Scenario(model.name)
    for _ in range(count):
        values = {
            p.name: random.uniform(*edits.usual_range(scenario, p))
            for p in model.parameters
            if p.name in model.free and p.group != "Start"
        }
        yield edits.with_nearest_values(scenario, values)


def names_only_its_own_parameters(model):
    names = [p.name for p in model.parameters]
    assert len(set(names)) == len(names)
    scare_names = [name for scare in model.scares for name in scare]
    dates = model.own_scare.dates if model.own_scare else ()
    limited = [constraint.name for constraint in model.constraints]
    assert {*model.free, *model.telling, *scare_names, *dates, *limited} <= set(names)
    assert set(model.nests) <= set(MODELS)
    assert model.dynamics or model.forecaster
    assert not (model.risk and model.own_scare)
    for parameter in model.parameters:
        low, high = default_bounds(Scenario(model.name), parameter, DATA.coverage)
        assert parameter.limits[0] <= low < high <= parameter.limits[1]


def predicts_what_it_declares(model):
    if not model.dynamics:
        with pytest.raises(InputError, match="only forecasts"):
            simulate(Scenario(model.name))
        return
    run = simulate(Scenario(model.name), DATA)
    assert ((run.coverage >= 0) & (run.coverage <= 1)).all()
    assert np.allclose(run.coverage, run.x[24::24])
    assert (run.incidence >= 0).all() if model.has_cases else np.isnan(run.incidence).all()


def runs_alike_alone_and_in_a_batch(model):
    if model.dynamics:
        scenarios = list(variants(model, 3))
        varied = {n: np.array([s.value(n) for s in scenarios]) for n in scenarios[0].parameters}
        batch = Runner(Scenario(model.name), DATA).run(varied)
        for scenario, coverage in zip(scenarios, batch.coverage, strict=True):
            assert np.allclose(simulate(scenario, DATA).coverage, coverage, atol=1e-4)


def finds_one_of_its_parameters_again(model):
    if model.dynamics:
        truth, name = Scenario(model.name), model.free[0]
        data = replace(DATA, coverage=simulate(truth, DATA).coverage)
        fixed = {p.name: truth.value(p.name) for p in model.parameters if p.name != name}
        found = vaxgui.fit(data, truth, fixed=fixed, series="coverage", effort="quick")
        assert found.best.rss_coverage < 1e-6


def has_no_trace_of_a_scare_in_its_counterfactual(model):
    scenario = Scenario(model.name)
    if not model.has_counterfactual:
        with pytest.raises(InputError, match="without its scare"):
            edits.without_scare(scenario)
        assert outcome_of(scenario, DATA).excess_infections is None
    elif model.dynamics:
        drive = edits.drive_curve(edits.without_scare(scenario))
        assert np.ptp(drive.at(np.linspace(1967, 2011, 1000))) == 0


def takes_further_scares_if_it_has_a_risk(model):
    scenario = Scenario(model.name)
    if not model.risk:
        with pytest.raises(InputError, match="no risk curve"):
            edits.with_scare_count(scenario, 2)
    elif model.dynamics:
        twice = edits.with_scare_count(scenario, 2)
        before = twice.value("scare_start_2") > YEARS + 1
        once, again = (simulate(s, DATA).coverage for s in (scenario, twice))
        assert np.allclose(once[before], again[before], atol=1e-6)
        assert (again - once).min() < -1e-4
        curve = edits.drive_curve(twice)
        drawn = replace(scenario, risk_points=tuple(zip(curve.times, curve.levels, strict=True)))
        assert np.allclose(simulate(drawn, DATA).coverage, again, atol=1e-5)
        assert edits.with_scare_count(twice, 1) == scenario


def follows_its_handles(model):
    scenario = Scenario(model.name, scares=2 if model.risk else 1)
    for grip in grips(scenario):
        if grip.moves != "y":
            moved = grips(dragged(scenario, grip.key, grip.year + 0.5, grip.level))
            year = next(other.year for other in moved if other.key == grip.key)
            assert year == pytest.approx(grip.year + 0.5, abs=0.01)


def says_what_it_cannot_do(model):
    scenario = Scenario(model.name)
    if not model.equilibria:
        with pytest.raises(InputError, match=model.name):
            vaxgui.equilibria(scenario)
    if model.formulas:
        assert "x" in equations_of(scenario, DATA).assignments
    else:
        with pytest.raises(InputError, match="SBML"):
            equations_of(scenario, DATA)


def rests_at_its_stable_equilibria_and_leaves_the_others(model):
    for scenario in variants(model, 8) if model.equilibria else ():
        calm = replace(edits.without_scare(scenario), years=(0, 599))
        for point in vaxgui.equilibria(calm):
            nudged = point.x + (1e-3 if point.x < 0.5 else -1e-3)
            start = {"x0": nudged, "S0": point.S * (1 - 1e-6), "I0": max(point.I, 1e-9)}
            start = {name: value for name, value in start.items() if name in calm.parameters}
            run = simulate(edits.with_nearest_values(calm, start))
            away = np.fmax(abs(run.x - point.x), abs(run.S - point.S))
            growth = max(value.real for value in point.eigenvalues)
            if growth < -0.01:
                assert point.stable and away[-1200:].max() < 1e-3
            elif growth > 0.02:
                assert not point.stable and away.max() > 2e-3


def meets_the_fates_that_it_is_given(model):
    if not model.dynamics or model.sees == "data":
        return
    for scenario in variants(model, 8):
        fate = LongRuns(scenario, 200).fates({})[0]
        last = simulate(replace(scenario, years=(1967, 2566))).x[-2400:]
        assert {
            Fate.FULL: last.min() > 0.98,
            Fate.NONE: last.max() < 0.02,
            Fate.PARTIAL: np.ptp(last) < 0.05,
            Fate.CYCLES: np.ptp(last) > 1e-3,
            Fate.UNSETTLED: True,
        }[fate]


CHECKS = (
    names_only_its_own_parameters,
    predicts_what_it_declares,
    runs_alike_alone_and_in_a_batch,
    finds_one_of_its_parameters_again,
    has_no_trace_of_a_scare_in_its_counterfactual,
    takes_further_scares_if_it_has_a_risk,
    follows_its_handles,
    says_what_it_cannot_do,
    rests_at_its_stable_equilibria_and_leaves_the_others,
    meets_the_fates_that_it_is_given,
)
