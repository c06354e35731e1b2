"""Elementary functions for kernels. `vector_math` has the forms that the compiler uses."""

import math
from typing import Any

from vaxgui.core.common.arrays import Floats

# The logarithm of zero: finite, so that sums stay defined, and too low ever to come back from.
LOG_OF_ZERO = -1e300
# Powers of two are cut off here, which keeps products clear of slow subnormal numbers.
EXPONENT_LIMIT = 900.0
# Adding this leaves the nearest whole number in the low bits of the sum.
ROUNDER = 1.5 * 2.0**52
LOG2_E = 1 / math.log(2)


def scratch(array: Floats) -> Any:
    """The quickest way to index an array whose contents will not be needed afterwards."""
    return array.tolist()


def exp2(power: float) -> float:
    return 2.0 ** min(max(power, -EXPONENT_LIMIT), EXPONENT_LIMIT)


def log2(value: float) -> float:
    return math.log2(value) if value > 0 else LOG_OF_ZERO


def season(time: float) -> float:
    return math.cos(2 * math.pi * time)
