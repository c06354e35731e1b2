"""Whether the search's cheap steps hide optima: the same fits with steps four times as short.

Give it data files, or it fits the UK table and made-up ones.
"""

import sys
from collections.abc import Iterator
from dataclasses import replace
from unittest.mock import patch

import numpy as np

from benchmarks.peers import EXAMPLE
from vaxgui import Observations, Scenario, fit, read, simulate
from vaxgui.core.fitting import search
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.problem import FitSettings, pose
from vaxgui.core.scenarios.edits import with_preset

SHORTER, MADE_UP, SAME = 4, 6, 0.02


def made_up(scenario: Scenario) -> Iterator[Observations]:
    """Noisy 25-year runs from anywhere in the bounds, where coverage moves and does not stick."""
    assert EXAMPLE.data
    random = np.random.default_rng(0)
    box = Objective(pose(EXAMPLE.data, scenario, FitSettings((1967, 1991))))
    while True:
        run = simulate(box.scenario(random.random(box.size)))
        if np.ptp(run.coverage) > 0.1 and 0.2 < np.median(run.coverage) < 0.98:
            noise = random.normal(size=(2, run.years.size))
            coverage = (run.coverage + 0.02 * noise[0]).clip(0, 1)
            yield Observations(run.years, coverage, run.incidence * np.exp(0.3 * noise[1]))


def main(files: list[str]) -> None:
    usual = search.coarse_accuracy

    def finer(*arguments: object) -> object:
        accuracy = usual(*arguments)
        return replace(accuracy, turns=SHORTER * accuracy.turns)

    for disease in ("pertussis", "measles"):
        scenario, ratios = with_preset(Scenario(), disease), []
        invented = (table for _, table in zip(range(MADE_UP), made_up(scenario), strict=False))
        for data in [read(file) for file in files] or [EXAMPLE.data, *invented]:
            cheap, again = (fit(data, scenario, seed=seed).best.objective for seed in (0, 1))
            with patch.object(search, "coarse_accuracy", finer):
                ratios.append((fit(data, scenario).best.objective / cheap, again / cheap))
        for name, ratio in zip(("Shorter steps", "Another seed"), np.array(ratios).T, strict=True):
            print(
                f"{disease}, {ratio.size} tables. {name}: better by over {SAME:.0%} in "
                f"{np.sum(ratio < 1 - SAME)}, worse in {np.sum(ratio > 1 + SAME)}; "
                f"objective {ratio.min():.2f} to {ratio.max():.2f} times"
            )


if __name__ == "__main__":
    main(sys.argv[1:])
