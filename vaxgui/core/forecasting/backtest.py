"""Forecasts from past cut-offs, scored against what happened and against two naive rules."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints, read_only
from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.observations import SERIES, Observations, SeriesName, usable
from vaxgui.core.errors import DivergedError, InputError
from vaxgui.core.fitting.problem import Bounds, FitSettings, default_years
from vaxgui.core.forecasting.forecast import run_forecast
from vaxgui.core.forecasting.settings import (
    ForecastRequest,
    ForecastSettings,
    check_can_forecast,
    pose_forecast,
)
from vaxgui.core.scenarios.scenario import Scenario
from vaxgui.core.uncertainty.summaries import Bands

TREND_VALUES = 5
_FIRST_FIT_YEARS = 10
_USUAL_CUTOFFS = 15


@dataclass(frozen=True)
class BacktestRequest:
    # All of them: the later years are what the forecasts are scored against.
    data: Observations
    forecasts: tuple[ForecastRequest, ...]


@dataclass(frozen=True)
class Score:
    """Over `count` forecasts: mean absolute errors, and the shares that fell inside the bands."""

    count: int
    error: float
    last_value_error: float
    trend_error: float
    within_50: float
    within_95: float

    @property
    def beats_naive(self) -> bool:
        return self.error < min(self.last_value_error, self.trend_error)


@dataclass(frozen=True, eq=False)
class Hindcasts:
    """One series, as arrays of [cut-off, years ahead − 1]. What is not known is NaN."""

    observed: Floats
    forecast: Bands
    last_value: Floats
    trend: Floats

    def score(self, horizon: int | None = None) -> Score | None:
        """For that many years ahead, or for all together; None if nothing can be scored."""
        bands, seen = self.forecast, self.observed
        scored = ~np.isnan(seen + bands.median + self.last_value)
        if horizon is not None:
            scored &= np.arange(1, seen.shape[1] + 1) == horizon
        if not scored.any():
            return None
        errors = (np.abs(guess - seen) for guess in (bands.median, self.last_value, self.trend))
        ends = (bands.low_50, bands.high_50), (bands.low, bands.high)
        inside = ((low <= seen) & (seen <= high) for low, high in ends)
        return Score(int(scored.sum()), *(float(v[scored].mean()) for v in (*errors, *inside)))


@dataclass(frozen=True, eq=False)
class Backtest:
    """The forecasts from each of `cutoffs`, beside what was observed."""

    cutoffs: Ints
    coverage: Hindcasts
    incidence: Hindcasts
    warnings: tuple[str, ...]
    # Internal: not part of the public interface.
    request: BacktestRequest


def backtest_cutoffs(
    data: Observations, scenario: Scenario, fit: FitSettings, settings: ForecastSettings
) -> tuple[int, int]:
    """By default up to fifteen, from the tenth year on, or from half way in a short table."""
    if settings.cutoffs:
        return settings.cutoffs
    first, last = fit.years or default_years(data, scenario)
    last = min(last, default_years(data, scenario)[1])
    start = first + max(min(_FIRST_FIT_YEARS - 1, (last - first) // 2), 0)
    return start, max(min(start + _USUAL_CUTOFFS - 1, last - 1), start)


def pose_backtest(
    data: Observations,
    scenario: Scenario,
    fit: FitSettings,
    settings: ForecastSettings,
    ranges: Mapping[str, Bounds | None] | None = None,
) -> BacktestRequest:
    check_can_forecast(scenario)
    first, last = backtest_cutoffs(data, scenario, fit, settings)
    end = default_years(data, scenario)[1]
    if last >= end:
        raise InputError(
            f"The data end in {end}, so a forecast from {last} cannot be tested. "
            f"The last cut-off must be {end - 1} or earlier."
        )
    requests = []
    for cutoff in range(first, last + 1):
        own = replace(settings, cutoff=cutoff, until=cutoff + settings.horizon)
        try:
            requests.append(pose_forecast(data, scenario, fit, own, ranges))
        except InputError as error:
            raise InputError(f"At the cut-off {cutoff}: {error}") from None
    return BacktestRequest(data, tuple(requests))


def run_backtest(request: BacktestRequest, monitor: Monitor | None = None) -> Backtest:
    monitor, total = monitor or Monitor(), len(request.forecasts)
    horizon = request.forecasts[0].until - request.forecasts[0].cutoff
    fields = list(Bands.__dataclass_fields__)
    fans = {name: np.full((len(fields), total, horizon), np.nan) for name in SERIES}
    warnings, failed = [], 0
    for done, each in enumerate(request.forecasts):
        part = monitor.part(done / total, (done + 1) / total, f"Forecasting from {each.cutoff}")
        try:
            forecast = run_forecast(each, monitor=part)
        except DivergedError as error:
            warnings.append(f"There is no forecast from {each.cutoff}. {error}")
            continue
        failed += forecast.failed
        for name in SERIES:
            # Without earlier cases, their forecast is not in the unit of the later ones.
            if name == "coverage" or np.nansum(_known(each, name)):
                fans[name][:, done] = [getattr(getattr(forecast, name), f) for f in fields]
    if failed:
        warnings.append(f"{failed:,} refits failed and are left out of the bands.")
    coverage, incidence = (_hindcasts(request, name, fans[name]) for name in SERIES)
    cutoffs = read_only([each.cutoff for each in request.forecasts], np.int64)
    if not (coverage.score() or incidence.score()):
        reason = warnings[0] if warnings else "The data have no value in the years predicted."
        raise InputError(f"No forecast can be scored. {reason}")
    return Backtest(cutoffs, coverage, incidence, tuple(warnings), request)


def _known(request: ForecastRequest, name: SeriesName) -> Floats:
    problem = request.problem
    return usable(problem.data, name, (problem.scenario.years[0], request.cutoff))


def _hindcasts(request: BacktestRequest, name: SeriesName, fan: Floats) -> Hindcasts:
    def rows() -> Iterator[tuple[Floats, Floats, Floats]]:
        for each in request.forecasts:
            observed = usable(request.data, name, (each.cutoff + 1, each.until))
            yield observed, *naive_forecasts(_known(each, name), observed.size, name)

    observed, last_value, trend = map(read_only, zip(*rows(), strict=True))
    return Hindcasts(observed, Bands(*map(read_only, fan)), last_value, trend)


def naive_forecasts(known: Floats, horizon: int, name: SeriesName) -> tuple[Floats, Floats]:
    """The last value, and the straight line through the last few, kept to what is possible."""
    at = np.flatnonzero(~np.isnan(known))[-TREND_VALUES:]
    if not at.size:
        return np.full(horizon, np.nan), np.full(horizon, np.nan)
    line = np.polyfit(at, known[at], min(at.size - 1, 1))
    ceiling = max(1.0, known[at].max()) if name == "coverage" else np.inf
    trend = np.polyval(line, known.size + np.arange(horizon)).clip(0, ceiling)
    return np.full(horizon, known[at[-1]]), trend
