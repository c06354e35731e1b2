"""Profile likelihood: hold one estimate at each of many values, and refit the others."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints, read_only
from vaxgui.core.common.frozen_map import FrozenMap
from vaxgui.core.common.progress import Monitor
from vaxgui.core.common.scales import UnitScale
from vaxgui.core.data.observations import SERIES, SeriesName
from vaxgui.core.fitting.descent import Descent, Points, descend
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.fitting.scoring import noise_floor
from vaxgui.core.fitting.search import FINE, coarse_accuracy
from vaxgui.core.runs.batch import Accuracy
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.core.uncertainty.ensemble import check_has_estimates, search_cautions
from vaxgui.core.uncertainty.linear import linearised
from vaxgui.core.uncertainty.noise import SAMPLING, Noise
from vaxgui.core.uncertainty.profile_objective import ProfileObjective, estimate_scales
from vaxgui.core.uncertainty.refitting import best_offers, better_of
from vaxgui.core.uncertainty.summaries import estimates_in, peak_risks, title_of

# The 95% point of χ² with one degree of freedom.
THRESHOLD = 3.841
DETERMINED, ONE_SIDED, OPEN = "determined", "bounded on one side", "not determined"
# Distances from the estimate, as shares of the range: close together at first, then even.
_OFFSETS = np.append(np.geomspace(3e-4, 0.08, 11), np.arange(0.13, 1.06, 0.06))
_SWEEPS = 4
_ON_BOUND = 1e-3
_BORROWED = 48
_NOISE_DRAWS = 4000
# A rival is worth a warning while its objective is within this multiple of the best.
_NEAR_RIVAL = 1.5


@dataclass(frozen=True, eq=False)
class Profile:
    """How much worse the best fit is at each of `values`; a `deviance` up to 3.84 is plausible.

    `low` and `high` enclose all plausible values; an end that a bound decides is None.
    `verdict` is "determined", "bounded on one side" or "not determined".
    """

    values: Floats
    deviance: Floats
    low: float | None
    high: float | None

    @property
    def verdict(self) -> str:
        return (DETERMINED, ONE_SIDED, OPEN)[(self.low, self.high).count(None)]


@dataclass(frozen=True, eq=False)
class ProfileResult:
    """A profile for each parameter of `fit`, and for "peak_risk" if σ and m are both fitted."""

    fit: FitResult
    profiles: Mapping[str, Profile]
    warnings: tuple[str, ...]


def run_profiles(fit: FitResult, monitor: Monitor | None = None) -> ProfileResult:
    check_has_estimates(fit)
    monitor, problem = (monitor or Monitor()).part(0, 1, "Profiling"), fit.problem
    plain, scales = Objective(problem), estimate_scales(problem)
    optima = np.array([plain.units(optimum.scenario) for optimum in fit.optima])
    known = estimates_in(problem, plain.values(optima, np.zeros(len(optima), np.int64)))
    grids = [_grid(scale.unit(known[name])) for name, scale in scales.items()]
    which = np.repeat(np.arange(len(grids)), [len(grid) for grid, _ in grids])
    position, steps = (np.concatenate(parts) for parts in zip(*grids, strict=True))
    objective, coarse = ProfileObjective(problem, which, position), coarse_accuracy(problem)

    points = _march(objective, optima[0], steps, coarse, monitor.part(0, 0.25))
    random, every = np.random.default_rng(fit.seed), np.arange(len(which))
    for sweep in range(_SWEEPS):
        monitor.report(0.25 + 0.6 * sweep / _SWEEPS)
        # The better half of all profiles lend their points, so a valley found once is found by all.
        good = points.units[np.argsort(points.costs)[: len(every) // 2]]
        lent = good[random.integers(len(good), size=(len(every), _BORROWED))]
        starts = [points.units[np.roll(every, shift)] for shift in (1, -1)]
        starts.append(best_offers(objective, lent, coarse, monitor, every))
        if len(optima) > 1:
            starts.append(optima[1 + (every + sweep) % (len(optima) - 1)])
        for start in starts:
            points = better_of(points, _fit(objective, start, Descent(12, coarse), monitor, every))
    monitor.report(0.85)
    points = _fit(objective, points.units, Descent(12, FINE, 0, 1e-4), monitor, every)
    costs = points.costs
    costs[steps == 0] = np.minimum(costs[steps == 0], fit.best.objective)

    lowest, allowances = float(costs.min()), _allowances(fit, plain, optima[0])
    deepest = points.take(np.array([costs.argmin()]))
    there = estimates_in(problem, plain.values(deepest.units, np.zeros(1, np.int64)))
    profiles = {}
    for index, (name, scale) in enumerate(scales.items()):
        # The lowest point that any profile found lies on all of them.
        own = deepest + points.take(np.flatnonzero(which == index))
        places = np.append(scale.unit(there[name]), position[which == index])
        places, order = np.unique(places, return_index=True)
        deviance = THRESHOLD * (own.costs[order] - lowest) / allowances[name]
        profiles[name] = _profile(scale, places, deviance, _cornered(fit, name, own.units[order]))
    warnings = (*search_cautions(fit, lowest), *_rejected_rivals(fit, known, profiles))
    return ProfileResult(fit, FrozenMap(profiles), warnings)


def _rejected_rivals(
    fit: FitResult, known: Mapping[str, Floats], profiles: Mapping[str, Profile]
) -> Iterator[str]:
    """A test at the best optimum can reject a rival that slightly other data would prefer."""
    near = np.array([o.objective <= _NEAR_RIVAL * fit.best.objective for o in fit.optima[1:]], bool)
    for name, profile in profiles.items():
        low = -np.inf if profile.low is None else profile.low
        high = np.inf if profile.high is None else profile.high
        rivals = known[name][1:][near]
        if (outside := rivals[(rivals < low) | (rivals > high)]).size:
            title = title_of(fit.best.scenario, name)
            yield (
                "These verdicts hold only if the best optimum is the right one. Another of the "
                f"fit's optima lies outside the intervals, with “{title}” at {outside[0]:.5g}. "
                "Run the bootstrap too, and quote the wider interval."
            )
            return


def _grid(optima: Floats) -> tuple[Floats, Ints]:
    """Positions in a range, and how many steps each lies from that of the best optimum."""
    best = optima[0]
    positions = np.unique(np.concatenate([best - _OFFSETS, optima, best + _OFFSETS]).clip(0, 1))
    return positions, np.arange(positions.size) - np.searchsorted(positions, np.clip(best, 0, 1))


def _fit(
    objective: ProfileObjective, starts: Floats, how: Descent, monitor: Monitor, variant: Ints
) -> Points:
    points = descend(objective, objective.held(starts, variant), how, monitor, variant)
    return Points(objective.held(points.units, variant), points.costs)


def _march(
    objective: ProfileObjective, best: Floats, steps: Ints, accuracy: Accuracy, monitor: Monitor
) -> Points:
    """Outwards from the estimate, each fit starting from the one before."""
    points = Points(np.tile(best, (len(steps), 1)), np.empty(len(steps)))
    farthest = int(np.abs(steps).max())
    for distance in range(farthest + 1):
        monitor.report(distance / (farthest + 1))
        variant = np.flatnonzero(np.abs(steps) == distance)
        starts = points.units[variant - np.sign(steps[variant])]
        found = _fit(objective, starts, Descent(15, accuracy), monitor, variant)
        points.units[variant], points.costs[variant] = found.units, found.costs
    return points


def _allowances(fit: FitResult, objective: Objective, best: Floats) -> dict[str, float]:
    """For each estimate, the rise of the objective that noise alone stays below 95 times in 100.

    The textbook's F test takes all errors as alike and independent. Here they are not, so the
    resampled noise is also measured along each estimate's own effect, and the larger rise counts.
    """
    from scipy.special import fdtri

    problem, linear = fit.problem, linearised(objective, best)
    noise, years = Noise(fit, None), fit.best.years.size
    errors = {name: np.zeros((_NOISE_DRAWS, years)) for name in SERIES}
    for name in problem.series:
        errors[name] = noise.errors(name, _NOISE_DRAWS, years, SAMPLING) * _pull(fit, noise, name)
    gradients = dict(zip(problem.free, np.eye(objective.size), strict=True))
    nudged = np.vstack([best, best + 1e-6 * np.eye(objective.size)])
    estimates = estimates_in(problem, objective.values(nudged, np.zeros(len(nudged), np.int64)))
    gradients |= {name: estimates[name][1:] - estimates[name][0] for name in peak_risks(problem)}
    textbook = linear.variance * fdtri(1, linear.spare, 0.95)
    stacked, allowances = np.hstack([errors[name] for name in SERIES]), {}
    for estimate, gradient in gradients.items():
        effect = linear.effects @ linear.covariance @ gradient
        along = stacked @ effect / max(float(np.linalg.norm(effect)), 1e-300)
        allowances[estimate] = max(float(textbook), float(np.quantile(along**2, 0.95)))
    return allowances


def _pull(fit: FitResult, noise: Noise, name: SeriesName) -> Floats | float:
    """How far an error of 1 in this series moves the objective's residuals."""
    problem, best = fit.problem, fit.best
    weight = problem.weight if name == "incidence" else 1.0
    if problem.balanced:
        variance = getattr(best, f"rss_{name}") / problem.value_count(name)
        variance = max(variance, noise_floor(problem, name))
        return float(np.sqrt(weight * best.objective / problem.sample_size / variance))
    total = np.nansum(problem.observed(name)) if name == "incidence" else 1.0
    return noise.series[name].spread(getattr(best, name)) * np.sqrt(weight) / total


def _cornered(fit: FitResult, name: str, units: Floats) -> Floats:
    """For σ and m: 1 where the other is on its upper bound, and −1 where on its lower one.

    Then the other can no longer keep the peak σ·m in place, and the profile climbs for that reason.
    """
    risk, sizes = model_of(fit.problem.scenario).risk, list(peak_risks(fit.problem).values())
    at = dict(zip(fit.free, units.T, strict=True))
    if risk and risk.baseline in at and name in sizes:
        return (at[risk.baseline] > 1 - _ON_BOUND) * 1.0 - (at[risk.baseline] < _ON_BOUND)
    # σ = 1 is no scare at all, which is a limit of the model and not of the search.
    others = sizes if risk and name == risk.baseline else []
    return 1.0 * np.any([np.zeros(len(units)), *(at[n] > 1 - _ON_BOUND for n in others)], axis=0)


def _profile(scale: UnitScale, position: Floats, deviance: Floats, cornered: Floats) -> Profile:
    deviance = np.where(np.isfinite(deviance), deviance, np.nan)
    # Its root is nearly straight, so the ends can be interpolated.
    root = np.sqrt(np.nan_to_num(deviance, nan=1e12))
    level = max(np.sqrt(THRESHOLD), root.min())
    inside = np.flatnonzero(root <= level)

    def end(inner: int, outer: int) -> float | None:
        if not 0 <= outer < position.size or cornered[outer] == inner - outer:
            return None
        return float(scale.value(np.interp(level, root[[inner, outer]], position[[inner, outer]])))

    low, high = end(inside[0], inside[0] - 1), end(inside[-1], inside[-1] + 1)
    return Profile(read_only(scale.value(position)), read_only(deviance), low, high)
