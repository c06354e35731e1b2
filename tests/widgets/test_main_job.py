"""Open, explore, load a table, get its answers and fit, and export, with mouse and keys."""

import csv

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

from vaxgui import FitResult, Scenario, simulate
from vaxgui.widgets.export.figure_dialog import FigureDialog
from vaxgui.widgets.project import files
from vaxgui.widgets.project.asking import Role

PATIENCE = 120_000


def drop(window, path):
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(str(path))])
    buttons = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, content, *buttons))


def pick_from_export_menu(view, position):
    menu = view.export_button.menu()
    menu.popup(view.mapToGlobal(view.export_button.pos()))
    QTest.mouseClick(
        menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(menu.actions()[position]).center()
    )


def test_the_main_job(window, user, qtbot, tmp_path, monkeypatch):
    explore = window.tab("Explore")
    user.drag_handle(explore.scare, "peak", 1980, 1e-3)
    qtbot.waitUntil(
        lambda: "the scare of 19" in explore.headline.sentence.text() and not explore.live.busy
    )
    assert explore.snapshot.outcome.scare_start == pytest.approx(1980, abs=0.1)

    truth = simulate(Scenario("norms", {"scare_start": 1998.4, "S0": 0.06}, (1990, 2015)))
    table = tmp_path / "ours.csv"
    rows = zip(truth.years, truth.coverage.round(4), (1e6 * truth.incidence).round(), strict=True)
    table.write_text("year,coverage,incidence\n" + "\n".join(f"{y},{c},{i}" for y, c, i in rows))
    drop(window, table)
    data = window.tab("Data")
    qtbot.waitUntil(data.importer.import_button.isEnabled, timeout=PATIENCE)
    monkeypatch.setattr(files, "ask", lambda *_: Role.DestructiveRole)
    user.click(data.importer.import_button)

    assert window.tab("Answers").isVisible()
    qtbot.waitUntil(lambda: bool(window.document.project.find(FitResult)), timeout=PATIENCE)
    assert window.document.scenario.value("scare_start") == pytest.approx(1998.4, abs=0.1)

    user.click_tab(window.tab_bar, "Explore")
    qtbot.waitUntil(lambda: explore.isVisible() and "1998" in explore.headline.sentence.text())
    assert "the fit “Social norms”, 1990–2015" in window.source.name.text()
    numbers, figure = tmp_path / "numbers.csv", tmp_path / "figure.svg"
    paths = iter((numbers, figure))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(next(paths)), ""))
    pick_from_export_menu(explore.coverage, 1)
    qtbot.waitUntil(numbers.exists, timeout=PATIENCE)
    written = list(csv.reader(numbers.read_text("utf-8-sig").splitlines()))
    modelled = {float(row[1]): float(row[2]) for row in written if row[0] == "Fit"}
    assert [modelled[year] for year in truth.years] == pytest.approx(truth.coverage, abs=0.02)

    pick_from_export_menu(explore.coverage, 0)
    dialog = window.findChild(FigureDialog)
    qtbot.waitUntil(dialog.save_button.isEnabled, timeout=PATIENCE)
    user.click(dialog.save_button)
    qtbot.waitUntil(figure.exists, timeout=PATIENCE)
    assert "Herd immunity" in figure.read_text(encoding="utf-8")
