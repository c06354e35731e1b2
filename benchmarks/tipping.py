"""200×200 maps of 200-year runs: against libRoadRunner at equal error, and with a lag."""

import multiprocessing
import time
from dataclasses import replace

import numpy as np

from benchmarks.memory import peak_megabytes
from benchmarks.peers import peer_settings
from vaxgui import Scenario
from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.progress import Monitor
from vaxgui.core.runs.batch import FULL
from vaxgui.core.tipping.fates import LongRuns
from vaxgui.core.tipping.settings import MapAxis, MapSettings
from vaxgui.core.tipping.survey import centres, survey
from vaxgui.files.examples import load_example

YEARS, CELLS, SAMPLED, LAG = 200, 200, 200, 1.0
MAPS = {
    "(D, σ)": ("oraby-4a", None),
    "(κ, x0)": ("oraby-5a", None),
    # Cycling runs need short steps through each epidemic, so this is the dear one.
    "(δ, m)": ("oraby-3ab", MapSettings(MapAxis("delta", 0, 1.5e-3), MapAxis("m", 0, 1.5e-3))),
}


def question(name: str) -> tuple[Scenario, MapSettings]:
    example, settings = MAPS[name]
    project = load_example(example)
    settings = settings or project.find(MapSettings)
    return project.scenario, replace(settings, horizon=YEARS, cells=CELLS)


def time_map(name: str, lag: float) -> tuple[float, float, float]:
    """Seconds on the clock and of processor time, and the peak in MB."""
    scenario, settings = question(name)
    scenario = scenario.with_values(lag=lag)
    survey(scenario, replace(settings, cells=2), None, Monitor())
    began, spent = time.perf_counter(), time.process_time()
    survey(scenario, settings, None, Monitor())
    return time.perf_counter() - began, time.process_time() - spent, peak_megabytes()


def agreement(name: str, lag: float = 0.0) -> tuple[LongRuns, dict[str, Floats], Floats, float]:
    """Random cells, their fates at full accuracy, and the share of them that the map has right."""
    (scenario, settings), random = question(name), np.random.default_rng(0)
    axes = settings.x, settings.y
    varied = {axis.parameter: random.choice(centres(axis, CELLS), SAMPLED) for axis in axes}
    runs = LongRuns(scenario.with_values(lag=lag), YEARS)
    truth = runs.fates(varied, accuracy=FULL)
    return runs, varied, truth, float(np.mean(runs.fates(varied) == truth))


def main() -> None:
    # The maps run in a process of their own, so that the peer's memory is not counted.
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        times = {name: pool.starmap(time_map, [(name, 0.0), (name, LAG)]) for name in MAPS}
    for name, ((clock, processor, megabytes), (_, lagged, _)) in times.items():
        runs, varied, truth, right = agreement(name)
        peer = min(
            (
                seconds
                for coverage, seconds in peer_settings(runs.scenario, varied)
                if np.mean(runs.fates_of(coverage, varied) == truth) >= right
            ),
            default=np.inf,
        )
        print(
            f"{name}: {clock:.2f} s, {megabytes:.0f} MB; {right:.1%} of cells as at full accuracy. "
            f"Core for core, {peer * CELLS**2 / processor:.0f}× libRoadRunner. With a lag: "
            f"{lagged / processor:.1f}× the time, {agreement(name, LAG)[3]:.1%} of cells"
        )


if __name__ == "__main__":
    main()
