"""Runs a second of the batch kernel, against libRoadRunner's."""

import numpy as np

from benchmarks.peers import EXAMPLE, peer_run, timings
from vaxgui import simulate
from vaxgui.core.common.parallel import parallel_map, thread_count
from vaxgui.core.runs.batch import Accuracy, Runner

RUNS, ACCURACY = 2048, Accuracy(3)


def main() -> None:
    scenario, random = EXAMPLE.scenario, np.random.default_rng(0)
    runner = Runner(scenario)
    names = ("kappa", "m", "sigma", "decline", "delta", "I0")
    varied = {name: scenario.value(name) * random.uniform(0.95, 1.05, RUNS) for name in names}
    error = np.abs(runner.run(varied, ACCURACY).coverage - runner.run(varied).coverage).max()
    peer_error = np.abs(peer_run()[0] - simulate(scenario).coverage).max()
    # The best of many times, since a shared machine only ever adds to them.
    peer, jobs = timings(peer_run, 5000).min(), range(8 * thread_count())
    one = timings(lambda: runner.run(varied, ACCURACY), 400).min() / RUNS
    every = timings(lambda: parallel_map(lambda _: runner.run(varied, ACCURACY), jobs), 30).min()
    print(f"libRoadRunner: {1e6 * peer:.0f} µs a run, coverage error {peer_error:.0e}")
    print(f"One core: {1e6 * one:.2f} µs a run, error {error:.0e}: {peer / one:.0f}× (target 150×)")
    print(f"{thread_count()} threads: {peer * len(jobs) * RUNS / every:.0f}×")


if __name__ == "__main__":
    main()
