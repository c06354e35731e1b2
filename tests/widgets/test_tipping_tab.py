from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from vaxgui import Scenario
from vaxgui.core.tipping.fates import Fate
from vaxgui.core.tipping.settings import MapSettings
from vaxgui.files.examples import load_example


def settle(qtbot, tab):
    qtbot.waitUntil(lambda: not tab.busy, timeout=30_000)


@pytest.fixture
def tab(qtbot, window):
    project = load_example("oraby-4a")
    window.document.load(project.having(replace(project.find(MapSettings), cells=30)))
    shown = window.show_tab("Tipping points")
    settle(qtbot, shown)
    return shown


def test_a_click_loads_that_cell_and_keeps_the_map(qtbot, window, user, tab):
    drawn, canvas = tab.survey, tab.map.canvas
    assert set(drawn.values.ravel()) == {Fate.FULL, Fate.NONE}
    user.click(canvas.viewport(), canvas.position_of(1.15, 5.3))
    scenario = window.document.scenario
    assert (scenario.value("decline"), scenario.value("sigma")) == pytest.approx((7 / 6, 5.35))
    settle(qtbot, tab)
    assert tab.survey is drawn and tab.map.plot.layers[-1].y[0] == scenario.value("sigma")
    assert "None is needed" in tab.thresholds.campaign.sentence.text()


def test_both_thresholds_can_be_loaded(qtbot, window, user, tab):
    scare, campaign = tab.thresholds.scare, tab.thresholds.campaign
    assert "σ = 6.9" in scare.sentence.text()
    user.click(scare.apply)
    assert window.document.scenario.value("sigma") == pytest.approx(6.93, abs=0.01)
    user.type(tab.thresholds.start, "1980")
    user.type(tab.thresholds.length, "3")
    settle(qtbot, tab)
    assert "from 1980 to 1983 brings it back" in campaign.sentence.text()
    user.click(campaign.apply)
    settle(qtbot, tab)
    assert "None is needed" in campaign.sentence.text() and not campaign.apply.isEnabled()
    assert tab.survey.settings.x.parameter == "kappa"


def test_axes_measures_and_zoom(qtbot, window, user, tab):
    user.choose(tab.setup.ready, "κ, x₀")
    user.choose(tab.setup.measure, "Excess infections")
    user.choose(tab.setup.up.parameter, "Reproduction")
    user.type(tab.setup.up.low, "10")
    user.click(tab.setup.up.log)
    settle(qtbot, tab)
    plot = tab.map.plot
    assert plot.title == "Excess infections, 1967–2066"
    assert (plot.y.label, plot.y.log, plot.y.limits) == ("Reproduction number R₀", True, (10, 30))
    QTest.keyClick(tab.map.canvas, Qt.Key.Key_Plus)
    user.click(tab.setup.zoomed)
    settle(qtbot, tab)
    assert 10 < tab.survey.settings.y.low < tab.survey.settings.y.high < 30
    user.choose(tab.setup.across.parameter, "Reproduction")
    assert window.document.project.find(MapSettings).y.parameter == "kappa"


def test_bad_input_is_refused_and_the_map_stays(window, user, tab):
    before, drawn = window.document.project, tab.survey
    for field, text, message in (
        (tab.setup.across.low, "20", "start must be below its end"),
        (tab.setup.up.high, "1e9", "must be between"),
        (tab.setup.up.high, "many", "not a number"),
        (tab.thresholds.length, "0", "length above 0"),
    ):
        user.type(field, text)
        assert message in tab.messages.text("input")
    user.click(tab.setup.across.log)
    assert "must start above 0" in tab.messages.text("input")
    assert not tab.setup.across.log.isChecked()
    assert window.document.project is before and tab.survey is drawn


def test_a_map_is_drawn_coarse_and_can_be_stopped(qtbot, window, user, tab):
    slow = replace(tab.survey.settings, cells=400, horizon=1000)
    window.document.record("map", slow)
    assert "out of date" in tab.map.title.text()
    qtbot.waitUntil(lambda: tab.survey.settings == slow, timeout=30_000)
    user.click(tab.progress.cancel_button)
    assert not tab.progress.job.running and "still coarse" in tab.messages.text("stopped")


def test_a_map_goes_on_behind_another_tab_until_it_is_moot(qtbot, window, tab):
    window.document.record("map", replace(tab.survey.settings, cells=400, horizon=1000))
    starts = []
    tab.progress.job.running_changed.connect(starts.append)
    window.show_tab("Data")
    window.show_tab("Tipping points")
    assert tab.progress.job.running and not starts
    window.show_tab("Explore")
    window.document.edit_scenario("κ", window.document.scenario.with_values(kappa=1))
    assert not tab.busy


def test_a_model_that_cannot_be_mapped_says_why(qtbot, window, tab):
    window.document.edit_scenario("model", Scenario("observed-feedback"))
    settle(qtbot, tab)
    assert "driven by the observed cases" in tab.messages.text("job") and tab.survey is None
    window.document.edit_scenario("model", Scenario("observed-risk", shape=6))
    assert "needs two parameters" in tab.messages.text("job")
    window.document.edit_scenario("model", Scenario("switch"))
    settle(qtbot, tab)
    assert tab.survey and not tab.messages.text("job")
    assert "cannot tell" in tab.thresholds.scare.sentence.text()
