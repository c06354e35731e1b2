"""Gets the kernels ready behind the window.

Compiling is mostly Python, so in this process it would make the window stutter, and could not be
stopped on quitting. A child process fills numba's cache, and this one only loads from it.
"""

import contextlib
import hashlib
import os
import sys
from pathlib import Path

from PySide6.QtCore import QObject, QProcess

from vaxgui.core import engine
from vaxgui.core.engine.cache_folder import kernel_folder
from vaxgui.core.fitting.warm_up import warm_up
from vaxgui.core.models import MODELS
from vaxgui.document.jobs import Job

_CORE = Path(engine.__file__).parents[1]


def _marker() -> Path | None:
    """A file that says the cache is full, and goes with it. If it is wrong, only speed suffers."""
    from importlib import metadata

    sources = sorted((path.name, path.stat().st_mtime) for path in _CORE.rglob("*.py"))
    digest = hashlib.sha256(f"{sys.version} {metadata.version('numba')} {sources}".encode())
    folder = kernel_folder()
    return folder / f"compiled-{digest.hexdigest()[:12]}" if folder else None


class BackgroundCompiler(QObject):
    def __init__(self, first_model: str, parent: QObject) -> None:
        super().__init__(parent)
        names = (first_model, *MODELS)
        self._left = list({type(MODELS[n].rule): n for n in names}.values())
        self._marker = _marker()
        # With no cache, a child's work could not reach this process.
        self._needs_child = self._marker is not None and not os.access(self._marker, os.F_OK)
        self._job = Job(self)
        self._job.finished.connect(self._next)
        self._process = QProcess(self)
        self._process.finished.connect(self._load)
        self._process.errorOccurred.connect(self._load_if_not_started)
        self._next()

    def stop(self) -> None:
        self._process.blockSignals(True)
        self._process.kill()
        self._process.waitForFinished()
        self._job.drop()

    def _next(self) -> None:
        if not self._left:
            with contextlib.suppress(OSError):
                if self._marker:
                    self._marker.touch()
        elif not self._needs_child:
            self._load()
        else:
            module = [] if getattr(sys, "frozen", False) else ["-m", "vaxgui"]
            # The package is found from there, also in a checkout that is not installed.
            self._process.setWorkingDirectory(str(_CORE.parents[1]))
            self._process.start(sys.executable, [*module, "compile", "--model", self._left[0]])

    def _load_if_not_started(self, error: QProcess.ProcessError) -> None:
        if error == QProcess.ProcessError.FailedToStart:
            self._load()

    def _load(self) -> None:
        model = self._left.pop(0)
        self._job.start(lambda _monitor: warm_up(model))
