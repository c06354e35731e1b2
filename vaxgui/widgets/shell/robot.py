"""Works the window with mouse and keys, for the self-test."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMenu, QWidget

from vaxgui.widgets.common.messages import MessageBar
from vaxgui.widgets.project.waiting import WaitDialog
from vaxgui.widgets.shell.window import TABS, MainWindow

# Enough for a slow, busy machine to compile a kernel.
_PATIENCE_SECONDS = 600


class SelfTestError(Exception):
    pass


def require(condition: object, fault: str) -> None:
    if not condition:
        raise SelfTestError(fault)


class Robot:
    def __init__(self, window: MainWindow) -> None:
        self.window = window
        self._errors: list[BaseException] = []

    @contextmanager
    def on_guard(self) -> Iterator[None]:
        """An error in a slot fails the next wait, and so does a prompt, which is dismissed."""
        watch = QTimer(self.window, interval=200)
        watch.timeout.connect(self._dismiss_prompt)
        watch.start()
        with patch.object(sys, "excepthook", lambda _kind, error, _: self._errors.append(error)):
            yield
            self.settle()
        watch.stop()

    def _dismiss_prompt(self) -> None:
        prompt = QApplication.activeModalWidget()
        if prompt and not isinstance(prompt, WaitDialog):
            words = prompt.property("text") or prompt.windowTitle()
            self._errors.append(SelfTestError(f"The window stopped at a prompt: {words}"))
            prompt.close()

    def settle(self) -> None:
        QApplication.processEvents()
        if self._errors:
            raise self._errors[0]
        for bar in self.window.findChildren(MessageBar):
            for name in ("input", "job", "project", "run"):
                require(not bar.text(name), f"The window says: {bar.text(name)}")

    def wait_for(self, what: str, done: Callable[[], object]) -> None:
        deadline = time.monotonic() + _PATIENCE_SECONDS
        self.settle()
        while not done():
            require(self.window.isVisible(), "The window was closed.")
            require(time.monotonic() < deadline, f"There is no sign of {what}.")
            # QTest.qWait would keep the interpreter from the workers.
            time.sleep(0.01)
            self.settle()

    def click(self, widget: QWidget, position: QPoint | None = None) -> None:
        name = widget.property("text") or widget.accessibleName()
        require(widget.isVisible() and widget.isEnabled(), f"“{name}” cannot be clicked.")
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=position or QPoint())
        self.settle()

    def type(self, field: QLineEdit, text: str) -> None:
        self.click(field)
        field.selectAll()
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Qt.Key.Key_Return)
        self.settle()

    def show_tab(self, title: str) -> None:
        tabs = self.window.tabs
        for bar, text in ((tabs.bar, TABS[title].under or title), (tabs.page_bar, title)):
            texts = [bar.tabText(index) for index in range(bar.count())]
            if bar.isVisible():
                self.click(bar, bar.tabRect(texts.index(text)).center())
        self.settle()
        require(self.window.tab(title).isVisible(), f"The {title} tab does not open.")

    def pick(self, text: str, file: Path | None = None) -> None:
        """The menu entry that starts with `text`. `file` answers the system's file dialog."""
        menu, action = next(
            (menu, action)
            for menu in self.window.menuBar().findChildren(QMenu)
            for action in menu.actions()
            if action.text().replace("&", "").startswith(text)
        )
        with patch.multiple(
            QFileDialog,
            getOpenFileName=lambda *_: (str(file), ""),
            getOpenFileNames=lambda *_: ([str(file)], ""),
            getSaveFileName=lambda *_: (str(file), ""),
            getExistingDirectory=lambda *_: str(file),
        ):
            menu.popup(self.window.geometry().center())
            menu.setActiveAction(action)
            QTest.keyClick(menu, Qt.Key.Key_Return)
        self.settle()
