from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import vaxgui
from vaxgui.core.common.progress import Cancelled, Monitor
from vaxgui.core.fitting.problem import FitSettings, pose
from vaxgui.core.fitting.result import optimum_at
from vaxgui.core.project import Project
from vaxgui.core.scenarios.edits import with_preset
from vaxgui.core.uncertainty import ensemble
from vaxgui.core.uncertainty.assumptions import default_ranges, draw
from vaxgui.core.uncertainty.bootstrap import optima_covered, optimum_shares, run_bootstrap
from vaxgui.core.uncertainty.noise import SAMPLING, Noise
from vaxgui.core.uncertainty.sensitivity import partial_rank_correlations
from vaxgui.core.uncertainty.settings import UncertaintySettings
from vaxgui.exhibits import fit as fit_exhibit
from vaxgui.exhibits import uncertainty as exhibit
from vaxgui.exhibits.plot import Band

YEARS = np.arange(1970, 2010)
NO_SCARE = vaxgui.Scenario("observed-risk", shape=6)


def fit_of_a_mean(errors):
    """Without a scare this model is x = 1 − m, so textbook intervals are known."""
    return vaxgui.fit(vaxgui.Observations(YEARS, 0.8 + errors), NO_SCARE, effort="quick")


def correlated(size, kept=0.7):
    errors = np.random.default_rng(3).normal(size=size)
    for year in range(1, size):
        errors[year] += kept * errors[year - 1]
    return 0.01 * errors


def test_both_intervals_of_a_mean_are_students():
    errors = np.random.default_rng(1).normal(0, 0.02, YEARS.size)
    fit = fit_of_a_mean(errors)
    centre, half = 0.2 - errors.mean(), stats.t.ppf(0.975, 39) * stats.sem(errors)
    interval = vaxgui.bootstrap(fit, samples=2000, block=1).intervals["m"]
    assert (interval.low, interval.high) == pytest.approx(
        (centre - half, centre + half), abs=0.12 * half
    )
    profile = vaxgui.profile(fit).profiles["m"]
    assert profile.verdict == "determined"
    # It allows for a correlation that 40 values cannot rule out.
    assert 0.99 * half < centre - profile.low < 1.6 * half
    assert 0.99 * half < profile.high - centre < 1.6 * half


def test_correlated_residuals_widen_the_intervals_unless_they_are_ignored():
    fit = fit_of_a_mean(correlated(YEARS.size))
    results = {block: vaxgui.bootstrap(fit, samples=400, block=block) for block in (1, 6, None)}
    width = {b: r.intervals["m"].high - r.intervals["m"].low for b, r in results.items()}
    assert min(width[6], width[None]) > 1.3 * width[1]
    assert "too narrow" in " ".join(results[1].warnings)
    assert not results[None].warnings
    shortened = vaxgui.bootstrap(fit, samples=10, block=40)
    assert shortened.block == 13
    assert "shortened" in shortened.warnings[0]


def test_errors_of_cases_grow_with_the_cases(fitted):
    noise = Noise(fitted, None)
    levels = np.tile(fitted.best.incidence, (2000, 1))
    spread = noise.added("incidence", levels, SAMPLING).std(axis=0)
    top = fitted.best.incidence.argmax()
    assert spread[top] / levels[0, top] == pytest.approx(0.15, rel=0.5)
    assert spread[top] > 4 * spread.min()


def test_intervals_and_bands_hold_the_truth_and_reach_the_fits_exhibits(fitted, truth, noisy):
    result = vaxgui.bootstrap(fitted, samples=100)
    values = {**truth.scenario.parameters, "peak_risk": 26 * 8e-5}
    for name, interval in result.intervals.items():
        assert interval.low < values[name] < interval.high, name
    assert result.intervals["kappa"].high < 2 * result.intervals["kappa"].low
    inside = (result.coverage.low <= truth.coverage) & (truth.coverage <= result.coverage.high)
    assert inside.mean() > 0.8
    assert "one optimum" in exhibit.bootstrap_summary(result)

    project = Project(data=noisy, records=(fitted, result))
    shown = {each.key: each for each in fit_exhibit.exhibits(project)}
    assert isinstance(shown["fit-coverage"].layers[0], Band)
    peak = result.intervals["peak_risk"]
    assert shown["estimates"].rows[-1][3:] == (peak.low, peak.high)
    other = {e.key: e for e in fit_exhibit.exhibits(project.having(replace(fitted, seed=1)))}
    assert not isinstance(other["fit-coverage"].layers[0], Band)


def test_the_seed_decides_the_samples_and_the_threads_do_not(fitted, monkeypatch):
    first = vaxgui.bootstrap(fitted, samples=20).samples["kappa"]
    reseeded = vaxgui.bootstrap(replace(fitted, seed=1), samples=20).samples["kappa"]
    monkeypatch.setenv("VAXGUI_THREADS", "1")
    assert np.array_equal(vaxgui.bootstrap(fitted, samples=20).samples["kappa"], first)
    assert not np.array_equal(reseeded, first)


def test_rival_optima_are_both_sampled():
    coverage = 0.9 + np.random.default_rng(2).normal(0, 0.005, YEARS.size)
    coverage[[8, 28]] = 0.7
    fixed = {"decline": 2, "sigma": 4}
    fit = vaxgui.fit(vaxgui.Observations(YEARS, coverage), "observed-risk", fixed=fixed)
    result = vaxgui.bootstrap(fit, samples=100)
    assert optimum_shares(result)[1] > 0.25
    assert optima_covered(result, "scare_start") == 2
    assert result.intervals["scare_start"].low < 1979 < 1997 < result.intervals["scare_start"].high
    assert "2 optima" in exhibit.bootstrap_summary(result)


def test_a_parameter_without_effect_is_wide_open(uk):
    # With coverage on its ceiling from the start, k1 does nothing.
    fixed = {"x0": 0.78, "p_max": 0.78}
    options = {"years": (1971, 1988), "series": "coverage", "effort": "quick"}
    fit = vaxgui.fit(uk, "switch", fixed=fixed, **options)
    interval = vaxgui.bootstrap(fit, samples=60).intervals["k1"]
    assert interval.high > 1000 * interval.low
    profiles = vaxgui.profile(fit).profiles
    assert profiles["k1"].verdict == "not determined"
    assert profiles["k3"].verdict == "determined"


def test_without_a_baseline_only_the_peak_is_determined(truth, quick):
    run = vaxgui.simulate(truth.scenario.with_values(m=4e-6, sigma=500))
    errors = np.random.default_rng(0).normal(0, 0.02, 30)
    data = vaxgui.Observations(run.years, run.coverage + errors)
    profiles = vaxgui.profile(vaxgui.fit(data, "no-norms", **quick)).profiles
    assert profiles["peak_risk"].low < 2e-3 < profiles["peak_risk"].high
    assert profiles["m"].low is None
    assert profiles["sigma"].high is None
    assert profiles["sigma"].verdict == "bounded on one side"


def test_failed_refits_are_counted_and_left_out(monkeypatch):
    def unreliable(*arguments, real=ensemble.refit):
        points = real(*arguments)
        points.costs[:3] = np.inf
        return points

    monkeypatch.setattr(ensemble, "refit", unreliable)
    result = vaxgui.bootstrap(fit_of_a_mean(correlated(YEARS.size)), samples=20)
    assert (result.failed, result.samples["m"].size) == (3, 17)
    assert "3 of 20 refits failed" in result.warnings[0]


def test_progress_rises_and_cancel_stops_the_work(fitted):
    seen = []

    def listen(progress):
        seen.append(progress.fraction)
        if progress.fraction > 0.5:
            monitor.cancel()

    monitor = Monitor(listen)
    with pytest.raises(Cancelled):
        run_bootstrap(fitted, UncertaintySettings(samples=200), monitor)
    assert seen == sorted(seen)
    assert len(seen) > 3


def test_default_ranges_follow_the_disease_and_skip_what_is_fitted(uk):
    def ranges(scenario, **settings):
        return default_ranges(pose(uk, scenario, FitSettings(**settings)))

    assert ranges(vaxgui.Scenario()) == {
        "R0": (14, 20),
        "infectious_days": (19, 25),
        "efficacy": (0.9, 1),
        "importation": (0, 3.7e-5),
        "weight": (0.5, 1.5),
    }
    measles = ranges(with_preset(vaxgui.Scenario(), "measles"), weight=0.01, fixed={"S0"})
    assert (measles["seasonality"], measles["weight"]) == ((0.15, 0.35), (0.001, 0.05))
    assert measles["S0"] == (0.025, 0.075)
    assert ranges(vaxgui.Scenario(parameters={"R0": 5}))["R0"] == (4.12, 5.88)
    assert "R0" not in ranges(vaxgui.Scenario(), free={"beta": None})


def test_draws_are_triangular_with_their_peak_at_the_value_in_use(fitted):
    drawn = draw(fitted.problem, {"infectious_days": (20, 30)}, 500, 0)["infectious_days"]
    assert stats.kstest(drawn, stats.triang(0.2, 20, 10).cdf).statistic < 0.003


def test_sensitivity_finds_the_assumption_that_matters(fitted):
    still = dict.fromkeys(("R0", "infectious_days", "efficacy", "importation", "S0", "I0"))
    result = vaxgui.sensitivity(fitted, draws=30, ranges=still | {"scare_start": (1973.7, 1974.3)})
    assert list(result.ranges) == ["scare_start", "weight"]
    # A later start must be made up for by a shorter scare.
    assert result.influence["decline"]["scare_start"] < -0.8
    assert exhibit.influence_plot(result, "decline").y.categories[-1] == "Scare starts"


def test_partial_correlation_sees_a_weak_cause_behind_a_strong_one():
    strong, weak, idle = np.random.default_rng(0).random((3, 400))
    causes = {"strong": strong, "weak": weak, "idle": idle}
    found = partial_rank_correlations(causes, 10 * strong - weak)
    assert found["strong"] > 0.99 > -0.9 > found["weak"]
    assert abs(found["idle"]) < 0.15
    assert set(partial_rank_correlations(causes, np.ones(400)).values()) == {0}


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda fit: vaxgui.bootstrap(fit, samples=0), "number of samples is 0"),
        (lambda fit: vaxgui.bootstrap(fit, block=1.5), "length of a block is 1.5"),
        (lambda fit: vaxgui.profile(fit.best), "result of a fit"),
        (lambda fit: vaxgui.sensitivity(fit, ranges={"kappa": (1, 2)}), "it is fitted"),
        (lambda fit: vaxgui.sensitivity(fit, ranges={"R0": (20, 14)}), "must be below"),
        (lambda fit: vaxgui.sensitivity(fit, ranges={"efficacy": (0.9, 1.1)}), "between 0 and 1"),
        (lambda fit: vaxgui.sensitivity(fit, ranges={"R": None}), "no parameter “R”"),
    ],
)
def test_bad_input_is_named(fitted, call, words):
    with pytest.raises(vaxgui.InputError, match=words):
        call(fitted)


def test_a_profile_owns_up_to_the_rivals_that_it_rejects(uk, uk_fits):
    # Two optima of like objective that tell different stories: σ = 2.4 and σ = 55.
    held = {"scare_start": 1974}
    problem = pose(uk, vaxgui.Scenario(parameters=held), FitSettings(fixed=frozenset(held)))
    scenarios = (vaxgui.Scenario("norms", uk_fits[row]["parameters"]) for row in (5, 3))
    fit = vaxgui.FitResult(
        tuple(optimum_at(problem, s) for s in scenarios), (), "quick", 0, problem
    )
    result = vaxgui.profile(fit)
    assert "lies outside the intervals" in " ".join(result.warnings)
    assert all(np.nanmin(each.deviance) == 0 for each in result.profiles.values())
