"""What holds for every tab, with a result of every kind on it."""

from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QSlider,
    QTabBar,
    QTabWidget,
    QWidget,
)

from vaxgui import FitResult
from vaxgui.core.project import Project
from vaxgui.files.projects import open_project
from vaxgui.widgets.common.tab import EmptyState
from vaxgui.widgets.common.theme import apply_theme, is_dark
from vaxgui.widgets.plotting.canvas import Canvas
from vaxgui.widgets.shell.window import TABS

FULL_PROJECT = Path(__file__).parents[1] / "files/exports/version-1.vaxproj"
CONTROLS = (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QLineEdit,
    QSlider,
    Canvas,
)


def every_page(window):
    window.document.load(open_project(FULL_PROJECT))
    for title in TABS:
        tab = window.show_tab(title)
        for pages in tab.findChildren(QTabWidget) or [None]:
            for index in range(pages.count() if pages else 1):
                if pages:
                    pages.setCurrentIndex(index)
                QApplication.processEvents()
                yield f"{title} {index}"


def controls(window):
    def is_part_of_another(widget):
        parent = widget.parentWidget()
        return isinstance(widget, QHeaderView) or isinstance(parent, (*CONTROLS, QTabBar))

    return [
        widget
        for widget in window.centralWidget().findChildren(QWidget)
        if isinstance(widget, CONTROLS)
        and widget.isVisible()
        and widget.isEnabled()
        and not is_part_of_another(widget)
    ]


def test_every_page_fits_a_small_screen_and_can_be_used_by_keyboard(window):
    for page in every_page(window):
        smallest = window.minimumSizeHint()
        assert smallest.width() <= 1280 and smallest.height() <= 660, page
        reached, widget = set(), window.tab_bar
        while (widget := widget.nextInFocusChain()) is not window.tab_bar:
            if widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
                reached.add(widget)
        for control in controls(window):
            name = QAccessible.queryAccessibleInterface(control).text(QAccessible.Text.Name)
            assert control.accessibleName() or name, (page, control)
            assert control in reached, (page, name)
        for words in window.findChildren(QLabel):
            assert words.textFormat() == Qt.TextFormat.PlainText or not words.isVisible(), page


def test_a_tab_comes_back_to_its_last_page(window, user):
    assert (
        ", ".join(window.tabs.groups) == "Data, Places, Answers, Explore, Fit, Forecast, Long run"
    )
    assert window.tab("Explore").isVisible() and window.load_button.isVisible()
    window.show_tab("Compare")
    assert window.tab_bar.tabText(window.tab_bar.currentIndex()) == "Fit"
    user.click_tab(window.tabs.page_bar, "Uncertainty")
    user.click_tab(window.tab_bar, "Data")
    assert not window.tabs.page_bar.isVisible()
    user.click_tab(window.tab_bar, "Fit")
    assert window.tab("Uncertainty").isVisible()


def test_a_long_name_gives_way_to_the_tabs(window):
    window.document.load(replace(window.document.project, name="Long " * 60))
    window.show_tab("Data")
    QApplication.processEvents()
    assert window.width() == 1366 and window.tab_bar.width() >= window.tab_bar.sizeHint().width()


def test_the_sliders_never_pass_for_the_fit(window, qtbot):
    full, document, explore = open_project(FULL_PROJECT), window.document, window.tab("Explore")
    fit = full.find(FitResult)

    def shown():
        qtbot.waitUntil(lambda: not explore.live.busy)
        curve = explore.coverage.plot.layers[0].label
        return window.source.name.text().split()[2], window.source.doubt.text(), curve

    document.load(replace(full.without(FitResult), scenario=fit.problem.scenario))
    assert shown() == ("sliders:", "not a fit", "Sliders")
    document.adopt_fit("fit", fit)
    assert shown() == ("fit", "", "Fit")
    assert "In the fitted model" in explore.headline.sentence.text()
    document.edit_scenario("σ", document.scenario.with_values(sigma=3))
    assert shown() == ("sliders:", "not a fit", "Sliders")
    window.panel.rows["sigma"].reset_button.click()
    assert document.scenario == fit.best.scenario
    document.undo()
    document.undo()
    data = replace(full.data, coverage=full.data.coverage * 0.99)
    document.edit("data", replace(document.project, data=data))
    assert shown() == ("fit", "out of date", "Fit")
    document.undo()
    document.undo()
    assert shown()[0] == "sliders:" and not document.project.find(FitResult)


def test_a_stale_result_is_marked_in_its_views_and_their_exports(window):
    tab = window.tab("Explore")
    tab.say_stale("Old.")
    tab.refresh()
    assert tab.coverage.title.text().endswith("(out of date)")
    assert tab.coverage.shown.key == "coverage-stale" and tab.messages.text("stale") == "Old."
    assert window.source.doubt.text() == "out of date"
    tab.say_stale("")
    assert tab.coverage.shown.title == tab.coverage.title.text() == "Coverage x(t)"


def test_plots_follow_the_theme(window):
    canvas = window.tab("Explore").coverage.canvas
    try:
        for theme in ("dark", "light"):
            apply_theme(theme)
            QApplication.processEvents()
            corner = canvas.grab().toImage().pixelColor(1, 1)
            assert (corner.lightness() < 128) == is_dark() == (theme == "dark")
    finally:
        apply_theme()


def test_help_opens_offline(window, user):
    window.help.show_model()
    manual = window.help_window()
    manual.activateWindow()
    QApplication.processEvents()
    manual.contents.setFocus(Qt.FocusReason.TabFocusReason)
    assert "dx/dt = 365 κ" in manual.browser.toPlainText()
    manual.show_page()
    assert manual.contents.currentRow() == 0 and "dx/dt" not in manual.browser.toPlainText()
    manual.browser.anchorClicked.emit("regimes.md#the-map")
    assert manual.contents.currentItem().text() == "The long run"
    manual.close()


@pytest.mark.parametrize(
    "title", ["Data", "Places", "Answers", "Fit", "Compare", "Uncertainty", "Forecast"]
)
def test_an_empty_tab_says_what_it_is_for(window, title):
    window.document.load(Project())
    shown = [
        state for state in window.show_tab(title).findChildren(EmptyState) if state.isVisible()
    ]
    assert len(shown) == 1 and shown[0].text.text() and shown[0].button.isEnabled()
