"""The time of bootstrap refits of the UK `norms` fit, in runs of libRoadRunner."""

import time

import vaxgui
from benchmarks.memory import peak_megabytes
from benchmarks.peers import peer_run_seconds
from vaxgui.core.common.parallel import thread_count
from vaxgui.core.fitting.default_fit import default_fit
from vaxgui.core.uncertainty.bootstrap import quick_bootstrap
from vaxgui.files.examples import load_example

SAMPLES, MOST_MEGABYTES = 1000, 1000


def main() -> None:
    example = load_example("uk-pertussis")
    assert example.data
    papers, balanced = vaxgui.fit(example.data), default_fit(example.data, example.scenario)
    timed = []
    for name, most, work in (
        ("papers' objective", 15_000, lambda: vaxgui.bootstrap(papers, samples=SAMPLES)),
        ("balanced objective, as in Answers", 3_000, lambda: quick_bootstrap(balanced)),
    ):
        began, worked = time.perf_counter(), time.process_time()
        result = work()
        seconds, busy = time.perf_counter() - began, time.process_time() - worked
        timed.append((f"{result.optimum.size:,} refits, {name}", most, seconds, busy))
    megabytes = peak_megabytes()  # Before the peer is loaded.
    peer = peer_run_seconds()
    print(f"On {thread_count()} threads; a peer run takes {1e6 * peer:.0f} µs.")
    for name, most, seconds, busy in timed:
        print(
            f"{name}: {seconds:.1f} s, or {seconds / peer:,.0f} peer runs (target: at most "
            f"{most:,}); by processor time, {busy / peer:,.0f}"
        )
    print(f"Peak memory: {megabytes:.0f} MB (target: under {MOST_MEGABYTES:,})")


if __name__ == "__main__":
    main()
