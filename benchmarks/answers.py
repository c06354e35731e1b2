"""The time from a table to its answers and to its brief, in peer runs."""

import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.peers import EXAMPLE, peer_run_seconds
from vaxgui import Observations
from vaxgui.core.answers.appraisal import appraise
from vaxgui.core.common.progress import Monitor
from vaxgui.exhibits.answers.page import page_of
from vaxgui.files.assessing import assessed, posed
from vaxgui.files.exports import save_report
from vaxgui.files.reading.opening import new_project
from vaxgui.files.reading.record import ImportRecord

REPEATS = 3
_LEVEL = [95, 94, 95, 96, 95, 95, 94, 95]


def made_up(percents: list[int]) -> Observations:
    """With cases that follow the shortfall of three years before."""
    coverage = np.array(percents) / 100
    cases = (50 * np.exp(12 * (0.95 - np.roll(coverage, 3)))).round()
    return Observations(1995 + np.arange(coverage.size), coverage, cases)


TABLES = {
    "UK pertussis": (EXAMPLE.data, "pertussis"),
    "One fall, measles": (made_up([*_LEVEL, 92, 89, 86, 84, 83, 85, 88, 91, *_LEVEL]), "measles"),
    "Two falls, measles": (made_up([*_LEVEL, 75, 55, 68, 80, 78, 58, 40, 85, *_LEVEL]), "measles"),
    "No fall": (made_up(3 * _LEVEL), "measles"),
}


def seconds(work: Callable[..., object], *arguments: object) -> float:
    began = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - began


def times_of(data: Observations, preset: str, seed: int, brief: Path) -> list[float]:
    """Each repeat has its own seed and its own table, so that nothing is remembered."""
    data = replace(data, coverage=data.coverage + 1e-9 * seed)
    project = posed(new_project(data, ImportRecord()), preset, None, None, 50_000, None, seed)
    first = seconds(lambda: page_of(appraise(project)))
    done = []
    rest = seconds(lambda: done.append(assessed(project, Monitor())[0]))
    return [first, first + rest, seconds(save_report, done[0], brief, Monitor())]


def main() -> None:
    peer = peer_run_seconds()
    print(f"A peer run takes {1000 * peer:.2f} ms. Medians of {REPEATS}, after one to warm up.")
    print("Targets: falls and forecast 1 s; all answers 10,000 peer runs; the brief 5,000.")
    with tempfile.TemporaryDirectory() as folder:
        for name, (data, preset) in TABLES.items():
            assert data
            brief = Path(folder) / "brief.pdf"
            times = [times_of(data, preset, seed, brief) for seed in range(REPEATS + 1)]
            first, whole, written = np.median(times[1:], axis=0)
            print(
                f"{name}: falls and forecast {first:.2f} s; all answers {whole:.1f} s = "
                f"{whole / peer:,.0f} peer runs; the brief {written:.1f} s = {written / peer:,.0f}"
            )


if __name__ == "__main__":
    main()
