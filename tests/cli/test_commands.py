import csv
import io
import json
import subprocess
import sys

import pytest

from vaxgui import Scenario, simulate
from vaxgui.cli import main
from vaxgui.locations import DATA

UK = str(DATA / "uk_pertussis.csv")


@pytest.fixture
def output(capsys):
    def run(*words):
        assert main(words) == 0
        return capsys.readouterr().out

    return run


def columns(text):
    rows = list(csv.DictReader(io.StringIO(text)))
    return {name: [float(row[name] or "nan") for row in rows] for name in rows[0]}


def test_simulate_prints_the_run_at_full_precision(output):
    table = columns(output("simulate", "--set", "R0=12", "--years", "1970:1980"))
    run = simulate(Scenario(parameters={"R0": 12}, years=(1970, 1980)))
    assert list(table) == ["year", "coverage", "incidence"]
    assert list(table.values()) == [list(run.years), list(run.coverage), list(run.incidence)]


def test_simulate_with_a_preset_and_a_drawn_curve(output):
    points = ("--risk-point", "1970:0", "--risk-point", "1980:-0.001")
    table = columns(output("simulate", "--preset", "measles", *points))
    assert table["coverage"][0] == pytest.approx(0.8, abs=0.02) and table["coverage"][12] > 0.98


def test_simulate_an_observed_model_from_a_file(output):
    text = output("simulate", UK, "--model", "observed-feedback")
    assert text.splitlines()[1].endswith(",") and len(columns(text)["year"]) == 44


def test_equilibria(output):
    points = json.loads(output("equilibria", "--set", "delta=5.5e-4", "--set", "m=5e-4"))
    assert [point["name"] for point in points] == ["E1", "E2", "E3", "E4", "E5"]
    assert points[4]["x"] == pytest.approx(0.7940115) and points[4]["stable"] is False
    assert points[4]["eigenvalues"][0] == pytest.approx([0.02606, 0.90193], abs=1e-5)


def test_fit_prints_parameters_that_simulate_takes_back(output, uk):
    options = ("--set", "scare_start=1974", "--free", "kappa=0.1:20", "--effort", "quick")
    found = json.loads(output("fit", UK, "--model", "no-norms", *options))
    assert found["bounds"]["kappa"] == [0.1, 20] and "scare_start" not in found["free"]
    assert found["objective"] == found["optima"][0]["objective"] < 0.0824
    values = [f"--set={name}={value!r}" for name, value in found["parameters"].items()]
    table = columns(output("simulate", "--model", "no-norms", *values))
    assert sum((uk.coverage - table["coverage"]) ** 2) == pytest.approx(found["rss_coverage"])


def test_compare_puts_the_best_first(output):
    models = ("--model", "observed-risk", "--model", "switch", "--shape", "1", "--shape", "6")
    rows = json.loads(output("compare", UK, *models, "--set", "k1=0.5", "--effort", "quick"))
    assert [(row["model"], row["shape"]) for row in rows] == [
        ("switch", 1),
        ("observed-risk", 1),
        ("observed-risk", 6),
    ]
    assert rows[0]["parameters"]["k1"] == 0.5 and rows[0]["delta_aicc"] == 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["simulate", "--set", "x0=2"], "between 0 and 1"),
        (["simulate", "--set", "x0"], "NAME=NUMBER"),
        (["simulate", "--set", "x0=nan"], "must be a number"),
        (["simulate", "--years", "1990"], "1967:2010"),
        (["simulate", "--model", "observed-feedback"], "name a data file"),
        (["equilibria", "--model", "switch"], "switch"),
        (["fit", "missing.csv"], "missing.csv"),
        (["fit", UK, "--free", "kappa=1"], "LOW:HIGH"),
        (["fit", UK, "--effort", "hard"], "hard"),
        (["compare", UK, "--set", "kapa=1"], "Did you mean kappa"),
        (["fitt"], "neither a command nor a file"),
    ],
)
def test_bad_input_gives_one_message_and_status_2(words, message, capsys):
    assert main(words) == 2
    out, err = capsys.readouterr()
    assert not out and message in err.splitlines()[-1]


def test_commands_do_not_import_qt():
    script = (
        "import sys; from vaxgui.cli import main; main(['equilibria']);"
        "main(['read', sys.argv[1]]);"
        "import vaxgui.cli.compare, vaxgui.cli.forecast, vaxgui.cli.export;"
        "sys.exit(any(name.startswith(('PySide6', 'pyqtgraph')) for name in sys.modules))"
    )
    subprocess.run(
        [sys.executable, "-c", script, UK], check=True, capture_output=True, cwd=DATA.parent
    )
