from dataclasses import replace

import pytest

from vaxgui import FitResult, bootstrap, fit
from vaxgui.core.comparing.records import Comparison
from vaxgui.core.project import Project
from vaxgui.widgets.export.actions import as_shown


def finish(qtbot, tab):
    qtbot.waitUntil(lambda: not tab.progress.job.running, timeout=120000)


@pytest.fixture
def fit_tab(window, user):
    tab = window.show_tab("Fit")
    user.choose(tab.setup.effort, "Quick")
    return tab


def test_fit_choose_an_optimum_and_apply_it(window, fit_tab, user, qtbot):
    rows = fit_tab.setup.free.rows
    assert "about 1974" in fit_tab.setup.proposal.text() and rows["scare_start"].fitted.isChecked()
    rows["scare_start"].fitted.click()
    user.type(rows["kappa"].high, "25")
    user.click(fit_tab.fit_button)
    finish(qtbot, fit_tab)
    result, results = window.document.project.find(FitResult), fit_tab.results
    assert result.best.objective <= 0.0667 and result.free["kappa"] == (0.05, 25)
    assert "scare_start" not in result.free
    results.details.setCurrentWidget(results.optima)
    view = results.optima.view
    user.click(view.viewport(), view.visualRect(view.model().index(1, 0)).center())
    user.click(results.apply_button)
    assert window.document.scenario == result.optima[1].scenario
    assert not fit_tab.messages.text("stale")
    user.type(fit_tab.setup.weight, "0,5")
    assert "out of date" in fit_tab.messages.text("stale")
    assert as_shown(results.estimates, results.estimates.table).key == "estimates-stale"


def test_the_best_curve_shows_while_fitting_and_cancel_keeps_the_project(
    window, fit_tab, user, qtbot
):
    user.choose(fit_tab.setup.effort, "Thorough")
    before = window.document.project
    user.click(fit_tab.fit_button)
    qtbot.waitUntil(fit_tab.results.isVisible, timeout=60000)
    assert fit_tab.results.summary.text() == "The best curve so far"
    user.click(fit_tab.progress.cancel_button)
    assert fit_tab.empty.isVisible() and fit_tab.fit_button.isEnabled()
    assert window.document.project is before


def test_impossible_settings_are_explained(window, fit_tab, user):
    user.type(fit_tab.setup.free.rows["kappa"].low, "40")
    assert "must be below its upper bound, 30" in fit_tab.messages.text("input")
    user.type(fit_tab.setup.years.first, "2020")
    assert "no row in 2020" in fit_tab.messages.text("problem")
    assert not fit_tab.fit_button.isEnabled()
    user.click(fit_tab.setup.defaults_button)
    assert fit_tab.fit_button.isEnabled() and not fit_tab.messages.isVisible()


def test_settings_of_another_model_do_not_get_in_the_way(fit_tab, user):
    user.type(fit_tab.setup.free.rows["delta"].high, "1e-3")
    user.choose(fit_tab.setup.model, "Switching")
    assert fit_tab.fit_button.isEnabled() and "k2" in fit_tab.setup.free.rows


def test_a_result_never_lands_in_another_project(window, fit_tab, user, qtbot):
    user.click(fit_tab.fit_button)
    window.document.load(Project())
    assert not fit_tab.progress.job.running
    user.click(fit_tab.empty.button)
    assert window.tab("Data").isVisible() and not window.document.project.records


def test_compare_ranks_and_applies(window, fit_tab, user, qtbot):
    tab = window.show_tab("Compare")
    for name in ("norms", "no-norms", "feedback", "switch-feedback", "observed-risk"):
        tab.setup.models[name].click()
    user.click(tab.compare_button)
    finish(qtbot, tab)
    assert [row[1] for row in tab.results.ranking.table.rows] == [
        "Switching",
        "Observed cases: risk only, shape 1",
    ]
    assert "Fitted to coverage, 1967–2010" in tab.results.ranking.table.caption
    assert [view.isVisible() for view in tab.results.plots[:3]] == [True, True, False]
    user.click(tab.results.apply_button)
    assert window.document.scenario.model == "switch" and not tab.messages.text("stale")
    window.document.edit("data", replace(window.document.project, data=None))
    assert tab.messages.text("stale")


def test_cancelling_a_study_keeps_its_rows(window, fit_tab, user, qtbot):
    tab = window.show_tab("Compare")
    user.choose(tab.setup.study, "parsimony")
    user.click(tab.compare_button)
    qtbot.waitUntil(tab.results.isVisible, timeout=60000)
    user.click(tab.progress.cancel_button)
    comparison = window.document.project.find(Comparison)
    assert 0 < len(comparison.attempts) < comparison.planned
    assert "of 44 fits are done" in tab.results.ranking.table.caption
    assert not tab.messages.text("stale")


def test_a_bootstrap_puts_intervals_and_bands_on_the_fit(window, fit_tab, uk):
    result = fit(uk, "observed-learning", effort="quick")
    intervals = bootstrap(result, samples=50)
    window.document.load(Project(data=uk, records=(result, intervals)))
    row = next(row for row in fit_tab.results.estimates.table.rows if row[0] == "Decline D")
    assert row[-2:] == (intervals.intervals["decline"].low, intervals.intervals["decline"].high)
    assert fit_tab.results.curves["coverage"].plot.layers[0].label == "95% band"
