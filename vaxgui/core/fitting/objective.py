"""A fit problem as a function of points in the unit box."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.common.scales import UnitScale
from vaxgui.core.engine.compiler import compiled
from vaxgui.core.fitting.algebra import fill_residuals
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.models.values import parameter_named
from vaxgui.core.runs.batch import Accuracy, Runner
from vaxgui.core.scenarios.edits import with_nearest_values
from vaxgui.core.scenarios.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Variants:
    """Variants of one problem that are fitted side by side, such as bootstrap samples.

    Each array has a row a case; what is not given is the problem's own. Gaps are NaN.
    """

    coverage: Floats | None = None
    incidence: Floats | None = None
    weight: Floats | None = None
    fixed: Mapping[str, Floats] = field(default_factory=dict)


def shares(incidence: Floats) -> Floats:
    """Each series divided by its own sum."""
    total = np.nansum(incidence, axis=-1, keepdims=True)
    return incidence / np.where(total > 0, total, 1.0)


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
        coverage = problem.observed("coverage") if cases.coverage is None else cases.coverage
        incidence = problem.observed("incidence") if cases.incidence is None else cases.incidence
        weight = np.reshape(problem.weight if cases.weight is None else cases.weight, (-1, 1))
        count = max((len(values) for values in cases.fixed.values()), default=1)
        coverage, incidence, weight, _ = np.broadcast_arrays(
            coverage, shares(incidence), weight, np.empty((count, 1))
        )
        targets = np.hstack([coverage, incidence])
        scales = ~np.isnan(targets) * np.hstack([np.ones_like(weight), np.sqrt(weight)])
        self._targets = np.ascontiguousarray(np.nan_to_num(targets))
        self._scales = np.ascontiguousarray(scales)

    def values(self, units: Floats, case: Ints) -> dict[str, Floats]:
        """The parameters that differ between runs, for points of [run, free parameter]."""
        free = {
            name: scale.value(units[:, i]) for i, (name, scale) in enumerate(self.scales.items())
        }
        return free | {name: values[case] for name, values in self._fixed.items()}

    def units(self, scenario: Scenario) -> Floats:
        return np.array([scale.unit(scenario.value(name)) for name, scale in self.scales.items()])

    def scenario(self, point: Floats, case: int = 0) -> Scenario:
        values = {name: v[0] for name, v in self.values(point[None], np.array([case])).items()}
        for name, (low, high) in self.problem.free.items():
            values[name] = np.clip(values[name], low, high)
        return with_nearest_values(self.problem.scenario, values)

    def evaluate(
        self, units: Floats, accuracy: Accuracy, pull: float = 0.0, case: Ints | None = None
    ) -> tuple[Floats, Floats]:
        """Each point's residuals and their sum of squares, which is infinite for a failed run."""
        case = np.zeros(len(units), np.int64) if case is None else case
        batch = self.runner.run(self.values(units, case), accuracy, pull=(pull, self._pull_target))
        runs = len(batch.coverage)
        residuals, costs = np.empty((runs, self._targets.shape[1])), np.empty(runs)
        compiled(fill_residuals)(
            batch.coverage, batch.incidence, self._targets, self._scales, case, residuals, costs
        )
        return residuals, costs
