from dataclasses import replace

import pytest

from vaxgui.core.fitting.problem import FitSettings
from vaxgui.core.fitting.project_fit import current_problem
from vaxgui.core.fitting.solve import Solver
from vaxgui.core.scenarios.scenario import Scenario
from vaxgui.core.uncertainty.bootstrap import BootstrapResult

KNOWN = {"scare_start": 1974, "S0": 0.06, "I0": 5e-4, "x0": 0.7, "decline": 7}


@pytest.fixture
def document(window):
    """The UK data, with a fit of three parameters set up."""
    settings = FitSettings((1967, 1990), frozenset(KNOWN), effort="quick")
    project = replace(window.document.project, scenario=Scenario("no-norms", KNOWN))
    window.document.load(project.having(settings))
    return window.document


@pytest.fixture
def uncertainty(window, document):
    document.record("fit", Solver("quick").solve(current_problem(document.project)))
    return window.show_tab("Uncertainty")


@pytest.fixture
def finish(qtbot):
    return lambda job: qtbot.waitUntil(lambda: not job.running, timeout=60_000)


def labels(view):
    return [layer.label for layer in view.plot.layers]


def test_without_a_fit_the_page_leads_to_one(window, user):
    user.click(window.show_tab("Uncertainty").empty.button)
    assert window.tab("Fit").isVisible()


def test_a_bootstrap_is_shown_cancelled_and_marked_stale(uncertainty, document, user, finish):
    page = uncertainty.bootstrap
    user.click(page.empty.button)
    user.click(page.progress.cancel_button)
    assert not document.project.find(BootstrapResult)
    user.type(page.samples, "30")
    user.choose(page.block, "3 years")
    user.click(page.start_button)
    finish(page.progress.job)
    assert "30 refits resampled the residuals in blocks of 3 years" in page.summary.text()
    assert "95% band" in labels(page.curves["incidence"])
    assert page.figures.isVisible() and "points (" in page.figures.table.rows[0][1]
    user.choose(page.part, "Parameters")
    canvas = page.correlations.canvas
    user.click(canvas.viewport(), canvas.position_of(2, 3))
    assert (page.pair.plot.x.label, page.pair.plot.y.label) == ("Learning rate κ", "Peak risk σ·m")
    document.edit_scenario("efficacy", document.scenario.with_values(efficacy=0.9))
    assert "out of date" in uncertainty.messages.text("stale")
    document.record("fit", Solver("quick").solve(current_problem(document.project)))
    assert not uncertainty.messages.text("stale")
    assert "out of date" in page.messages.text("stale")


def test_choosing_a_row_shows_its_profile(uncertainty, user, finish):
    page = uncertainty.profiles
    uncertainty.pages.setCurrentWidget(page)
    user.click(page.start_button)
    finish(page.progress.job)
    page.table.view.selectRow(3)
    assert page.plot.plot.title == "Peak risk σ·m: determined"


def test_the_ranges_of_the_assumptions_can_be_edited(uncertainty, user, finish):
    page = uncertainty.sensitivity
    uncertainty.pages.setCurrentWidget(page)
    rows = {parameter.name: line for parameter, line in page.rows.items()}
    user.type(rows["R0"].low, "25")
    assert "must be below" in page.messages.text("input")
    user.type(rows["R0"].low, "16")
    for name in ("efficacy", "lag"):
        rows[name].fitted.click()
    user.type(page.draws, "10")
    user.click(page.start_button)
    finish(page.progress.job)
    assert (page.result.ranges["R0"], page.result.ranges["lag"]) == ((16, 20), (0, 0.5))
    assert "Vaccine efficacy ε" not in page.plot.plot.y.categories
    assert not page.messages.text("stale")
    user.click(page.defaults_button)
    assert "out of date" in page.messages.text("stale")
