"""Keeps a slow result up to date with whatever it depends on."""

from PySide6.QtCore import QObject, QTimer

from vaxgui.core.scenarios.scenario import Scenario
from vaxgui.document.jobs import Job, Work

# During a drag, work waits for a pause this long.
_PAUSE_MS = 80


class Follower(QObject):
    """Starts `job` afresh whenever the question differs from the last one."""

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        self.job = job
        self._question: object = None
        self._work: Work = lambda _monitor: None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.restart)

    @property
    def busy(self) -> bool:
        return self.job.running or self._pause.isActive()

    def ask(self, question: object, work: Work, *, dragging: bool = False) -> bool:
        """Whether the question is new. `question` is all that the work's result depends on."""
        if question == self._question:
            return False
        self._question, self._work = question, work
        if dragging:
            self.job.drop()
            self._pause.start()
        else:
            self.restart()
        return True

    def restart(self) -> None:
        self._pause.stop()
        self.job.start(self._work)

    def suspend(self) -> None:
        """Give up unfinished work; it starts again when it is next asked for."""
        if self.busy:
            self.reset()

    def reset(self) -> None:
        self._question = None
        self._pause.stop()
        self.job.drop()


def apart_from(scenario: Scenario, *names: str) -> object:
    """Equal for scenarios that differ in these parameters only."""
    values = {name: value for name, value in scenario.parameters.items() if name not in names}
    return vars(scenario) | {"parameters": values}
