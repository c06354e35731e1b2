import gc
import threading

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, QSettings, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from vaxgui.core.fitting.warm_up import warm_up
from vaxgui.document.jobs import THREAD_NAME
from vaxgui.widgets.shell.application import application, dispose_of
from vaxgui.widgets.shell.window import MainWindow


@pytest.fixture(scope="session")
def styled_app(qapp):
    warm_up("norms")
    return application()


@pytest.fixture(autouse=True)
def private_settings(styled_app, tmp_path_factory, monkeypatch):
    """No test reads or writes the user's own settings, logs or autosaves."""
    home = tmp_path_factory.mktemp("home")
    for kind in ("CONFIG", "DATA", "STATE"):
        monkeypatch.setenv(f"XDG_{kind}_HOME", str(home / kind.lower()))
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(home))


@pytest.fixture
def window(qtbot, private_settings):
    """The real window on the UK example. A thread or a window left behind fails the test."""
    gc.disable()
    shown = MainWindow()
    shown.resize(1366, 700)
    shown.show()
    qtbot.waitExposed(shown)
    shown.activateWindow()
    QApplication.processEvents()
    yield shown
    dispose_of(shown)
    gc.enable()
    assert not [thread for thread in threading.enumerate() if thread.name == THREAD_NAME]
    assert not [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()]


class User:
    """Mouse and keys."""

    def click(self, widget, position=None, button=Qt.MouseButton.LeftButton):
        assert widget.isVisible() and widget.isEnabled()
        QTest.mouseClick(widget, button, pos=position or QPoint())

    def click_tab(self, bar, title):
        titles = [bar.tabText(index) for index in range(bar.count())]
        self.click(bar, bar.tabRect(titles.index(title)).center())

    def type(self, field, text):
        assert field.isVisible() and field.isEnabled()
        field.setFocus()
        field.selectAll()
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Qt.Key.Key_Return)

    def choose(self, combo, text):
        assert combo.isVisible() and combo.isEnabled()
        index = combo.findText(text, Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchCaseSensitive)
        assert index >= 0, text
        combo.showPopup()
        combo.view().setCurrentIndex(combo.model().index(index, 0))
        QTest.keyClick(combo.view(), Qt.Key.Key_Return)

    def drag(self, widget, start, end, steps=5):
        left = Qt.MouseButton.LeftButton
        QTest.mousePress(widget, left, pos=start)
        for step in range(1, steps + 1):
            self.move(widget, start + (end - start) * (step / steps), left)
        QTest.mouseRelease(widget, left, pos=end)

    def move(self, widget, position, buttons=Qt.MouseButton.NoButton):
        event = QMouseEvent(
            QEvent.Type.MouseMove,
            QPointF(position),
            QPointF(widget.mapToGlobal(position)),
            Qt.MouseButton.NoButton,
            buttons,
            Qt.KeyboardModifier.NoModifier,
        )
        QApplication.sendEvent(widget, event)
        # pyqtgraph drops moves that come faster than a hundred a second.
        QTest.qWait(12)

    def drag_handle(self, view, key, x, y):
        """Take a plot's handle to the point (x, y)."""
        canvas = view.canvas
        self.drag(canvas.viewport(), canvas.handle_position(key), canvas.position_of(x, y))


@pytest.fixture
def user():
    return User()
