"""Gets the kernels ready behind the window.

Compiling is mostly Python, so in this process it would make the window stutter, and could not be
stopped on quitting. A child process fills numba's cache, and this one only loads from it.
"""

import sys
from importlib import metadata
from pathlib import Path

from PySide6.QtCore import QObject, QProcess, QSettings

from vaxgui.core import engine
from vaxgui.core.models import MODELS
from vaxgui.core.warm_up import warm_up
from vaxgui.document.jobs import Job

_SETTING = "compiled-for"


def _installation() -> str:
    """Changes when numba's cache would be out of date. If it misses that, only speed suffers."""
    core = Path(engine.__file__).parent.parent
    newest = max((source.stat().st_mtime for source in core.rglob("*.py")), default=0)
    return f"{core} {newest} {sys.version} {metadata.version('numba')}"


class BackgroundCompiler(QObject):
    def __init__(self, first_model: str, parent: QObject) -> None:
        super().__init__(parent)
        names = (first_model, *MODELS)
        self._left = list({type(MODELS[n].rule): n for n in names}.values())
        self._installation = _installation()
        self._cached = QSettings().value(_SETTING) == self._installation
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
            QSettings().setValue(_SETTING, self._installation)
        elif self._cached:
            self._load()
        else:
            module = [] if getattr(sys, "frozen", False) else ["-m", "vaxgui"]
            # The package is found from there, also in a checkout that is not installed.
            self._process.setWorkingDirectory(str(Path(engine.__file__).parents[3]))
            self._process.start(sys.executable, [*module, "compile", "--model", self._left[0]])

    def _load_if_not_started(self, error: QProcess.ProcessError) -> None:
        if error == QProcess.ProcessError.FailedToStart:
            self._load()

    def _load(self) -> None:
        model = self._left.pop(0)
        self._job.start(lambda _monitor: warm_up(model))
