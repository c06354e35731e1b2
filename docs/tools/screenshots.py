"""Takes the manual's pictures from the real window: `python -m docs.tools.screenshots [FOLDER]`.

It needs a display of at least 1366×768.
"""

import sys
import tempfile
from pathlib import Path

from PySide6.QtCore import QSettings

from vaxgui.document.jobs import Job
from vaxgui.files.examples import load_example
from vaxgui.locations import DOCS
from vaxgui.widgets.common.theme import apply_theme
from vaxgui.widgets.shell.application import shown_window
from vaxgui.widgets.shell.robot import Robot


def _take_all(robot: Robot, folder: Path) -> None:
    window = robot.window

    def take(name: str) -> None:
        for _ in range(3):
            robot.wait_for(name, lambda: not any(job.running for job in window.findChildren(Job)))
        window.grab().save(str(folder / f"{name}.png"))

    take("explore")
    window.show_tab("Data")
    take("data")
    for title in ("Fit", "Compare", "Forecast"):
        window.show_tab(title).start()
        take(title.lower())
    window.document.load(load_example("oraby-4a"))
    window.show_tab("Tipping points")
    take("tipping")


def main() -> None:
    with tempfile.TemporaryDirectory() as settings:
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings)
        with shown_window() as window:
            apply_theme("light")
            window.resize(1366, 768)
            _take_all(Robot(window), Path(sys.argv[1]) if sys.argv[1:] else DOCS / "images")


if __name__ == "__main__":
    main()
