"""A fit as a straight-line problem close to one point."""

from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.runs.batch import FULL

_NUDGE = 1e-5


@dataclass(frozen=True, eq=False)
class Linearised:
    # How each residual answers to each parameter: [residual, parameter].
    effects: Floats
    # Of the estimates in the unit box. The box itself limits what the data leave open.
    covariance: Floats
    variance: float
    # The values left over after the fit.
    spare: int

    @property
    def hat(self) -> Floats:
        """How each fitted value follows the error of each observed one."""
        return self.effects @ self.covariance @ self.effects.T / self.variance


def linearised(objective: Objective, point: Floats) -> Linearised:
    nudges = np.where(point < 0.5, _NUDGE, -_NUDGE)
    residuals, costs = objective.evaluate(np.vstack([point, point + np.diag(nudges)]), FULL)
    effects = np.nan_to_num((residuals[1:] - residuals[0]).T / nudges)
    problem = objective.problem
    reporting = 2 * (problem.balanced and "incidence" in problem.series)
    spare = max(problem.value_count() - objective.size - reporting, 1)
    variance = max(float(np.nan_to_num(costs[0], posinf=1.0)) / spare, 1e-12)
    _, sizes, axes = np.linalg.svd(effects)
    information = np.pad(sizes, (0, objective.size - sizes.size)) ** 2 / variance
    return Linearised(effects, axes.T / (information + 1) @ axes, variance, spare)
