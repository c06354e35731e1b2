import pytest

from vaxgui.core.scenarios.pins import Pins


@pytest.fixture
def tab(window):
    return window.tab("Explore")


def rows(qtbot, tab):
    qtbot.waitUntil(lambda: not tab.live.busy, timeout=20_000)
    return {row[0]: row[2:] for row in tab.what_ifs.table.rows}


def choose_row(user, tab, index):
    view = tab.what_ifs.view
    user.click(view.viewport(), view.visualRect(view.model().index(index, 0)).center())


def test_pin_rename_restore_and_remove(qtbot, window, user, tab):
    document, published = window.document, window.document.scenario
    user.click(tab.pin)
    document.edit_scenario("σ", published.with_values(sigma=10))
    user.click(tab.pin)
    table = rows(qtbot, tab)
    assert list(table) == ["Sliders", "Scenario 1", "Scenario 2"]
    assert table["Scenario 1"][0] < table["Scenario 2"][0] == table["Sliders"][0]
    assert [line.label for line in tab.coverage.plot.layers[:3]] == list(table)

    choose_row(user, tab, 0)
    assert not tab.what_ifs.restore.isEnabled()
    choose_row(user, tab, 1)
    user.type(tab.what_ifs.name, " ")
    assert "needs a name" in tab.messages.text("input")
    user.type(tab.what_ifs.name, "1974")
    assert "1974" in rows(qtbot, tab)
    user.click(tab.what_ifs.restore)
    assert document.scenario == published
    user.click(tab.what_ifs.remove)
    assert [pin.name for pin in document.project.find(Pins).entries] == ["Scenario 2"]
    document.undo()
    assert list(rows(qtbot, tab)) == ["Sliders", "1974", "Scenario 2"]


def test_no_scare_and_the_population(qtbot, window, user, tab):
    user.click(tab.unfold)
    window.panel.sections["Start"].more.setChecked(True)
    user.click(tab.what_ifs.no_scare)
    user.click(tab.what_ifs.no_scare)
    assert "already pinned" in tab.messages.text("calm")
    before = rows(qtbot, tab)
    assert list(before) == ["Sliders", "No scare"] and before["No scare"][-1] == 0
    assert "per 100,000 people" in tab.what_ifs.caption.text()
    user.type(window.panel.population, "50 000 000")
    excess = rows(qtbot, tab)["Sliders"][-1]
    assert excess == pytest.approx(before["Sliders"][-1] * 500)
    assert "among 50 million people" in tab.what_ifs.caption.text()
    user.type(window.panel.population, "-1")
    assert "must be between" in window.panel.messages.text("input")
    assert window.document.project.population == pytest.approx(5e7)
