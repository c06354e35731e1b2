"""Work that the user must wait for, such as a save, while the window keeps drawing."""

from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from vaxgui.core.common.progress import Monitor
from vaxgui.document.jobs import Job
from vaxgui.widgets.common.controls import button, column, label, row

Result = TypeVar("Result")
_PATIENCE = 0.1


class WaitDialog(QDialog):
    def __init__(self, parent: QWidget, text: str, may_cancel: bool) -> None:
        super().__init__(parent)
        self._may_cancel = may_cancel
        self.setWindowTitle("vaxgui")
        self.setMinimumWidth(360)
        bar = QProgressBar(maximum=0, textVisible=False)
        bar.setAccessibleName("Progress")
        progress = row((bar, 1))
        if may_cancel:
            progress.addWidget(button("Cancel", self.reject))
        layout = column(label(text), progress)
        layout.setContentsMargins(16, 16, 16, 16)
        self.setLayout(layout)

    def reject(self) -> None:
        if self._may_cancel:
            super().reject()


def wait_for(
    parent: QWidget, text: str, work: Callable[[], Result], *, may_cancel: bool = False
) -> Result | None:
    """What `work` returns or raises on another thread, or None if the user cancels."""
    outcome: Future[Result] = Future()

    def run(_monitor: Monitor) -> None:
        try:
            outcome.set_result(work())
        except Exception as error:
            outcome.set_exception(error)

    dialog = WaitDialog(parent, text, may_cancel)
    job = Job(dialog)
    job.finished.connect(dialog.accept)
    dialog.rejected.connect(job.drop)
    job.start(run, patience=_PATIENCE)
    done = not job.running or dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    # A save must be seen through even when the application quits under its dialog.
    return outcome.result() if done or not may_cancel else None
