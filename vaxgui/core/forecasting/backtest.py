"""Forecasts from past cut-offs, scored against what happened and against plain rules."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints, read_only
from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.observations import SERIES, Observations, SeriesName, usable
from vaxgui.core.errors import DivergedError, InputError
from vaxgui.core.fitting.problem import Bounds, FitSettings
from vaxgui.core.forecasting import baselines
from vaxgui.core.forecasting.history import case_unit
from vaxgui.core.forecasting.running import run_forecast
from vaxgui.core.forecasting.settings import (
    ForecastSettings,
    Request,
    check_can_forecast,
    data_years,
    earliest_cutoff,
    forecaster_of,
    pose_forecast,
)
from vaxgui.core.models.parameters import DEFAULT_POPULATION
from vaxgui.core.scenarios.scenario import Scenario
from vaxgui.core.uncertainty.summaries import Bands

_FIRST_FIT_YEARS = 10
_USUAL_CUTOFFS = 15


@dataclass(frozen=True)
class BacktestRequest:
    # All of them: the later years are what the forecasts are scored against.
    data: Observations
    forecasts: tuple[Request, ...]


@dataclass(frozen=True)
class Score:
    """Over `count` forecasts: mean absolute errors, and the shares that fell inside the bands."""

    count: int
    error: float
    last_value_error: float
    trend_error: float
    within_50: float
    within_95: float
    # NaN in a backtest from before these were kept.
    earlier_level_error: float = np.nan
    # Of the median and both bands, and that of "no change". Cases are scored as logarithms.
    interval_score: float = np.nan
    no_change_score: float = np.nan

    @property
    def relative_score(self) -> float:
        """Below 1, the bands did better than "no change"."""
        return self.interval_score / self.no_change_score if self.no_change_score else np.nan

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
    earlier_level: Floats | None = None
    interval_scores: Floats | None = None
    no_change_scores: Floats | None = None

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
        inside = ((low - 1e-9 <= seen) & (seen <= high + 1e-9) for low, high in ends)
        figures = [float(values[scored].mean()) for values in (*errors, *inside)]
        if self.earlier_level is not None:
            figures.append(float(np.abs(self.earlier_level - seen)[scored].mean()))
        if self.interval_scores is not None and self.no_change_scores is not None:
            both = scored & ~np.isnan(self.no_change_scores)
            pair = (self.interval_scores, self.no_change_scores) if both.any() else ()
            figures += [float(scores[both].mean()) for scores in pair]
        return Score(int(scored.sum()), *figures)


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
    first, last = data_years(data, scenario, fit, settings)
    last = min(last, data_years(data, scenario, FitSettings(), settings)[1])
    start = first + max(min(_FIRST_FIT_YEARS - 1, (last - first) // 2), 0)
    if forecaster_of(scenario, settings):
        # These cost next to nothing, so every year is tried.
        start = max(start, earliest_cutoff(data, first))
        return start, max(last - 1, start)
    return start, max(min(start + _USUAL_CUTOFFS - 1, last - 1), start)


def pose_backtest(
    data: Observations,
    scenario: Scenario,
    fit: FitSettings,
    settings: ForecastSettings,
    ranges: Mapping[str, Bounds | None] | None = None,
) -> BacktestRequest:
    if not forecaster_of(scenario, settings):
        check_can_forecast(scenario)
    first, last = backtest_cutoffs(data, scenario, fit, settings)
    end = data_years(data, scenario, FitSettings(), settings)[1]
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


def run_backtest(
    request: BacktestRequest, monitor: Monitor | None = None, population: float = DEFAULT_POPULATION
) -> Backtest:
    monitor, total = monitor or Monitor(), len(request.forecasts)
    horizon = request.forecasts[0].until - request.forecasts[0].cutoff
    fields = list(Bands.__dataclass_fields__)
    fans = {name: np.full((len(fields), total, horizon), np.nan) for name in SERIES}
    warnings, failed, doubted = [], 0, {}
    for done, each in enumerate(request.forecasts):
        part = monitor.part(done / total, (done + 1) / total, f"Forecasting from {each.cutoff}")
        try:
            forecast = run_forecast(each, population, part)
        except DivergedError as error:
            warnings.append(f"There is no forecast from {each.cutoff}. {error}")
            continue
        failed += forecast.failed
        checks = forecast.fit.checks if forecast.fit else ()
        if failures := [check.text for check in checks if check.fails]:
            doubted[each.cutoff] = failures[0]
        for name in SERIES:
            # Without earlier cases, their forecast is not in the unit of the later ones.
            if name == "coverage" or np.nansum(_known(each, name)):
                fans[name][:, done] = [getattr(getattr(forecast, name), f) for f in fields]
    if doubted:
        warnings.append(
            f"The fit fails its checks at {len(doubted)} of {total} cut-offs. "
            f"At {max(doubted)}: {doubted[max(doubted)]}"
        )
    if failed:
        warnings.append(f"{failed:,} refits failed and are left out of the bands.")
    coverage, incidence = (_hindcasts(request, name, fans[name]) for name in SERIES)
    cutoffs = read_only([each.cutoff for each in request.forecasts], np.int64)
    if not (coverage.score() or incidence.score()):
        reason = warnings[0] if warnings else "The data have no value in the years predicted."
        raise InputError(f"No forecast can be scored. {reason}")
    return Backtest(cutoffs, coverage, incidence, tuple(warnings), request)


def _known(request: Request, name: SeriesName) -> Floats:
    return usable(request.data, name, (request.first_year, request.cutoff))


def _hindcasts(request: BacktestRequest, name: SeriesName, fan: Floats) -> Hindcasts:
    bands = Bands(*map(read_only, fan))
    quantiles = np.stack([bands.low, bands.low_50, bands.median, bands.high_50, bands.high], -1)
    case = case_unit(_known(request.forecasts[-1], "incidence"))

    def as_scored(values: Floats) -> Floats:
        return values if name == "coverage" else np.log1p(values / case)

    def rows() -> Iterator[tuple[Floats, ...]]:
        for each, own in zip(request.forecasts, quantiles, strict=True):
            observed = usable(request.data, name, (each.cutoff + 1, each.until))
            known, horizon = _known(each, name), observed.size
            ceiling = np.nanmax([1.0, *known]) if name == "coverage" else np.inf
            fans = as_scored(own), baselines.no_change(as_scored(known), horizon, ceiling)
            yield (
                observed,
                *baselines.naive_forecasts(known, horizon, name),
                baselines.towards_earlier_level(known, horizon, name),
                *(baselines.interval_score(fan, as_scored(observed)) for fan in fans),
            )

    observed, *plain = map(read_only, zip(*rows(), strict=True))
    return Hindcasts(observed, bands, *plain)
