from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import vaxgui
from vaxgui.core.data.observations import within
from vaxgui.core.fitting.problem import FitSettings
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.learned import learned_forecast
from vaxgui.core.forecasting.settings import ForecastSettings
from vaxgui.core.forecasting.what_if import WhatIf
from vaxgui.core.models import MODELS
from vaxgui.core.scenarios.scenario import Scenario

KNOWN = {"scare_start": 1974, "S0": 0.06, "I0": 5e-4, "x0": 0.7, "decline": 7}


@pytest.fixture
def fitted(window):
    """The UK data, to be forecast by a fit of three parameters."""
    settings = FitSettings((1967, 1990), frozenset(KNOWN), effort="quick")
    project = replace(window.document.project, scenario=Scenario("no-norms", KNOWN))
    window.document.load(project.having(settings).having(ForecastSettings(samples=20)))
    return window.show_tab("Forecast")


@pytest.fixture
def finish(qtbot):
    return lambda job: qtbot.waitUntil(lambda: not job.running, timeout=60_000)


def layers(view):
    return {layer.label: layer for layer in view.plot.layers}


def test_the_automatic_fan_is_there_at_once_and_follows_the_drag(window, user, qtbot):
    tab, document = window.show_tab("Forecast"), window.document
    qtbot.wait(50)
    view, data = tab.fan.views["coverage"], document.project.data
    assert layers(view)["Forecast"].x[0] == 2011
    assert "better than “no change”" in tab.figures.track_record.text()
    assert not document.modified

    viewport, left = view.canvas.viewport(), Qt.MouseButton.LeftButton
    QTest.mousePress(viewport, left, pos=view.canvas.position_of(2010.5, 0.5))
    for year in (1990, 1977):
        user.move(viewport, view.canvas.position_of(year + 0.5, 0.5), left)
        expected = vaxgui.forecast(data, "auto", cutoff=year, until=year + 10).coverage.median
        assert layers(view)["Forecast"].y.tolist() == expected.tolist()
        assert tab.figures.figures[0].value.text() == f"{expected.min():.0%}"
    user.move(viewport, view.canvas.position_of(1967, 0.5), left)
    QTest.mouseRelease(viewport, left)
    assert document.project.find(Forecast).request.cutoff == 1971
    document.undo()
    assert not document.modified


def test_a_what_if_is_in_points_and_follows_the_data(window, user, finish):
    tab, document = window.show_tab("Forecast"), window.document
    user.type(tab.setup.cutoff, "1978")
    user.click_tab(tab.sides.tabBar(), "What if")
    box, view = tab.what_if, tab.fan.views["coverage"]

    def gap(name):
        finish(box.job)
        return 100 * (layers(view)[name].y - layers(view)["Forecast"].y)

    user.choose(box.kind, "campaign")
    assert gap("With the campaign")[2] == pytest.approx(5, abs=0.05)
    user.type(box.fields["points"], "8")
    assert gap("With the campaign")[2] == pytest.approx(8, abs=0.05)
    assert "per 1,000 born a year" in box.figures[1].name.text()
    assert "With the campaign" not in layers(tab.fan.views["incidence"])

    data = document.project.data
    born = replace(data, births=[700_000] * data.years.size)
    document.edit("births", replace(document.project, data=born))
    assert box.figures[1].name.text() == "More children vaccinated up to 1988"
    assert not tab.messages.text("stale")

    user.choose(box.kind, "own size")
    assert gap("With the second scare").min() == pytest.approx(-5, abs=0.05)
    user.type(box.fields["start"], "1970")
    finish(box.job)
    assert "within the forecast" in tab.messages.text("input")


def test_it_takes_the_same_years_as_the_answers(window):
    window.document.record("years", FitSettings((1970, 1985), frozenset({"x0"})))
    tab = window.show_tab("Forecast")
    expected = learned_forecast(within(window.document.project.data, (1970, 1985)))
    line = layers(tab.fan.views["coverage"])["Forecast"]
    assert line.y.tolist() == expected.coverage.median.tolist()


def test_too_few_years_are_named(window, user):
    tab = window.show_tab("Forecast")
    user.type(tab.setup.cutoff, "1969")
    assert "Up to 1969 there are 3" in tab.messages.text("problem")
    assert not tab.figures.isVisible()


def test_a_fitted_model_forecasts_when_the_cutoff_is_let_go(window, fitted, user, finish, qtbot):
    tab, document = fitted, window.document
    qtbot.wait(50)
    view, figures = tab.fan.views["coverage"], tab.figures
    ends = (view.canvas.position_of(year, 0.5) for year in (1990.6, 1980.4))
    user.drag(view.canvas.viewport(), *ends)
    finish(tab.progress.job)
    assert document.project.find(Forecast).years.tolist() == list(range(1981, 1991))
    assert {"95%", "50%", "Later data"} < set(layers(view))

    user.type(figures.target, "1")
    assert figures.figures[2].name.text() == "Chance of 1% coverage or more in 1990"
    assert figures.figures[2].value.text() == "over 99%"
    assert not tab.messages.text("stale")

    user.click_tab(tab.sides.tabBar(), "What if")
    user.choose(tab.what_if.kind, "campaign")
    finish(tab.what_if.job)
    assert "With the campaign" in layers(view)
    assert "worth 5 points after 3 years" in tab.what_if.meaning.text()

    user.type(tab.setup.cutoff, "1982")
    assert "out of date" in tab.messages.text("stale")
    assert "95%" not in layers(view)
    user.click(tab.setup.forecast_button)
    finish(tab.progress.job)
    assert document.project.find(WhatIf).years[0] == 1983
    document.undo()
    assert document.project.find(WhatIf).years[0] == 1981

    user.choose(tab.setup.model, "Automatic")
    assert document.scenario.model == "no-norms"
    assert document.project.find(WhatIf).request.model == "auto"
    assert not tab.setup.samples.isVisible()


def test_a_backtest_gives_its_verdict(fitted, user, finish):
    tab = fitted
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


def test_a_model_that_needs_future_cases_says_so(window, user):
    tab = window.show_tab("Forecast")
    user.choose(tab.setup.model, MODELS["observed-feedback"].label)
    assert "future cases are not known" in tab.messages.text("problem")
    assert not tab.setup.forecast_button.isEnabled()
