"""An export in the background: progress above the tabs, then a word on how it went."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QBoxLayout, QMainWindow, QWidget

from vaxgui.core.common.progress import Monitor
from vaxgui.widgets.common.job_bar import JobBar
from vaxgui.widgets.common.messages import MessageBar

_PATIENCE = 0.1
_BAR = "export-progress"
# Opening a script would run it on some systems.
_SHOWN_IN_FOLDER = (".py", ".xml")


def main_window(widget: QWidget) -> QMainWindow:
    while not isinstance(widget, QMainWindow):
        parent = widget.parentWidget()
        assert parent
        widget = parent
    return widget


def running_exports(window: QWidget) -> list[JobBar]:
    return [bar for bar in window.findChildren(JobBar, _BAR) if bar.job.running]


def run_export(parent: QWidget, path: Path, write: Callable[[Monitor], object]) -> None:
    """`write` may give a list of warnings. Each export has its own bar, so none cancels another."""
    window = main_window(parent)
    messages = window.findChild(MessageBar, "window-messages")
    assert messages
    bar = JobBar(messages)
    bar.setObjectName(_BAR)
    bar.setContentsMargins(messages.contentsMargins())
    stack = next(box for box in window.findChildren(QBoxLayout) if box.indexOf(messages) >= 0)

    def tidy(running: bool) -> None:
        if not running:
            bar.deleteLater()

    def announce(warnings: object) -> None:
        in_folder = path.suffix in _SHOWN_IN_FOLDER
        url = QUrl.fromLocalFile(path.parent if in_folder else path)
        action = "Open the folder" if in_folder else "Open", lambda: QDesktopServices.openUrl(url)
        notes = warnings if isinstance(warnings, list) else []
        messages.post("export", "\n".join([f"Exported to {path}", *notes]), "info", action)

    messages.clear("export")
    stack.insertWidget(stack.indexOf(messages) + 1, bar)
    bar.job.running_changed.connect(tidy)
    bar.job.finished.connect(announce)
    bar.job.start(write, patience=_PATIENCE)
