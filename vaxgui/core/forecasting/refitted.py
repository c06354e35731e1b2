"""Fit up to a cut-off, refit many times, and run each refit on into the years after it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.observations import SERIES, usable
from vaxgui.core.fitting.result import FitResult, fails_for_cases
from vaxgui.core.fitting.solve import Solver
from vaxgui.core.forecasting.forecast import Forecast, summed_up
from vaxgui.core.forecasting.recovery import latest_fall
from vaxgui.core.forecasting.settings import ForecastRequest
from vaxgui.core.runs.batch import Runner
from vaxgui.core.scenarios.edits import has_shaped_scare
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.core.uncertainty import ensemble as ensembles
from vaxgui.core.uncertainty.assumptions import draw
from vaxgui.core.uncertainty.noise import Noise
from vaxgui.core.uncertainty.summaries import (
    Bands,
    bands_of,
    read_only_columns,
)

_VAGUE = 0.25
_FITTING_SHARE = {"quick": 0.45, "standard": 0.8, "thorough": 0.95}


def runner_for(fit: FitResult, until: int) -> Runner:
    scenario = fit.problem.scenario
    return Runner(replace(scenario, years=(scenario.years[0], until)))


def run_refitted(request: ForecastRequest, population: float, monitor: Monitor) -> Forecast:
    asked, share = request.samples, _FITTING_SHARE[request.effort]
    solver = Solver(request.effort, request.seed, population)
    fit = solver.solve(request.problem, monitor.part(0, share, f"Fitting up to {request.cutoff}"))
    problem = fit.problem
    noise, drawn = Noise(fit, request.block), draw(problem, request.ranges, asked, request.seed)
    ensemble = ensembles.ensemble_of(fit, asked, noise, drawn, monitor.part(share, 1, "Refitting"))
    batch = ensembles.run_all(runner_for(fit, request.until), ensemble.values, asked, monitor)
    rows = ensembles.usable_rows(ensemble, batch)
    curves = ensembles.in_units_of(problem, batch, ensemble.variants)

    ahead = slice(request.cutoff + 1 - problem.scenario.years[0], None)
    reported = {name: noise.continued(name, curves[name])[rows, ahead] for name in SERIES}
    # Administrative coverage can pass 100%, but only where it has done so before.
    ceiling = np.nanmax([1.0, *usable(problem.data, "coverage", problem.scenario.years)])
    coverage = np.minimum(reported["coverage"], ceiling)
    samples = {name: values[rows] for name, values in ensemble.values.items()}
    warnings = (
        *_vagueness(request, bands_of(coverage)),
        *_cautions(request, fit),
        *case_cautions(fit, "the forecast's cases and their total are"),
        *(check.text for check in fit.checks if check.fails),
        *ensembles.failure_cautions(asked - rows.size, asked),
        *noise.cautions(),
    )
    forecast = summed_up(request, coverage, reported["incidence"], warnings, fit)
    return replace(forecast, failed=asked - rows.size, samples=read_only_columns(samples))


def case_cautions(fit: FitResult, subject: str) -> Iterator[str]:
    """`subject` names the figures that rest on the fit's cases, and ends with its verb."""
    if fails_for_cases(fit) and model_of(fit.problem.scenario).has_cases:
        yield f"The fit's cases fail their checks, so {subject} not to be quoted."


def _vagueness(request: ForecastRequest, fan: Bands) -> Iterator[str]:
    vague = np.flatnonzero(fan.high_50 - fan.low_50 > _VAGUE)
    if vague.size:
        yield (
            f"By {request.cutoff + 1 + vague[0]} even the 50% band of coverage is over "
            f"{100 * _VAGUE:g} points wide: the data up to {request.cutoff} leave the outcome "
            "open. Quote the bands, not the median."
        )


def _cautions(request: ForecastRequest, fit: FitResult) -> Iterator[str]:
    problem, cutoff = fit.problem, request.cutoff
    scenario, model = problem.scenario, model_of(problem.scenario)
    if scenario.years[1] < cutoff:
        yield f"The fit ends in {scenario.years[1]}, before the cut-off of {cutoff}."
    if "coverage" in problem.series and not latest_fall(request.data):
        yield "The data show no fall up to the cut-off, and no model can foresee a scare."
    if not model.has_cases:
        yield f"The model “{model.name}” forecasts coverage only: it cannot tell future cases."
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
