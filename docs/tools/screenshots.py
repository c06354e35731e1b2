"""Takes the manual's pictures from the real window: `python -m docs.tools.screenshots [FOLDER]`.

It needs a display of at least 1366×768.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from PySide6.QtCore import QSettings

from vaxgui.document.jobs import Job
from vaxgui.files.examples import load_example
from vaxgui.locations import DOCS
from vaxgui.widgets.common.theme import apply_theme
from vaxgui.widgets.shell.application import shown_window
from vaxgui.widgets.shell.robot import Robot


def _write_districts(path: Path) -> None:
    """Made-up coverage: some lasting falls, and a dip in 2020 and 2021 that many share."""
    random, years = np.random.default_rng(3), np.arange(2005, 2025)
    lines = ["District,Year,MMR coverage (%)"]
    for number in range(1, 41):
        coverage = random.uniform(88, 96) + random.normal(0, 0.5, years.size)
        coverage -= random.uniform(0, 4) * np.isin(years, (2020, 2021))
        if number % 3 == 0:
            since = (years - random.integers(2011, 2023)).clip(0) / random.uniform(2, 6)
            coverage -= random.uniform(7, 22) * since**2 * np.exp(2 - 2 * since)
        lines += (f"District {number},{y},{c:.1f}" for y, c in zip(years, coverage, strict=True))
    path.write_text("\n".join(lines), encoding="utf-8")


def _take_all(robot: Robot, folder: Path, scratch: Path) -> None:
    window = robot.window

    def wait() -> None:
        # One job may start the next.
        for _ in range(3):
            robot.wait_for("rest", lambda: not any(job.running for job in window.findChildren(Job)))

    def take(name: str) -> None:
        wait()
        if focused := window.focusWidget():
            focused.clearFocus()
        window.grab().save(str(folder / f"{name}.png"))

    for title in ("Answers", "Data", "Forecast", "Explore"):
        window.show_tab(title)
        window.document.load(load_example("uk-pertussis"))
        take(title.lower())
    for title in ("Fit", "Compare"):
        window.show_tab(title).start()
        take(title.lower())
    window.document.load(load_example("oraby-4a"))
    window.show_tab("Tipping points")
    take("tipping")
    _write_districts(districts := scratch / "Made-up districts.csv")
    window.open_paths([districts])
    wait()
    robot.click(window.tab("Data").importer.import_button)
    take("places")


def main() -> None:
    with tempfile.TemporaryDirectory() as settings:
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings)
        with shown_window() as window:
            apply_theme("light")
            window.resize(1366, 768)
            folder = Path(sys.argv[1]) if sys.argv[1:] else DOCS / "images"
            _take_all(Robot(window), folder, Path(settings))


if __name__ == "__main__":
    main()
