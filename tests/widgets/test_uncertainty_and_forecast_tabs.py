from dataclasses import replace

import pytest

from vaxgui.core.fitting.problem import FitSettings
from vaxgui.core.fitting.project_fit import current_problem
from vaxgui.core.fitting.solve import Solver
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.settings import ForecastSettings
from vaxgui.core.forecasting.what_if import WhatIf
from vaxgui.core.scenarios.scenario import Scenario
from vaxgui.core.uncertainty.bootstrap import BootstrapResult

KNOWN = {"scare_start": 1974, "S0": 0.06, "I0": 5e-4, "x0": 0.7, "decline": 7}


@pytest.fixture
def document(window):
    """The UK data, with a fit of three parameters set up."""
    settings = FitSettings((1967, 1990), frozenset(KNOWN), effort="quick")
    project = replace(window.document.project, scenario=Scenario("no-norms", KNOWN))
    window.document.load(project.having(settings).having(ForecastSettings(samples=20)))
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


def test_without_a_fit_or_data_the_tabs_lead_to_them(window, user):
    user.click(window.show_tab("Uncertainty").empty.button)
    assert window.tab("Fit").isVisible()
    window.document.edit("data", replace(window.document.project, data=None))
    user.click(window.show_tab("Forecast").no_data.button)
    assert window.tab("Data").isVisible()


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


def test_dragging_the_cutoff_forecasts_from_there(window, document, user, finish, qtbot):
    tab = window.show_tab("Forecast")
    qtbot.wait(50)
    view, figures = tab.fan.views["coverage"], tab.figures
    ends = (view.canvas.position_of(year, 0.5) for year in (1990.6, 1980.4))
    user.drag(view.canvas.viewport(), *ends)
    finish(tab.progress.job)
    assert document.project.find(Forecast).years.tolist() == list(range(1981, 1991))
    assert {"95%", "50%", "Later data"} < set(labels(view))

    user.type(figures.target, "1")
    assert figures.figures[2].name.text() == "Chance of 1% or more in 1990"
    assert figures.figures[2].value.text() == "100%"
    assert not tab.messages.text("stale")

    user.choose(figures.what_if.kind, "campaign")
    finish(figures.what_if.job)
    assert "With the campaign" in labels(view)
    assert "0.25 times the fitted scare's rise" in figures.what_if.meaning.text()
    user.type(figures.what_if.fields["start"], "1970")
    finish(figures.what_if.job)
    assert "within the forecast" in tab.messages.text("input")

    user.type(tab.setup.cutoff, "1982")
    assert "out of date" in tab.messages.text("stale")
    assert "95%" not in labels(view)
    user.click(tab.setup.forecast_button)
    finish(tab.progress.job)
    assert document.project.find(WhatIf).years[0] == 1983
    document.undo()
    assert document.project.find(WhatIf).years[0] == 1981


def test_a_backtest_gives_its_verdict(window, document, user, finish):
    tab = window.show_tab("Forecast")
    note, record = tab.setup.note, tab.figures.track_record
    assert note.height() >= note.heightForWidth(note.width())
    user.click(tab.setup.forecast_button)
    finish(tab.progress.job)
    assert record.text().startswith("No backtest has been run")
    user.type(tab.setup.cutoffs.last, "1977")
    user.click(tab.setup.backtest_button)
    finish(tab.backtest_progress.job)
    assert tab.backtest.isVisible()
    user.choose(tab.backtest.series, "Cases")
    assert tab.backtest.verdict.text().startswith("For cases")
    assert tab.backtest.table.table.rows[0][:2] == ("All", 20)
    tab.pages.setCurrentIndex(0)
    assert record.isVisible() and record.text().startswith("In the backtest of coverage")
    user.type(tab.setup.horizon, "5")
    assert "out of date" in record.text()


def test_a_model_that_needs_future_cases_says_so(window, document):
    document.edit_scenario("model", Scenario("observed-feedback"))
    tab = window.show_tab("Forecast")
    assert "future cases are not known" in tab.messages.text("problem")
    assert not tab.setup.forecast_button.isEnabled()
