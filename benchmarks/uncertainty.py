"""The time of 1,000 bootstrap refits of the UK `norms` fit, in runs of libRoadRunner."""

import time

import vaxgui
from benchmarks.memory import peak_megabytes
from benchmarks.peers import peer_run_seconds
from vaxgui.core.common.parallel import thread_count
from vaxgui.files.examples import load_example

SAMPLES, MOST_PEER_RUNS, MOST_MEGABYTES = 1000, 15_000, 1000


def main() -> None:
    data = load_example("uk-pertussis").data
    assert data
    fit = vaxgui.fit(data)
    began, worked = time.perf_counter(), time.process_time()
    result = vaxgui.bootstrap(fit, samples=SAMPLES)
    seconds, busy = time.perf_counter() - began, time.process_time() - worked
    megabytes = peak_megabytes()  # Before the peer is loaded.
    peer = peer_run_seconds(fit.best.years.size)
    print(
        f"{SAMPLES:,} refits ({result.failed} failed) on {thread_count()} threads: "
        f"{seconds:.1f} s, with {busy:.1f} s of processor time\n"
        f"As long as {seconds / peer:,.0f} libRoadRunner runs of {1e6 * peer:.0f} µs "
        f"(target: at most {MOST_PEER_RUNS:,}); by processor time, {busy / peer:,.0f}\n"
        f"Peak memory: {megabytes:.0f} MB (target: under {MOST_MEGABYTES:,})"
    )


if __name__ == "__main__":
    main()
