from dataclasses import astuple, replace

import numpy as np
import pytest

import vaxgui
from vaxgui import InputError, Observations
from vaxgui.cli import main
from vaxgui.core.forecasting.learned import learned_forecast
from vaxgui.core.forecasting.settings import ForecastSettings
from vaxgui.core.forecasting.what_if import WhatIf
from vaxgui.core.staleness import is_stale
from vaxgui.exhibits.forecast import fan_plot, findings
from vaxgui.exhibits.forecast_figures import key_figures
from vaxgui.files.projects import open_project
from vaxgui.locations import DATA

NAN = np.nan
SLIDE = [90, 91, 90, 90, 90, 90, 90, 90, 88, 87, 86, 85]
COLLAPSE = [96, 97, 96, 97, 96, 97, 96, 96, 90, 80, 52, 47, 50, 55]


def table(percents, cases=None, **more):
    return Observations(range(2021 - len(percents), 2021), np.divide(percents, 100), cases, **more)


def ahead(data, model="auto", until=2030, **options):
    return vaxgui.forecast(data, model, cutoff=2020, until=until, **options)


def ordered(bands):
    return np.array([bands.low, bands.low_50, bands.median, bands.high_50, bands.high])


@pytest.mark.parametrize("model", ["auto", "chance"])
@pytest.mark.parametrize(
    ("percents", "next_year", "widest"),
    [
        (SLIDE, (83, 88), 20),
        ([93, 94, 93, 95, 94], (93, 96), 16),
        ([93, NAN, 94, NAN, NAN, 93, 95, NAN, 94], (93, 96), 16),
        ([99] * 20, (98, 99), 6),
        ([100] * 12, (99, 100), 7),
        ([99.6, 99.4, 99.7, 99.5, 99.6, 99.5, 99.8, 99.6], (98.5, 100), 8),
        ([104, 101, 106, 103, 108, 102, 105, 104], (101, 108), 25),
        ([88, 87, 89, 88, 140, 88, 87, 89, 88, 88], (86, 91), 25),
        ([5, 12, 20, 28, 35], (35, 46), 60),
        ([30, 31, 30, 32, 31, 30, 31, 32, 31, 31], (30, 35), 30),
        ([91.2, 84.6, 95.1, 88.0, 93.3, 86.9, 94.4, 89.7, 92.5, 83.1], (85, 91), 35),
        ([0] * 8, (0, 5), 20),
    ],
)
def test_it_starts_from_where_coverage_is(model, percents, next_year, widest):
    fan = 100 * ordered(ahead(table(percents), model).coverage)
    assert next_year[0] <= fan[2, 0] <= next_year[1] + 1e-9
    assert 0 < fan[4, 0] - fan[0, 0] < widest
    assert fan[4, -1] - fan[0, -1] > fan[4, 0] - fan[0, 0]
    assert (np.diff(fan, axis=0) >= 0).all() and fan.min() >= 0
    assert fan.max() <= 100 or max(percents) > 100


def test_low_coverage_that_has_rested_is_not_taken_for_an_introduction():
    resting, rising = ahead(table([31, 30, 31, 32, 31] * 2)), ahead(table([3, 9, 16, 23, 31]))
    assert resting.coverage.median[4] < 0.4 < rising.coverage.median[4]
    assert "still being introduced" in " ".join(resting.warnings)


def test_only_the_seed_and_the_data_up_to_the_cutoff_decide_it(uk, monkeypatch):
    first = vaxgui.forecast(uk, "auto", cutoff=1979, until=1990).to_frame()
    later = uk.years > 1979
    changed = Observations(
        uk.years + 30,
        np.where(later, 1.3, uk.coverage),
        np.where(later, 1e6, uk.incidence),
        disruptions={2010: "war"},
    )
    monkeypatch.setenv("VAXGUI_THREADS", "3")
    moved = vaxgui.forecast(changed, "auto", cutoff=2009, until=2020).to_frame()
    assert moved.drop(columns="year").equals(first.drop(columns="year"))
    short = learned_forecast(uk, 1979, 1982, cases=False)
    assert short.coverage.low.tolist() == first.coverage_low[:3].tolist()
    assert short.series == ("coverage",)
    other = learned_forecast(uk, 1979, 1990, seed=1).coverage.median
    assert 0 < np.abs(other - first.coverage).max() < 0.01


def test_an_excluded_value_is_a_gap_and_a_past_disruption_narrows_the_fan():
    dip = [95, 94, 95, 95, 94, 95, 60, 94, 95, 95]
    left_out = ahead(table(dip, excluded=[("coverage", 2017)])).coverage
    gap = ahead(table([NAN if value == 60 else value for value in dip])).coverage
    assert np.array_equal(ordered(left_out), ordered(gap))
    plain, marked = (ahead(table(dip, disruptions=m)).coverage for m in ({}, {2017: "stock-out"}))
    assert marked.low[0] > plain.low[0] + 0.02


def test_a_disruption_that_lasts_is_not_taken_to_be_over():
    result = ahead(table([95] * 8 + [70, 65], disruptions={2019: "war", 2020: "war"}))
    assert result.coverage.low_50[0] < 0.75
    assert "does not know when it ends" in " ".join(result.warnings)


def test_years_without_a_report_are_forecast_too():
    data = table(SLIDE)
    late = vaxgui.forecast(data, "auto", cutoff=2023, until=2030)
    assert np.array_equal(late.coverage_paths, ahead(data).coverage_paths[:, 3:])
    assert "from its last value, in 2020" in late.warnings[0]


def test_cases_in_any_unit_or_alone():
    rates = np.array([4.1, 0.9, 1.3, 7.7, 2.2, 0.8, 1.1, 6.4, 3.0, 1.2, 0.7, 2.5])
    per_100_000, shares = (ahead(table(SLIDE, rates * unit)).incidence for unit in (1, 1e-5))
    assert ordered(shares) * 1e5 == pytest.approx(ordered(per_100_000))
    assert 1 < per_100_000.median[0] < 4
    alone = ahead(table([NAN] * 12, rates))
    assert alone.series == ("incidence",)
    assert np.array_equal(alone.incidence.high, per_100_000.high)
    assert len(key_figures(alone, ForecastSettings())) == 1


@pytest.mark.parametrize("percents", [SLIDE, COLLAPSE, [*COLLAPSE, 80, 92], [95] * 9 + [90]])
def test_each_headline_is_read_off_the_fan(percents):
    result = ahead(
        table(percents, [0, 0, 0, 9000, 0, 0, 3, 0, 0, 0, 800, 2, 0, 0, 0, 0][: len(percents)])
    )
    lowest, recovery, _, cases = key_figures(result, ForecastSettings())
    line = result.coverage.median
    assert lowest.value == f"{line.min():.0%}"
    back = result.years[line >= result.fall.back_level]
    assert recovery.value == (str(back[0]) if back.size else "after 2030")
    assert "the line adds up to" in cases.detail
    assert result.chance_above(line[3], 2024).estimate == pytest.approx(0.5, abs=0.01)


def test_a_campaign_is_worth_its_points_and_counts_children():
    result = ahead(table(COLLAPSE, births=[50_000] * 14))
    campaign = vaxgui.what_if(result, "campaign", start=2023, duration=2, points=6)
    gain = campaign.coverage - result.coverage.median
    assert gain[:2] == pytest.approx(0, abs=1e-9)
    assert gain[3] == pytest.approx(0.06, abs=2e-4)
    assert 0 < gain[-1] < gain[3]
    children = campaign.children_added
    assert children.low < children.estimate < children.high
    assert children.estimate == pytest.approx(50_000 * gain.sum(), rel=0.15)
    assert campaign.recovery.chance > result.recovery.chance
    assert campaign.cases_added is None


def test_a_last_year_of_no_births_does_not_wipe_out_the_children():
    result = ahead(table(COLLAPSE, births=[50_000] * 13 + [0]))
    campaign = vaxgui.what_if(result, "campaign", points=6)
    per_1000 = campaign.children_per_1000.estimate
    assert campaign.children_added.estimate == pytest.approx(50 * per_1000) != 0


def test_a_scare_like_the_last_is_as_deep_and_a_campaign_needs_room():
    recovered = ahead(table([95] * 8 + [88, 80, 85, 91] + [95] * 6))
    scare = vaxgui.what_if(recovered, "scare", like_last=True)
    assert (scare.coverage - recovered.coverage.median).min() == pytest.approx(-0.15, abs=2e-4)
    campaign = vaxgui.what_if(recovered, "campaign", points=10)
    assert campaign.intervention.points < 4 and campaign.coverage.max() <= 0.99
    assert "cannot move this forecast by 10 points" in campaign.warnings[0]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: ahead(table([90, 91, NAN, 92, 90])), "Up to 2020 there are 4"),
        (lambda: ahead(table([90, *[NAN] * 11] * 4 + [90])), "too far apart"),
        (lambda: ahead(table([90_00] * 6)), "must be a fraction"),
        (lambda: ahead(table(SLIDE), fixed={"gamma": 20}), "no parameters to fix"),
        (lambda: vaxgui.what_if(ahead(table(SLIDE)), "campaign", strength=1), "in points"),
        (lambda: vaxgui.what_if(ahead(table([90] * 9)), "scare", like_last=True), "no last scare"),
        (lambda: vaxgui.what_if(ahead(table(SLIDE), until=2022), "campaign", points=1), "in 2023"),
        (lambda: vaxgui.fit(table(SLIDE), "auto"), "only forecasts"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_it_beats_no_change_in_the_uk_scare(uk):
    result = vaxgui.backtest(uk, "auto", cutoffs=(1976, 1990))
    score = result.coverage.score()
    assert score.relative_score < 0.7 and score.error < score.last_value_error
    # Closing 15% of the gap to 78% from 1977's 31%.
    assert result.coverage.earlier_level[1, 0] == pytest.approx(0.3805)
    assert result.incidence.score().relative_score < 1


def test_cases_that_span_a_wide_range_get_a_log_axis_unless_one_is_zero():
    for least, is_log in ((20, True), (0, False)):
        data = table(SLIDE, [9000, 4000, 700, 300, 900, least, 60, 150, 80, 400, 90, 70])
        plot = fan_plot(data, "incidence", (2009, 2030), 2020, ahead(data))
        assert plot.y.log == is_log
        assert plot.y.limits[0] == least / 2


def test_the_command_saves_what_it_prints(capsys, tmp_path, uk):
    saved, words = tmp_path / "auto.vaxproj", "--model auto --cutoff 1990 --until 1995"
    what_if = ["--what-if", "scare:1992:last", "--save", str(saved)]
    assert main(["forecast", str(DATA / "uk_pertussis.csv"), *words.split(), *what_if]) == 0
    out, err = capsys.readouterr()
    expected = learned_forecast(uk, 1990, 1995)
    assert float(out.splitlines()[1].split(",")[1]) == expected.coverage.median[0]
    project = open_project(saved)
    assert not is_stale(project, project.find(type(expected)))
    assert all(sentence in err for sentence in findings(project))
    again = vaxgui.what_if(expected, "scare", start=1992, like_last=True)
    assert astuple(project.find(WhatIf).children_per_1000) == astuple(again.children_per_1000)
    assert is_stale(replace(project, data=table(SLIDE)), expected)
