import runpy
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
import roadrunner

import vaxgui
from vaxgui import InputError, Scenario
from vaxgui.core.models import MODELS
from vaxgui.core.project import Project
from vaxgui.core.scenarios import edits
from vaxgui.files.scenarios.sbml import save_sbml
from vaxgui.files.scenarios.script import save_script

YEARS = np.arange(1967, 2011)
CASES = np.where(YEARS == 1980, np.nan, 100 + 80 * np.sin(YEARS))
DATA = vaxgui.Observations(YEARS, incidence=CASES, excluded=[("incidence", 1990)])
SCENARIOS = {name: Scenario(name) for name in MODELS} | {
    "measles": edits.with_preset(Scenario(), "measles").with_values(never=0.03, always=0.1),
    "trapezoid": Scenario(parameters={"rise": 1.3, "plateau": 2.1, "scare_start": 1973.4}),
    "free-form": Scenario(risk_points=((1970.5, 0), (1975, 2e-3), (1975, 1e-3), (1981, 1e-5))),
    "no-scare": Scenario(shape=6),
    "historical": Scenario(parameters={"importation": 3.7e-6}, vaccine_year=1946),
    "deep-trough": Scenario(parameters={"x0": 0.999, "plateau": 6, "scare_start": 1990}),
    "no-cases": Scenario(parameters={"I0": 0, "x0": 1}),
}


@pytest.mark.parametrize("name", SCENARIOS)
def test_libroadrunner_follows_our_trajectory(name, tmp_path):
    scenario, path = SCENARIOS[name], tmp_path / "scenario.xml"
    save_sbml(Project(scenario=scenario, data=DATA), path)
    ours = vaxgui.simulate(scenario, DATA)

    assert roadrunner.validateSBML(str(path)) == ""
    runner = roadrunner.RoadRunner(str(path))
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-10, 1e-12
    duration = 2011 - int(runner["year"])
    has_cases = MODELS[scenario.model].has_cases
    columns = ["x", "infections"] if has_cases else ["x"]
    theirs = np.array(runner.simulate(0, duration, 2 * duration + 1, columns))[-89:]

    # In the middle of each year, away from jumps.
    assert theirs[1::2, 0] == pytest.approx(ours.x[12::24], abs=1e-4)
    if has_cases:
        tolerance = 1e-3 * ours.incidence.max() + 1e-30
        assert np.diff(theirs[::2, 1]) == pytest.approx(ours.incidence, abs=tolerance)
    if name == "deep-trough":
        assert ours.I.min() < 1e-30 < 1e-3 < ours.I.max()


def test_a_lag_is_refused_by_name(tmp_path):
    with pytest.raises(InputError, match=r"The lag \(1.5 years\)"):
        save_sbml(Project(scenario=Scenario(parameters={"lag": 1.5})), tmp_path / "s.xml")
    assert not list(tmp_path.iterdir())


def test_a_name_stays_text_in_sbml(tmp_path):
    save_sbml(Project('<b>x</b> & "δ"\x00'), tmp_path / "s.xml")
    assert ElementTree.parse(tmp_path / "s.xml").getroot()[0].get("name") == '<b>x</b> & "δ"\ufffd'


@pytest.mark.parametrize("name", ["no-norms", "observed-feedback", "free-form", "historical"])
def test_the_script_reproduces_the_run_exactly(name, tmp_path, capsys):
    scenario = replace(SCENARIOS[name], reading="mean")
    title = '"""\nraise SystemExit # δ'
    save_script(Project(title, scenario=scenario, data=DATA), tmp_path / "scenario.py")

    names = runpy.run_path(str(tmp_path / "scenario.py"))

    assert (names["scenario"], names["name"]) == (scenario, title)
    printed = np.loadtxt(capsys.readouterr().out.splitlines(), delimiter=",", skiprows=1)
    assert printed[:, 1].tolist() == vaxgui.simulate(scenario, DATA).coverage.tolist()
