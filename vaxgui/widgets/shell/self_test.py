"""The main job in the real window, with a check of each result. A step's docstring names it."""

import csv
import importlib
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPoint, QSettings, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from vaxgui.core.fitting.result import FitResult
from vaxgui.core.runs.simulation import Trajectory, simulate
from vaxgui.widgets.shell.application import shown_window
from vaxgui.widgets.shell.robot import Robot, require
from vaxgui.widgets.shell.window import TABS

_SIGNATURES = {".png": b"\x89PNG", ".pdf": b"%PDF", ".svg": b"<", ".xlsx": b"PK", ".html": b"<"}


def _drawn_run(robot: Robot) -> Trajectory:
    tab, document = robot.window.tab("Explore"), robot.window.document
    robot.wait_for("the plots", lambda: tab.snapshot and tab.snapshot.project == document.project)
    return tab.snapshot.outcome.run


def _open(robot: Robot, _folder: Path) -> None:
    """the window opens on the UK example, with its icon and manual"""
    window = robot.window
    require(QTest.qWaitForWindowExposed(window, 60_000), "The window does not appear.")
    drawn = _drawn_run(robot)
    compiled = simulate(window.document.scenario)
    require(0.25 < drawn.coverage.min() < 0.45, "The example does not show the scare.")
    require(np.allclose(drawn.coverage, compiled.coverage, atol=1e-5), "The kernels disagree.")
    require(not window.windowIcon().pixmap(32).isNull(), "The icon is missing.")
    robot.pick("Manual")
    require(window.help_window().browser.toPlainText(), "The manual is missing.")
    window.help_window().close()


def _edit(robot: Robot, _folder: Path) -> None:
    """the plots follow typing, a slider and undo"""
    window = robot.window
    size, canvas = window.panel.rows["sigma"], window.tab("Explore").coverage.canvas
    before, picture = _drawn_run(robot), canvas.grab().toImage()
    robot.type(size.field, "5")
    mild = _drawn_run(robot)
    require(mild.scenario.parameters["sigma"] == 5, "A typed value does not arrive.")
    require(mild.coverage.min() > before.coverage.min(), "A milder scare does not help coverage.")
    require(canvas.grab().toImage() != picture, "The plot is not drawn again.")
    robot.click(size.slider, QPoint(size.slider.width() * 2 // 3, size.slider.height() // 2))
    require(_drawn_run(robot).coverage.min() < mild.coverage.min(), "The slider does nothing.")
    robot.pick("Undo")
    robot.pick("Undo")
    require(_drawn_run(robot).scenario == before.scenario, "Undo does not restore the scenario.")


def _import_file(robot: Robot, path: Path) -> None:
    robot.pick("Import data", path)
    tab = robot.window.tab("Data")
    robot.wait_for("the preview", lambda: not tab.progress.job.running)
    robot.click(tab.importer.import_button)
    robot.wait_for("the import", lambda: not tab.progress.job.running)


def _shown_answers(robot: Robot) -> str:
    """The words of the first question's card, once the fit that may follow is done."""
    tab = robot.window.tab("Answers")
    require(tab.isVisible(), "The Answers tab does not come up.")
    robot.wait_for(
        "the answers", lambda: tab.messages.text("answers") or (tab.page and not tab.busy)
    )
    require(tab.page and len(tab.page.plots) >= 2, "There are no answers with charts.")
    return " ".join(label.text() for label in tab.cards[0].findChildren(QLabel))


def _import(robot: Robot, folder: Path) -> None:
    """a file with semicolons, decimal commas and a Windows encoding is imported"""
    document, path = robot.window.document, folder / "données d'essai.csv"
    uk = document.project.data
    assert uk
    years, coverage, incidence = uk.years[:-5], uk.coverage[:-5], uk.incidence[:-5]
    rows = (
        f"Écosse;{year};{100 * share:.1f};{1e6 * cases:.0f}".replace(".", ",")
        for year, share, cases in zip(years, coverage, incidence, strict=True)
    )
    path.write_text("\n".join(("Country;Year;Coverage (%);Cases", *rows)), encoding="cp1252")
    _import_file(robot, path)
    read = document.project.data
    require(
        read
        and np.array_equal(read.years, years)
        and np.allclose(read.coverage, coverage)
        and np.allclose(read.incidence, 1e6 * incidence, atol=0.5),
        "The file is misread.",
    )


def _answer(robot: Robot, folder: Path) -> None:
    """the answers name the fall, a fit follows by itself, and the brief is saved"""
    words = _shown_answers(robot)
    require("31%" in words and "1977" in words, f"The answers miss the fall: {words}")
    require(robot.window.document.project.find(FitResult), "No fit follows the answers.")
    robot.pick("Brief", brief := folder / "brief.pdf")
    robot.wait_for("the brief", lambda: robot.window.messages.text("export"))
    require(brief.read_bytes().startswith(_SIGNATURES[".pdf"]), "The brief is damaged.")


def _fit(robot: Robot, _folder: Path) -> None:
    """a fit follows the data and is applied"""
    document = robot.window.document
    robot.show_tab("Fit")
    tab = robot.window.tab("Fit")
    QTest.keyClick(tab.setup.effort, Qt.Key.Key_Home)
    robot.click(tab.fit_button)
    robot.wait_for("the fit", lambda: not tab.progress.job.running)
    result, data = document.project.find(FitResult), document.project.data
    require(result, "The fit gives no result.")
    assert result and data
    robot.show_tab("Explore")
    applied = _drawn_run(robot)
    require(np.allclose(applied.coverage, result.best.coverage, atol=1e-4), "It is not applied.")
    miss = np.sqrt(np.mean((applied.coverage - data.coverage) ** 2))
    require(miss < data.coverage.std() / 2, f"The fit misses coverage by {miss:.0%}.")


def _export(robot: Robot, folder: Path) -> None:
    """figures, tables and reports are exported"""
    window, exported = robot.window, folder / "export"
    run = _drawn_run(robot)
    robot.pick("Everything to a folder", exported)
    robot.wait_for("the export", lambda: window.messages.text("export"))
    for suffix, signature in _SIGNATURES.items():
        starts = [path.read_bytes()[: len(signature)] for path in exported.rglob(f"*{suffix}")]
        require(set(starts) == {signature}, f"The {suffix} files are missing or damaged.")
    require(QImage(exported / "figures" / "coverage.png").width() > 500, "A figure is unreadable.")
    lines = (exported / "tables" / "simulation.csv").read_text("utf-8-sig").splitlines()
    written = [float(row[1]) for row in list(csv.reader(lines))[1:]]
    require(np.allclose(written, run.coverage, atol=1e-5), "The table differs from the plot.")


def _save(robot: Robot, folder: Path) -> None:
    """the project is saved and opened again"""
    document, path = robot.window.document, folder / "test.vaxproj"
    saved = document.project
    robot.pick("Save as", path)
    robot.pick("New")
    require(document.project.data is None, "A new project is not empty.")
    robot.pick("Open…", path)
    opened = document.project
    same = (opened.scenario, opened.data) == (saved.scenario, saved.data)
    require(same and opened.find(FitResult), "The project comes back changed.")


def _screen(robot: Robot, folder: Path) -> None:
    """a file of several places is ranked, and the worst opens in Answers"""
    path, steady = folder / "districts.csv", [94, 95, 94, 94, 93, 94] * 3
    places = {"East": steady, "North": steady[::-1], "West": [*steady[:-4], 89, 83, 76, 68]}
    rows = (
        f"{name},{year},{value}"
        for name, values in places.items()
        for year, value in enumerate(values, 2005)
    )
    path.write_text("\n".join(("District,Year,MMR coverage (%)", *rows)), encoding="utf-8")
    _import_file(robot, path)
    tab = robot.window.tab("Places")
    require(tab.isVisible(), "The Places tab does not come up.")
    robot.wait_for("the places", lambda: tab.table.rows and not tab.progress.job.running)
    ranked = [(row.name, row.status) for row in tab.table.rows]
    require(len(ranked) == 3 and ranked[0] == ("West", "falling"), f"The ranking is {ranked}.")
    require(all(row.outlook for row in tab.table.rows), "A place has no forecast.")
    tab.table.choose("West")
    robot.click(tab.open_button)
    words = _shown_answers(robot)
    require("68%" in words, f"The answers are not those of the place: {words}")


def _visit(robot: Robot, _folder: Path) -> None:
    """every tab opens, and the libraries that no step has used load"""
    for library in ("pandas", "scipy.special", "scipy.stats", "xlrd"):
        importlib.import_module(library)
    for title in TABS:
        robot.show_tab(title)
        robot.window.grab()


def run_steps(folder: Path, passed: Callable[[str], None]) -> None:
    """Settings go to `folder`. `window.files` is not started, so no autosave is made or offered."""
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    with shown_window() as window:
        QSettings().setValue("decimal-comma", False)
        QSettings().sync()
        robot = Robot(window)
        with robot.on_guard():
            for step in (_open, _edit, _import, _answer, _fit, _export, _save, _screen, _visit):
                step(robot, folder)
                passed(str(step.__doc__))
        QSettings().sync()
