"""A range of values mapped onto [0, 1], for sliders and for the search."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class UnitScale:
    low: float
    high: float
    logarithmic: bool = False
    # A logarithmic range that begins at 0 turns linear below this share of its top.
    linear_share: float = 1e-3

    def value(self, unit: Any) -> Any:
        if not self.logarithmic:
            return self.low + (self.high - self.low) * unit
        if self.low > 0:
            return self.low * np.exp(unit * math.log(self.high / self.low))
        return self.high * self.linear_share * np.sinh(unit * math.asinh(1 / self.linear_share))

    def unit(self, value: Any, *, clip: bool = True) -> Any:
        """The inverse of `value`. With `clip`, what lies outside goes to the nearer end."""
        value = np.clip(value, self.low, self.high) if clip else value
        if not self.logarithmic:
            return (value - self.low) / (self.high - self.low)
        if self.low > 0:
            return np.log(value / self.low) / math.log(self.high / self.low)
        share = value / self.high
        return np.arcsinh(share / self.linear_share) / math.asinh(1 / self.linear_share)
