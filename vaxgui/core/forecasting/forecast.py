"""Fit up to a cut-off, refit many times, and run each refit on into the years after it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints, read_only
from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.observations import SERIES, usable
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.fitting.solve import Solver
from vaxgui.core.forecasting.recovery import Recovery, deepest_fall, recovery_from
from vaxgui.core.forecasting.settings import ForecastRequest, check_target
from vaxgui.core.models.parameters import DEFAULT_POPULATION
from vaxgui.core.runs.batch import Runner
from vaxgui.core.runs.outcome import RECOVERY_MARGIN
from vaxgui.core.scenarios.edits import has_shaped_scare, model_of
from vaxgui.core.uncertainty import ensemble as ensembles
from vaxgui.core.uncertainty.assumptions import draw
from vaxgui.core.uncertainty.noise import Noise
from vaxgui.core.uncertainty.summaries import (
    Bands,
    Interval,
    bands_of,
    interval_of,
    read_only_columns,
)

_VAGUE = 0.25
_FITTING_SHARE = {"quick": 0.45, "standard": 0.8, "thorough": 0.95}


@dataclass(frozen=True, eq=False)
class Forecast:
    """What would be reported in each of `years`, which follow the cut-off, given `fit` up to it.

    Incidence is in the data's unit. `lowest_coverage` is the lowest in `years`. `recovery` is None
    if coverage has not fallen. `failed` counts the refits that were left out.
    """

    fit: FitResult
    years: Ints
    coverage: Bands
    incidence: Bands
    lowest_coverage: Interval
    recovery: Recovery | None
    failed: int
    warnings: tuple[str, ...]
    # Internal: not part of the public interface.
    request: ForecastRequest
    samples: Mapping[str, Floats]
    coverage_paths: Floats  # [sample, year]
    incidence_paths: Floats

    def chance_above(self, target: float, year: int) -> Interval:
        """That the coverage reported for `year` is `target` or more.

        The interval is Wilson's: it shows only how far more samples could move the chance.
        """
        check_target(target)
        if year not in self.years:
            raise InputError(
                f"The target's year is {year}; the forecast covers "
                f"{self.years[0]}–{self.years[-1]}."
            )
        above = self.coverage_paths[:, int(year - self.years[0])] >= target
        share, pad = float(above.mean()), 1.96**2 / above.size
        half = float(np.sqrt(pad * share * (1 - share) + pad**2 / 4))
        low, high = ((share + pad / 2 + side * half) / (1 + pad) for side in (-1, 1))
        return Interval(share, min(max(low, 0.0), share), max(min(high, 1.0), share))


def runner_for(request: ForecastRequest) -> Runner:
    scenario = request.problem.scenario
    return Runner(replace(scenario, years=(scenario.years[0], request.until)))


def run_forecast(
    request: ForecastRequest, population: float = DEFAULT_POPULATION, monitor: Monitor | None = None
) -> Forecast:
    monitor, problem, asked = monitor or Monitor(), request.problem, request.samples
    share = _FITTING_SHARE[request.effort]
    solver = Solver(request.effort, request.seed, population)
    fit = solver.solve(problem, monitor.part(0, share, f"Fitting up to {request.cutoff}"))
    noise, drawn = Noise(fit, request.block), draw(problem, request.ranges, asked, request.seed)
    ensemble = ensembles.ensemble_of(fit, asked, noise, drawn, monitor.part(share, 1, "Refitting"))
    batch = ensembles.run_all(runner_for(request), ensemble.values, asked, monitor)
    rows, curves = ensembles.usable_rows(ensemble, batch), ensembles.in_units_of(problem, batch)
    curves["incidence"] = curves["incidence"] * ensemble.incidence_scale[:, None]

    ahead = slice(request.cutoff + 1 - problem.scenario.years[0], None)
    reported = {name: noise.continued(name, curves[name])[rows, ahead] for name in SERIES}
    # Administrative coverage can pass 100%, but only where it has done so before.
    ceiling = np.nanmax([1.0, *usable(problem.data, "coverage", problem.scenario.years)])
    coverage = np.minimum(reported["coverage"], ceiling)
    samples = {name: values[rows] for name, values in ensemble.values.items()}
    fan, fall = bands_of(coverage), deepest_fall(fit)
    return Forecast(
        fit=fit,
        years=read_only(np.arange(request.cutoff + 1, request.until + 1), np.int64),
        coverage=fan,
        incidence=bands_of(reported["incidence"]),
        lowest_coverage=interval_of(coverage.min(axis=1)),
        recovery=recovery_from(fall, coverage, request.cutoff) if fall else None,
        failed=asked - rows.size,
        warnings=(
            *_vagueness(request, fan),
            *_cautions(request, fit),
            *ensembles.failure_cautions(asked - rows.size, asked),
            *noise.cautions(),
        ),
        request=request,
        samples=read_only_columns(samples),
        coverage_paths=read_only(coverage),
        incidence_paths=read_only(reported["incidence"]),
    )


def _shows_no_fall(problem: FitProblem) -> bool:
    coverage = problem.observed("coverage")
    known = coverage[~np.isnan(coverage)]
    return bool(known.size and (np.maximum.accumulate(known) - known).max() < RECOVERY_MARGIN)


def _vagueness(request: ForecastRequest, fan: Bands) -> Iterator[str]:
    vague = np.flatnonzero(fan.high_50 - fan.low_50 > _VAGUE)
    if vague.size:
        yield (
            f"By {request.cutoff + 1 + vague[0]} even the 50% band of coverage is over "
            f"{100 * _VAGUE:g} points wide: the data up to {request.cutoff} leave the outcome "
            "open. Quote the bands, not the median."
        )


def _cautions(request: ForecastRequest, fit: FitResult) -> Iterator[str]:
    problem, cutoff = request.problem, request.cutoff
    scenario, model = problem.scenario, model_of(problem.scenario)
    if scenario.years[1] < cutoff:
        yield f"The fit ends in {scenario.years[1]}, before the cut-off of {cutoff}."
    if _shows_no_fall(problem):
        yield "Coverage has not fallen up to the cut-off, and no model can foresee a scare."
    if not model.has_disease:
        yield (
            f"The model “{model.name}” forecasts coverage only: like all the observed-incidence "
            "models, it cannot tell future cases."
        )
    elif not np.nansum(usable(problem.data, "incidence", scenario.years)):
        yield "No cases were reported up to the cut-off, so cases are shares of the population."
    elif "incidence" not in problem.series:
        yield "The cases were not fitted, so their forecast rests on the assumed start and disease."
    if "coverage" not in problem.series:
        yield "Coverage was not fitted, so its forecast is inferred from the cases alone."
    if problem.value_count() <= len(problem.free) + 1:
        yield (
            f"{problem.value_count()} values are too few for {len(problem.free)} fitted "
            "parameters: the bounds decide this forecast more than the data do."
        )
    dated = has_shaped_scare(scenario) or not model.risk
    later = [year for year, _ in scenario.risk_points or ()] + [
        fit.best.scenario.value(p.name)
        for p in model.parameters
        if dated and p.scale == "year" and p.name not in problem.free
    ]
    if any(year >= cutoff + 1 for year in later):
        yield (
            "The scenario itself dates part of the scare after the cut-off. That is your "
            "assumption, and the bands take it as certain."
        )
