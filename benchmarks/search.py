"""The UK fit: what each effort finds and takes, beside the first release and other optimisers."""

import numpy as np

from benchmarks.peers import EXAMPLE, peer_run_seconds
from benchmarks.released import ROOT, first_release, measured_in
from benchmarks.rivals import copasi_swarm, scipy_evolution
from vaxgui import Scenario
from vaxgui.core.fitting.problem import FitSettings, pose

SEEDS = 10
# The public interface only, so that the first release runs it too.
_FITS = """
import json, sys, time, vaxgui
effort, model, disease, *seeds = sys.argv[1:]
measles = dict(R0=17, infectious_days=13, efficacy=0.9, importation=3.7e-6, seasonality=0.25)
scenario = vaxgui.Scenario(model, measles if disease == "measles" else {})
data, rows = vaxgui.read("data/uk_pertussis.csv"), []
vaxgui.fit(data, effort="quick")
for seed in map(int, seeds):
    began, spent = time.perf_counter(), time.process_time()
    found = vaxgui.fit(data, scenario, fixed={"scare_start": 1974}, effort=effort, seed=seed)
    rows.append([found.best.objective, time.perf_counter() - began, time.process_time() - spent])
print(json.dumps(rows))
"""


def described(name: str, rows: list[list[float]]) -> tuple[float, float]:
    """Prints the fits, and gives their median seconds on the clock and of processor time."""
    objectives, (_, clock, processor) = np.array(rows)[:, 0], np.median(rows, axis=0)
    print(
        f"{name}, {len(rows)} seeds: {objectives.min():.4f} to {objectives.max():.4f}, median "
        f"{np.median(objectives):.4f}; {clock:.2f} s = {clock / peer_run_seconds():,.0f} peer "
        f"runs, on {processor / clock:.1f} cores"
    )
    return clock, processor


def main() -> None:
    assert EXAMPLE.data
    today, released, measles = [], [], []
    with first_release() as tree:
        # In turns, because a shared machine's speed drifts.
        for seed in range(0, SEEDS, 2):
            today += measured_in(ROOT, _FITS, "standard", "norms", "pertussis", seed, seed + 1)
            released += measured_in(tree, _FITS, "standard", "norms", "pertussis", seed, seed + 1)
            measles += measured_in(ROOT, _FITS, "standard", "norms", "measles", seed)
    clock, processor = described("standard norms", today)
    print(f"  {clock / described('The first release', released)[0]:.2f} of its time")
    print(f"  {described('As measles', measles)[1] / processor:.2f} times the processor time")
    allowed = {"standard": processor}
    for effort, model, seeds in (
        ("standard", "no-norms", SEEDS),
        ("quick", "norms", SEEDS),
        ("thorough", "norms", 3),
    ):
        rows = measured_in(ROOT, _FITS, effort, model, "pertussis", *range(seeds))
        allowed.setdefault(effort, described(f"{effort} {model}", rows)[1])
    settings = FitSettings(fixed=frozenset({"scare_start"}))
    problem = pose(EXAMPLE.data, Scenario(), settings)
    for effort, seconds in allowed.items():
        print(
            f"In the processor time of {effort}: differential evolution on libRoadRunner "
            f"{scipy_evolution(problem, seconds, own_kernel=False):.4f}, on our kernel "
            f"{scipy_evolution(problem, seconds, own_kernel=True):.4f}; "
            f"COPASI's particle swarm {copasi_swarm(problem, seconds):.4f}"
        )


if __name__ == "__main__":
    main()
