from dataclasses import replace

import pytest

from vaxgui import FitResult
from vaxgui.core.comparing.records import USUAL_MODELS, Comparison
from vaxgui.core.models import MODELS
from vaxgui.core.staleness import is_stale


@pytest.fixture
def tab(window, user):
    tab = window.show_tab("Compare")
    user.choose(tab.setup.effort, "Quick")
    return tab


@pytest.fixture
def compare(tab, user, qtbot):
    def run(*models):
        for name in set(USUAL_MODELS) ^ set(models):
            tab.setup.models[name].click()
        user.click(tab.compare_button)
        qtbot.waitUntil(lambda: not tab.progress.job.running, timeout=120_000)
        return [row[1] for row in tab.results.ranking.table.rows]

    return run


def test_the_best_of_a_ranking_becomes_the_current_fit(window, tab, user, compare):
    names = compare("switch", "observed-risk")
    assert names == [MODELS["switch"].label, MODELS["observed-risk"].label, "No scare"]
    assert "Fitted to coverage, 1967–2010" in tab.results.ranking.table.caption
    assert [view.isVisible() for view in tab.results.plots[:4]] == [True, True, True, False]
    user.click(tab.results.apply_button)
    project = window.document.project
    assert project.scenario.model == "switch" and not tab.messages.text("stale")
    assert not is_stale(project, project.find(FitResult))
    window.document.edit("data", replace(project, data=None))
    assert tab.messages.text("stale") and "out of date" in tab.results.ranking.title.text()


def test_scored_cases_are_plotted_and_a_rows_checks_are_shown(tab, compare):
    assert compare("switch") == [MODELS["switch"].label, "No scare"]
    assert "“No scare” has under 1%" in tab.results.verdict.text()
    assert tab.results.plots[3].plot.title.endswith("(rank 1): cases")
    tab.results.ranking.view.selectRow(1)
    assert tab.results.checks.text("checks").startswith("“No scare”: ")


def test_cancelling_a_study_keeps_its_rows(window, tab, user, qtbot):
    user.choose(tab.setup.study, "parsimony")
    user.click(tab.compare_button)
    qtbot.waitUntil(tab.results.isVisible, timeout=60000)
    user.click(tab.progress.cancel_button)
    comparison = window.document.project.find(Comparison)
    assert 0 < len(comparison.attempts) < comparison.planned
    assert "of 44 fits are done" in tab.results.ranking.table.caption
    assert not tab.messages.text("stale")
