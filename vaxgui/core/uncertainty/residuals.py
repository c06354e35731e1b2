"""What one series' residuals say about its noise, allowing for what the fit has absorbed."""

from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.data.observations import SeriesName
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.fitting.scoring import noise_floor, one_case, rounding_variance

FEWEST_SPARE = 3.0
# The correlations from one year to the next that are considered.
CORRELATIONS = np.linspace(0, 0.85, 18)
# As multiples of the mean incidence: from errors in proportion to the cases, to errors of one size.
_OFFSETS = np.geomspace(0.01, 10, 13)
_MOST_LEVERAGE = 0.9


@dataclass(frozen=True, eq=False)
class Residuals:
    # Centred, and divided by `spread`.
    values: Floats
    # Errors are in proportion to the level plus this; with None, they are of one size.
    offset: float | None
    # The values left over after the fit: the degrees of freedom.
    spare: float
    # For each of CORRELATIONS: its probability, and the noise's size then over its apparent one.
    weights: Floats
    inflations: Floats

    # Whether they are errors of ln(level + offset) instead.
    logarithmic: bool = False

    def spread(self, levels: Floats) -> Floats:
        return np.ones_like(levels) if self.offset is None else levels + self.offset

    def shift(self, levels: Floats, errors: Floats) -> Floats:
        """What these errors add to these levels."""
        return self.spread(levels) * (np.expm1(errors) if self.logarithmic else errors)

    def error(self, levels: Floats, observed: float) -> Floats:
        """The inverse of `shift`."""
        relative = (observed - levels) / self.spread(levels)
        return np.log1p(relative) if self.logarithmic else relative

    @property
    def innovations(self) -> Floats:
        """What the year before does not explain, at the size of `values`."""
        kept = max(lag_correlation(self.values), 0.0)
        fresh = self.values[1:] - kept * self.values[:-1]
        return _centred(np.append(self.values[0] * np.sqrt(1 - kept**2), fresh), self.values.var())


def lag_correlation(values: Floats) -> float:
    total = values @ values
    return float(values[1:] @ values[:-1] / total) if total else 0.0


def residuals_of(fit: FitResult, name: SeriesName, observed: Floats, hat: Floats) -> Residuals:
    """`hat` is how each fitted value follows each observed one. Gaps are NaN."""
    problem, years = fit.problem, np.flatnonzero(~np.isnan(observed))
    observed, fitted = observed[years], getattr(fit.best, name)[years]
    left = np.eye(years.size) - hat[np.ix_(years, years)]
    scored = problem.balanced and name in problem.series
    offset, logarithmic = None, scored and name == "incidence"
    if logarithmic:
        # The reporting rate and the background absorb up to two more values.
        offset, background = one_case(observed), fit.best.background
        parts = np.array([fitted - background, np.full(years.size, background)]) / (fitted + offset)
        left -= parts.T @ np.linalg.solve(parts @ parts.T + 1e-2 * np.eye(2), parts)
        observed, fitted = np.log(observed + offset), np.log(fitted + offset)
    elif name == "incidence" and fitted.any():
        # Scaling the model to the data's sum absorbs one more value.
        left -= np.outer(left @ fitted / fitted.sum(), np.ones(years.size))
    values = (observed - fitted) / np.sqrt(left.diagonal().clip(1 - _MOST_LEVERAGE, 1))
    spread = np.ones_like(fitted)
    if name == "incidence" and not logarithmic:
        offset = _likeliest_offset(values, fitted, observed.mean())
        spread = fitted + offset
    values = values / spread
    variance, spare = np.mean(values**2), float(left.diagonal().clip(0, 1).sum())
    if spare < FEWEST_SPARE:
        trust = spare / FEWEST_SPARE
        variance = trust * variance + (1 - trust) * max(variance, _roughness(observed, spread))
    if scored:
        variance = max(variance, noise_floor(problem, name))
    elif name == "coverage":
        variance = max(variance, rounding_variance(observed))

    # A fit follows slow noise, so residuals look smaller and less correlated than the noise is.
    left = left * spread / spread[:, None]
    distances = np.abs(years[:, None] - years)
    looks = np.array([left @ rho**distances @ left.T for rho in CORRELATIONS])
    sizes = looks.trace(axis1=1, axis2=2) + 1e-12
    surprise = looks.trace(1, 1, 2) / sizes - lag_correlation((observed - fitted) / spread)
    logarithms = np.log(1 - CORRELATIONS) - spare * surprise**2 / 2
    weights = np.exp(logarithms - logarithms.max())
    inflations = np.sqrt(sizes[0] / sizes)
    weights /= weights.sum()
    return Residuals(_centred(values, variance), offset, spare, weights, inflations, logarithmic)


def _centred(values: Floats, variance: float) -> Floats:
    centred = values - values.mean()
    if not centred.any():
        centred = np.array([-1.0, 1.0])
    return centred * np.sqrt(variance / np.mean(centred**2))


def _likeliest_offset(residuals: Floats, fitted: Floats, mean: float) -> float:
    spreads = fitted + mean * _OFFSETS[:, None]
    variances = np.mean((residuals / spreads) ** 2, axis=1) + 1e-300
    deviances = np.log(variances) + 2 * np.log(spreads).mean(axis=1)
    return float(mean * _OFFSETS[deviances.argmin()])


def _roughness(observed: Floats, spread: Floats) -> float:
    """The variance of the noise without any model: from second differences."""
    bends = np.diff(observed, 2) / spread[1:-1]
    return float(np.mean(bends**2) / 6) if bends.size else 0.0
