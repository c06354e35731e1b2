"""A spare copy of unsaved work, and the copies that a crashed vaxgui left behind."""

import contextlib
import os
import secrets
import threading
from collections.abc import Iterator
from datetime import datetime
from functools import partial
from pathlib import Path

from platformdirs import user_state_path
from PySide6.QtCore import QLockFile, QObject, QTimer

from vaxgui.core.common.progress import Monitor
from vaxgui.core.project import Project
from vaxgui.document.document import Document
from vaxgui.document.jobs import Job
from vaxgui.files.atomic import make_folder, write_atomically
from vaxgui.files.projects import SUFFIX, save_project

_DELAY_MS = 3000


def state_folder() -> Path:
    return user_state_path("vaxgui", appauthor=False)


class SpareCopy:
    """Whoever holds its lock owns it. The lock of a process that has died can be taken."""

    def __init__(self, name: str) -> None:
        self.path = state_folder() / "recovery" / f"{name}{SUFFIX}"
        self._note = self.path.with_suffix(".origin")
        self.lock = QLockFile(str(self.path.with_suffix(".lock")))
        self.lock.setStaleLockTime(0)
        self._writing = threading.Lock()

    @property
    def origin(self) -> Path | None:
        """The file that the work was opened from or last saved to."""
        try:
            name = self._note.read_bytes()
        except OSError:
            return None
        return Path(os.fsdecode(name)) if name else None

    @property
    def written(self) -> datetime:
        return datetime.fromtimestamp(self.path.stat().st_mtime)

    def write(self, project: Project, origin: Path | None, monitor: Monitor) -> None:
        with self._writing:
            monitor.check()
            make_folder(self.path.parent)
            if not self.lock.isLocked():
                self.lock.tryLock(0)
            # Never for a moment does one project have another's file as its origin.
            if origin != self.origin:
                write_atomically(self._note, b"")
            save_project(project, self.path)
            if origin and origin != self.origin:
                write_atomically(self._note, os.fsencode(origin))

    def remove(self) -> None:
        with self._writing:
            if not self.lock.isLocked():
                return
            with contextlib.suppress(OSError):
                self.path.unlink(missing_ok=True)
                self._note.unlink(missing_ok=True)
            self.lock.unlock()


def abandoned_copies() -> Iterator[SpareCopy]:
    """Newest first, each locked as it is handed over."""
    with contextlib.suppress(OSError):
        paths = (state_folder() / "recovery").glob(f"*{SUFFIX}")
        for path in sorted(paths, key=lambda path: -path.stat().st_mtime):
            copy = SpareCopy(path.stem)
            if copy.lock.tryLock(0):
                yield copy


class Autosave(QObject):
    """Once started, keeps the copy a few seconds behind the work. `job.failed` reports trouble."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.origin: Path | None = None
        self.job = Job(self)
        self._document = document
        self._copy = SpareCopy(secrets.token_hex(8))
        self._timer = QTimer(self, interval=_DELAY_MS, singleShot=True)
        self._timer.timeout.connect(self.write_now)

    def start(self) -> None:
        self._document.changed.connect(self._follow)
        self._follow()

    def adopt(self, copy: SpareCopy) -> None:
        """Recovered work stays in its copy, so that a second crash cannot lose it."""
        self.discard()
        self._copy = copy

    def write_now(self) -> None:
        if self._document.dragging:
            self._timer.start()
        elif self._document.modified:
            self.job.start(partial(self._copy.write, self._document.project, self.origin))

    def discard(self) -> None:
        self._timer.stop()
        self.job.drop()
        self._copy.remove()

    def _follow(self) -> None:
        if not self._document.modified:
            self.discard()
        elif not self._timer.isActive():
            self._timer.start()
