"""What happens to an error that nobody expected: a log, a spare copy, and a dialog."""

import contextlib
import platform
import sys
import threading
import traceback
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal, qVersion
from PySide6.QtGui import QFontDatabase, QGuiApplication
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from vaxgui.core.errors import InputError
from vaxgui.document.autosave import state_folder
from vaxgui.version import __version__
from vaxgui.widgets.common.controls import button, column, label, row

_LONGEST_LOG = 1_000_000


def log_path() -> Path:
    return state_folder() / "errors.log"


def _log(details: str) -> bool:
    path = log_path()
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LONGEST_LOG:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} {details}\n")
        return True
    return False


class ErrorDialog(QDialog):
    """Not modal: an error that comes with every repaint must not keep the user from saving."""

    def __init__(self, parent: QWidget, details: str, logged: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Unexpected error")
        self.details = QPlainTextEdit(details, readOnly=True)
        self.details.setAccessibleName("Details")
        self.details.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.details.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.copy_button = button(
            "Copy the details", lambda: QGuiApplication.clipboard().setText(details)
        )
        advice = (
            "Your work is still open, and you can save it. The last step may not have taken "
            "effect. If you report the fault, please include these details."
        )
        place = label(f"They are also in {log_path()}" if logged else "", "muted", wrap=True)
        place.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        close = button("Continue", self.accept, primary=True)
        close.setDefault(True)
        layout = column(
            label("vaxgui has run into a fault of its own", "title"),
            label(advice, wrap=True),
            (self.details, 1),
            place,
            row(self.copy_button, None, close),
        )
        layout.setContentsMargins(14, 12, 14, 12)
        self.setLayout(layout)
        self.resize(720, 420)


class ErrorCatcher(QObject):
    """Takes the errors of every thread for as long as the window lives."""

    unexpected = Signal()
    # An `InputError` that no panel showed.
    refused = Signal(str)
    _caught = Signal(object)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._dialog: ErrorDialog | None = None
        self._last = ""
        # Queued, because the error may come from a worker or from the middle of painting.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def start(self) -> None:
        hooks = sys.excepthook, threading.excepthook

        def restore() -> None:
            sys.excepthook, threading.excepthook = hooks

        sys.excepthook = self._catch
        threading.excepthook = lambda caught: self._catch(*caught[:3])  # type: ignore[arg-type]
        self.destroyed.connect(restore)

    def _catch(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        if sys.stderr:
            sys.__excepthook__(kind, error, trace)
        self._caught.emit(error)

    def _show(self, error: BaseException) -> None:
        if isinstance(error, KeyboardInterrupt):
            self._window.close()
            return
        if isinstance(error, InputError):
            self.refused.emit(str(error))
            return
        details = (
            f"vaxgui {__version__}, Python {platform.python_version()}, Qt {qVersion()}, "
            f"{platform.platform()}\n{''.join(traceback.format_exception(error))}"
        )
        showing = self._dialog is not None and self._dialog.isVisible()
        if showing and details == self._last:
            return
        self._last, logged = details, _log(details)
        self.unexpected.emit()
        if not showing:
            if self._dialog:
                self._dialog.deleteLater()
            self._dialog = ErrorDialog(self._window, details, logged)
            self._dialog.show()
