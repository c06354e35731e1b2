import csv
import json
from pathlib import Path

import pytest

from vaxgui.cli import main
from vaxgui.core.forecasting import backtest
from vaxgui.exhibits import forecast, uncertainty
from vaxgui.files.projects import open_project

UK = str(Path(__file__).parents[2] / "data" / "uk_pertussis.csv")
KNOWN = ("scare_start=1974", "S0=0.06", "I0=5e-4", "x0=0.7", "decline=7")
QUICK = [UK, "--model=no-norms", "--effort=quick", "--samples=20", *(f"--set={v}" for v in KNOWN)]


def test_forecast_prints_the_years_after_the_cutoff_and_saves_them(capsys, tmp_path):
    saved = tmp_path / "a.vaxproj"
    options = ["--cutoff=1980", "--until=1985", "--what-if=campaign:1981:3:0.25", f"--save={saved}"]
    assert main(["forecast", *QUICK, *options]) == 0
    out, err = capsys.readouterr()
    header, *rows = out.splitlines()
    assert header == (
        "year,coverage,coverage_low,coverage_high,incidence,incidence_low,incidence_high"
    )
    for year, row in zip(range(1981, 1986), csv.reader(rows), strict=True):
        assert int(row[0]) == year
        assert 0 <= float(row[2]) < float(row[1]) < float(row[3]) <= 1
    project = open_project(saved)
    assert "Cases averted by the campaign" in err
    assert forecast.findings(project)[1] in err
    assert "out of date" not in " ".join(forecast.findings(project))
    keys = [each.key for each in forecast.exhibits(project)]
    assert keys == ["forecast-coverage", "forecast-incidence", "forecast"]


def test_backtest_prints_a_row_for_each_series_and_horizon(capsys, tmp_path):
    saved = tmp_path / "a.vaxproj"
    assert main(["backtest", *QUICK, "--cutoffs=1980:1981", "--horizon=2", f"--save={saved}"]) == 0
    out, err = capsys.readouterr()
    rows = list(csv.DictReader(out.splitlines()))
    assert [row["series"] + row["horizon"] for row in rows] == [
        f"{series}{horizon}" for series in ("coverage", "incidence") for horizon in (1, 2)
    ]
    assert float(rows[0]["last_value_error"]) == pytest.approx(0.065)
    assert all(sentence in err for sentence in forecast.findings(open_project(saved)))


def test_uncertainty_prints_and_saves_each_method(capsys, tmp_path):
    saved = tmp_path / "a.vaxproj"
    methods = [f"--method={name}" for name in ("bootstrap", "profile", "sensitivity")]
    options = ["--years=1967:1985", "--draws=10", "--range=R0=16:18", "--range=efficacy=none"]
    assert main(["uncertainty", *QUICK, *methods, *options, f"--save={saved}"]) == 0
    printed = json.loads(capsys.readouterr().out)
    kappa = printed["bootstrap"]["intervals"]["kappa"]
    assert kappa["low"] < printed["fit"]["parameters"]["kappa"] == kappa["estimate"] < kappa["high"]
    assert printed["profile"]["intervals"]["peak_risk"]["verdict"] == "determined"
    assert printed["sensitivity"]["ranges"]["R0"] == [16, 18]
    assert "efficacy" not in printed["sensitivity"]["ranges"]
    project = open_project(saved)
    assert {"intervals", "profile-peak-risk", "influence"} < {
        each.key for each in uncertainty.exhibits(project)
    }
    assert "out of date" not in " ".join(uncertainty.findings(project))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("forecast --cutoff 1980 --until 1990 --model observed-feedback", "future cases"),
        ("forecast --cutoff 1980 --until 1990 --target 90", "fraction of 1"),
        ("forecast --cutoff 1980 --until 1990 --target-year 1991", "covers 1981–1990"),
        ("forecast --cutoff 1980 --until 1990 --what-if campaign", "KIND:START"),
        ("forecast --cutoff 1980 --until 1990 --what-if scare:1985:2:1 --model switch", "no perc"),
        ("backtest --cutoffs 2005:2010", "2009 or earlier"),
        ("uncertainty --range R0=1:2", "needs --method sensitivity"),
    ],
)
def test_bad_input_is_refused_before_any_work(capsys, line, words):
    assert main([*line.split(), UK]) == 2
    out, err = capsys.readouterr()
    assert not out
    assert words in err


def test_a_backtest_checks_its_fits_against_the_population_that_was_given(monkeypatch):
    given, run = [], backtest.run_forecast
    monkeypatch.setattr(backtest, "run_forecast", lambda *a: given.append(a[1]) or run(*a))
    assert main(["backtest", *QUICK, "--cutoffs=1980:1980", "--population=100000"]) == 0
    assert given == [100_000]
