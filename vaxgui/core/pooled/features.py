"""A series' recent history as numbers that mean the same in every place."""

from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Floats

HISTORY = 20


@dataclass(frozen=True)
class Scale:
    """The range of a series, and the least change in it that matters."""

    ceiling: float
    grain: float


# The countries' coverage is in whole percent and at most 99. Their cases are ln(1 + count).
COVERAGE, CASES = Scale(0.99, 0.005), Scale(np.inf, 0.15)


def _filled(history: Floats) -> Floats:
    """Gaps are bridged by straight lines. The years before the first value stay NaN."""
    filled, years, known = history.copy(), np.arange(HISTORY), ~np.isnan(history)
    for row in np.flatnonzero((known[:, :-1] & ~known[:, 1:]).any(axis=1)):
        filled[row] = np.interp(years, years[known[row]], history[row, known[row]], left=np.nan)
    return filled


def _recent_mean(values: Floats, memory: float) -> Floats:
    weights = memory ** np.arange(values.shape[1])[::-1] * ~np.isnan(values)
    return np.nansum(values * weights, axis=1) / np.maximum(weights.sum(axis=1), 1e-12)


def _median(values: Floats) -> Floats:
    """NumPy's nanmedian, many times sooner."""
    ordered, count = np.sort(values, axis=1), (~np.isnan(values)).sum(axis=1)
    rows = np.arange(len(values))
    return (ordered[rows, (count - 1) // 2] + ordered[rows, count // 2]) / 2


def describe(history: Floats, scale: Scale) -> tuple[Floats, Floats]:
    """The features of each row of [series, year], and the unit in which its changes are counted.

    A row has `HISTORY` years, at least two values, and a value in its last year.
    """
    values, known = _filled(history), ~np.isnan(history)
    last, steps = values[:, -1], np.diff(values)
    sizes, away = np.abs(steps), values - last[:, None]
    usual, peak = _recent_mean(sizes, 0.85), np.nanmax(away[:, -9:], axis=1)
    room = scale.ceiling - last if np.isfinite(scale.ceiling) else last
    unit = scale.grain + 0.7 * usual + 0.1 * peak + 0.05 * room
    distances = (
        *np.nan_to_num(steps[:, -5:]).T,
        *np.nan_to_num(away[:, -6:-2]).T,
        *(_recent_mean(away, memory) for memory in (0.5, 0.75, 0.95)),
        *(_median(away[:, -years:]) for years in (3, 5, 10, HISTORY)),
        *(np.nanmax(away[:, -years:], axis=1) for years in (2, 3, 4, 9, HISTORY)),
        *(np.nanmin(away[:, -years:], axis=1) for years in (4, 9, HISTORY)),
        3 * _recent_mean(steps, 0.85),
        room / 4,
    )
    amounts = (
        sizes[:, -1],
        *(_recent_mean(sizes, memory) for memory in (0.5, 0.85, 1.0)),
        _median(sizes[:, -10:]),
        _recent_mean(np.maximum(-steps, 0), 0.9),
        peak,
        room,
    )
    # The length of the history is left out: in the countries' table it would tell the decade.
    shapes = (
        last,
        *(_recent_mean(np.tanh(steps / scale.grain / 2), memory) for memory in (0.7, 0.9)),
        _recent_mean(np.tanh(away / scale.grain / 4), 0.9),
        _recent_mean(steps[:, 1:] * steps[:, :-1], 0.95)
        / (_recent_mean(steps**2, 0.95) + scale.grain**2),
        _recent_mean(np.exp(-sizes / scale.grain), 0.8),
        _recent_mean(np.exp(-values / scale.grain / 4), 0.85),
        np.log1p(np.nanargmax(away[:, :-11:-1], axis=1)),
        _recent_mean(np.where(np.isnan(values), np.nan, ~known), 0.8),
    )
    columns = (
        *np.arcsinh(np.array(distances) / unit),
        *np.log1p(np.array(amounts) / scale.grain),
        *shapes,
    )
    return np.array(columns).T, unit
