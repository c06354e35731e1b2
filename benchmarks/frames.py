"""From a slider's move to the painted frame at 1366×768, beside bare pyqtgraph. Needs a display."""

import time
from collections.abc import Callable

import numpy as np
import pyqtgraph as pg
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from vaxgui.core.fitting.warm_up import warm_up
from vaxgui.widgets.shell.application import shown_window

FRAMES = 120
SLIDERS = ("sigma", "scare_start", "kappa", "delta", "R0")


def _frame_times(move: Callable[[int], object], busy: Callable[[], bool]) -> np.ndarray:
    times = []
    for frame in range(FRAMES):
        began = time.perf_counter()
        move(frame)
        while busy():
            QApplication.processEvents()
        # A scene asks for its repaint in one round of events, and gets it in the next.
        for _ in range(3):
            QApplication.processEvents()
        times.append(1000 * (time.perf_counter() - began))
    return np.array(times)


def _peer() -> np.ndarray:
    """Five plots with one thin curve each."""
    view = pg.GraphicsLayoutWidget(size=(1030, 660), show=True)
    curves = [view.addPlot(row=i % 3, col=i // 3).plot() for i in range(5)]
    QTest.qWait(200)
    x = np.linspace(0, 40, 1057)
    times = _frame_times(lambda n: [c.setData(x, np.sin(x + n / 9)) for c in curves], lambda: False)
    view.close()
    return times


def main() -> None:
    warm_up("norms")
    with shown_window() as window:
        window.resize(1366, 768)
        live, start = window.tab("Explore").live, window.document.project
        ours, peers = [], []
        for name in SLIDERS:
            # In turns, so that a machine that changes its pace slows both alike.
            peers.append(_peer())
            QTest.qWait(200)
            slider = window.panel.rows[name].slider
            positions = slider.value() + 120 * np.sin(np.arange(1, FRAMES + 1) / 12)
            slider.setSliderDown(True)
            times = _frame_times(lambda n: slider.setValue(int(positions[n])), lambda: live.busy)  # noqa: B023
            slider.setSliderDown(False)
            window.document.load(start)
            ours.append(times)
            print(f"{name}: 95th percentile {np.percentile(times, 95):.1f} ms")
        for name, rank in (("Median", 50), ("95th percentile", 95)):
            own, peer = np.percentile(ours, rank), np.percentile(peers, rank)
            print(f"{name}: {own:.1f} ms, bare pyqtgraph {peer:.1f} ms, {own / peer:.2f}× the peer")


if __name__ == "__main__":
    main()
