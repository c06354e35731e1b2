"""What the checks look at."""

from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.data.observations import SeriesName
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import Optimum
from vaxgui.core.models.values import parameter_named

# An objective below this is a perfect fit, whose residuals mean nothing.
PERFECT = 1e-9


@dataclass(frozen=True, eq=False)
class Subject:
    objective: Objective
    # The one that is checked comes first.
    optima: tuple[Optimum, ...]
    no_scare: Optimum | None
    # As given; the default stands for one that nobody entered.
    population: float

    @property
    def problem(self) -> FitProblem:
        return self.objective.problem

    @property
    def best(self) -> Optimum:
        return self.optima[0]

    def scored(self, series: SeriesName) -> tuple[Floats, Floats]:
        """The data and the curve, on the scale on which they are compared."""
        observed, fitted = self.problem.observed(series), getattr(self.best, series)
        if series == "coverage":
            return observed, fitted
        scale = self.objective.scoring.scored_cases
        return scale(observed), scale(fitted)

    def is_flat(self, series: SeriesName) -> bool:
        """Whether the curve explains under a tenth of the series' variation."""
        observed, fitted = self.scored(series)
        return bool(np.nanmean((observed - fitted) ** 2) > 0.9 * np.nanvar(observed) > PERFECT)

    def title(self, name: str) -> str:
        return parameter_named(self.objective.runner.model, name).title
