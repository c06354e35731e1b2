"""One way for every long computation to report progress and to be stopped."""

from __future__ import annotations

import threading
from collections.abc import Callable
from dataclasses import dataclass, field


class Cancelled(Exception):
    """Raised inside a computation whose monitor was cancelled."""


@dataclass(frozen=True)
class Progress:
    fraction: float
    message: str = ""
    # What is known so far, such as the best fit or the finished rows.
    partial: object = None


@dataclass(frozen=True)
class Monitor:
    """Handed to a computation, which calls `report` or `check` many times a second.

    Both may be called from any thread, and both raise `Cancelled` after `cancel`.
    """

    listener: Callable[[Progress], None] | None = None
    _stop: threading.Event = field(default_factory=threading.Event)

    def cancel(self) -> None:
        self._stop.set()

    def check(self) -> None:
        if self._stop.is_set():
            raise Cancelled

    def report(self, fraction: float, message: str = "", partial: object = None) -> None:
        self.check()
        if self.listener:
            self.listener(Progress(fraction, message, partial))

    def part(self, start: float, end: float, message: str = "") -> Monitor:
        """A monitor for one step of the work. The step's own partial results are dropped."""

        def relay(step: Progress) -> None:
            self.report(start + (end - start) * step.fraction, message or step.message)

        return Monitor(relay if self.listener else None, self._stop)
