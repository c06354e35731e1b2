import pytest

from vaxgui.core.scenarios.pins import Pins


@pytest.fixture
def tab(window):
    return window.show_tab("What-ifs")


def rows(qtbot, tab):
    qtbot.waitUntil(lambda: not tab.job.running, timeout=20_000)
    return {row[0]: row[2:] for row in tab.table.table.rows}


def choose_row(user, tab, index):
    view = tab.table.view
    user.click(view.viewport(), view.visualRect(view.model().index(index, 0)).center())


def test_pin_rename_restore_and_remove(qtbot, window, user, tab):
    document, published = window.document, window.document.scenario
    user.type(tab.new_name, "<b>Published</b>")
    document.edit_scenario("σ", published.with_values(sigma=10))
    user.click(tab.pin)
    table = rows(qtbot, tab)
    assert list(table) == ["Current scenario", "<b>Published</b>", "Scenario 2"]
    assert table["<b>Published</b>"][0] < table["Scenario 2"][0] == table["Current scenario"][0]
    assert [line.label for line in tab.coverage.plot.layers] == list(table)

    choose_row(user, tab, 0)
    assert not tab.restore.isEnabled()
    choose_row(user, tab, 1)
    user.type(tab.name, " ")
    assert "needs a name" in tab.messages.text("input")
    user.type(tab.name, "1974")
    assert "1974" in rows(qtbot, tab)
    user.click(tab.restore)
    assert document.scenario == published
    user.click(tab.remove)
    assert [pin.name for pin in document.project.find(Pins).entries] == ["Scenario 2"]
    document.undo()
    assert list(rows(qtbot, tab)) == ["Current scenario", "1974", "Scenario 2"]


def test_no_scare_and_the_population(qtbot, window, user, tab):
    user.click(tab.no_scare)
    user.click(tab.no_scare)
    assert "already pinned" in tab.messages.text("calm")
    before = rows(qtbot, tab)
    assert list(before) == ["Current scenario", "No scare"] and before["No scare"][-1] == 0
    user.type(tab.population, "5 000 000")
    excess = rows(qtbot, tab)["Current scenario"][-1]
    assert excess == pytest.approx(before["Current scenario"][-1] / 10)
    user.type(tab.population, "-1")
    assert "must be between" in tab.messages.text("input")
    assert window.document.project.population == 5e6
