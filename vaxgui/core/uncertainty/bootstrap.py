"""The residual bootstrap: refit to the fitted curves plus resampled residuals."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints, read_only
from vaxgui.core.common.frozen_map import FrozenMap
from vaxgui.core.common.progress import Monitor
from vaxgui.core.fitting.nesting import posed_like
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.runs.batch import Runner
from vaxgui.core.uncertainty import ensemble as ensembles
from vaxgui.core.uncertainty.noise import Noise
from vaxgui.core.uncertainty.quoted import QuotedFigure, quoted_figures
from vaxgui.core.uncertainty.settings import UncertaintySettings
from vaxgui.core.uncertainty.summaries import (
    TAIL,
    Bands,
    Interval,
    bands_of,
    best_estimates,
    estimates_in,
    interval_of,
    rank_correlations,
    read_only_columns,
    title_of,
)

QUICK_SAMPLES, _QUICK_SCOUTS = 80, 16


@dataclass(frozen=True, eq=False)
class BootstrapResult:
    """Intervals for the estimates of `fit`, and bands for its curves over `fit.best.years`.

    `intervals` and `samples` have each fitted parameter, and "peak_risk" if σ and m are both
    estimated. `figures` has the fall's depth, duration and cost, and the tipping level.
    `optimum` numbers the optimum that each sample belongs to, from 0 for the commonest.
    `block` is the length of block that was used, if any, and `failed` counts the refits left out.
    """

    fit: FitResult
    intervals: Mapping[str, Interval]
    samples: Mapping[str, Floats]
    optimum: Ints
    coverage: Bands
    incidence: Bands
    block: int | None
    failed: int
    warnings: tuple[str, ...]
    figures: Mapping[str, QuotedFigure]
    # Internal. Of `samples`, kept so that showing them need not load SciPy; None in old projects.
    correlations: Floats | None


def run_bootstrap(
    fit: FitResult,
    settings: UncertaintySettings,
    monitor: Monitor | None = None,
    scouts: int = ensembles.SCOUTS,
) -> BootstrapResult:
    ensembles.check_has_estimates(fit)
    monitor, problem, asked = monitor or Monitor(), _refitted_problem(fit), settings.samples
    noise = Noise(fit, settings.block)
    refitting = monitor.part(0, 0.85, "Refitting")
    ensemble = ensembles.ensemble_of(
        replace(fit, problem=problem), asked, noise, {}, refitting, scouts
    )
    monitor.report(0.85, "Sorting the refits by optimum")
    runner = Runner(problem.scenario, problem.data)
    batch = ensembles.run_all(runner, ensemble.values, asked, monitor)
    rows = ensembles.usable_rows(ensemble, batch)
    curves = ensembles.in_units_of(problem, batch, ensemble.variants)
    estimates, refitted = best_estimates(fit), estimates_in(problem, ensemble.values)
    samples = {name: refitted[name][rows] for name in estimates}
    intervals = {name: interval_of(samples[name], value) for name, value in estimates.items()}
    optimum = _by_frequency(ensembles.nearest_optima(problem, ensemble.units[rows], monitor)[1])
    return BootstrapResult(
        fit=fit,
        intervals=FrozenMap(intervals),
        samples=read_only_columns(samples),
        optimum=read_only(optimum, np.int64),
        coverage=bands_of(curves["coverage"][rows]),
        incidence=bands_of(curves["incidence"][rows]),
        block=noise.block,
        failed=asked - rows.size,
        warnings=(
            *ensembles.failure_cautions(asked - rows.size, asked),
            *(
                ensembles.search_cautions(fit, ensemble.lowest_objective)
                if problem is fit.problem
                else ()
            ),
            *noise.cautions(),
            *_bound_cautions(fit, intervals),
        ),
        figures=quoted_figures(fit, ensemble, batch, rows, monitor),
        correlations=read_only(rank_correlations(samples)),
    )


def quick_bootstrap(fit: FitResult, monitor: Monitor | None = None) -> BootstrapResult:
    """Just enough refits for the ranges of the quoted figures."""
    return run_bootstrap(fit, UncertaintySettings(samples=QUICK_SAMPLES), monitor, _QUICK_SCOUTS)


def _refitted_problem(fit: FitResult) -> FitProblem:
    """A start at rest that the data only suggested is in doubt too, so the refits may leave it."""
    problem = fit.problem
    if not (problem.tied and fit.asked and fit.asked.freer_start):
        return problem
    freed = posed_like(problem, problem.scenario, rest=False)
    bounds = {name: (*ends, fit.best.scenario.value(name)) for name, ends in freed.free.items()}
    return replace(freed, free=FrozenMap({n: (min(held), max(held)) for n, held in bounds.items()}))


def _by_frequency(group: Ints) -> Ints:
    _, index, counts = np.unique(group, return_inverse=True, return_counts=True)
    return np.argsort(np.argsort(-counts, kind="stable"))[index]


def optimum_shares(result: BootstrapResult) -> Floats:
    """Of the optima that hold enough refits to move the end of an interval."""
    shares = np.bincount(result.optimum) / result.optimum.size
    return shares[: max(np.count_nonzero(shares >= TAIL), 1)]


def optima_covered(result: BootstrapResult, name: str) -> int:
    """How many of those optima have their median inside this estimate's interval."""
    interval, samples = result.intervals[name], result.samples[name]
    medians = [np.median(samples[result.optimum == i]) for i in range(len(optimum_shares(result)))]
    return max(sum(bool(interval.low <= median <= interval.high) for median in medians), 1)


def _bound_cautions(fit: FitResult, intervals: Mapping[str, Interval]) -> Iterator[str]:
    cut = [
        title_of(fit.problem.scenario, name)
        for name, bounds in fit.free.items()
        if np.isclose([intervals[name].low, intervals[name].high], bounds, 1e-6, 1e-15).any()
    ]
    if cut:
        yield f"A bound of the fit, not the data, ends the interval of: {', '.join(cut)}."
