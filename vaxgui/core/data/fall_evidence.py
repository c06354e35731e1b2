"""How much likelier a stretch of coverage is with a fall in it than with noise alone.

This is a Bayes factor. Noise is autoregressive, of unknown size and correlation; a fall is one of
a bank of shapes, five times the noise deep. All values here are in points.
"""

from __future__ import annotations

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints

_NOISES = np.array([0.4, 0.7, 1.0, 1.4, 2.0, 2.5, 3.0, 4.5, 7.0])[:, None]
_DEPTHS = np.clip(5 * _NOISES, 4, 15)
_CORRELATIONS = np.array([0.0, 0.35, 0.65])
# Noise alone is given most weight where it is hardest to tell from a fall, at 3 points. These
# weights even out the false alarms over the sizes of noise: benchmarks/falls.py measures them.
_WEIGHTS_OF_NOISE = np.array([0.05, 0.05, 0.2, 0.7, 1.0, 1.2, 5.0, 0.02, 0.005])[:, None]
_WEIGHTS_WITH_FALL = np.array([1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0.05, 0.005])[:, None]
# Years down, years at the bottom, years back up, and the shape's weight.
_SHAPES = np.array(
    [(1, 0, 1, 8.0), (1, 1, 1, 1.0), (2, 0, 1, 1.0)]
    + [(down, *back, 1.0) for down in (1, 2, 4) for back in ((0, 3), (0, 7), (3, 4))]
    + [(down, 1e6, 1, 1.5) for down in (1, 2, 4, 7, 11)]
)
# The share of yearly changes elsewhere in the series that are events, and their size.
_EVENT_SHARE, _EVENT_SIZE = 0.15, 15.0


def evidence_of_fall(
    years: Ints, points: Floats, span: tuple[int, int], elsewhere: Floats
) -> float:
    """The log of the factor, for a fall whose peak and bottom are near the years of `span`.

    Apart from the fall, the stretch is taken as level. `elsewhere` holds second differences from
    the rest of the series, which tell of the noise whatever the trend.
    """
    shapes, weights = _shapes(years, *span)
    series = _whitened(years, np.vstack([np.ones(years.size), points, -shapes]))
    level, series = series[:, :1], series[:, 1:]
    level_size = (level**2).sum(axis=2, keepdims=True)
    series = series - (series @ level.transpose(0, 2, 1)) / level_size * level
    values, falls = series[:, 0], series[:, 1:]

    # Axes from here on: size of noise, correlation, shape.
    kept = _CORRELATIONS[:, None] ** np.diff(years)
    noise_alone = (
        -(values**2).sum(axis=1) / (2 * _NOISES**2)
        - (years.size - 1) * np.log(_NOISES)
        - (np.log(1 - kept**2).sum(axis=1) + np.log(level_size[:, 0, 0])) / 2
        + _likelihood_elsewhere(elsewhere)
    )
    overlap, size = (falls @ values[:, :, None])[:, :, 0], (falls**2).sum(axis=2)
    depths, noises = _DEPTHS[:, :, None], _NOISES[:, :, None]
    gain = (depths * overlap - depths**2 * size / 2) / noises**2 + np.log(weights)
    with_fall = (noise_alone + np.log(_WEIGHTS_WITH_FALL))[:, :, None] + gain
    return _log_sum(with_fall) - _log_sum(noise_alone + np.log(_WEIGHTS_OF_NOISE))


def _shapes(years: Ints, peak: int, bottom: int) -> tuple[Floats, Floats]:
    """Each shape from each year that could be the last before the fall, and its prior weight."""
    befores = np.arange(max(peak - 3, years[0]), bottom)
    down, hold, up, weight = np.repeat(_SHAPES, befores.size, axis=0).T[:, :, None]
    since = years - np.tile(befores, len(_SHAPES))[:, None]
    shapes = np.clip(np.minimum(since / down, 1 - (since - down - hold) / up), 0, 1)
    fitting = (shapes[:, np.searchsorted(years, bottom)] >= 0.5) & (shapes.max(axis=1) > 0.7)
    return shapes[fitting], weight[fitting, 0] / (_SHAPES[:, 3].sum() * years.size)


def _whitened(years: Ints, rows: Floats) -> Floats:
    """[correlation, row, year], with what each year owes to the one before taken out."""
    kept = (_CORRELATIONS[:, None] ** np.diff(years))[:, None]
    later = (rows[:, 1:] - kept * rows[:, :-1]) / np.sqrt(1 - kept**2)
    return np.concatenate([np.broadcast_to(rows[:, :1], (len(kept), len(rows), 1)), later], axis=2)


def _likelihood_elsewhere(bends: Floats) -> Floats:
    spread = (_NOISES * np.sqrt(6 - 8 * _CORRELATIONS + 2 * _CORRELATIONS**2))[:, :, None]
    quiet = (1 - _EVENT_SHARE) * np.exp(-((bends / spread) ** 2) / 2) / spread
    event = _EVENT_SHARE / _EVENT_SIZE / (1 + (bends / _EVENT_SIZE) ** 2)
    # Halved, because neighbouring differences share their values.
    return np.asarray(np.log(quiet + event).sum(axis=2) / 2)


def _log_sum(logs: Floats) -> float:
    top = logs.max()
    return float(top + np.log(np.exp(logs - top).sum()))
