"""Reading and screening a file of many places, in peer runs; and the window meanwhile.

Each size runs in a process of its own, so that its peak memory is its own.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.memory import peak_megabytes

SIZES = ("200", "3000")
YEARS = np.arange(1985, 2025)


def write_places(path: Path, count: int) -> None:
    """Noisy places, of which every second has a fall."""
    random = np.random.default_rng(0)
    with path.open("w", encoding="utf-8") as file:
        file.write("District,Year,MMR coverage (%)\n")
        for place in range(count):
            since = np.maximum(YEARS - random.integers(1995, 2024), 0) / random.uniform(1, 5)
            fall = place % 2 * random.uniform(5, 30) * since * np.exp(1 - since)
            noise = random.normal(0, random.uniform(0.3, 2), YEARS.size)
            values = np.minimum(random.uniform(80, 97) - fall + noise, 99)
            rows = zip(YEARS, values, strict=True)
            file.writelines(f"District {place},{year},{value:.1f}\n" for year, value in rows)


def measure(count: int, folder: Path) -> None:
    from benchmarks.peers import peer_run_seconds
    from vaxgui.core.common.progress import Monitor
    from vaxgui.files.projects import save_project
    from vaxgui.files.reading.choices import Choices
    from vaxgui.files.reading.opening import project_of_places
    from vaxgui.files.reading.places import read_places
    from vaxgui.widgets.shell.application import application, dispose_of
    from vaxgui.widgets.shell.window import MainWindow

    write_places(folder / "places.csv", count)
    app, window = application(), MainWindow()
    window.show()
    app.processEvents()
    began, used = time.perf_counter(), time.process_time()
    places = read_places([folder / "places.csv"], Choices(), Monitor())
    window.document.load(project_of_places(places))
    tab, pauses = window.show_tab("Places"), []
    while tab.progress.job.running:
        time.sleep(0.01)
        waited = time.perf_counter()
        app.processEvents()
        pauses.append(1000 * (time.perf_counter() - waited))
    clock, used = time.perf_counter() - began, time.process_time() - used
    assert len(tab.table.rows) == count
    save_project(window.document.project, folder / "places.vaxproj")
    memory, size = peak_megabytes(), (folder / "places.vaxproj").stat().st_size / 1e6
    dispose_of(window)
    peer = peer_run_seconds()
    print(
        f"{count:6} {clock:6.1f} s {clock / peer:10,.0f} {used:8.1f} s {memory:5.0f} MB "
        f"{size:5.1f} MB {np.percentile(pauses, 95):7.0f} {max(pauses):5.0f} ms"
    )


def main() -> None:
    if sys.argv[1:2] == ["--one"]:
        with tempfile.TemporaryDirectory() as folder:
            measure(int(sys.argv[2]), Path(folder))
        return
    print("places    clock  peer runs  processor   memory  project  window busy: 95%, longest")
    settings = {"QT_QPA_PLATFORM": "offscreen", **os.environ}
    for size in sys.argv[1:] or SIZES:
        command = [sys.executable, "-m", "benchmarks.places", "--one", size]
        subprocess.run(command, env=settings, check=True)


if __name__ == "__main__":
    main()
