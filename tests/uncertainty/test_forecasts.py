from dataclasses import replace

import numpy as np
import pytest

import vaxgui
from tests.plain import to_plain
from vaxgui.core.fitting.problem import FitSettings
from vaxgui.core.fitting.result import Check
from vaxgui.core.forecasting.baselines import naive_forecasts
from vaxgui.core.forecasting.recovery import Recovery, latest_fall, recovery_from, recovery_of_fan
from vaxgui.core.forecasting.settings import ForecastSettings, pose_forecast
from vaxgui.core.project import Project
from vaxgui.exhibits.backtest import brief_verdict, error_plot, score_table, verdict
from vaxgui.exhibits.forecast import effects, fan_plot
from vaxgui.exhibits.forecast_figures import key_figures, what_if_figures


@pytest.fixture(scope="module")
def forecast(noisy, quick):
    return vaxgui.forecast(noisy, "no-norms", cutoff=1980, until=2000, samples=100, **quick)


def test_the_fan_holds_what_happened_and_reaches_past_the_data(forecast, noisy, truth):
    assert forecast.years.tolist() == list(range(1981, 2001))
    for name in ("coverage", "incidence"):
        bands, later = getattr(forecast, name), getattr(noisy, name)[14:]
        ordered = [bands.low, bands.low_50, bands.median, bands.high_50, bands.high]
        assert (np.diff(ordered, axis=0) >= 0).all()
        assert ((bands.low[:16] <= later) & (later <= bands.high[:16])).mean() > 0.8
    assert forecast.coverage.median[:16] == pytest.approx(truth.coverage[14:], abs=0.05)
    # The noise alone is ±2 points.
    assert 0.03 < forecast.coverage.high[0] - forecast.coverage.low[0] < 0.15


def test_the_headline_figures_match_the_truth(forecast, truth):
    lowest, recovery = forecast.lowest_coverage, forecast.recovery
    assert lowest.low < truth.coverage[14:].min() < lowest.high
    back = (truth.coverage >= truth.coverage[6] - 0.02) & (truth.years > 1978)
    assert recovery.low <= truth.years[back][0] <= (recovery.high or 2001)
    even = forecast.chance_above(forecast.coverage.median[4], 1985)
    assert (even.low, even.estimate, even.high) == pytest.approx((0.404, 0.5, 0.596), abs=0.001)
    assert forecast.chance_above(0.99, 1981).estimate == 0


def with_data(forecast, **series):
    data = forecast.request.problem.data
    columns = {"coverage": data.coverage, "incidence": data.incidence} | series
    problem = replace(forecast.request.problem, data=vaxgui.Observations(data.years, **columns))
    fit, request = (replace(part, problem=problem) for part in (forecast.fit, forecast.request))
    return replace(forecast, fit=fit, request=request)


def test_recovery_is_from_the_latest_fall_and_counts_only_later_years():
    def fall_in(*last):
        past = [0.92] * 6 + [0.6] + [0.92] * 6 + [0.8, np.nan, *last]
        return latest_fall(vaxgui.Observations(range(1992, 1992 + len(past)), past))

    fall = fall_in(0.8, 0.8)
    assert (fall.start, fall.back) == (2005, None)
    paths = np.array([[0.92, 0.8], [0.85, 0.95], [0.85, 0.92], [0.8, 0.8]])
    assert recovery_from(fall, paths, 2008) == Recovery(2010, 2009, None, 0.75)
    assert recovery_of_fan(fall, paths, 2008) == Recovery(None, 2009, None, 0.5)
    assert recovery_from(fall_in(0.92, 0.92), paths, 2008) == Recovery(2007, 2007, 2007, 1)
    assert recovery_from(None, paths, 2008) is None


def test_cases_are_totalled_and_named_by_what_the_data_hold(forecast):
    counted = with_data(forecast, incidence=forecast.request.problem.data.incidence.round())
    level = np.full_like(forecast.incidence_paths, 100)
    totals = [
        key_figures(replace(each, incidence_paths=level), ForecastSettings())[3]
        for each in (counted, forecast)
    ]
    assert (totals[0].name, totals[0].value) == ("Total reported cases in 1981–2000", "2,000")
    assert totals[1].name == "Total reported incidence in 1981–2000"
    campaign = vaxgui.what_if(forecast, "campaign")
    assert "infections among" in [*what_if_figures(campaign, 1e6)][-1].detail
    *_, cases = what_if_figures(replace(campaign, request=counted.request), 1)
    assert "reported cases" in cases.detail


def test_the_band_of_cases_is_whole_or_the_title_says_how_far_it_goes(forecast, noisy):
    def plot(top):
        bands = replace(forecast.incidence, high=np.full(20, top))
        return fan_plot(noisy, "incidence", (1967, 2000), 1980, replace(forecast, incidence=bands))

    whole, cut = plot(4 * noisy.incidence.max()), plot(5e8)
    assert (whole.y.limits, whole.y.label) == ((0, None), "Reported incidence")
    assert cut.y.limits[1] < 5e8
    assert "goes up to 500 million" in cut.title


def test_nothing_after_the_cutoff_reaches_the_forecast(uk):
    later = uk.years > 1979
    changed = vaxgui.Observations(
        uk.years,
        np.where(later, 0.05, uk.coverage),
        np.where(later, 1e6, uk.incidence),
        excluded=[("coverage", 1985)],
    )
    options = {"cutoff": 1979, "until": 1990, "samples": 20, "effort": "quick"}
    # Nor through the values of an applied fit, or the scenario's own years.
    applied = vaxgui.Scenario("no-norms", {"kappa": 9, "scare_start": 1985}, (1950, 2030))
    first = vaxgui.forecast(uk, "no-norms", **options)
    assert to_plain(vaxgui.forecast(changed, applied, **options)) == to_plain(first)
    dropped = vaxgui.Observations(uk.years[~later], uk.coverage[~later], uk.incidence[~later])
    settings = ForecastSettings(1979, 1990, 20)
    assert pose_forecast(dropped, applied, FitSettings(effort="quick"), settings) == first.request


def test_a_longer_forecast_leaves_the_earlier_years_alone(forecast, noisy, quick):
    short = vaxgui.forecast(noisy, "no-norms", cutoff=1980, until=1983, samples=100, **quick)
    assert short.coverage.low == pytest.approx(forecast.coverage.low[:3], abs=1e-6)


def test_drawn_assumptions_widen_the_fan(forecast, noisy, quick):
    years = {"cutoff": 1980, "until": 2000}
    drawn = vaxgui.forecast(noisy, "no-norms", samples=40, source="sensitivity", **years, **quick)
    widths = [np.mean(f.coverage.high_50 - f.coverage.low_50) for f in (forecast, drawn)]
    assert widths[1] > 1.2 * widths[0]


def test_dates_that_the_data_cannot_show_do_not_decide_the_forecast(uk):
    request = pose_forecast(uk, vaxgui.Scenario("switch"), FitSettings(), ForecastSettings(1976))
    assert request.problem.free["scare_start"] == (1967, 1976.5)
    assert request.problem.free["recover_start"] == (1967, 1997)


def test_a_flat_past_has_a_band_and_a_warning():
    flat = vaxgui.Observations(range(2000, 2012), [0.92] * 12)
    result = vaxgui.forecast(flat, "observed-risk", cutoff=2011, until=2013, effort="quick")
    assert (result.coverage.low < 0.919).all()
    assert result.recovery is None
    assert np.isnan(result.incidence.median).all()
    assert "foresee a scare" in result.warnings[0]
    assert "cannot tell future cases" in result.warnings[1]


def test_a_forecast_from_the_middle_of_the_fall_says_that_it_is_open(uk, forecast):
    early = vaxgui.forecast(uk, cutoff=1975, until=1990, samples=40, effort="quick")
    assert "leave the outcome open" in early.warnings[0]
    assert not forecast.warnings


def test_cases_that_fail_their_checks_are_not_to_be_quoted(noisy, quick, forecast):
    # A few hundred reports, where the model infects millions.
    few = replace(noisy, incidence=(noisy.incidence / 500).round(), population=[5e7] * 30)
    doubtful = vaxgui.forecast(few, "no-norms", cutoff=1980, until=1990, samples=20, **quick)
    assert (doubtful.fit.passes("coverage"), doubtful.fit.passes("incidence")) == (True, False)
    failing = "The fit's cases fail their checks, so the {} not to be quoted."
    assert failing.format("forecast's cases and their total are") in doubtful.warnings
    assert np.isfinite(doubtful.incidence.median).all()
    campaigns = [vaxgui.what_if(each, "campaign").warnings for each in (doubtful, forecast)]
    assert campaigns == [(failing.format("campaign's effect on cases is"),), ()]


def test_a_what_if_matches_the_same_change_to_the_true_scenario(forecast, truth):
    scenario = replace(truth.scenario, years=(1967, 2000))
    m, peak = 8e-5, 26 * 8e-5
    points = ((1974, peak), (1980, m), (1985, m), (1985, m + 0.5 * (peak - m)), (1989, m))
    runs = [vaxgui.simulate(s) for s in (scenario, replace(scenario, risk_points=points))]
    before, after = (run.incidence[14:].sum() for run in runs)
    scare = vaxgui.what_if(forecast, "scare", start=1985, duration=4, strength=0.5)
    assert 0 < scare.infections_added.low < after - before < scare.infections_added.high
    assert scare.relative_change.estimate == pytest.approx(after / before - 1, rel=0.2)
    assert scare.cases_added.estimate == pytest.approx(1e6 * (after - before), rel=0.25)
    assert vaxgui.what_if(forecast, "campaign").cases_added.high < 0
    nothing = vaxgui.what_if(forecast, "campaign", strength=0)
    assert nothing.coverage == pytest.approx(forecast.coverage.median, abs=1e-6)
    with pytest.raises(vaxgui.InputError, match="within the forecast, 1981–2000"):
        vaxgui.what_if(forecast, "campaign", start=1975)


def test_a_what_if_in_points_moves_the_line_that_far(forecast):
    scare = vaxgui.what_if(forecast, "scare", start=1985, points=10)
    assert (scare.coverage - forecast.coverage.median).min() == pytest.approx(-0.1, abs=0.001)
    assert scare.children_per_1000.high < 0 < scare.cases_added.estimate
    failed = replace(forecast.fit, checks=(Check("flat-cases", "Flat.", ("incidence",)),))
    projects = (Project().having(replace(forecast, fit=fit)) for fit in (forecast.fit, failed))
    assert [effects(each, scare)[-1].value == "unknown" for each in projects] == [False, True]


def test_naive_forecasts_skip_gaps_and_stay_possible():
    last, trend = naive_forecasts(np.array([0.7, np.nan, 0.8, 0.85, np.nan]), 3, "coverage")
    assert last.tolist() == [0.85] * 3
    assert trend == pytest.approx([0.95, 1, 1])
    assert naive_forecasts(np.array([30.0, 20, 10]), 2, "incidence")[1] == pytest.approx([0, 0])


def test_a_backtest_scores_the_very_forecasts(forecast, noisy, quick):
    result = vaxgui.backtest(
        noisy, "no-norms", cutoffs=(1980, 1981), horizon=20, samples=100, **quick
    )
    assert np.array_equal(result.coverage.forecast.low[0], forecast.coverage.low)
    score = result.coverage.score(2)
    assert score.last_value_error == pytest.approx(
        np.abs(noisy.coverage[[15, 16]] - noisy.coverage[[13, 14]]).mean()
    )
    assert [result.coverage.score(h).count for h in (15, 16, None)] == [2, 1, 31]
    assert result.coverage.score(17) is None
    assert result.coverage.score().beats_naive
    assert score.relative_score < 1
    assert "where “no change” scores 1" in verdict(result, "coverage")

    seen = np.where(np.arange(20) < 3, result.coverage.observed, np.nan)
    few = replace(result, coverage=replace(result.coverage, observed=seen))
    assert "6 values are too few to tell" in verdict(few, "coverage")
    assert "of coverage, 6 values are too few to tell" in brief_verdict(few)
    assert {row[-1] for row in score_table(few, "coverage").rows} == {"Too few to tell"}
    layers = error_plot(result, "coverage").layers
    assert len({layer.marker for layer in layers if not layer.label}) == 4


def test_a_model_that_loses_to_a_naive_forecast_is_told_so():
    rising = vaxgui.Observations(range(2000, 2020), np.linspace(0.5, 0.9, 20))
    level = vaxgui.Scenario("observed-risk", shape=6)
    result = vaxgui.backtest(rising, level, horizon=3, samples=20, effort="quick")
    assert result.cutoffs.tolist() == list(range(2009, 2019))
    assert result.coverage.score().trend_error == pytest.approx(0, abs=1e-9)
    assert "does no better than a naive forecast" in verdict(result, "coverage")
    assert brief_verdict(result) == (
        "In the backtest of coverage, the model's line does no better than a naive forecast."
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"model": "observed-feedback"}, "future cases are not known"),
        ({"cutoff": 1950}, "before the first year to fit, 1967"),
        ({"until": 1980}, "must follow its cut-off"),
        ({"cutoff": 1967}, "at least 3 values"),
        ({"cutoff": 1980.5}, "whole number"),
        ({"until": 3900}, "too long"),
        ({"source": "guess"}, "bootstrap or sensitivity"),
        ({"ranges": {"R0": (10, 20)}}, "only if the source"),
    ],
)
def test_bad_input_is_named(uk, options, words):
    with pytest.raises(vaxgui.InputError, match=words):
        vaxgui.forecast(uk, **{"cutoff": 1980, "until": 1990, **options})
