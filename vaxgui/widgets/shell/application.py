"""The application's start and its orderly end."""

import gc
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from vaxgui.document.compiling import BackgroundCompiler
from vaxgui.document.jobs import stop_all_jobs
from vaxgui.version import __version__
from vaxgui.widgets.common.theme import apply_theme
from vaxgui.widgets.shell.menus import chosen_theme
from vaxgui.widgets.shell.window import MainWindow

_COLLECT_EVERY_MS = 2000


def application() -> QApplication:
    app = QApplication.instance() or QApplication(sys.argv[:1])
    assert isinstance(app, QApplication)
    app.setOrganizationName("vaxgui")
    app.setApplicationName("vaxgui")
    app.setApplicationVersion(__version__)
    app.setDesktopFileName("vaxgui")
    apply_theme(chosen_theme())
    return app


def dispose_of(window: MainWindow) -> None:
    """Left to the interpreter's exit, Qt's objects die in an order that can crash."""
    window.hide()
    stop_all_jobs()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()


def _collect_garbage() -> None:
    counts = zip(gc.get_count(), gc.get_threshold(), strict=True)
    if due := [generation for generation, (count, limit) in enumerate(counts) if count > limit]:
        gc.collect(max(due))


@contextmanager
def shown_window() -> Iterator[MainWindow]:
    app = application()
    # Workers get the interpreter in short turns, so that the window's thread never waits long.
    sys.setswitchinterval(0.001)
    # A collection on a worker's thread would destroy Qt's objects there.
    gc.disable()
    window = MainWindow()
    collector = QTimer(window, interval=_COLLECT_EVERY_MS)
    collector.timeout.connect(_collect_garbage)
    collector.start()
    app.styleHints().colorSchemeChanged.connect(lambda: apply_theme(chosen_theme()))
    try:
        window.show()
        yield window
    finally:
        dispose_of(window)
        gc.enable()


class _FileOpener(QObject):
    """macOS hands over a double-clicked file as an event."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._window.open_paths([Path(event.file())])
            return True
        return False


def run_window(paths: Sequence[Path]) -> int:
    with shown_window() as window:
        app = QApplication.instance()
        assert app
        if sys.platform == "darwin":
            app.installEventFilter(_FileOpener(window))
        app.processEvents()
        compiler = BackgroundCompiler(window.document.scenario.model, window)
        QTimer.singleShot(0, window.files.start)
        QTimer.singleShot(0, window, lambda: window.open_paths(paths))
        try:
            return app.exec()
        finally:
            compiler.stop()
