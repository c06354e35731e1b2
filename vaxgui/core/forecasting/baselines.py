"""The plain forecasts that a model has to beat, and the score that compares whole bands."""

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.data.observations import SeriesName

TREND_VALUES, RECENT_CASES = 5, 10
# The share of the way to the earlier level that is covered each year.
RETURN_RATE = 0.15
SCORED_LEVELS = np.array([0.025, 0.25, 0.5, 0.75, 0.975])
_WALKS = 2000


def naive_forecasts(known: Floats, horizon: int, name: SeriesName) -> tuple[Floats, Floats]:
    """The last value, and the straight line through the last few, kept to what is possible."""
    at = np.flatnonzero(~np.isnan(known))[-TREND_VALUES:]
    if not at.size:
        return np.full(horizon, np.nan), np.full(horizon, np.nan)
    line = np.polyfit(at, known[at], min(at.size - 1, 1))
    ceiling = max(1.0, known[at].max()) if name == "coverage" else np.inf
    trend = np.polyval(line, known.size + np.arange(horizon)).clip(0, ceiling)
    return np.full(horizon, known[at[-1]]), trend


def towards_earlier_level(known: Floats, horizon: int, name: SeriesName) -> Floats:
    """From the last value towards the highest coverage so far, or the recent median of cases."""
    values = known[~np.isnan(known)]
    if not values.size:
        return np.full(horizon, np.nan)
    level = values.max() if name == "coverage" else np.median(values[-RECENT_CASES:])
    return level + (values[-1] - level) * (1 - RETURN_RATE) ** np.arange(1, horizon + 1)


def no_change(known: Floats, horizon: int, ceiling: float) -> Floats:
    """Quantiles of [year ahead, level] of a walk whose steps are past ones, up or down."""
    values = known[~np.isnan(known)]
    if values.size < 2:
        return np.full((horizon, SCORED_LEVELS.size), np.nan)
    past = np.outer((1, -1), np.diff(values)).ravel()
    walks = past[np.random.default_rng(0).integers(past.size, size=(horizon, _WALKS))].cumsum(0)
    reached = np.sort(walks)[:, (SCORED_LEVELS * _WALKS).astype(int)]
    return (values[-1] + reached).clip(0, ceiling)


def interval_score(quantiles: Floats, observed: Floats) -> Floats:
    """The weighted interval score, of quantiles at the `SCORED_LEVELS`."""
    above = observed[..., None] - quantiles
    return 2 * (above * (SCORED_LEVELS - (above < 0))).mean(axis=-1)
