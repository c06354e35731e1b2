from dataclasses import replace

import numpy as np
import pytest

import vaxgui
from vaxgui.core.data.falls import falls_of
from vaxgui.core.fitting.problem import FitSettings, pose
from vaxgui.core.fitting.result import Check
from vaxgui.core.scenarios.edits import without_scare
from vaxgui.core.uncertainty.bootstrap import quick_bootstrap
from vaxgui.core.uncertainty.noise import SAMPLING, Noise
from vaxgui.core.uncertainty.quoted import depth_and_duration
from vaxgui.exhibits.uncertainty import figures_table

YEARS = np.arange(1990, 2020)


@pytest.fixture(scope="module")
def balanced(noisy, quick):
    counts = replace(noisy, incidence=noisy.incidence.round())
    return vaxgui.fit(counts, "no-norms", objective="balanced", scares=1, start="free", **quick)


def holds(figure, value):
    return figure.interval.low <= value <= figure.interval.high


def test_the_balanced_objective_resamples_cases_on_the_log_scale(balanced):
    drawn = Noise(balanced, None).added("incidence", np.full((500, 30), 1e4), SAMPLING)
    assert drawn.min() > 0
    assert np.log(drawn).std() == pytest.approx(0.15, rel=0.4)


def test_the_figures_are_close_to_the_truth(balanced, truth):
    result = quick_bootstrap(balanced)
    figures, after = result.figures, truth.years >= 1974
    depth = figures["depth"].interval
    # Twice the noise of one year's coverage.
    assert depth.estimate == pytest.approx(
        truth.coverage[:8].max() - truth.coverage.min(), abs=0.02
    )
    assert 0.01 < depth.high - depth.low < 0.06
    calm = vaxgui.simulate(without_scare(truth.scenario)).incidence
    reported = balanced.problem.data.incidence[after].sum()
    excess = reported * (1 - calm[after].sum() / truth.incidence[after].sum())
    assert figures["excess_cases"].interval.estimate == pytest.approx(excess, rel=0.05)
    assert figures["excess_cases"].interval.high <= reported
    # Without social pressure there is no saddle.
    assert figures_table(result).rows[-1][:2] == ("Tipping level of coverage", "withheld")


def test_profiles_and_sensitivity_work_with_the_balanced_objective(balanced):
    kappa = vaxgui.profile(balanced).profiles["kappa"]
    assert 1.2 < kappa.low < 1.7 < kappa.high < 2.4
    assert "weight" not in vaxgui.sensitivity(balanced, draws=10).ranges


def test_a_failed_check_withholds_the_figures_that_rest_on_it(balanced):
    def figures(series):
        failed = replace(balanced, checks=(Check("test", "It is off.", (series,)),))
        return vaxgui.bootstrap(failed, samples=10).figures

    for_cases = figures("incidence")
    assert for_cases["depth"].interval and not for_cases["excess_cases"].interval
    assert all(not f.interval and "It is off." in f.note for f in figures("coverage").values())


def test_refits_leave_a_start_at_rest_unless_it_was_asked_for():
    curve = np.interp(YEARS, [1997, 2001, 2008], [0.88, 0.7, 0.88])
    data = vaxgui.Observations(YEARS, curve + np.random.default_rng(1).normal(0, 0.01, 30))
    options = {"effort": "quick", "scares": 1, "fixed": {"scare_start": 1998, "kappa": 1}}
    fit = vaxgui.fit(data, "no-norms", objective="balanced", start="rest", **options)
    suggested = replace(fit, asked=replace(fit.problem, freer_start=True))
    held, free = (vaxgui.bootstrap(each, samples=20) for each in (fit, suggested))
    assert list(held.intervals) == list(free.intervals) == [*fit.free, "peak_risk"]
    # At rest, coverage stays level until the scare.
    drifts = [np.abs(np.diff(result.coverage.high[:3])).max() for result in (held, free)]
    assert drifts[0] < 1e-4 < drifts[1]


def test_each_fall_has_its_own_depth_and_duration():
    curve = np.interp(YEARS, [1997, 1999, 2003, 2012, 2016], [0.9, 0.7, 0.9, 0.9, 0.6])
    data = vaxgui.Observations(YEARS, curve)
    problem, falls = pose(data, vaxgui.Scenario(), FitSettings()), falls_of(data)
    first, second = (np.ravel(depth_and_duration(problem, f, curve[None])) for f in falls)
    margins = [fall.before - fall.back_level for fall in falls]
    assert first == pytest.approx([0.2, 6 - margins[0] / 0.1 - margins[0] / 0.05, 1])
    assert second == pytest.approx([0.3, 7 - margins[1] / 0.075, 0])


def test_the_tipping_level_is_given_where_coverage_has_crossed_it():
    known = {"R0": 3, "I0": 1e-8, "x0": 0.9, "scare_start": 1996, "decline": 3, "kappa": 0.5}
    values = known | {"m": 6e-4, "delta": 1.2e-3, "sigma": 10}
    scenario = vaxgui.Scenario("norms", values, (1990, 2019))
    coverage = vaxgui.simulate(scenario).coverage + np.random.default_rng(0).normal(0, 0.003, 30)
    options = {"fixed": known | {"S0": 0.05}, "effort": "quick"}
    fit = vaxgui.fit(vaxgui.Observations(YEARS, coverage), **options)
    figure = quick_bootstrap(fit).figures["tipping_coverage"]
    assert figure.interval, figure.note
    assert holds(figure, (1 + values["m"] / values["delta"]) / 2)
