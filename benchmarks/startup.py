"""From launch to the first plot on the screen, against a bare pyqtgraph window; memory and size.

It watches the pixels of an Xvfb screen, so it needs Linux. It times the frozen app if
`dev.py build` has made one, and otherwise the checkout.
"""

import contextlib
import re
import shutil
import statistics
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from vaxgui.exhibits.palette import COVERAGE, LIGHT

ROOT = Path(__file__).parents[1]
WIDTH, HEIGHT, REPEATS = 1366, 768, 3
WARM_SECONDS, FIRST_SECONDS, IDLE_MEGABYTES, DEB_MEGABYTES = 2, 4, 400, 170
CURVE = LIGHT[COVERAGE]
PEER = f"""
import pyqtgraph
plot = pyqtgraph.plot([0, 1, 0], pen=pyqtgraph.mkPen("{CURVE}", width=3))
plot.setGeometry(0, 0, {WIDTH}, {HEIGHT})
pyqtgraph.exec()
"""


def wait_until(done, seconds: float = 300) -> None:
    deadline = time.monotonic() + seconds
    while not done():
        if time.monotonic() > deadline:
            raise TimeoutError("The app did not get there.")
        time.sleep(0.01)


class Screen:
    def __init__(self, display: str, dump: Path) -> None:
        self.display = display
        header = struct.unpack(">20I", dump.read_bytes()[:80])
        offset = header[0] + 12 * header[19]
        pixels = np.memmap(dump, "<u4", "r", offset, (HEIGHT, WIDTH))
        # Clear of the panel's sliders and of the tabs.
        self._plots = pixels[150:300:2, 450:750]

    def shows_a_curve(self) -> bool:
        """A smoothed line has few pixels of exactly its colour."""
        shifts = np.array([16, 8, 0])
        off = (self._plots[..., None] >> shifts & 255) - (int(CURVE[1:], 16) >> shifts & 255)
        return np.count_nonzero(np.abs(off).max(axis=-1) < 40) > 50


@contextlib.contextmanager
def running(command: list, **options) -> Iterator[subprocess.Popen]:
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def launch(command: list, screen: Screen, home: Path) -> tuple[float, float]:
    """Seconds to the first plot, and resident MB once every kernel is loaded."""
    environment = {"DISPLAY": screen.display, "HOME": home, "NUMBA_CACHE_DIR": home / "numba"}
    home.mkdir(exist_ok=True)
    wait_until(lambda: not screen.shows_a_curve())
    began = time.time()
    with running(command, env=environment, cwd=home) as process:
        wait_until(screen.shows_a_curve)
        seconds = time.time() - began
        if PEER not in command:
            # The app touches this mark when it has loaded its last kernel.
            marks = partial(home.rglob, "compiled-*")
            wait_until(lambda: any(mark.stat().st_mtime > began for mark in marks()))
        status = Path(f"/proc/{process.pid}/status").read_text()
    return seconds, int(re.search(r"VmRSS:\s+(\d+)", status)[1]) * 1024 / 1e6


def verdict(value: float, limit: float) -> str:
    return "met" if value <= limit else "MISSED"


def measure(app: list, screen: Screen, folder: Path) -> None:
    firsts, warms, peers = [], [], []
    for repeat in range(REPEATS):
        home = folder / f"home-{repeat}"
        peers.append(launch([sys.executable, "-c", PEER], screen, home)[0])
        firsts.append(launch(app, screen, home))
        warms.append(launch(app, screen, home))
    peer = statistics.median(peers)
    print(f"A bare pyqtgraph window: {peer:.2f} s")
    for name, runs, limit in (("very first", firsts, FIRST_SECONDS), ("warm", warms, WARM_SECONDS)):
        seconds = statistics.median(seconds for seconds, _ in runs)
        print(
            f"First plot, {name} launch: {seconds:.2f} s, {seconds / peer:.2f} of the peer: "
            f"{verdict(seconds, limit)}"
        )
    megabytes = max(megabytes for _, megabytes in (*firsts, *warms))
    print(f"Idle memory: {megabytes:.0f} MB: {verdict(megabytes, IDLE_MEGABYTES)}")


def main() -> None:
    if not shutil.which("Xvfb"):
        print("The start-up benchmark needs Xvfb.")
        return
    frozen = ROOT / "dist" / "vaxgui" / "vaxgui"
    app = [frozen] if frozen.exists() else [sys.executable, ROOT / "main.py"]
    print(f"{app[-1].relative_to(ROOT)}, median of {REPEATS} launches")
    with tempfile.TemporaryDirectory() as folder:
        options = f"-displayfd 1 -screen 0 {WIDTH}x{HEIGHT}x24 -nolisten tcp -noreset".split()
        with running(["Xvfb", *options, "-fbdir", folder], stdout=subprocess.PIPE) as xvfb:
            screen = Screen(f":{int(xvfb.stdout.readline())}", Path(folder) / "Xvfb_screen0")
            measure(app, screen, Path(folder))
    for deb in (ROOT / "dist").glob("*.deb"):
        megabytes = deb.stat().st_size / 1e6
        print(f"{deb.name}: {megabytes:.0f} MB: {verdict(megabytes, DEB_MEGABYTES)}")


if __name__ == "__main__":
    main()
