"""A quantile regression, linear but for one small hidden layer."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from vaxgui.core.common.arrays import Floats
from vaxgui.core.pooled.features import Scale, describe

LEVELS = np.array([0.005, 0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975, 0.995])
MEDIAN = LEVELS.size // 2
# Years ahead. Those between are interpolated, and those beyond are like the last.
KNOTS = np.array([1, 2, 5, 15])
# An output is the median, or the gap from one quantile to the next towards the median.
_RANK = np.arange(LEVELS.size) - MEDIAN
OUTWARDS = np.sign(_RANK) * (np.outer(_RANK, _RANK) >= _RANK[:, None] ** 2) * (_RANK != 0)[:, None]
OUTWARDS[MEDIAN] = 1


def between_knots(ahead: ArrayLike) -> Floats:
    """The weight of each knot, as [year ahead, knot]."""
    return np.array([np.interp(np.log(ahead), np.log(KNOTS), k) for k in np.eye(KNOTS.size)]).T


def gaps_of(outputs: Floats) -> Floats:
    """Positive, so that quantiles never cross. The last axis is the level."""
    gaps = (outputs + np.sqrt(outputs * outputs + 0.25)) / 2
    gaps[..., MEDIAN] = outputs[..., MEDIAN]
    return gaps


@dataclass(frozen=True, eq=False)
class Network:
    # Of each feature in the countries that it learned from. Beyond their range it is held.
    centre: Floats
    spread: Floats
    least: Floats
    most: Floats
    # [feature and 1, unit], and [feature, 1 and unit, output].
    hidden: Floats
    output: Floats

    def inputs(self, features: Floats) -> Floats:
        standard = (features.clip(self.least, self.most) - self.centre) / self.spread
        return np.c_[standard, np.ones(len(features))]

    def quantiles(self, history: Floats, scale: Scale, ahead: ArrayLike) -> Floats:
        """As [series, year ahead, level]. They may pass the ends of the scale."""
        features, unit = describe(history, scale)
        inputs = self.inputs(features)
        outputs = np.c_[inputs, np.maximum(inputs @ self.hidden, 0)] @ self.output
        changes = gaps_of(outputs.reshape(-1, KNOTS.size, LEVELS.size)) @ OUTWARDS
        return history[:, -1, None, None] + unit[:, None, None] * (between_knots(ahead) @ changes)
