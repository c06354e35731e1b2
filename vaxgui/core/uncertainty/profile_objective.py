"""An objective in which each variant holds one estimate at a value, and fits the others."""

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.common.scales import UnitScale
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.scoring import Variants
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.core.uncertainty.summaries import peak_risks

_SMALLEST_PEAK = 1e-12


def estimate_scales(problem: FitProblem) -> dict[str, UnitScale]:
    """The range of each fitted parameter, and then of each peak risk if the baseline is free."""
    scales, risk = dict(Objective(problem).scales), model_of(problem.scenario).risk
    if risk and risk.baseline in problem.free:
        for name, size in peak_risks(problem).items():
            low, high = np.multiply(problem.free[size], problem.free[risk.baseline])
            scales[name] = UnitScale(max(low, _SMALLEST_PEAK * high), high, logarithmic=True)
    return scales


class ProfileObjective(Objective):
    """Variant i holds estimate number `which[i]` at `position[i]` of its range."""

    def __init__(self, problem: FitProblem, which: Ints, position: Floats) -> None:
        super().__init__(problem, Variants(weight=np.full(len(which), problem.weight)))
        self._which, self._position = which, position
        scales, sizes = estimate_scales(problem), peak_risks(problem)
        self._peaks = [(scales[name], size) for name, size in sizes.items() if name in scales]

    def held(self, units: Floats, variant: Ints) -> Floats:
        """The points, moved to meet what their variants hold."""
        which, position, risk = (
            self._which[variant],
            self._position[variant],
            self.runner.model.risk,
        )
        held = np.where(which[:, None] == np.arange(self.size), position[:, None], units)
        for index, (scale, size) in enumerate(self._peaks, start=self.size):
            assert risk
            rows, sigma, m = which == index, self.scales[size], self.scales[risk.baseline]
            at_sigma, at_m = map(list(self.scales).index, (size, risk.baseline))
            peak = scale.value(position[rows])
            highest = peak / sigma.low if sigma.low else np.inf
            baseline = np.clip(m.value(held[rows, at_m]), peak / sigma.high, highest)
            held[rows, at_m], held[rows, at_sigma] = m.unit(baseline), sigma.unit(peak / baseline)
        return held

    def values(self, units: Floats, variant: Ints) -> dict[str, Floats]:
        return super().values(self.held(units, variant), variant)
