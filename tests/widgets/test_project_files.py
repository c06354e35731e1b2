import os
import subprocess
import sys
import threading
import time
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMenu, QMessageBox

from vaxgui.core.project import Project
from vaxgui.document import autosave
from vaxgui.files.projects import open_project, save_project
from vaxgui.widgets.export.running import run_export
from vaxgui.widgets.project import files
from vaxgui.widgets.project.errors import ErrorDialog, log_path

CTRL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture(autouse=True)
def state(tmp_path, monkeypatch):
    monkeypatch.setattr(autosave, "user_state_path", lambda *_, **__: tmp_path / "state")
    return tmp_path / "state"


@pytest.fixture
def answers(user):
    """Clicks these buttons in the coming message boxes, and leaves the questions in `asked`."""

    class Answers(list):
        asked = ()

    def click():
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            waiting.asked += (box.text(),)
            if not waiting:
                return box.reject()
            wanted = waiting.pop(0)
            user.click(next(b for b in box.buttons() if b.text().replace("&", "") == wanted))

    waiting, timer = Answers(), QTimer(interval=10)
    timer.timeout.connect(click)
    timer.start()
    yield waiting
    timer.stop()
    assert not waiting


def will_choose(monkeypatch, path):
    for dialog in ("getSaveFileName", "getOpenFileName"):
        monkeypatch.setattr(QFileDialog, dialog, lambda *_: (str(path), ""))


def edit(window, kappa=2.5):
    window.document.edit_scenario("κ", window.document.scenario.with_values(kappa=kappa))


def test_save_new_and_open_from_the_keyboard_and_the_recent_list(window, tmp_path, monkeypatch):
    will_choose(monkeypatch, tmp_path / "R&D v1.2")
    edit(window)
    work = window.document.project
    assert window.isWindowModified()

    QTest.keyClick(window, Qt.Key.Key_S, CTRL)
    assert open_project(tmp_path / "R&D v1.2.vaxproj") == work
    assert not window.isWindowModified()
    assert window.windowTitle().startswith("R&D v1.2.vaxproj")

    QTest.keyClick(window, Qt.Key.Key_N, CTRL)
    assert (window.document.project, window.files.path) == (Project(), None)

    recent = next(menu for menu in window.findChildren(QMenu) if menu.title() == "Open &recent")
    recent.aboutToShow.emit()
    assert "R&&D v1.2.vaxproj" in recent.actions()[0].text()
    recent.actions()[0].trigger()
    assert window.document.project == work


def test_a_value_that_is_still_being_typed_is_saved(window, tmp_path):
    window.files.path = tmp_path / "work.vaxproj"
    fields = window.panel.findChildren(QLineEdit)
    field = next(f for f in fields if f.accessibleName().startswith("Learning rate"))
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, "3.25")
    QTest.keyClick(field, Qt.Key.Key_S, CTRL)
    assert open_project(window.files.path).scenario.value("kappa") == 3.25


def test_closing_asks_and_a_failed_save_keeps_the_work_open(window, answers, tmp_path, monkeypatch):
    window.document.edit("name", replace(window.document.project, name="<b>x</b>"))
    will_choose(monkeypatch, tmp_path / "gone" / "work.vaxproj")
    answers += "Cancel", "Save", "Save"

    assert not window.close()
    assert answers.asked == ("Save the changes to “<b>x</b>”?",)
    assert not window.close()
    assert "does not exist. Your work is still open." in window.messages.text("project")
    assert window.isWindowModified()

    (tmp_path / "gone").mkdir()
    assert window.close()
    assert open_project(tmp_path / "gone" / "work.vaxproj").name == "<b>x</b>"


def slowly(monkeypatch, name, meanwhile):
    """The file is read or written only after the window's thread has run `meanwhile`."""
    work, released = getattr(files, name), threading.Event()

    def held(*arguments):
        assert released.wait(60)
        return work(*arguments)

    def act():
        try:
            meanwhile(QApplication.activeModalWidget())
        finally:
            released.set()

    monkeypatch.setattr(files, name, held)
    QTimer.singleShot(0, act)


def test_the_window_lives_during_a_save_and_a_later_result_stays_unsaved(
    window, tmp_path, monkeypatch
):
    def meanwhile(dialog):
        QTest.keyClick(dialog, Qt.Key.Key_Escape)
        assert dialog.isVisible()
        edit(window, 3.5)

    window.files.path = tmp_path / "work.vaxproj"
    edit(window)
    slowly(monkeypatch, "save_project", meanwhile)
    assert window.files.save()
    assert open_project(window.files.path).scenario.value("kappa") == 2.5
    assert window.isWindowModified()


@pytest.mark.parametrize("cancelled", [False, True])
def test_a_slow_file_opens_unless_it_is_cancelled(cancelled, window, tmp_path, monkeypatch):
    save_project(Project("Far away"), tmp_path / "far.vaxproj")
    key = Qt.Key.Key_Escape if cancelled else Qt.Key.Key_A
    slowly(monkeypatch, "open_project", lambda dialog: QTest.keyClick(dialog, key))
    assert window.files.open(tmp_path / "far.vaxproj") != cancelled
    assert (window.document.project.name == "Far away") != cancelled


def test_closing_during_an_export_asks(window, answers, tmp_path):
    def endless(monitor):
        while True:
            monitor.check()
            time.sleep(0.01)

    run_export(window, tmp_path / "report.pdf", endless)
    answers += "Wait", "Quit"
    assert not window.close()
    assert window.close()


def test_an_added_suffix_does_not_overwrite_unasked(window, answers, tmp_path, monkeypatch):
    save_project(Project("Other"), tmp_path / "work.vaxproj")
    will_choose(monkeypatch, tmp_path / "work")
    answers.append("Cancel")
    assert not window.files.save_as()
    assert open_project(tmp_path / "work.vaxproj").name == "Other"


def test_a_damaged_file_is_refused_and_the_work_stays(window, answers, tmp_path):
    path = tmp_path / "cut.vaxproj"
    save_project(Project(), path)
    path.write_bytes(path.read_bytes()[:300])
    edit(window)
    window.open_paths([path])
    assert "cut short" in window.messages.text("project")
    assert (window.document.scenario.value("kappa"), answers.asked) == (2.5, ())


def test_the_name_can_be_changed_and_undone(window, user):
    before = window.document.project
    QTimer.singleShot(
        0, lambda: user.type(QApplication.activeModalWidget().findChild(QLineEdit), "=1+1")
    )
    actions = (action for menu in window.findChildren(QMenu) for action in menu.actions())
    next(action for action in actions if action.text() == "Name and no&tes…").trigger()
    assert window.windowTitle().startswith("=1+1")
    window.document.undo()
    assert window.document.project is before


WORKER = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from vaxgui.document import autosave
from vaxgui.widgets.shell.application import shown_window

autosave.user_state_path = lambda *_, **__: Path(sys.argv[1])
autosave._DELAY_MS = 10
with shown_window() as window:
    window.files.start()
    window.files.open(Path(sys.argv[2]))
    window.document.edit_scenario("κ", window.document.scenario.with_values(kappa=4.5))
    window.files.autosave.job.finished.connect(lambda: print("kept", flush=True))
    QApplication.exec()
"""


def test_work_is_recovered_after_a_kill_but_not_from_a_living_window(
    window, answers, state, tmp_path, qtbot
):
    path = tmp_path / "work.vaxproj"
    save_project(Project("Mine"), path)
    command, root = [sys.executable, "-c", WORKER, state, path], Path(__file__).parents[2]
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    with subprocess.Popen(command, cwd=root, env=environment, stdout=subprocess.PIPE) as worker:
        watchdog = threading.Timer(120, worker.kill)
        watchdog.start()
        try:
            assert worker.stdout.readline().strip() == b"kept"
            assert not list(autosave.abandoned_copies())
        finally:
            watchdog.cancel()
            worker.kill()

    answers.append("Recover")
    window.files.start()
    qtbot.waitUntil(lambda: window.files.path == path)
    assert "“Mine”" in answers.asked[0]
    assert window.document.scenario.value("kappa") == 4.5
    assert window.isWindowModified()
    assert open_project(path) == Project("Mine")

    assert window.files.save()
    assert open_project(path).scenario.value("kappa") == 4.5
    assert not list((state / "recovery").iterdir())


@pytest.mark.parametrize(("answer", "left"), [("Later", 1), ("Discard", 0)])
def test_recovery_can_be_put_off_or_declined(answer, left, window, answers, state, qtbot):
    (state / "recovery").mkdir(parents=True)
    save_project(Project("Old"), state / "recovery" / "old.vaxproj")
    answers.append(answer)
    window.files.start()
    qtbot.waitUntil(lambda: not answers)
    assert window.document.project.name != "Old"
    assert len(list(autosave.abandoned_copies())) == left


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_is_shown_and_logged_and_loses_nothing(
    window, user, answers, state, qtbot
):
    window.files.start()
    edit(window)
    with qtbot.waitSignal(window.files.autosave.job.finished, timeout=30_000):
        QTimer.singleShot(0, lambda: {}["<b>boom</b>"])

    dialog = window.findChild(ErrorDialog)
    user.click(dialog.copy_button)
    assert "KeyError: '<b>boom</b>'" in QApplication.clipboard().text()
    assert QApplication.clipboard().text() in log_path().read_text(encoding="utf-8")
    (spare,) = (state / "recovery").glob("*.vaxproj")
    assert open_project(spare) == window.document.project

    dialog.accept()
    answers.append("Discard")
    assert window.close()
    assert not spare.exists()
