"""Starts and quits the real app 40 times, and fails on any crash, error or hang."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

STARTS = 40
MOMENTS = ("at once", "when idle", "during a fit", "when idle")


def start_and_quit(moment: str, delay_ms: int) -> int:
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    from vaxgui.cli import main
    from vaxgui.widgets.shell.window import MainWindow

    app = QApplication([])

    def act() -> None:
        (window,) = (w for w in app.topLevelWidgets() if isinstance(w, MainWindow))

        def close() -> None:
            # A fit that has already ended would otherwise prompt to be saved.
            window.document.mark_saved()
            window.close()

        if moment == "during a fit":
            tab = window.show_tab("Fit")
            tab.progress.job.progressed.connect(
                lambda _: QTimer.singleShot(delay_ms, window, close)
            )
            app.processEvents()
            tab.fit_button.click()
        else:
            QTimer.singleShot(delay_ms if moment == "when idle" else 0, window, close)

    # `main` runs the event loop with `exec`, and no sooner is the window ready.
    loop = app.exec
    app.exec = lambda: (QTimer.singleShot(0, act), loop())[1]
    return main([])


def fault_of(index: int) -> str:
    moment = MOMENTS[index % len(MOMENTS)]
    command = [sys.executable, "-X", "faulthandler", __file__, moment, str(15 * index)]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=300)
    if ended.returncode or "Traceback" in ended.stderr:
        return f"Start {index}, quit {moment}: status {ended.returncode}\n{ended.stderr}"
    return ""


if __name__ == "__main__":
    if sys.argv[1:]:
        raise SystemExit(start_and_quit(sys.argv[1], int(sys.argv[2])))
    with ThreadPoolExecutor(2) as pool:
        faults = list(filter(None, pool.map(fault_of, range(STARTS))))
    print(*faults, f"{len(faults)} of {STARTS} starts and quits went wrong.", sep="\n")
    raise SystemExit(bool(faults))
