import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from vaxgui import Scenario
from vaxgui.core.regimes.settings import RegimeSettings
from vaxgui.files.examples import EXAMPLES


@pytest.fixture
def tab(qtbot, window):
    shown = window.show_tab("Regimes")
    qtbot.wait(20)
    return shown


def settle(qtbot, tab):
    qtbot.waitUntil(lambda: not tab.busy, timeout=20_000)


def labels(view):
    return [entry.text for entry in view.legend.entries]


def test_dragging_the_point_changes_the_regime_in_one_undo_step(qtbot, window, user, tab):
    assert "settles at 100%, whatever the scare" in tab.sentence.text()
    user.drag_handle(tab.map, "point", 1e-3, 5e-4)
    assert "either settles at 100% or settles at 0%" in tab.sentence.text()
    assert [row[0] for row in tab.table.table.rows if row[2] == "stable"] == ["E1", "E4"]
    settle(qtbot, tab)
    assert "Range of cycles" not in labels(tab.diagram)
    window.document.undo()
    settle(qtbot, tab)
    assert window.document.scenario.value("delta") == 1.95e-4
    assert {"Range of cycles", "Cycles begin", "Stable", "Unstable"} <= set(labels(tab.diagram))


def test_the_diagram_takes_another_parameter_and_is_redone_for_a_zoom(qtbot, window, user, tab):
    user.choose(tab.parameter, "κ")
    settle(qtbot, tab)
    assert window.document.project.find(RegimeSettings).parameter == "kappa"
    assert tab.diagram.plot.x.log and tab.diagram.plot.x.limits == (0.05, 30)
    QTest.keyClick(tab.diagram.canvas, Qt.Key.Key_Plus)
    settle(qtbot, tab)
    low, high = tab.diagram.plot.x.limits
    assert 0.05 < low < high < 30


def test_the_eigenvalue_example_opens_on_its_map(qtbot, window, user):
    window.open_example(next(example for example in EXAMPLES if example.key == "oraby-s51"))
    tab = window.tab("Regimes")
    settle(qtbot, tab)
    assert tab.rates.isVisible() and tab.rates.plot.key == "regime-map-oscillation"
    user.choose(tab.shading, "Regimes")
    assert tab.map.isVisible() and "Full or cycles" in labels(tab.map)


def test_other_models_are_offered_the_one_with_regimes(qtbot, window, user, tab):
    user.choose(tab.parameter, "δ")
    window.document.edit_scenario("model", Scenario("no-norms", {"lag": 1}))
    settle(qtbot, tab)
    assert tab.parameter.value() == "m" and "lag is left out" in tab.table.caption.text()
    window.document.edit_scenario("model", Scenario("switch"))
    assert not tab.table.isVisible()
    user.click(tab.empty.button)
    assert window.document.scenario.model == "norms" and tab.table.isVisible()
