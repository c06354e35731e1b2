"""A job's progress, time left and Cancel button."""

import time

from PySide6.QtWidgets import QProgressBar, QWidget

from vaxgui.core.common.progress import Progress
from vaxgui.core.common.wording import progress_text
from vaxgui.document.jobs import Job
from vaxgui.widgets.common.controls import button, label, row
from vaxgui.widgets.common.messages import MessageBar

_STEPS = 1000


class JobBar(QWidget):
    """Visible while its `job` runs. A failure goes to `messages` under the name "job"."""

    def __init__(self, messages: MessageBar) -> None:
        super().__init__(visible=False)
        self.job = Job(self)
        self._messages, self._began = messages, 0.0
        self.status = label(role="muted")
        self.bar = QProgressBar(textVisible=False)
        self.bar.setAccessibleName("Progress")
        self.cancel_button = button("Cancel", self.job.cancel)
        self.setLayout(row((self.bar, 2), (self.status, 3), self.cancel_button))
        self.job.running_changed.connect(self._toggle)
        self.job.progressed.connect(self._advance)
        self.job.failed.connect(self._fail)

    def _toggle(self, running: bool) -> None:
        if running:
            self._began = time.monotonic()
            self._messages.clear("job")
            self.bar.setRange(0, 0)
            self.status.setText("Starting…")
        self.setVisible(running)

    def _advance(self, progress: Progress) -> None:
        self.bar.setRange(0, _STEPS)
        self.bar.setValue(round(progress.fraction * _STEPS))
        spent = time.monotonic() - self._began
        self.status.setText(progress_text(progress.message, progress.fraction, spent))

    def _fail(self, message: str) -> None:
        self._messages.post("job", message)
