"""What each effort finds on the UK table, how long it takes, and what rivals find in that time."""

import time

import numpy as np

from benchmarks.memory import peak_megabytes
from benchmarks.peers import EXAMPLE, peer_run_seconds
from vaxgui import fit

SEEDS = 10
# Effort, model, the objective to reach, in how many seeds, and the time allowed in peer runs.
TARGETS = (
    ("quick", "norms", 0.0667, 10, 1000),
    ("standard", "no-norms", 0.0563, 10, 8000),
    ("standard", "norms", 0.0563, 10, 8000),
    ("thorough", "norms", 0.0505, 8, 60000),
)


def main() -> None:
    assert EXAMPLE.data
    fit(EXAMPLE.data, effort="quick")
    measured = []
    for effort, model, *_ in TARGETS:
        objectives, times = [], []
        for seed in range(SEEDS):
            began = time.perf_counter()
            result = fit(EXAMPLE.data, model, fixed={"scare_start": 1974}, effort=effort, seed=seed)
            seconds = time.perf_counter() - began
            # Timed beside each fit, because a shared machine's speed drifts.
            times.append((seconds, seconds / peer_run_seconds()))
            objectives.append(result.best.objective)
        measured.append((np.array(objectives), np.median(times, axis=0), result.problem))
    print(f"Peak memory, with libRoadRunner loaded: {peak_megabytes():.0f} MB (target 1000)")

    from benchmarks.rivals import copasi_swarm, scipy_evolution

    for target, (found, (seconds, peer_runs), problem) in zip(TARGETS, measured, strict=True):
        effort, model, goal, needed, allowed = target
        print(
            f"{effort} {model}: {found.min():.4f} to {found.max():.4f}; at most {goal} in "
            f"{np.sum(found <= goal)} of {SEEDS} seeds (target {needed}); {seconds:.2f} s = "
            f"{peer_runs:,.0f} peer runs (target {allowed:,})"
        )
        if model == "norms":
            print(
                "  In that time: differential evolution on libRoadRunner "
                f"{scipy_evolution(problem, seconds, own_kernel=False):.4f}, on our kernel "
                f"{scipy_evolution(problem, seconds, own_kernel=True):.4f}; "
                f"COPASI's particle swarm {copasi_swarm(problem, seconds):.4f}"
            )


if __name__ == "__main__":
    main()
