"""How often the standard effort finds a noise-free run again, with the scare's start unknown."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from vaxgui import Observations, Scenario, fit, simulate
from vaxgui.core.common.scales import UnitScale
from vaxgui.core.models import MODELS
from vaxgui.core.scenarios.edits import without_scare

SETS, GOAL, SEED = 30, 1e-3, 2014


def random_tables(*, visible_scare: bool) -> Iterator[Observations]:
    """Parameters drawn across the default bounds, evenly on each one's own scale."""
    random, model = np.random.default_rng(SEED), MODELS["norms"]
    drawn = [p for p in model.parameters if p.name in (*model.free, "sigma", "decline")]
    while True:
        values = {
            p.name: UnitScale(*p.bounds, p.scale == "log").value(random.random()) for p in drawn
        }
        scenario = Scenario("norms", values | {"scare_start": random.uniform(1970, 2000)})
        run = simulate(scenario)
        dip = (simulate(without_scare(scenario)).coverage - run.coverage).max()
        inside = run.coverage.min() > 0.05 and run.coverage.max() < 0.995
        if not visible_scare or (dip > 0.1 and inside):
            yield Observations(run.years, run.coverage, run.incidence)


def main() -> None:
    for name, visible in (("Any parameters", False), ("A scare of 10 points or more", True)):
        tables = islice(random_tables(visible_scare=visible), SETS)
        found = np.array([fit(table).best.objective for table in tables])
        print(f"{name}: below {GOAL} in {np.sum(found < GOAL)} of {SETS} (target 90%)")


if __name__ == "__main__":
    main()
