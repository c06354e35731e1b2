from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from vaxgui import InputError, simulate
from vaxgui.core.models import MODELS
from vaxgui.core.scenarios.pins import Pins
from vaxgui.document import live
from vaxgui.widgets.common.number_field import parse_number


@pytest.fixture
def explore(window):
    return window.tab("Explore")


def assert_follows(qtbot, explore):
    qtbot.waitUntil(lambda: not explore.live.busy, timeout=20000)
    project = explore.document.project
    expected = simulate(project.scenario, project.data).x
    assert explore.coverage.plot.layers[0].y == pytest.approx(expected, abs=1e-7)


def undo_steps(document):
    return len(list(document.earlier_scenarios()))


def test_it_opens_on_the_published_fit_with_the_data(explore, uk, uk_fits):
    model, data, threshold = explore.coverage.plot.layers
    assert model.y[24::24] == pytest.approx(uk_fits[0]["coverage"], abs=1e-6)
    assert list(data.y) == list(uk.coverage)
    assert threshold.value == pytest.approx(0.9407, abs=1e-4)
    assert list(model.x[24::24]) == list(data.x) == list(uk.years)
    assert all(list(bars.position) == list(uk.years) for bars in explore.disease.plot.layers[:1])
    assert explore.headline.sentence.text().startswith(
        "In the model on the sliders, the scare of 1974 is followed by a fall from 81% to 30%"
    )


def test_a_slider_drag_is_one_undo_step(window, explore, user, qtbot):
    before, slider = window.document.scenario, window.panel.rows["kappa"].slider
    user.drag(slider, QPoint(100, 7), QPoint(220, 7))
    dragged = window.document.scenario
    assert dragged.value("kappa") > 4 and undo_steps(window.document) == 1
    assert_follows(qtbot, explore)
    QTest.keyClick(window, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert window.document.scenario == before
    QTest.keyClick(window, Qt.Key.Key_Y, Qt.KeyboardModifier.ControlModifier)
    assert window.document.scenario == dragged
    user.click(window.panel.rows["kappa"].reset_button)
    assert window.document.scenario == before


def test_axes_hold_still_until_the_drag_ends(window, explore):
    box, document = explore.scare.canvas.box, window.document
    before = box.viewRange()
    document.begin_drag()
    document.edit_scenario("size", document.scenario.with_values(sigma=200))
    assert box.viewRange() == before
    document.end_drag()
    assert box.viewRange()[1][1] > 200 * 8.43e-5


def test_typed_values_are_exact_and_shown_values_are_never_written_back(window, user):
    rows, beta = window.panel.rows, window.document.scenario.value("beta")
    user.type(rows["delta"].field, "1,23456e-4")
    assert window.document.scenario.value("delta") == 1.23456e-4
    rows["R0"].field.setFocus()
    QTest.keyClick(rows["R0"].field, Qt.Key.Key_Return)
    assert window.document.scenario.value("beta") == beta


@pytest.mark.parametrize(("text", "cause"), [("1.5", "between 0 and 1"), ("<b>a", "“<b>a” is not")])
def test_an_impossible_value_is_refused_and_the_work_stays(window, user, text, cause):
    before, field = window.document.project, window.panel.rows["efficacy"].field
    user.type(field, text)
    assert cause in window.panel.messages.text("input")
    assert window.document.project is before and field.text() == "1"


@pytest.mark.parametrize(
    ("text", "value"),
    [("0,5", 0.5), ("−1.95e-4", -1.95e-4), ("50 000", 5e4), ("5,000,000", 5e6), ("5.000.000", 5e6)],
)
def test_numbers_as_people_type_them(text, value):
    assert parse_number(text, comma_is_decimal=False) == value


def test_a_number_that_reads_two_ways():
    assert parse_number("1,695", comma_is_decimal=True) == 1.695
    with pytest.raises(InputError, match="two ways"):
        parse_number("1,695", comma_is_decimal=False)
    with pytest.raises(InputError, match="type 200000 or 200,000"):
        parse_number("200.000", comma_is_decimal=True)
    assert parse_number("0.125", comma_is_decimal=True) == 0.125


def test_dragging_the_scare(window, explore, user, qtbot):
    user.choose(window.panel.shape, "Rise, hold, fade")
    user.drag_handle(explore.scare, "scare_start", 1980, 0)
    user.drag_handle(explore.scare, "peak", 1983, 1.5e-3)
    user.drag_handle(explore.scare, "plateau", 1987, 1.5e-3)
    user.drag_handle(explore.scare, "decline", 1995, 0)
    values = window.document.scenario.parameters
    durations = [values[name] for name in ("scare_start", "rise", "plateau", "decline")]
    assert durations == pytest.approx([1980, 3, 4, 8], abs=0.25)
    assert values["sigma"] * values["m"] == pytest.approx(1.5e-3, rel=0.05)
    assert undo_steps(window.document) == 5
    assert_follows(qtbot, explore)


def test_drawing_a_free_form_curve(window, explore, user, qtbot):
    canvas, points = explore.scare.canvas, window.panel.points
    QTest.mouseDClick(
        canvas.viewport(), Qt.MouseButton.LeftButton, pos=canvas.position_of(1995, 1e-3)
    )
    assert window.panel.shape.currentText() == "Free-form" and "sigma" not in window.panel.rows
    user.drag_handle(explore.scare, "point 3", 1990, 2e-3)
    assert window.document.scenario.risk_points[3] == pytest.approx((1990, 2e-3), rel=0.03)
    user.type(points.rows[3][2], "-5e-4")
    user.click(points.add_button)
    assert window.document.scenario.risk_points[3][1] == -5e-4
    user.click(canvas.viewport(), canvas.handle_position("point 1"), Qt.MouseButton.RightButton)
    assert len(window.document.scenario.risk_points) == 4
    assert_follows(qtbot, explore)


def test_dragging_a_switch_time(window, explore, user):
    user.choose(window.panel.model, "Switching")
    user.drag_handle(explore.scare, "recover_start", 1985, 2)
    assert window.document.scenario.value("recover_start") == pytest.approx(1985, abs=0.15)


def test_dragging_the_point_of_the_regime_map(window, explore, user):
    user.drag_handle(explore.regimes, "point", 8e-4, 5e-4)
    values = window.document.scenario.parameters
    assert (values["delta"], values["m"]) == pytest.approx((8e-4, 5e-4), abs=2e-5)


def test_the_panel_shows_only_the_chosen_models_parameters(window, explore, user, qtbot):
    user.type(window.panel.rows["delta"].field, "3e-4")
    for model in reversed(MODELS.values()):
        window.panel.model.setCurrentText(model.label)
        window.panel.model.activated.emit(0)
        names = set(window.panel.rows) - {"R0", "infectious_days", "life_expectancy"}
        assert names == {parameter.name for parameter in model.parameters}
        assert_follows(qtbot, explore)
    assert window.document.scenario.value("delta") == 3e-4


def test_preset_and_historical_start(window, explore, user, qtbot):
    user.choose(window.panel.preset, "Measles")
    window.panel.sections["Start"].more.setChecked(True)
    window.panel.historical.click()
    scenario = window.document.scenario
    assert (scenario.value("seasonality"), scenario.vaccine_year) == (0.25, 1965)
    assert_follows(qtbot, explore)


def test_a_run_that_fails_leaves_the_plots_and_says_why(window, explore, user, qtbot, monkeypatch):
    def diverge(*_):
        raise InputError("The run diverges.")

    shown = explore.coverage.plot
    monkeypatch.setattr(live, "simulate_without_waiting", diverge)
    user.type(window.panel.rows["kappa"].field, "9")
    qtbot.waitUntil(lambda: "diverges" in explore.messages.text("run"))
    assert explore.coverage.plot.layers[0].y is shown.layers[0].y
    assert "out of date" in explore.coverage.title.text()
    monkeypatch.undo()
    window.document.undo()
    qtbot.waitUntil(lambda: not explore.messages.text("run"))
    assert explore.coverage.title.text() == "Coverage x(t)"


def test_log_axis_and_the_warning_below_one_person(window, explore, user, qtbot):
    user.type(window.panel.rows["delta"].field, "4e-4")
    user.type(window.panel.rows["sigma"].field, "1")
    assert_follows(qtbot, explore)
    user.choose(explore.quantity, "I(t)")
    user.click(explore.log)
    plot = explore.disease.plot
    assert plot.y.log and plot.layers[-1].label == "Under 1 in 50 million: died out"
    assert explore.disease.canvas.box.viewRange()[1][0] == pytest.approx(np.log10(2e-11), abs=0.2)


def test_hover_zoom_and_reset(explore, user):
    canvas = explore.coverage.canvas
    user.move(canvas.viewport(), canvas.position_of(1977, 0.5))
    assert "Data: 31%" in canvas.hover.text()
    whole = canvas.box.viewRange()[0]
    QTest.keyClick(canvas, Qt.Key.Key_Plus)
    assert explore.scare.canvas.box.viewRange()[0] == canvas.box.viewRange()[0] != whole
    user.click(explore.coverage.reset_button)
    assert explore.scare.canvas.box.viewRange()[0] == pytest.approx(whole)


def test_names_stay_text(window, explore, qtbot):
    project = window.document.project
    pins = Pins().adding("<b>x</b>", project.scenario.with_values(sigma=2))
    window.document.edit("name", replace(project, name="<i>y</i>").having(pins))
    assert_follows(qtbot, explore)
    assert "<b>x</b>" in [entry.text for entry in explore.coverage.legend.entries]
    assert explore.what_ifs.table.rows[1][0] == "<b>x</b>"


def test_each_of_three_scares_has_its_handles_and_sliders(window, explore, user, qtbot):
    user.choose(window.panel.scares, "3")
    user.drag_handle(explore.scare, "peak 2", 1988, 1e-3)
    user.drag_handle(explore.scare, "decline_3", 2005, 0)
    values = window.document.scenario.parameters
    assert values["scare_start_2"] == pytest.approx(1988, abs=0.2)
    assert values["scare_start_3"] + values["decline_3"] == pytest.approx(2005, abs=0.2)
    assert (
        window.panel.rows["decline_3"].isVisible() and not window.panel.rows["rise_2"].isVisible()
    )
    assert_follows(qtbot, explore)
    assert "the scares of 1974, 198" in explore.headline.sentence.text()
    user.choose(window.panel.scares, "1")
    assert "sigma_2" not in window.panel.rows


def test_disruptions_are_marked_on_every_plot_against_years(window, explore, qtbot):
    project = window.document.project
    data = replace(project.data, disruptions={1980: "strike", 1981: "strike"})
    window.document.edit("marks", replace(project, data=data))
    qtbot.waitUntil(lambda: not explore.live.busy)
    for view in (explore.coverage, explore.disease, explore.scare):
        mark = view.plot.layers[0]
        assert (mark.label, *mark.starts, *mark.ends) == ("Disruption: strike", 1979.5, 1981.5)


def test_what_a_model_lacks_is_said(window, explore, user):
    assert not explore.lacks.isVisible()
    user.choose(window.panel.model, "Risk alone")
    assert "no cases of its own, phase portrait or map" in explore.lacks.text()
