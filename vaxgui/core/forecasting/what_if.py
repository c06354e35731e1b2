"""A campaign or a second scare, added to every refit of a forecast."""

from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints, read_only
from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.observations import SERIES
from vaxgui.core.errors import DivergedError, InputError
from vaxgui.core.forecasting.forecast import Forecast, runner_for
from vaxgui.core.forecasting.settings import ForecastRequest
from vaxgui.core.models.parameters import Parameter
from vaxgui.core.models.risk import Knots
from vaxgui.core.models.values import changed
from vaxgui.core.scenarios.edits import drive_curve, model_of
from vaxgui.core.uncertainty.ensemble import failure_cautions, in_units_of, run_all
from vaxgui.core.uncertainty.summaries import Interval, interval_of

KINDS = ("campaign", "scare")
# fmt: off
START = Parameter(
    "start", "", "Starts", "Scare", "When it begins. 1980.5 is the middle of 1980.",
    0.0, (0, 4000), (0, 4000), "year", "year")
DURATION = Parameter(
    "duration", "", "Lasts", "Scare",
    "Years that a campaign runs, or that a second scare takes to fade.",
    3.0, (0.01, 1000), (0.5, 20), "years")
STRENGTH = Parameter(
    "strength", "", "Strength", "Scare",
    "How far it moves the perceived risk, as a multiple of the fitted scare's own rise.",
    0.25, (0, 100), (0, 2), "×")
# fmt: on


@dataclass(frozen=True)
class Intervention:
    """A "campaign" lowers ω for `duration` years. A "scare" raises it, and fades over them.

    `strength` is a multiple of the fitted scare's rise in ω, which each refit has its own of.
    Without a `start`, it begins right after the cut-off.
    """

    kind: str = "campaign"
    start: float | None = None
    duration: float = DURATION.default
    strength: float = STRENGTH.default

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError(f"A what-if adds a {' or a '.join(KINDS)}; not “{self.kind}”.")
        for parameter in (DURATION, STRENGTH, *([] if self.start is None else [START])):
            value = parameter.checked(getattr(self, parameter.name))
            object.__setattr__(self, parameter.name, value)

    def start_after(self, cutoff: int) -> float:
        return cutoff + 1 if self.start is None else self.start


@dataclass(frozen=True, eq=False)
class WhatIf:
    """The forecast's medians of `coverage` and `incidence` with the intervention.

    Each change is the total over `years`, less that of the same refit without it: negative
    for cases averted. Changes in cases are None for a model without disease equations.
    """

    intervention: Intervention
    years: Ints
    coverage: Floats
    incidence: Floats
    # What it adds to the coverage of the last year.
    coverage_added: Interval
    # In the data's unit, as a share of the cases without it, and as a share of the population.
    cases_added: Interval | None
    relative_change: Interval | None
    infections_added: Interval | None
    warnings: tuple[str, ...]
    # Internal: not part of the public interface.
    request: ForecastRequest


def run_what_if(
    forecast: Forecast, intervention: Intervention, monitor: Monitor | None = None
) -> WhatIf:
    monitor, request = monitor or Monitor(), forecast.request
    problem, runner, count = request.problem, runner_for(request), len(forecast.coverage_paths)
    extra = _extra_risk(forecast, intervention)
    before = run_all(runner, forecast.samples, count, monitor)
    monitor.report(0.5, "Running every refit again")
    after = run_all(runner, forecast.samples, count, monitor, extra)
    rows = np.flatnonzero(np.isfinite(after.coverage[:, -1] + before.coverage[:, -1]))
    if rows.size < 2:
        raise DivergedError(f"The runs diverge with this {intervention.kind}. Lower its strength.")

    def ahead(series: Floats) -> Floats:
        return series[rows, -forecast.years.size :]

    old, new = in_units_of(problem, before), in_units_of(problem, after)
    coverage, cases = (ahead(new[name] - old[name]) for name in SERIES)
    ceiling = max(forecast.coverage_paths.max(), 1.0)
    usual, infections = ahead(before.incidence).sum(axis=1), ahead(after.incidence).sum(axis=1)
    changes = (
        cases.sum(axis=1),
        (infections - usual) / np.maximum(usual, 1e-300),
        infections - usual,
    )
    added, relative, share = (interval_of(c) if runner.model.has_disease else None for c in changes)
    return WhatIf(
        intervention=intervention,
        years=forecast.years,
        coverage=read_only(
            np.median(forecast.coverage_paths[rows] + coverage, axis=0).clip(0, ceiling)
        ),
        incidence=read_only(np.median(forecast.incidence_paths[rows] + cases, axis=0).clip(0)),
        coverage_added=interval_of(coverage[:, -1]),
        cases_added=added,
        relative_change=relative,
        infections_added=share,
        warnings=tuple(failure_cautions(count - rows.size, count)),
        request=request,
    )


def check_what_if(request: ForecastRequest, intervention: Intervention) -> None:
    scenario, kind = request.problem.scenario, intervention.kind
    start = intervention.start_after(request.cutoff)
    if not model_of(scenario).risk:
        raise InputError(
            f"The model “{scenario.model}” has no perceived risk for a {kind} to change. "
            "Forecast with a model that has, such as “norms”."
        )
    if not request.cutoff + 1 <= start < request.until + 1:
        raise InputError(
            f"The {kind} starts in {start:g}; it must start within the forecast, "
            f"{request.cutoff + 1}–{request.until}."
        )


def _extra_risk(forecast: Forecast, intervention: Intervention) -> Knots:
    check_what_if(forecast.request, intervention)
    scenario, kind = forecast.request.problem.scenario, intervention.kind
    start = intervention.start_after(forecast.request.cutoff)
    levels = drive_curve(scenario, changed(scenario.parameters, forecast.samples)).levels
    flat = np.zeros(len(forecast.coverage_paths))
    rise = np.max([np.abs(np.subtract(level, levels[0]) + flat) for level in levels], axis=0)
    if not rise.any():
        raise InputError(f"The fit has no scare by which to measure the strength of a {kind}.")
    height, end = intervention.strength * rise, start + intervention.duration
    if kind == "campaign":
        return Knots((start, start, end, end), (flat, -height, -height, flat))
    return Knots((start, start, end), (flat, height, flat))
