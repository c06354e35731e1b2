"""Learns the pooled regression by gradient descent on the quantiles' own score."""

from dataclasses import dataclass, replace

import numpy as np

from resources.forecaster.descent import Adam
from resources.forecaster.table import windows
from vaxgui.core.common.arrays import Floats
from vaxgui.core.pooled.features import COVERAGE, HISTORY, Scale, describe
from vaxgui.core.pooled.network import (
    KNOTS,
    LEVELS,
    MEDIAN,
    OUTWARDS,
    Network,
    between_knots,
    gaps_of,
)

_AHEAD = np.array([1, 2, 3, 4, 5, 7, 10, 15])
_AHEAD_WEIGHTS = np.array([1, 1, 1, 1, 1, 0.5, 0.4, 0.3])
_BATCH = 256


@dataclass(frozen=True)
class Training:
    members: int = 6
    units: int = 20
    steps: int = 600
    rate: float = 0.01
    decay: float = 0.7
    dropout: float = 0.15
    # A forecast's weight is its unit to this power. 1 is the score itself, which noisy places rule.
    emphasis: float = 0.5


def _examples(series: Floats, scale: Scale, random: np.random.Generator) -> tuple[Floats, Floats]:
    """Every history, and copies that are shorter, have gaps, or are lower or noisier."""
    past, future = (part.reshape(-1, part.shape[-1]) for part in windows(series))
    both = np.c_[past, future]
    rough = both[random.random(len(both)) < 0.5]
    count, age = len(rough), np.arange(HISTORY)[::-1]
    short = age >= random.integers(4, HISTORY, (count, 1))
    gaps = (random.random((count, HISTORY)) < random.choice([0, 0, 0.15, 0.4], (count, 1))) & (
        age > 0
    )
    rough[:, :HISTORY][short | gaps] = np.nan
    if scale == COVERAGE:
        # The countries' low coverage was a passing stage. Another vaccine's may be where it rests.
        rough *= np.where(
            random.random((count, 1)) < 0.15, random.uniform(0.02, 0.7, (count, 1)), 1
        )
        children = np.exp(random.uniform(np.log(40), np.log(4000), (count, 1)))
        error = random.standard_normal(rough.shape) * np.sqrt(rough * (1 - rough) / children)
        rough = (rough + error * (random.random((count, 1)) < 0.4)).clip(0, scale.ceiling)
    both = np.r_[both, rough]
    past, future = both[:, :HISTORY], both[:, HISTORY - 1 + _AHEAD]
    usable = ((~np.isnan(past)).sum(axis=1) >= 3) & ~np.isnan(past[:, -1])
    usable &= ~np.isnan(future).all(axis=1)
    return past[usable], future[usable]


def learn_network(series: Floats, scale: Scale, training: Training) -> Network:
    """Several members from different starts, averaged into one wider network."""
    random = np.random.default_rng(0)
    past, future = _examples(series, scale, random)
    features, unit = describe(past, scale)
    ends = np.quantile(features, [0.001, 0.999], axis=0)
    network = Network(features.mean(axis=0), features.std(axis=0) + 1e-3, *ends, *np.empty((2, 0)))
    inputs, last, unit = network.inputs(features), past[:, -1:], unit[:, None]
    weights = unit**training.emphasis * _AHEAD_WEIGHTS * ~np.isnan(future)
    # Beyond an end of the scale is as good as on it.
    change = np.nan_to_num((future - last) / unit)
    at_least, at_most = np.where(future <= 0, -np.inf, change), change.copy()
    at_most[future >= scale.ceiling] = np.inf
    arrays = [a.astype(np.float32) for a in (inputs, at_least, at_most, weights / weights.mean())]
    members = [_member(arrays, training, random) for _ in range(training.members)]
    hidden, linear, output = zip(*members, strict=True)
    merged = np.vstack([sum(linear), *output]) / training.members
    return replace(network, hidden=np.hstack(hidden).astype(float), output=merged.astype(float))


def _member(
    arrays: list[np.ndarray], training: Training, random: np.random.Generator
) -> list[np.ndarray]:
    count, width = arrays[0].shape
    outputs, single = KNOTS.size * LEVELS.size, np.float32
    hidden = (random.standard_normal((width, training.units)) / np.sqrt(width)).astype(single)
    linear, output = (np.zeros((rows, outputs), single) for rows in (width, training.units))
    linear[-1] = np.outer(np.sqrt(KNOTS) / 2, LEVELS != 0.5).ravel()
    # From the gaps at the knots to the quantiles of each year ahead.
    spread = np.kron(between_knots(_AHEAD).T, OUTWARDS).astype(single)
    levels = np.tile(LEVELS, _AHEAD.size).astype(single)
    adam = Adam([hidden, linear, output], training.rate, training.steps)
    for _ in range(training.steps):
        rows = random.integers(count, size=_BATCH)
        inputs, *per_year = (array[rows] for array in arrays)
        at_least, at_most, weights = (a.repeat(LEVELS.size, axis=1) for a in per_year)
        before = inputs @ hidden
        kept = random.random(before.shape, single) >= training.dropout
        active = ((before > 0) & kept) / single(1 - training.dropout)
        units = before * active
        raw = (inputs @ linear + units @ output).reshape(_BATCH, KNOTS.size, -1)
        quantiles = gaps_of(raw).reshape(_BATCH, -1) @ spread
        slope = weights * ((quantiles > at_most) * (1 - levels) - (quantiles < at_least) * levels)
        through_gaps = (1 + raw / np.sqrt(raw * raw + 0.25)) / 2
        through_gaps[..., MEDIAN] = 1
        slope = (slope @ spread.T) * through_gaps.reshape(_BATCH, -1)
        rate = adam.step(
            [inputs.T @ (slope @ output.T * active), inputs.T @ slope, units.T @ slope]
        )
        for shrunk in (hidden[:-1], linear[:-1], output):
            shrunk *= 1 - rate * training.decay
    return [hidden, linear, output]
