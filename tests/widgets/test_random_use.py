"""A restless user: random edits, undos, imports, fits, cancels and changes of tab."""

import os
import random
import time
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QTimer
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QFileDialog,
    QSlider,
    QSpinBox,
    QTabBar,
    QTableView,
)

from vaxgui import FitResult, InputError, simulate
from vaxgui.core.comparing.records import Comparison
from vaxgui.core.fitting.project_fit import fit_settings
from vaxgui.core.staleness import is_stale
from vaxgui.document.jobs import Job
from vaxgui.exhibits.plot import Line
from vaxgui.files.examples import EXAMPLES, load_example
from vaxgui.files.projects import open_project, save_project
from vaxgui.widgets.common.number_field import NumberField
from vaxgui.widgets.plotting.canvas import Canvas
from vaxgui.widgets.project import files
from vaxgui.widgets.project.asking import Role
from vaxgui.widgets.project.waiting import WaitDialog
from vaxgui.widgets.shell.window import TABS

# For a longer hunt, name more seeds: RANDOM_USE_SEEDS="2 3 4".
SEEDS = [int(seed) for seed in os.environ.get("RANDOM_USE_SEEDS", "1").split()]
STEPS = 400
TYPED = ("0", "1", "0,5", "2e-4", "3", "-1", "1980", "1e9", "many", "")


class Restless:
    def __init__(self, window, user, folder, seed):
        self.window, self.user, self.folder = window, user, folder
        self.random = random.Random(seed)

    def pick(self, kind, allowed=lambda _: True):
        shown = [
            widget
            for widget in self.window.centralWidget().findChildren(kind)
            if widget.isVisible() and widget.isEnabled() and allowed(widget)
        ]
        return self.random.choice(shown) if shown else None

    def anywhere_in(self, widget):
        return QPoint(
            self.random.randint(0, widget.width()), self.random.randint(0, widget.height())
        )

    def change_tab(self):
        if self.random.random() < 0.7:
            self.window.show_tab(self.random.choice(list(TABS)))
        elif bar := self.pick(QTabBar):
            bar.setCurrentIndex(self.random.randrange(bar.count()))

    def press(self):
        def stays_in_the_window(button):
            return not button.accessibleName().startswith(("Export", "The model's"))

        if button := self.pick(QAbstractButton, stays_in_the_window):
            button.click()

    def choose(self):
        if combo := self.pick(QComboBox, lambda c: c.count() and c.accessibleName() != "Effort"):
            combo.setCurrentIndex(self.random.randrange(combo.count()))
            combo.activated.emit(combo.currentIndex())

    def type(self):
        if field := self.pick(NumberField):
            self.user.type(field, self.random.choice(TYPED))

    def spin(self):
        if box := self.pick(QSpinBox):
            box.stepBy(self.random.choice((-30, -3, -1, 1, 3, 30)))

    def slide(self):
        if slider := self.pick(QSlider):
            self.user.drag(slider, self.anywhere_in(slider), self.anywhere_in(slider), steps=2)

    def point(self):
        if canvas := self.pick(Canvas, lambda canvas: canvas.plot):
            keys, area = sorted(canvas.handles), canvas.viewport()
            start = (
                canvas.handle_position(self.random.choice(keys)) if keys else self.anywhere_in(area)
            )
            self.user.move(area, self.anywhere_in(area))
            self.user.drag(
                area, start, self.random.choice((start, self.anywhere_in(area))), steps=2
            )

    def select(self):
        if table := self.pick(QTableView):
            self.user.click(table.viewport(), self.anywhere_in(table.viewport()))

    def undo(self):
        document = self.window.document
        self.random.choice((document.undo, document.undo, document.redo))()

    def import_a_file(self):
        first, count = self.random.randint(1960, 2000), self.random.choice((2, 6, 25, 25))
        has_coverage, has_cases = self.random.choice(((1, 1), (1, 1), (1, 0), (0, 1)))
        places = self.random.choice(("A", "A", "ABC"))
        rows = (
            f"{place},{first + i},{f'{self.random.uniform(50, 101):.1f}' * has_coverage},"
            f"{str(self.random.choice((0, 40, 300, 9000))) * has_cases}"
            for place in places
            for i in range(count)
        )
        path = self.folder / f"table-{first}-{count}.csv"
        path.write_text("\n".join(("district,year,coverage,cases", *rows)))
        self.window.open_paths([path])
        tab = self.window.tab("Data")
        self.wait(lambda: not tab.progress.job.running)
        tab.importer.import_button.click()
        self.wait(lambda: not tab.progress.job.running)

    def open_an_example(self):
        self.window.document.load(load_example(self.random.choice(EXAMPLES).key))

    def fit(self):
        document, tab = self.window.document, self.window.show_tab("Fit")
        document.record("effort", replace(fit_settings(document.project), effort="quick"))
        tab.fit_button.click()
        if self.random.random() < 0.5:
            self.wait(lambda: not tab.progress.job.running, 2)

    def cancel(self):
        if button := self.pick(QAbstractButton, lambda button: button.text() == "Cancel"):
            self.user.click(button)

    def answer_prompts(self):
        if popup := QApplication.activePopupWidget():
            popup.close()
        if (prompt := QApplication.activeModalWidget()) and not isinstance(prompt, WaitDialog):
            prompt.accept()

    def linger(self):
        self.wait(lambda: not any(job.running for job in self.window.findChildren(Job)), 0.5)

    def wait(self, done, seconds=60):
        end = time.monotonic() + seconds
        while not done() and time.monotonic() < end:
            time.sleep(0.005)
            QApplication.processEvents()

    def act(self):
        odds = {
            self.change_tab: 14,
            self.press: 18,
            self.choose: 12,
            self.type: 10,
            self.spin: 5,
            self.slide: 8,
            self.point: 8,
            self.select: 3,
            self.undo: 8,
            self.cancel: 4,
            self.import_a_file: 2,
            self.open_an_example: 1,
            self.fit: 3,
            self.linger: 3,
        }
        self.random.choices(list(odds), list(odds.values()))[0]()
        QApplication.processEvents()

    def check_that_nothing_stale_passes_as_current(self):
        project = self.window.document.project
        explore, fit, compare = map(self.window.tab, ("Explore", "Fit", "Compare"))
        assert not self.window.document.dragging
        if self.window.panel.isVisible():
            fitted = project.find(FitResult) and project.find(FitResult).best.scenario
            on_fit = bool(fitted) and replace(project.scenario, years=fitted.years) == fitted
            assert on_fit or self.window.source.doubt.text() == "not a fit"
        if explore.isVisible():
            self.wait(lambda: not explore.live.busy)
            try:
                expected = simulate(project.scenario, project.data).x
            except InputError:
                assert explore.messages.text("run")
            else:
                assert np.allclose(
                    next(x.y for x in explore.coverage.plot.layers if isinstance(x, Line)),
                    expected,
                    atol=1e-4,
                )
        if fit.isVisible() and not fit.progress.job.running:
            result = project.find(FitResult)
            assert fit.results.isVisible() == bool(result)
            assert bool(fit.messages.text("stale")) == bool(result and is_stale(project, result))
        if compare.isVisible() and not compare.progress.job.running:
            made = project.find(Comparison)
            assert bool(compare.messages.text("stale")) == bool(made and is_stale(project, made))


@pytest.mark.parametrize("seed", SEEDS)
def test_random_use(window, user, tmp_path, monkeypatch, seed):
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([], ""))
    monkeypatch.setattr(files, "ask", lambda *_: Role.DestructiveRole)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: ("", ""))
    restless = Restless(window, user, tmp_path, seed)
    QTimer(window, interval=50, timeout=restless.answer_prompts).start()
    for step in range(STEPS):
        restless.act()
        restless.check_that_nothing_stale_passes_as_current()
        if step % 40 == 39:
            project, path = window.document.project, tmp_path / "work.vaxproj"
            save_project(project, path)
            opened = open_project(path)
            assert (opened.scenario, opened.data) == (project.scenario, project.data)
            assert list(map(type, opened.records)) == list(map(type, project.records))
