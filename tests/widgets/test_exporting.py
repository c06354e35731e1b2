import csv

import openpyxl
import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QMenu

from vaxgui.core.project import Project
from vaxgui.core.scenarios.scenario import Scenario
from vaxgui.document.jobs import stop_all_jobs
from vaxgui.widgets.export.figure_dialog import FigureDialog
from vaxgui.widgets.export.running import running_exports
from vaxgui.widgets.plotting.view import PlotView

PATIENCE = 60_000


@pytest.fixture
def saving_to(tmp_path, monkeypatch):
    def choose(name, kind=""):
        def answer(_parent, _title, _proposed, filters):
            return str(tmp_path / name), next(f for f in filters.split(";;") if kind in f)

        monkeypatch.setattr(QFileDialog, "getSaveFileName", answer)
        return tmp_path / name

    return choose


def pick(owner, text):
    actions = (action for menu in owner.findChildren(QMenu) for action in menu.actions())
    next(action for action in actions if text in action.text().replace("&", "")).trigger()


def coverage_view(window):
    return next(v for v in window.findChildren(PlotView) if v.plot and v.plot.key == "coverage")


def wait_for_export(qtbot, window):
    qtbot.waitUntil(lambda: bool(window.messages.text("export")), timeout=PATIENCE)


def test_a_figure_of_two_panels_is_previewed_copied_and_saved(window, user, saving_to, qtbot):
    window.document.load(Project(scenario=Scenario("observed-risk")))
    qtbot.waitUntil(lambda: window.findChild(PlotView).plot is not None, timeout=PATIENCE)
    pick(coverage_view(window), "Save as figure")
    dialog = window.findChild(FigureDialog)
    user.click(dialog.more_button)
    qtbot.waitUntil(lambda: dialog.panels.count() > 1, timeout=PATIENCE)
    dialog.panels.item(1).setCheckState(Qt.CheckState.Checked)
    user.choose(dialog.controls.preset, "One column")
    user.choose(dialog.controls.dpi, "150")
    user.type(dialog.controls.high, "127")
    qtbot.waitUntil(lambda: dialog.status.text() == "501 × 750 pixels", timeout=PATIENCE)
    preview = dialog.preview.image
    assert preview.width() / preview.height() == pytest.approx(85 / 127, rel=0.01)

    user.click(dialog.copy_button)
    qtbot.waitUntil(lambda: "Copied" in dialog.status.text(), timeout=PATIENCE)
    assert QApplication.clipboard().image().size().toTuple() == (501, 750)

    path, titles = saving_to("figure.pdf"), [plot.title for plot in dialog.chosen]
    user.click(dialog.save_button)
    wait_for_export(qtbot, window)
    (page,) = PdfReader(path).pages
    assert page.mediabox.height == pytest.approx(360)
    assert f"(a) {titles[0]}" in page.extract_text()
    assert f"(b) {titles[1]}" in page.extract_text()


def test_the_figure_dialog_starts_from_the_tab_that_is_showing(window, qtbot):
    window.document.edit_scenario("model", Scenario("observed-risk"))
    window.show_tab("Forecast")
    pick(window, "Figure…")
    dialog = window.findChild(FigureDialog)
    qtbot.waitUntil(lambda: dialog.panels.count() > 1, timeout=PATIENCE)
    assert [plot.key for plot in dialog.chosen] == ["forecast-coverage"]
    dialog.reject()


def test_a_plot_is_copied_and_its_numbers_saved_with_decimal_commas(window, saving_to, qtbot):
    QApplication.clipboard().clear()
    pick(coverage_view(window), "Copy as picture")
    qtbot.waitUntil(lambda: QApplication.clipboard().image().width() > 2000, timeout=PATIENCE)

    path = saving_to("numbers", "semicolons").with_suffix(".csv")
    pick(coverage_view(window), "numbers as CSV")
    wait_for_export(qtbot, window)
    rows = list(csv.reader(path.read_text("utf-8-sig").splitlines(), delimiter=";"))
    assert [row[2] for row in rows if row[0].startswith("Data")][:2] == ["0,78", "0,78"]


def test_the_menu_writes_a_workbook_and_a_report(window, saving_to, qtbot):
    window.document.load(Project("Risk δ", scenario=Scenario("observed-risk")))
    book = saving_to("tables.xlsx")
    pick(window, "All tables")
    wait_for_export(qtbot, window)
    assert openpyxl.load_workbook(book)["simulation"]["B2"].value == pytest.approx(0.82)

    report = saving_to("report.html")
    pick(window, "Full report")
    wait_for_export(qtbot, window)
    assert "<h1>Risk δ</h1>" in report.read_text(encoding="utf-8")


def test_a_cancelled_report_writes_nothing(window, user, saving_to):
    report = saving_to("report.pdf")
    pick(window, "Brief")
    user.click(running_exports(window)[0].cancel_button)
    stop_all_jobs()
    assert not report.exists()
    assert not running_exports(window)


def test_what_sbml_cannot_carry_is_named_in_the_window(window, saving_to, qtbot):
    window.document.edit_scenario("lag", window.document.scenario.with_values(lag=1))
    path = saving_to("scenario.xml")
    pick(window, "SBML")
    qtbot.waitUntil(lambda: "The lag" in window.messages.text("job"), timeout=PATIENCE)
    assert not path.exists()
