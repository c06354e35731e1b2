import pytest

from vaxgui import FitResult, Observations, Scenario, bootstrap, fit
from vaxgui.core.fitting.problem import FitSettings
from vaxgui.core.project import Project
from vaxgui.exhibits.fit import ranked


def finish(qtbot, tab):
    qtbot.waitUntil(lambda: not tab.progress.job.running, timeout=120000)


@pytest.fixture
def fit_tab(window, user):
    tab = window.show_tab("Fit")
    user.choose(tab.setup.effort, "Quick")
    return tab


def test_a_fit_and_then_a_chosen_optimum_become_current(window, fit_tab, user, qtbot):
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
    assert window.document.scenario == ranked(result.optima)[1].scenario
    assert window.document.project.find(FitResult).best is ranked(result.optima)[1]
    window.document.undo()
    assert window.document.scenario == result.best.scenario
    assert not fit_tab.messages.text("stale")
    window.document.edit_scenario("slider", result.best.scenario.with_values(kappa=3))
    user.click(results.restore_button)
    assert (
        window.document.scenario == result.best.scenario and not results.restore_button.isVisible()
    )
    user.type(fit_tab.setup.weight, "0,5")
    assert "out of date" in fit_tab.messages.text("stale")
    assert results.estimates.shown.key == "estimates-stale"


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


def test_a_bootstrap_puts_intervals_and_bands_on_the_fit(window, fit_tab, uk):
    result = fit(uk, "observed-learning", effort="quick")
    intervals = bootstrap(result, samples=50)
    window.document.load(Project(data=uk, records=(result, intervals)))
    row = next(row for row in fit_tab.results.estimates.table.rows if row[0] == "Decline D")
    assert row[-2:] == (intervals.intervals["decline"].low, intervals.intervals["decline"].high)
    assert fit_tab.results.curves["coverage"].plot.layers[0].label == "95% band"


def test_a_remedy_refits_and_the_objective_changes_what_is_offered(window, fit_tab, user, qtbot):
    coverage = [0.92, 0.91, 0.92, 0.92, 0.92, 0.88, 0.85, 0.83, 0.84, 0.86, 0.89, 0.91, 0.92, 0.91]
    cases = [9000, 20, 30, 7000, 10, 25, 15, 40, 20, 10, 5000, 30, 10, 20]
    data = Observations(range(2000, 2014), coverage, cases)
    settings = FitSettings(effort="quick")
    window.document.load(Project(scenario=Scenario("switch"), data=data, records=(settings,)))
    user.click(fit_tab.fit_button)
    finish(qtbot, fit_tab)
    assert not fit_tab.results.curves["incidence"].plot.y.log
    user.click(fit_tab.results.checks.buttons["balanced"])
    finish(qtbot, fit_tab)
    result = window.document.project.find(FitResult)
    assert result.problem.balanced and window.document.scenario == result.best.scenario
    assert fit_tab.results.curves["incidence"].plot.y.log and not fit_tab.messages.text("stale")
    assert "for coverage, fails for cases" in fit_tab.results.checks.verdict.text()
    assert fit_tab.setup.start.currentText() == "Auto"


def test_the_number_of_scares_is_the_users_or_the_evidences(window, fit_tab, user):
    setup = fit_tab.setup
    user.choose(setup.scares, "2 scares")
    assert window.document.scenario.scares == 2 and setup.free.rows["sigma_2"].fitted.isChecked()
    user.choose(setup.objective, "Balanced")
    assert setup.scares.currentText() == "1 to 3" and "sigma_2" not in setup.free.rows
    assert not setup.free.rows["S0"].fitted.isChecked()
    user.choose(setup.start, "Free")
    assert setup.free.rows["S0"].fitted.isChecked()
