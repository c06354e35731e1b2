"""Named messages in a bar on the panel that they concern."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QWidget

from vaxgui.core.errors import InputError
from vaxgui.widgets.common.controls import button, column, label, row, tool_button

Level = Literal["info", "warning", "error"]


class MessageBar(QWidget):
    """At most one message of each name. It takes no room while it has none."""

    def __init__(self) -> None:
        super().__init__(visible=False)
        self._stack = column(gap=4)
        self.setLayout(self._stack)
        self._shown: dict[str, tuple[str, QFrame]] = {}

    def post(
        self,
        name: str,
        text: str,
        level: Level = "error",
        action: tuple[str, Callable[[], object]] | None = None,
    ) -> None:
        """`action` is a button's text and what it does. Empty text clears the message."""
        if text == self.text(name):
            return
        self.clear(name)
        if not text:
            return
        words = label(text, wrap=True)
        words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = row((words, 1))
        layout.setContentsMargins(10, 4, 4, 4)
        if action:
            layout.addWidget(button(*action))
        if level != "warning":
            layout.addWidget(tool_button("close", "Dismiss", lambda: self.clear(name)))
        frame = QFrame()
        frame.setAccessibleName(f"{level}: {text}")
        frame.setProperty("level", level)
        frame.setLayout(layout)
        self._shown[name] = text, frame
        self._stack.addWidget(frame)
        self.show()

    def clear(self, name: str | None = None) -> None:
        """One message, or all of them."""
        for key in [key for key in self._shown if name in (None, key)]:
            _, frame = self._shown.pop(key)
            frame.hide()
            frame.deleteLater()
        if not self._shown:
            self.hide()

    def text(self, name: str) -> str:
        return self._shown[name][0] if name in self._shown else ""

    def refuse(self, text: str) -> None:
        self.post("input", text)

    @contextmanager
    def catching(self, name: str = "input") -> Iterator[None]:
        """Show an `InputError` from the block; clear the last one if there is none."""
        try:
            yield
        except InputError as error:
            self.post(name, str(error))
        else:
            self.clear(name)
