"""Branch-free forms of `elementary`. A call to the C library would stop a loop vectorising."""

import math
from typing import Any

import numpy as np

from vaxgui.core.engine.elementary import EXPONENT_LIMIT, LOG2_E, LOG_OF_ZERO, ROUNDER
from vaxgui.core.engine.numba_internals import from_bits, greater, lesser, pointer, to_bits

_MANTISSA = 2**52 - 1
_BITS_OF_ONE = 1023 << 52
_BITS_OF_2_TO_52 = (1023 + 52) << 52
_ROOT_2 = math.sqrt(2)


def scratch(array: Any) -> Any:
    """A bare pointer: an array's check for negative indices would stop loops vectorising."""
    return pointer(array)


def exp2(power: float) -> float:
    """A least-squares polynomial on [-½, ½], times a whole power. Relative error below 1e-10."""
    power = lesser(greater(power, -EXPONENT_LIMIT), EXPONENT_LIMIT)
    shifted = power + ROUNDER
    f = power - (shifted - ROUNDER)
    square = f * f
    low = (1.0 + f * 0.693147180789) + square * (0.2402265107198 + f * 0.0555041015785)
    high = (0.009618037520306 + f * 0.00133340799421) + square * (
        0.000154669181031 + f * 1.516581179968e-05
    )
    return from_bits(to_bits(low + square * square * high) + (to_bits(shifted) << 52))


def log2(value: float) -> float:
    """The exponent, plus the series of artanh for the mantissa. Error below 1e-12."""
    bits = to_bits(value)
    exponent = from_bits((bits >> 52) | _BITS_OF_2_TO_52) - (2.0**52 + 1023)
    mantissa = from_bits((bits & _MANTISSA) | _BITS_OF_ONE)
    s = (mantissa - _ROOT_2) / (mantissa + _ROOT_2)
    z = s * s
    tail = 1 / 7 + z * (1 / 9 + z * (1 / 11 + z * (1 / 13 + z * (1 / 15))))
    series = 1 + z * (1 / 3 + z * (1 / 5 + z * tail))
    return exponent + 0.5 + 2 * LOG2_E * s * series if value > 0 else LOG_OF_ZERO


def season(time: float) -> float:
    """cos 2πt as 1 − 2 sin² πt, by the sine's Taylor series. Error below 1e-10."""
    angle = math.pi * (time - np.floor(time + 0.5))
    z = angle * angle
    tail = 1 - z * (1 / 110) * (1 - z * (1 / 156) * (1 - z * (1 / 210)))
    series = 1 - z * (1 / 20) * (1 - z * (1 / 42) * (1 - z * (1 / 72) * tail))
    sine = angle * (1 - z * (1 / 6) * series)
    return 1 - 2 * sine * sine
