"""An objective in which each case holds one estimate at a value, and fits the others."""

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.common.scales import UnitScale
from vaxgui.core.fitting.objective import Objective, Variants
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.uncertainty.summaries import PEAK_RISK, has_peak_risk

_SMALLEST_PEAK = 1e-12


def estimate_scales(problem: FitProblem) -> dict[str, UnitScale]:
    """The range of each fitted parameter and then of the peak risk."""
    scales = dict(Objective(problem).scales)
    if has_peak_risk(problem):
        low, high = np.multiply(problem.free["sigma"], problem.free["m"])
        scales[PEAK_RISK] = UnitScale(max(low, _SMALLEST_PEAK * high), high, logarithmic=True)
    return scales


class ProfileObjective(Objective):
    """Case i holds estimate number `which[i]` at `position[i]` of its range."""

    def __init__(self, problem: FitProblem, which: Ints, position: Floats) -> None:
        super().__init__(problem, Variants(weight=np.full(len(which), problem.weight)))
        self._which, self._position = which, position
        self._peak_scale = estimate_scales(problem).get(PEAK_RISK)

    def held(self, units: Floats, case: Ints) -> Floats:
        """The points, moved to meet what their cases hold."""
        which, position = self._which[case], self._position[case]
        held = np.where(which[:, None] == np.arange(self.size), position[:, None], units)
        rows = which == self.size
        if self._peak_scale and rows.any():
            sigma, m = self.scales["sigma"], self.scales["m"]
            at_sigma, at_m = map(list(self.scales).index, ("sigma", "m"))
            peak = self._peak_scale.value(position[rows])
            highest = peak / sigma.low if sigma.low else np.inf
            baseline = np.clip(m.value(held[rows, at_m]), peak / sigma.high, highest)
            held[rows, at_m], held[rows, at_sigma] = m.unit(baseline), sigma.unit(peak / baseline)
        return held

    def values(self, units: Floats, case: Ints) -> dict[str, Floats]:
        return super().values(self.held(units, case), case)
