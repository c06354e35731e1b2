"""The public way to ask for a forecast or a backtest."""

from collections.abc import Mapping

from vaxgui.core.data.observations import Observations
from vaxgui.core.fitting.api import Free, scenario_and_settings
from vaxgui.core.fitting.problem import Bounds
from vaxgui.core.forecasting.backtest import Backtest, pose_backtest, run_backtest
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.intervention import Intervention
from vaxgui.core.forecasting.running import run_forecast
from vaxgui.core.forecasting.settings import ForecastSettings, pose_forecast
from vaxgui.core.forecasting.what_if import WhatIf, run_what_if
from vaxgui.core.scenarios.scenario import Scenario


def forecast(
    data: Observations,
    model: str | Scenario = "norms",
    *,
    cutoff: int,
    until: int,
    samples: int = ForecastSettings.samples,
    source: str = "bootstrap",
    block: int | None = None,
    ranges: Mapping[str, Bounds | None] | None = None,
    years: tuple[int, int] | None = None,
    fixed: Mapping[str, float] | None = None,
    free: Free = (),
    weight: float = 1.0,
    series: str = "both",
    effort: str = "standard",
    seed: int = 0,
    objective: str = "papers",
    scares: int | None = None,
    start: str | None = None,
) -> Forecast:
    """Fit the years up to and including `cutoff`, and predict those after it up to `until`.

    The model "auto" is the best forecaster, and "chance" its particle filter alone. They fit
    nothing, and of the further arguments use only `years` and `seed`. With the `source`
    "sensitivity", each sample also draws the assumptions. `block` is as in `bootstrap`, `ranges`
    as in `sensitivity`, and the remaining arguments as in `fit`.
    """
    posed = scenario_and_settings(
        model, years, fixed, free, weight, series, effort, seed, objective, scares, start
    )
    settings = ForecastSettings(cutoff, until, samples, source, block)
    return run_forecast(pose_forecast(data, *posed, settings, ranges))


def backtest(
    data: Observations,
    model: str | Scenario = "norms",
    *,
    cutoffs: tuple[int, int] | None = None,
    horizon: int = ForecastSettings.horizon,
    samples: int = ForecastSettings.samples,
    source: str = "bootstrap",
    block: int | None = None,
    ranges: Mapping[str, Bounds | None] | None = None,
    years: tuple[int, int] | None = None,
    fixed: Mapping[str, float] | None = None,
    free: Free = (),
    weight: float = 1.0,
    series: str = "both",
    effort: str = "standard",
    seed: int = 0,
    objective: str = "papers",
    scares: int | None = None,
    start: str | None = None,
) -> Backtest:
    """`forecast`, for `horizon` years from each year between the first and the last of `cutoffs`.

    By default the cut-offs start in the data's tenth year; a fitted model has up to fifteen.
    """
    posed = scenario_and_settings(
        model, years, fixed, free, weight, series, effort, seed, objective, scares, start
    )
    settings = ForecastSettings(
        samples=samples, source=source, block=block, cutoffs=cutoffs, horizon=horizon
    )
    return run_backtest(pose_backtest(data, *posed, settings, ranges))


def what_if(
    forecast: Forecast,
    kind: str,
    *,
    start: float | None = None,
    duration: float = Intervention.duration,
    strength: float = Intervention.strength,
    points: float | None = None,
    like_last: bool = False,
) -> WhatIf:
    """Add a "campaign" or a second "scare" to every path of a forecast.

    It begins at `start`, by default right after the cut-off, and lasts or fades for `duration`
    years. A campaign is worth `points` of coverage by its end, and a scare is that many deep, or
    with `like_last` as deep and long as the latest fall. Without either, the size is `strength`
    times the fitted scare's rise in the perceived risk.
    """
    return run_what_if(forecast, Intervention(kind, start, duration, strength, points, like_last))
