"""The batch kernel against libRoadRunner on one core, each at its quickest for an error."""

from collections.abc import Iterable, Mapping

import numpy as np

from benchmarks.peers import EXAMPLE, peer_settings, timings
from vaxgui import Scenario
from vaxgui.core.common.arrays import Floats
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.problem import FitSettings, pose
from vaxgui.core.runs.batch import Accuracy, Runner
from vaxgui.core.scenarios.edits import with_preset

RUNS, SHARE = 256, 0.95
REFERENCE = Accuracy(8, 1e-12, step_limit=30000)
SETTINGS = (
    *(Accuracy(steps) for steps in (2, 3, 4, 5, 6, 7, 8, 12, 16, 24, 32, 48)),
    *(Accuracy(2, turns=turns) for turns in (2, 3, 4, 6, 8, 12, 16, 24, 48)),
    *(Accuracy(1, 10.0**-power) for power in range(2, 11)),
)


def quickest(results: Iterable[tuple[Floats, float]], truth: Floats, error: float) -> float:
    """The least time at which 95% of the runs are within the error in every year."""
    good = (t for x, t in results if np.mean(abs(x - truth).max(axis=1) <= error) >= SHARE)
    return min(good, default=np.inf)


def compare(name: str, scenario: Scenario, varied: Mapping[str, Floats]) -> None:
    runner = Runner(scenario)
    truth = runner.run(varied, REFERENCE).coverage
    batch = {name: np.tile(values, 4) for name, values in varied.items()}
    ours, peers = [], list(peer_settings(scenario, varied))
    for how in SETTINGS:
        seconds = timings(lambda how=how: runner.run(batch, how), 5).mean() / (4 * RUNS)
        ours.append((runner.run(varied, how).coverage, seconds))
    for error in (1e-2, 1e-4, 1e-5, 1e-7):
        own, peer = quickest(ours, truth, error), quickest(peers, truth, error)
        theirs = f"{1e6 * peer:.0f} µs: {peer / own:.0f}×" if peer < np.inf else "does not reach it"
        print(f"{name}, error {error:.0e}: vaxgui {1e6 * own:.1f} µs, libRoadRunner {theirs}")


def main() -> None:
    assert EXAMPLE.data
    random, uk = np.random.default_rng(0), EXAMPLE.scenario
    names = ("kappa", "m", "sigma", "decline", "delta", "I0")
    near = {name: uk.value(name) * random.uniform(0.95, 1.05, RUNS) for name in names}
    compare("Near the UK example", uk, near)
    for disease in ("pertussis", "measles"):
        scenario = with_preset(uk, disease)
        box = Objective(pose(EXAMPLE.data, scenario, FitSettings(fixed=frozenset({"scare_start"}))))
        drawn = box.values(random.random((RUNS, box.size)), np.zeros(RUNS, int))
        compare(f"All the bounds, {disease}", scenario, drawn)


if __name__ == "__main__":
    main()
