"""The two objectives: how runs are scored against a problem's data, as least squares."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.data.observations import SERIES, SeriesName, usable
from vaxgui.core.engine.compiler import compiled
from vaxgui.core.fitting.algebra import fill_residuals, fit_reporting
from vaxgui.core.fitting.problem import FitProblem

# No table is taken to be more exact than this: 0.01 points of coverage, and 1% of the cases.
_LEAST_NOISE = {"coverage": 1e-4, "incidence": 1e-2}


@dataclass(frozen=True, eq=False)
class Variants:
    """Variants of one problem that are fitted side by side, such as bootstrap samples.

    Each array has a row a variant; what is not given is the problem's own. Gaps are NaN.
    """

    coverage: Floats | None = None
    incidence: Floats | None = None
    weight: Floats | None = None
    fixed: Mapping[str, Floats] = field(default_factory=dict)


class Reporting(NamedTuple):
    """For each run, reported cases are `scale` times its incidence, plus `background`."""

    scale: Floats
    background: Floats

    def applied(self, incidence: Floats) -> Floats:
        """[run, year] in the data's unit, for any years."""
        return self.scale[:, None] * incidence + self.background[:, None]


def shares(incidence: Floats) -> Floats:
    """Each series divided by its own sum."""
    total = np.nansum(incidence, axis=-1, keepdims=True)
    return incidence / np.where(total > 0, total, 1.0)


def scale_to_sum(modelled: Floats, observed: Floats) -> Floats:
    """What gives each run the data's sum over the years that have a value; 1 if there are none."""
    present = ~np.isnan(observed)
    total = np.where(present, modelled, 0).sum(axis=-1)
    scale = np.nansum(observed, axis=-1) / np.where(total > 1e-300, total, np.inf)
    return np.where(present.any(axis=-1), scale, 1.0)


def are_counts(cases: Floats) -> bool:
    known = cases[~np.isnan(cases)]
    return bool(known.size and (known % 1 == 0).all())


def one_case(cases: Floats) -> float:
    """In the data's unit. Among rates, no two different values are less than one case apart."""
    steps = np.diff(np.unique(np.append(cases[~np.isnan(cases)], 0.0)))
    return 1.0 if are_counts(cases) or not steps.size else float(steps.min())


def rounding_variance(coverage: Floats) -> float:
    """Of rounding to whole points or tenths, which even a perfect fit cannot undo."""
    known = coverage[~np.isnan(coverage)]
    steps = [s for s in (0.01, 0.001) if np.allclose(known / s, (known / s).round(), 0, 1e-6)]
    return max(steps, default=0.0) ** 2 / 12


def noise_floor(problem: FitProblem, series: SeriesName) -> float:
    """The variance that rounding and counting alone give, on the balanced objective's scale."""
    observed = problem.observed(series)
    known, variance = observed[~np.isnan(observed)], 0.0
    if series == "coverage" and known.size:
        births = problem.data.births[problem.data.births > 0]
        share = min(float(known.mean()), 1.0)
        counting = share * (1 - share) / births.mean() if births.size else 0.0
        variance = rounding_variance(known) + counting
    elif are_counts(known):
        variance = float(np.mean((known + 0.5) / (known + 1.5) ** 2))
    return max(variance, _LEAST_NOISE[series] ** 2)


class Scoring:
    """The papers' objective: coverage as it is, and cases as shares of their sum.

    A row of residuals has every year's coverage and then every year's cases, with 0 in a gap.
    """

    # What the objective fits besides the model's parameters, for AICc.
    nuisances = 0

    def __init__(self, problem: FitProblem, variants: Variants) -> None:
        coverage = problem.observed("coverage") if variants.coverage is None else variants.coverage
        incidence = (
            problem.observed("incidence") if variants.incidence is None else variants.incidence
        )
        weight = np.reshape(problem.weight if variants.weight is None else variants.weight, (-1, 1))
        count = max((len(values) for values in variants.fixed.values()), default=1)
        coverage, incidence, weight, _ = np.broadcast_arrays(
            coverage, incidence, weight, np.empty((count, 1))
        )
        self.problem, self._observed_cases = problem, incidence
        self._prepare(coverage, incidence, weight)

    def _prepare(self, coverage: Floats, incidence: Floats, weight: Floats) -> None:
        targets = np.hstack([coverage, shares(incidence)])
        scales = ~np.isnan(targets) * np.hstack([np.ones_like(weight), np.sqrt(weight)])
        self._targets = np.ascontiguousarray(np.nan_to_num(targets))
        self._scales = np.ascontiguousarray(scales)

    def score(self, coverage: Floats, incidence: Floats, variant: Ints) -> tuple[Floats, Floats]:
        """Each run's residuals and their sum of squares, which is infinite for a failed run."""
        residuals, costs = np.empty((len(variant), self._targets.shape[1])), np.empty(len(variant))
        compiled(fill_residuals)(
            coverage, incidence, self._targets, self._scales, variant, residuals, costs
        )
        return residuals, costs

    def reporting(self, incidence: Floats, variant: Ints | None = None) -> Reporting:
        """For runs over the fitted years, each against the cases of its variant."""
        observed = usable(self.problem.data, "incidence", self.problem.scenario.years)
        if "incidence" in self.problem.series:
            observed = self._observed_cases[0 if variant is None else variant]
        return Reporting(scale_to_sum(incidence, observed), np.zeros(len(incidence)))

    def scored_cases(self, cases: Floats) -> Floats:
        """Cases of the fitted years, from the data's unit to the scale on which they are scored."""
        return shares(cases + 0 * self.problem.observed("incidence"))


class BalancedScoring(Scoring):
    """Each series counts by its own noise, and cases are scored on a log scale.

    The sum of squares is n · exp(−2 ln L / n − 1), less constants: n times the geometric mean of
    the noise's variances. So it is the RSS if one series is fitted, and for any two runs
    n · ln(ratio of their sums) is the difference in −2 ln L, as under the papers' objective.
    """

    def _prepare(self, coverage: Floats, incidence: Floats, weight: Floats) -> None:
        problem = self.problem
        self.offset = one_case(problem.observed("incidence"))
        self.nuisances = len(problem.series) + 2 * ("incidence" in problem.series)
        both = np.array([coverage, self.scored_cases(incidence)])
        self._present, self._targets = (~np.isnan(both)).astype(float), np.nan_to_num(both)
        self._counts = self._present.sum(axis=2).T
        self._weights = np.hstack([np.ones_like(weight[:, :1]), weight[:, :1]])
        self._floors = np.array([noise_floor(problem, name) for name in SERIES])

    def score(self, coverage: Floats, incidence: Floats, variant: Ints) -> tuple[Floats, Floats]:
        residuals = np.zeros((len(variant), 2, coverage.shape[1]))
        residuals[:, 0] = (coverage - self._targets[0, variant]) * self._present[0, variant]
        if "incidence" in self.problem.series:
            residuals[:, 1] = self._fit_reporting(incidence, variant)[1]
        counts, weights = self._counts[variant], self._weights[variant]
        with np.errstate(all="ignore"):
            sums = np.einsum("rsy,rsy->rs", residuals, residuals)
            variances = np.maximum(sums / np.maximum(counts, 1), self._floors)
            size, misfit = (weights * counts).sum(axis=1), (weights * sums / variances).sum(axis=1)
            deviance = (weights * counts * np.log(variances)).sum(axis=1) + misfit
            costs = size * np.exp(deviance / size - 1)
            factors = weights / variances * (costs / (misfit + 1e-200))[:, None]
            residuals *= np.sqrt(factors)[:, :, None]
        return residuals.reshape(len(variant), -1), np.where(costs < np.inf, costs, np.inf)

    def reporting(self, incidence: Floats, variant: Ints | None = None) -> Reporting:
        if "incidence" not in self.problem.series:
            return super().reporting(incidence)
        rows = np.zeros(len(incidence), np.int64) if variant is None else variant
        return Reporting(*self._fit_reporting(np.array(incidence, order="C"), rows)[0].T)

    def scored_cases(self, cases: Floats) -> Floats:
        return np.log(np.maximum(cases, 0) + self.offset)

    def _fit_reporting(self, incidence: Floats, variant: Ints) -> tuple[Floats, Floats]:
        reporting, residuals = np.empty((len(variant), 2)), np.empty(incidence.shape)
        compiled(fit_reporting)(
            incidence,
            self._targets[1],
            self._present[1],
            self.offset,
            variant,
            reporting,
            residuals,
        )
        return reporting, residuals


def scoring_of(problem: FitProblem, variants: Variants | None = None) -> Scoring:
    return (BalancedScoring if problem.balanced else Scoring)(problem, variants or Variants())
