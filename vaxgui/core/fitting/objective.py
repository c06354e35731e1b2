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
    def __init__(self, problem: FitProblem, cases: Variants | None = None) -> None:
        self.problem = problem
        self.runner = Runner(problem.scenario, problem.data)
        self.scales = {
            name: UnitScale(
                low, high, parameter_named(self.runner.model, name).scale == "log", 0.02
            )
            for name, (low, high) in problem.free.items()
        }
        self.size = len(self.scales)
        cases = cases or Variants()
        self._fixed = cases.fixed
        self._pull_target = problem.observed("coverage").clip(1e-3, 1 - 1e-3)
        self.scoring = scoring_of(problem, cases)

    def values(self, units: Floats, case: Ints) -> dict[str, Floats]:
        """The parameters that differ between runs, for points of [run, free parameter]."""
        free = {
            name: scale.value(units[:, i]) for i, (name, scale) in enumerate(self.scales.items())
        }
        return self.problem.completed(free | {n: values[case] for n, values in self._fixed.items()})

    def units(self, scenario: Scenario) -> Floats:
        return np.array([scale.unit(scenario.value(name)) for name, scale in self.scales.items()])

    def scenario(self, point: Floats, case: int = 0) -> Scenario:
        values = {name: v.item() for name, v in self.values(point[None], np.array([case])).items()}
        for name, (low, high) in self.problem.free.items():
            values[name] = np.clip(values[name], low, high)
        return with_nearest_values(self.problem.scenario, values)

    def evaluate(
        self, units: Floats, accuracy: Accuracy, pull: float = 0.0, case: Ints | None = None
    ) -> tuple[Floats, Floats]:
        """Each point's residuals and their sum of squares, which is infinite for a failed run."""
        case = np.zeros(len(units), np.int64) if case is None else case
        batch = self.runner.run(self.values(units, case), accuracy, pull=(pull, self._pull_target))
        return self.scoring.score(batch.coverage, batch.incidence, case)
