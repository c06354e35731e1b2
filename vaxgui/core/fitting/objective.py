"""A fit problem as a function of points in the unit box."""

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.common.scales import UnitScale
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.scoring import Variants, scoring_of
from vaxgui.core.models.values import parameter_named
from vaxgui.core.runs.batch import Accuracy, Runner
from vaxgui.core.scenarios.edits import with_nearest_values
from vaxgui.core.scenarios.scenario import Scenario


class Objective:
    def __init__(self, problem: FitProblem, variants: Variants | None = None) -> None:
        self.problem = problem
        self.runner = Runner(problem.scenario, problem.data)
        self.scales = {
            name: UnitScale(
                low, high, parameter_named(self.runner.model, name).scale == "log", 0.02
            )
            for name, (low, high) in problem.free.items()
        }
        self.size = len(self.scales)
        variants = variants or Variants()
        self._fixed = variants.fixed
        self._pull_target = problem.observed("coverage").clip(1e-3, 1 - 1e-3)
        self.scoring = scoring_of(problem, variants)

    def values(self, units: Floats, variant: Ints) -> dict[str, Floats]:
        """The parameters that differ between runs, for points of [run, free parameter]."""
        free = {
            name: scale.value(units[:, i]) for i, (name, scale) in enumerate(self.scales.items())
        }
        return self.problem.completed(
            free | {n: values[variant] for n, values in self._fixed.items()}
        )

    def units(self, scenario: Scenario) -> Floats:
        return np.array([scale.unit(scenario.value(name)) for name, scale in self.scales.items()])

    def scenario(self, point: Floats) -> Scenario:
        one_run = self.values(point[None], np.zeros(1, np.int64))
        values = {name: v.item() for name, v in one_run.items()}
        for name, (low, high) in self.problem.free.items():
            values[name] = np.clip(values[name], low, high)
        return with_nearest_values(self.problem.scenario, values)

    def evaluate(
        self, units: Floats, accuracy: Accuracy, pull: float = 0.0, variant: Ints | None = None
    ) -> tuple[Floats, Floats]:
        """Each point's residuals and their sum of squares, which is infinite for a failed run."""
        variant = np.zeros(len(units), np.int64) if variant is None else variant
        batch = self.runner.run(
            self.values(units, variant), accuracy, pull=(pull, self._pull_target)
        )
        return self.scoring.score(batch.coverage, batch.incidence, variant)
