"""Keeps a run of the document's scenario up to date, without ever holding up the window."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from vaxgui.core.data.observations import Observations
from vaxgui.core.errors import InputError
from vaxgui.core.project import Project
from vaxgui.core.runs.outcome import Outcome, outcome_of
from vaxgui.core.runs.simulation import Trajectory, simulate_without_waiting
from vaxgui.core.scenarios.scenario import Scenario, model_of
from vaxgui.document.jobs import Job
from vaxgui.exhibits.whatif import PinOutcome, what_ifs

# A usual run takes a millisecond, and is then drawn in the same frame as the edit.
_PATIENCE = 0.015
_PATIENCE_AT_FIRST = 1.0
_Key = tuple[Scenario, Observations | None]


@dataclass(frozen=True)
class Snapshot:
    project: Project
    outcome: Outcome
    # The current scenario, then each pin.
    what_ifs: tuple[PinOutcome, ...]


class LiveRun(QObject):
    """Serves only the newest request. Runs that the last snapshot used are not repeated."""

    ready = Signal(object)
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._waiting: tuple[Project, bool] | None = None
        self._runs: dict[_Key, Trajectory] = {}
        self._job = Job(self, poll_ms=5)
        self._job.finished.connect(self._deliver)
        self._job.failed.connect(self._fail)

    @property
    def busy(self) -> bool:
        return self._job.running

    def request(
        self, project: Project, compared: bool = True, meanwhile: Callable[[], None] = lambda: None
    ) -> None:
        """`compared` adds the runs with no scare. `meanwhile` is done while another core runs."""
        if self._job.running:
            self._waiting = project, compared
            meanwhile()
            return
        self._waiting = None
        patience = _PATIENCE if self._runs else _PATIENCE_AT_FIRST
        self._job.start(lambda _monitor: self._compute(project, compared))
        meanwhile()
        self._job.wait(patience)

    def _compute(self, project: Project, compared: bool) -> Snapshot:
        used: dict[_Key, Trajectory] = {}

        def run(scenario: Scenario, data: Observations | None) -> Trajectory:
            key = scenario, data if model_of(scenario).sees == "data" else None
            used[key] = used.get(key) or self._runs.get(key) or simulate_without_waiting(*key)
            return used[key]

        def follow(scenario: Scenario, data: Observations | None) -> Outcome:
            return outcome_of(scenario, data, run if compared else lambda *_: run(scenario, data))

        rows = what_ifs(project, follow)
        if isinstance(outcome := rows[0].outcome, str):
            raise InputError(outcome)
        self._runs = used
        return Snapshot(project, outcome, rows)

    def _deliver(self, snapshot: Snapshot) -> None:
        self.ready.emit(snapshot)
        if self._waiting:
            self.request(*self._waiting)

    def _fail(self, message: str) -> None:
        if self._waiting:
            self.request(*self._waiting)
        else:
            self.failed.emit(message)
