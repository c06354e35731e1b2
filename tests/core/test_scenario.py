import math

import pytest

from vaxgui import InputError, Observations, Scenario, simulate
from vaxgui.core.fitting.starting_scenario import adapted_to
from vaxgui.core.models import MODELS
from vaxgui.core.runs.outcome import outcome_of
from vaxgui.core.scenarios import edits
from vaxgui.exhibits import scare_handles
from vaxgui.exhibits.explore import story


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"model": "norm"}, "no model “norm”"),
        ({"parameters": {"kapa": 1}}, "Did you mean kappa"),
        ({"parameters": {"x0": 1.2}}, r"\(x0\) is 1.2; it must be between 0 and 1"),
        ({"parameters": {"m": math.nan}}, "must be a number"),
        ({"parameters": {"m": "high"}}, "not “high”"),
        ({"parameters": {"never": 0.3}}, "at most 0.7, because"),
        ({"parameters": {"S0": 0.9, "I0": 0.2}}, "more than the whole population"),
        ({"parameters": {"R0": 12, "beta": 200}}, "only one"),
        ({"model": "no-norms", "parameters": {"delta": 1e-4}}, "holds delta at 0"),
        ({"model": "switch", "parameters": {"scare_start": 1990}}, "before the scare"),
        ({"years": (2000, 1990)}, "comes before"),
        ({"years": (1967.5, 1990)}, "whole year"),
        ({"years": (1000, 3000)}, "at most 1000"),
        ({"shape": 7}, "1 to 6"),
        ({"risk_points": ((1970, 1e-3),)}, "two points"),
        ({"risk_points": ((1970, 1e-3), (1980, math.inf))}, "1980"),
        ({"vaccine_year": 1800}, "1850"),
    ],
)
def test_impossible_scenarios_name_the_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        Scenario(**arguments)


def test_scenarios_are_values():
    first, second = Scenario(parameters={"kappa": 2}), Scenario().with_values(kappa=2.0)
    assert first == second and hash(first) == hash(second) and first != Scenario()
    with pytest.raises(TypeError):
        first.parameters["kappa"] = 3


def test_the_analysts_names_keep_r0():
    scenario = Scenario().with_values(R0=12).with_values(infectious_days=10, life_expectancy=80)
    assert scenario.value("R0") == pytest.approx(12)
    assert scenario.value("beta") == pytest.approx(12 * (36.5 + 1 / 80))


def test_no_norms_takes_a_pressure_of_zero():
    assert Scenario("no-norms").with_values(delta=0) == Scenario("no-norms", {"delta": 0})


@pytest.mark.parametrize("target", MODELS)
def test_every_model_can_follow_every_other(target):
    for name in MODELS:
        late = edits.with_nearest_values(Scenario(name), {"scare_start": 1998})
        switched = edits.with_model(late, target)
        assert (switched.model, switched.value("scare_start")) == (target, 1998)


def test_a_shape_brings_its_own_durations():
    scenario = edits.with_shape(Scenario(), 4)
    assert [scenario.value(name) > 0 for name in ("rise", "plateau", "decline")] == [1, 1, 0]
    calm = simulate(edits.with_shape(Scenario(), 6)).coverage
    assert calm == pytest.approx(simulate(Scenario(parameters={"sigma": 1})).coverage)


def test_free_form_starts_as_the_same_curve():
    shaped = edits.with_shape(Scenario(), 5)
    drawn = scare_handles.as_free_form(shaped)
    assert simulate(drawn).coverage == pytest.approx(simulate(shaped).coverage, abs=1e-9)


def test_dragging_the_baseline_keeps_the_peak():
    scenario = scare_handles.dragged(Scenario(), "baseline", 2000, 4e-4)
    assert scenario.value("m") == 4e-4
    assert scenario.value("sigma") * 4e-4 == pytest.approx(26.1 * 8.43e-5)


@pytest.mark.parametrize("model", MODELS)
def test_no_drag_makes_an_impossible_scenario(model):
    scenario = edits.with_shape(Scenario(model), 5 if MODELS[model].risk else 1)
    for grip in scare_handles.grips(scenario):
        for year, level in ((-1e9, -1e9), (1e9, 1e9), (1990, 0)):
            moved = scare_handles.dragged(scenario, grip.key, year, level)
            assert 1967 <= moved.value("scare_start") <= 2011


def test_a_scenario_moves_to_new_data():
    data = Observations(range(1995, 2001), [0.9, 0.9, 0.91, 0.85, 0.8, 0.82])
    scenario = adapted_to(Scenario("switch"), data)
    assert scenario.years == (1995, 2000)
    assert (scenario.value("scare_start"), scenario.value("x0")) == (1998, 0.9)
    assert scenario.value("recover_start") == pytest.approx(2001.78)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({}, "coverage is back"),
        ({"sigma": 1}, "With no scare"),
        ({"scare_start": 2200}, "With no scare"),
        ({"sigma": 1.01, "m": 1e-6}, "brings no fall"),
        (
            {"m": 5e-4, "delta": 1e-3, "sigma": 10, "decline": 3, "x0": 0.8},
            "is not back yet when it ends 2066 at 0%",
        ),
        ({"m": 5e-4, "delta": 5.5e-4, "sigma": 1, "x0": 0.5}, "swinging between"),
    ],
)
def test_the_sentence_tells_what_happens(values, words):
    assert words in story(outcome_of(Scenario(parameters=values, years=(1967, 2066))))


def test_figures_of_the_published_fit(uk_fits):
    published = uk_fits[0]
    outcome = outcome_of(Scenario("norms", published["parameters"]))
    assert outcome.coverage_before == pytest.approx(published["coverage"][6], abs=1e-6)
    assert outcome.lowest_coverage == pytest.approx(min(published["coverage"]), abs=2e-3)
    back = 1974 + outcome.years_to_recover
    assert published["coverage"][int(back) - 1968] < outcome.coverage_before - 0.02
    assert published["coverage"][int(back) - 1967] > outcome.coverage_before - 0.02


def test_the_sentence_says_when_the_curve_misses_the_data(uk, uk_fits):
    published = Scenario("norms", uk_fits[0]["parameters"])
    assert story(outcome_of(published), uk).startswith("The scare of 1974")
    assert "30% in 1977" in story(outcome_of(published), uk)
    calm = outcome_of(published.with_values(sigma=1))
    assert story(calm, uk).startswith("This curve does not fit the data.")
