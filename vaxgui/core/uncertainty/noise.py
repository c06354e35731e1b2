"""Drawing the scatter of the data round a fit again, from its residuals."""

from collections.abc import Iterator

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.data.observations import SERIES, SeriesName
from vaxgui.core.fitting.defaults import scored_values
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.uncertainty.linear import linearised
from vaxgui.core.uncertainty.residuals import (
    CORRELATIONS,
    FEWEST_SPARE,
    Residuals,
    lag_correlation,
    residuals_of,
)

# Errors from different streams are independent.
SCOUTING, SAMPLING, _FUTURE = range(3)
_NOTABLE_CORRELATION = 0.3


class Noise:
    """Resamples the residuals of a fit's best optimum, each series by itself.

    With a `block`, runs of that many years are drawn. Without, single years are drawn and then
    given the correlation that the residuals point to.
    """

    def __init__(self, fit: FitResult, block: int | None) -> None:
        objective, problem = Objective(fit.problem), fit.problem
        hat = linearised(objective, objective.units(fit.best.scenario)).hat
        self._seed, self._fitted = fit.seed, problem.series
        self._observed = {n: scored_values(problem.data, n, problem.scenario.years) for n in SERIES}
        self.series: dict[SeriesName, Residuals] = {}
        for name, own in zip(SERIES, np.split(np.arange(len(hat)), 2), strict=True):
            # A series that was not fitted still scatters round the model.
            observed, fitted = self._observed[name], getattr(fit.best, name)
            if name in problem.series or (np.nansum(observed) and np.isfinite(fitted).all()):
                self.series[name] = residuals_of(fit, name, observed, hat[np.ix_(own, own)])
        # Longer blocks would leave too few different ones to draw from.
        longest = max(max(self.series[name].values.size for name in self._fitted) // 3, 1)
        self._asked, self.block = block, block and min(block, longest)

    def errors(
        self, name: SeriesName, samples: int, years: int, stream: int, before: Floats | None = None
    ) -> Floats:
        """[sample, year], for `shift`; `before` is the error of the year before.

        The size and the correlation of the noise are estimates too, so each sample has its own,
        the same in every stream. More years leave the earlier ones as they are.
        """
        residuals, key = self.series[name], [self._seed, SERIES.index(name)]
        own, random = np.random.default_rng([*key, 1]), np.random.default_rng([*key, 2, stream])
        spare = max(residuals.spare, FEWEST_SPARE)
        sizes = np.sqrt(spare / own.chisquare(spare, (samples, 1)))
        pool, block = (residuals.values, self.block) if self.block else (residuals.innovations, 1)
        firsts = (random.random((-(-years // block), samples)) * pool.size).astype(int).T
        year = np.arange(years)
        errors = sizes * pool[(firsts[:, year // block] + year % block) % pool.size]
        if self.block:
            return errors
        chosen = own.choice(CORRELATIONS.size, samples, p=residuals.weights)
        errors, kept = errors * residuals.inflations[chosen, None], CORRELATIONS[chosen]
        for column in errors.T:
            if before is not None:
                column[:] = kept * before + np.sqrt(1 - kept**2) * column
            before = column
        return errors

    def added(
        self, name: SeriesName, levels: Floats, stream: int, before: Floats | None = None
    ) -> Floats:
        """Values of [sample, year] plus noise. Some may be negative: clipping would bias them."""
        errors = self.errors(name, len(levels), levels.shape[1], stream, before)
        return levels + self.series[name].shift(levels, errors)

    def continued(self, name: SeriesName, levels: Floats) -> Floats:
        """Curves from the first fitted year on, with noise in the years after the last value."""
        if name not in self.series:
            return levels
        last = np.flatnonzero(~np.isnan(self._observed[name]))[-1]
        miss = self.series[name].error(levels[:, last], self._observed[name][last])
        later = self.added(name, levels[:, last + 1 :], _FUTURE, miss).clip(0)
        return np.hstack([levels[:, : last + 1], later])

    def cautions(self) -> Iterator[str]:
        for name in self._fitted:
            residuals = self.series[name]
            if residuals.spare < FEWEST_SPARE:
                yield (
                    f"The fit can follow nearly every {name} value, so its residuals say little "
                    "about the noise. The scatter from year to year stands in for them; take the "
                    "intervals as rough."
                )
            correlation = lag_correlation(residuals.values)
            if self.block == 1 and correlation > _NOTABLE_CORRELATION:
                yield (
                    f"The {name} residuals are correlated from year to year (r = "
                    f"{correlation:.2f}), so blocks of one year make the intervals too narrow."
                )
        if self._asked != self.block:
            yield f"Blocks were shortened to {self.block}, a third of the fitted years."
