"""A 200×200 map of 200-year runs, against 1,000 such runs in libRoadRunner."""

import multiprocessing
import time
from dataclasses import replace

from benchmarks.memory import peak_megabytes
from benchmarks.peers import peer_run_seconds
from vaxgui.core.common.parallel import thread_count
from vaxgui.core.common.progress import Monitor
from vaxgui.core.tipping.settings import MapAxis, MapSettings
from vaxgui.core.tipping.survey import survey
from vaxgui.files.examples import load_example

YEARS, PEER_RUNS, MEGABYTES_ALLOWED = 200, 1000, 500
MAPS = {
    "(D, σ)": ("oraby-4a", None),
    "(κ, x0)": ("oraby-5a", None),
    # Cycling runs need short steps through each epidemic, so this is the dear one.
    "(δ, m)": ("oraby-3ab", MapSettings(MapAxis("delta", 0, 1.5e-3), MapAxis("m", 0, 1.5e-3))),
}


def time_map(name: str) -> tuple[float, float, float, float]:
    """Seconds to the whole map, to the coarse one and on all cores together, and the peak in MB."""
    example, settings = MAPS[name]
    project = load_example(example)
    settings = replace(settings or project.find(MapSettings), horizon=YEARS, cells=200)
    survey(project.scenario, replace(settings, cells=2), None, Monitor())

    def once() -> tuple[float, float, float]:
        began, spent, passes = time.perf_counter(), time.process_time(), []
        monitor = Monitor(lambda step: step.partial and passes.append(time.perf_counter() - began))
        survey(project.scenario, settings, None, monitor)
        return passes[-1], passes[0], time.process_time() - spent

    best = min(once() for _ in range(3))
    return *best, peak_megabytes()


def main() -> None:
    # The maps run in a process of their own, so that the peer's memory is not counted.
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        results = dict(zip(MAPS, pool.map(time_map, MAPS), strict=True))
    peer = PEER_RUNS * peer_run_seconds(YEARS)
    print(f"libRoadRunner, {PEER_RUNS} runs of {YEARS} years: {peer:.2f} s")
    for name, (whole, coarse, processor, megabytes) in results.items():
        met = whole <= peer and megabytes < MEGABYTES_ALLOWED
        print(
            f"{name} on {thread_count()} threads: coarse {coarse:.3f} s, whole {whole:.2f} s, "
            f"{whole / peer:.2f} of the peer; processor time {processor:.2f} s, "
            f"{megabytes:.0f} MB: {'met' if met else 'MISSED'}"
        )


if __name__ == "__main__":
    main()
