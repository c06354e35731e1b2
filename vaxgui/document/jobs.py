"""Work in the background. Workers never touch Qt: a timer in the window's thread collects it."""

import threading
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal

from vaxgui.core.common.progress import Cancelled, Monitor, Progress
from vaxgui.core.errors import InputError

Work = Callable[[Monitor], object]
THREAD_NAME = "vaxgui-job"


class _Task(threading.Thread):
    def __init__(self, work: Work) -> None:
        super().__init__(name=THREAD_NAME)
        self._work = work
        self.monitor = Monitor(self._listen)
        self.progress: Progress | None = None
        self.result: object = None
        self.error: BaseException | None = None

    def _listen(self, progress: Progress) -> None:
        if progress.partial is None and self.progress:
            progress = replace(progress, partial=self.progress.partial)
        self.progress = progress

    def run(self) -> None:
        try:
            self.result = self._work(self.monitor)
        except BaseException as error:
            self.error = error


class Job(QObject):
    """Runs one piece of work at a time; starting another drops the one before.

    An `InputError` arrives through `failed`. Any other is raised in the window's thread.
    """

    # A `Progress`. The last one reported always arrives before `finished` or `cancelled`.
    progressed = Signal(object)
    finished = Signal(object)
    failed = Signal(str)
    cancelled = Signal()
    running_changed = Signal(bool)

    def __init__(self, parent: QObject, *, poll_ms: int = 40) -> None:
        super().__init__(parent)
        self._task: _Task | None = None
        self._told: Progress | None = None
        self._timer = QTimer(self, interval=poll_ms)
        self._timer.timeout.connect(self._poll)

    @property
    def running(self) -> bool:
        return self._task is not None

    def start(self, work: Work, *, patience: float = 0.0) -> None:
        """Work that ends within `patience` seconds is delivered before this returns."""
        if self._task:
            self._task.monitor.cancel()
        task = self._task = _Task(work)
        task.start()
        self._timer.start()
        self.running_changed.emit(True)
        if patience:
            self.wait(patience)

    def wait(self, seconds: float) -> None:
        if self._task:
            self._task.join(seconds)
            self._poll()

    def cancel(self) -> None:
        if task := self._task:
            task.monitor.cancel()
            self._tell_progress(task)
            self._release()
            self.cancelled.emit()

    def drop(self) -> None:
        """Stop without a word of the work, because what it was for is gone."""
        if self._task:
            self._task.monitor.cancel()
            self._release()

    def _release(self) -> None:
        self._task = None
        self._timer.stop()
        self.running_changed.emit(False)

    def _tell_progress(self, task: _Task) -> None:
        if task.progress and task.progress is not self._told:
            self._told = task.progress
            self.progressed.emit(self._told)

    def _poll(self) -> None:
        if not (task := self._task):
            return
        ended = not task.is_alive()
        self._tell_progress(task)
        if not ended or task is not self._task:
            return
        self._release()
        if task.error is None:
            self.finished.emit(task.result)
        elif isinstance(task.error, InputError):
            self.failed.emit(str(task.error))
        elif not isinstance(task.error, Cancelled):
            raise task.error


def stop_all_jobs() -> None:
    """Cancel every worker and wait for it, so that none outlives the application."""
    tasks = [thread for thread in threading.enumerate() if isinstance(thread, _Task)]
    for task in tasks:
        task.monitor.cancel()
    for task in tasks:
        task.join()
