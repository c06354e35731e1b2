"""The perceived vaccine risk ω(t), as straight lines between knots."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vaxgui.core.common.arrays import Floats


@dataclass(frozen=True)
class Shape:
    label: str
    free_durations: tuple[str, ...]


NO_SCARE = 6
SHAPES: Mapping[int, Shape] = {
    1: Shape("Jump, then fade", ("decline",)),
    2: Shape("Jump, hold, drop", ("plateau",)),
    3: Shape("Jump, hold, fade", ("plateau", "decline")),
    4: Shape("Rise, hold, drop", ("rise", "plateau")),
    5: Shape("Rise, hold, fade", ("rise", "plateau", "decline")),
    NO_SCARE: Shape("No scare", ()),
}


@dataclass(frozen=True)
class Knots:
    """A curve that is flat before its first knot and after its last.

    Two knots at one time make a jump. Each entry is a number, or an array with one number a run.
    """

    times: Sequence[ArrayLike]
    levels: Sequence[ArrayLike]

    def at(self, time: ArrayLike) -> Floats:
        """The curve of a single run; at a jump, the level after it."""
        return np.interp(time, np.array(self.times, float), np.array(self.levels, float))  # type: ignore[arg-type]


def trapezoid(values: Mapping[str, Any], baseline: ArrayLike, peak: ArrayLike) -> Knots:
    start = values["scare_start"]
    top = start + values["rise"]
    fading = top + values["plateau"]
    return Knots((start, top, fading, fading + values["decline"]), (baseline, peak, peak, baseline))
