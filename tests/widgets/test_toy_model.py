"""A model that lives in this file alone: no differential equation, no disease and no scare."""

import json

import numpy as np
import pytest

import vaxgui
from tests.models.checks import CHECKS
from vaxgui.cli import main
from vaxgui.core.models import MODELS
from vaxgui.core.models.model import Computed, Model
from vaxgui.core.models.parameters import X0, Parameter
from vaxgui.core.models.resting_points import Equilibrium
from vaxgui.files.projects import open_project
from vaxgui.widgets.parameters.choices import ModelChoice
from vaxgui.widgets.shell.window import TABS


def approach(values, drive):
    left = (1 - values["pace"][:, None]) ** np.arange(drive.shape[1] + 1)
    goal = values["goal"][:, None]
    return goal + (values["x0"][:, None] - goal) * left, None


def resting(values):
    return [Equilibrium("Goal", 0, 0, values["goal"], True, (np.log(1 - values["pace"]) + 0j,))]


TOY = Model(
    name="toy",
    label="Towards a goal",
    summary="Each year closes a share of the gap to a goal.",
    equations=("x(Y + 1) = x(Y) + pace (goal − x(Y))",),
    source="This test",
    parameters=(
        Parameter("goal", "", "Goal", "Behaviour", "Where it ends.", 0.9, (0, 1), (0.3, 0.97)),
        Parameter("pace", "", "Pace", "Behaviour", "How fast.", 0.2, (0, 0.99), (0.05, 0.9)),
        X0,
    ),
    free=("goal", "pace", "x0"),
    dynamics=Computed(approach),
    sees="nothing",
    equilibria=resting,
)


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setitem(MODELS, TOY.name, TOY)


@pytest.mark.parametrize("check", CHECKS)
def test_it_passes_the_checks(check):
    check(TOY)


def test_it_is_fitted_saved_bootstrapped_and_forecast(tmp_path, capsys):
    table, saved = tmp_path / "table.csv", tmp_path / "toy.vaxproj"
    rows = (f"{2000 + n},{95 - 35 * 0.7 ** (n + 1) + 0.1 * (-1) ** n:.2f}" for n in range(15))
    table.write_text("\n".join(["Year,Coverage (%)", *rows]))
    assert (
        main(["fit", str(table), "--model", "toy", "--effort", "quick", "--save", str(saved)]) == 0
    )
    expected = pytest.approx({"goal": 0.95, "pace": 0.3, "x0": 0.6}, abs=0.01)
    assert json.loads(capsys.readouterr().out)["parameters"] == expected
    fit = open_project(saved).find(vaxgui.FitResult)
    assert dict(fit.best.scenario.parameters) == expected
    assert np.median(vaxgui.bootstrap(fit, samples=40).samples["goal"]) == pytest.approx(
        0.95, abs=0.01
    )
    ahead = vaxgui.forecast(
        vaxgui.read(table), "toy", cutoff=2014, until=2024, effort="quick", samples=40
    )
    assert ahead.coverage.median[-1] == pytest.approx(0.95, abs=0.01)
    assert main(["export", str(saved), str(tmp_path / "out")]) == 0


def test_it_is_in_the_panel_and_every_tab_takes_it(window, user, qtbot):
    user.choose(window.panel.findChild(ModelChoice), TOY.label)
    user.type(window.panel.rows["goal"].field, "0.5")
    explore = window.tab("Explore")
    qtbot.waitUntil(lambda: abs(explore.snapshot.outcome.run.coverage[-1] - 0.5) < 1e-3)
    for title in TABS:
        window.show_tab(title)
        qtbot.wait(30)
