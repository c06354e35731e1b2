"""Refits to resampled data or under other assumptions: what every interval and fan is made of."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.common.parallel import parallel_map
from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.observations import SERIES, usable
from vaxgui.core.errors import DivergedError, InputError
from vaxgui.core.fitting.candidates import grouped_curves
from vaxgui.core.fitting.descent import Descent, Points, descend
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.fitting.scoring import Reporting, Variants, scoring_of
from vaxgui.core.fitting.search import FINE, coarse_accuracy
from vaxgui.core.models.risk import Knots
from vaxgui.core.models.values import changed, constrained
from vaxgui.core.runs.batch import FULL, Batch, Runner
from vaxgui.core.uncertainty.noise import SAMPLING, SCOUTING, Noise
from vaxgui.core.uncertainty.refitting import refit
from vaxgui.core.uncertainty.summaries import WEIGHT

SCOUTS = 128
_MOST_OPTIMA = 24
_RUNS_AT_ONCE = 128


@dataclass(frozen=True, eq=False)
class Ensemble:
    """A row a refit, whose objective is infinite if it failed."""

    # The fitted parameters and the drawn assumptions.
    values: Mapping[str, Floats]
    units: Floats
    objectives: Floats
    # What each was fitted to.
    variants: Variants
    # The lowest objective on the real data that was seen on the way.
    lowest_objective: float

    @property
    def succeeded(self) -> Ints:
        return np.flatnonzero(np.isfinite(self.objectives))


def ensemble_of(
    fit: FitResult,
    samples: int,
    noise: Noise | None,
    assumptions: Mapping[str, Floats],
    monitor: Monitor,
    scouts: int = SCOUTS,
) -> Ensemble:
    """Refits to data resampled with `noise`, under the drawn `assumptions`, or both."""
    problem, objective = fit.problem, Objective(fit.problem)
    random = np.random.default_rng([fit.seed, SAMPLING])
    optima = np.array([objective.units(optimum.scenario) for optimum in fit.optima])
    variants, origin, lowest = Variants(), np.zeros(samples, np.int64), fit.best.objective
    scouted = scouts / (scouts + samples) if noise and objective.size else 0.0
    if noise and scouted:
        rivals = _scout(problem, optima, noise, scouts, random, monitor.part(0, scouted))
        optima, lowest = rivals.units, min(lowest, float(rivals.costs[0]))
    if noise:
        variants, origin = _resampled(problem, optima, noise, samples, SAMPLING)
    fixed = {name: drawn for name, drawn in assumptions.items() if name != WEIGHT.name}
    variants = replace(variants, weight=assumptions.get(WEIGHT.name), fixed=fixed)
    points = refit(problem, variants, optima, origin, random, monitor.part(scouted, 1))
    varied = Objective(problem, variants).values(points.units, np.arange(samples))
    allowed = constrained(objective.runner.model, changed(problem.scenario.parameters, varied))
    values = {name: allowed.get(name, drawn) for name, drawn in varied.items()}
    return Ensemble(values, points.units, points.costs, variants, lowest)


def _resampled(
    problem: FitProblem, optima: Floats, noise: Noise, samples: int, stream: int
) -> tuple[Variants, Ints]:
    """New data, each set built on the optimum that its errors would have made the best."""
    objective = Objective(problem)
    values = objective.values(optima, np.zeros(len(optima), np.int64))
    batch = objective.runner.run(values)
    curves, disturbed = in_units_of(problem, batch), {}
    for name in problem.series:
        observed, residuals = problem.observed(name), noise.series[name]
        errors = noise.errors(name, samples, observed.size, stream)
        levels = observed if residuals.logarithmic else curves[name][0]
        disturbed[name] = observed + residuals.shift(levels, errors)
    scoring = scoring_of(problem, Variants(disturbed.get("coverage"), disturbed.get("incidence")))
    misfits = [
        scoring.score(np.tile(x, (samples, 1)), np.tile(cases, (samples, 1)), np.arange(samples))[1]
        for x, cases in zip(batch.coverage, batch.incidence, strict=True)
    ]
    origin = np.argmin(misfits, axis=0)
    data = {
        name: noise.added(name, curves[name][origin], stream) + 0 * problem.observed(name)
        for name in problem.series
    }
    return Variants(data.get("coverage"), data.get("incidence")), origin


def _scout(
    problem: FitProblem,
    optima: Floats,
    noise: Noise,
    count: int,
    random: np.random.Generator,
    monitor: Monitor,
) -> Points:
    """The fit's optima and those that a first few refits lead to, best first."""
    objective = Objective(problem)
    variants, origin = _resampled(problem, optima, noise, count, SCOUTING)
    scouts = refit(problem, variants, optima, origin, random, monitor.part(0, 0.8))
    reached = nearest_optima(problem, scouts.units, monitor)[0].units[:_MOST_OPTIMA]
    polished = descend(objective, reached, Descent(15, FINE, 0, 1e-4), monitor).units
    units = np.vstack([optima, polished])
    residuals, costs = objective.evaluate(units, FULL)
    return Points(units, costs).take(grouped_curves(residuals, costs)[0][:_MOST_OPTIMA])


def nearest_optima(problem: FitProblem, units: Floats, monitor: Monitor) -> tuple[Points, Ints]:
    """The optima of the real data that these points lead back to, and which each one leads to."""
    objective, coarse = Objective(problem), coarse_accuracy(problem)
    reached = descend(objective, units, Descent(25, coarse), monitor)
    leaders, group = grouped_curves(*objective.evaluate(reached.units, coarse))
    return reached.take(leaders), group


def run_all(
    runner: Runner,
    values: Mapping[str, Floats],
    count: int,
    monitor: Monitor,
    extra_risk: Knots | None = None,
) -> Batch:
    """`count` runs on all cores. The levels of `extra_risk` are arrays like those in `values`."""

    def run(rows: Ints) -> tuple[Floats, Floats]:
        monitor.check()
        extra = extra_risk and Knots(extra_risk.times, list(np.array(extra_risk.levels)[:, rows]))
        batch = runner.run({n: v[rows] for n, v in values.items()}, extra_risk=extra)
        table = (len(rows), batch.coverage.shape[1])
        return np.broadcast_to(batch.coverage, table), np.broadcast_to(batch.incidence, table)

    parts = parallel_map(run, np.array_split(np.arange(count), -(-count // _RUNS_AT_ONCE)))
    coverage, incidence = (np.vstack(series) for series in zip(*parts, strict=True))
    blank = 0.0 if runner.model.has_cases else np.nan
    return Batch(coverage.clip(0, 1), incidence + blank, np.empty((count, 3, 0)))


def reporting_of(problem: FitProblem, batch: Batch, variants: Variants | None = None) -> Reporting:
    """From incidence to the data's unit, by the fitted years of each run's own variant."""
    observed, count = (
        usable(problem.data, "incidence", problem.scenario.years),
        len(batch.incidence),
    )
    if not np.nansum(observed):
        return Reporting(np.ones(count), np.zeros(count))
    rows = None if variants is None or variants.incidence is None else np.arange(count)
    return scoring_of(problem, variants).reporting(batch.incidence[:, : observed.size], rows)


def in_units_of(
    problem: FitProblem, batch: Batch, variants: Variants | None = None
) -> dict[str, Floats]:
    """Both series as the data have them."""
    incidence = reporting_of(problem, batch, variants).applied(batch.incidence)
    return dict(zip(SERIES, (batch.coverage, incidence), strict=True))


def usable_rows(ensemble: Ensemble, batch: Batch) -> Ints:
    """The refits that succeeded and whose runs could be followed."""
    rows = np.intersect1d(ensemble.succeeded, np.flatnonzero(np.isfinite(batch.coverage[:, -1])))
    if rows.size < 2:
        raise DivergedError(
            f"{len(batch.coverage) - rows.size} of {len(batch.coverage)} refits failed, because "
            "their runs diverge. Narrow the bounds or the ranges, or run fewer years."
        )
    return rows


def check_has_estimates(fit: FitResult) -> None:
    if not isinstance(fit, FitResult):
        raise InputError(f"This needs the result of a fit, not a {type(fit).__name__}.")
    if not fit.free:
        raise InputError("Every parameter of this fit is fixed, so there is no estimate to judge.")


def failure_cautions(failed: int, asked: int) -> Iterator[str]:
    if failed:
        yield f"{failed:,} of {asked:,} refits failed, as their runs diverge, and are left out."


def search_cautions(fit: FitResult, lowest: float) -> Iterator[str]:
    known = min(optimum.objective for optimum in fit.optima)
    # Under the balanced objective, a gain of 4 in AICc.
    notable = np.exp(-4 / fit.problem.sample_size) if fit.problem.balanced else 0.98
    if lowest < notable * known - 1e-9:
        yield (
            f"The refits came upon a better optimum than the fit's (objective {lowest:.4g} against "
            f"{known:.4g}). Fit again with more effort."
        )
