"""The perceived vaccine risk ω(t): a baseline, plus scares, campaigns or a free-form curve."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vaxgui.core.common.arrays import Floats
from vaxgui.core.errors import InputError
from vaxgui.core.models.parameters import Values

LONGEST_CAMPAIGN = 1000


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

    times: Sequence[Any]
    levels: Sequence[Any]

    def at(self, time: ArrayLike) -> Floats:
        """The curve of a single run; at a jump, the level after it."""
        return np.interp(time, np.array(self.times, float), np.array(self.levels, float))  # type: ignore[arg-type]

    def before(self, time: float) -> float:
        """As `at`, but at a jump the level before it."""
        here = np.flatnonzero(np.array(self.times, float) == time)
        return float(np.array(self.levels, float)[here[0]] if here.size else self.at(time))

    def of_runs(self, time: Any) -> Floats:
        """[run, time], or one row if all runs agree."""
        times, levels = ([np.reshape(v, (-1, 1)) for v in of] for of in (self.times, self.levels))
        total = levels[0] + 0 * time
        for start, end, low, high in zip(times, times[1:], levels, levels[1:], strict=False):
            along = np.where(time >= end, 1, (time - start) / np.maximum(end - start, 1e-12))
            total = total + (high - low) * along.clip(0, 1)
        return total


def summed(curves: Sequence[Knots]) -> Knots:
    """Curves of a single run as one."""
    if len(curves) == 1:
        return curves[0]
    changing = [curve for curve in curves if len(curve.times) > 1]
    points = []
    for time in np.unique(np.concatenate([np.array(c.times, float) for c in changing])):
        before = sum(curve.before(time) for curve in curves)
        after = sum(float(curve.at(time)) for curve in curves)
        points += [(time, level) for level in dict.fromkeys((before, after))]
    return Knots(*zip(*points, strict=True))


@dataclass(frozen=True)
class Scare:
    """ω climbs by `height`, holds and fades. Each entry is a number, or an array of one a run."""

    start: Any
    height: Any
    rise: Any = 0.0
    plateau: Any = 0.0
    decline: Any = 0.0

    def curve(self, base: Any = 0.0) -> Knots:
        top, peak = self.start + self.rise, base + self.height
        fading = top + self.plateau
        return Knots((self.start, top, fading, fading + self.decline), (base, peak, peak, base))


@dataclass(frozen=True)
class Campaign:
    """ω is lower by `size` for `length` years. The size may be an array of one a run."""

    start: float
    length: float
    size: Any = 0.0

    def __post_init__(self) -> None:
        if not (math.isfinite(self.start) and 0 < self.length <= LONGEST_CAMPAIGN):
            raise InputError(
                f"A campaign needs a start and a length above 0 and up to {LONGEST_CAMPAIGN} "
                f"years, not {self.start:g} and {self.length:g}."
            )

    def curve(self, base: Any = 0.0) -> Knots:
        start, end, low = self.start, self.start + self.length, base - self.size
        return Knots((start, start, end, end), (base, low, low, base))


@dataclass(frozen=True)
class FreeForm:
    """Lines through (year, ω) points, with the baseline before and after them."""

    points: Sequence[tuple[float, float]]
    baseline: Any

    def curve(self, base: Any = 0.0) -> Knots:
        times, levels = zip(*self.points, strict=True)
        shifted = (level + (base - self.baseline) for level in levels)
        return Knots((times[0], *times, times[-1]), (base, *shifted, base))


Component = Scare | Campaign | FreeForm


@dataclass(frozen=True)
class PerceivedRisk:
    baseline: Any
    components: tuple[Component, ...] = ()

    def curves(self, first_year: int) -> list[Knots]:
        """Curves whose sum is ω. The first carries the baseline, which saves the engine one."""
        if not self.components:
            return [Knots((first_year,), (self.baseline,))]
        first, *others = self.components
        return [first.curve(self.baseline), *(component.curve() for component in others)]


class ScareNames(NamedTuple):
    """The parameters of one scare."""

    start: str
    size: str
    rise: str
    plateau: str
    decline: str

    @property
    def durations(self) -> tuple[str, ...]:
        return self.rise, self.plateau, self.decline

    def durations_of(self, shape: int) -> tuple[str, ...]:
        """Those that a fit of this shape may vary."""
        return tuple(getattr(self, part) for part in SHAPES[shape].free_durations)


@dataclass(frozen=True)
class RiskScale:
    """How a model's parameters give the baseline of ω and each scare, counted from 0."""

    baseline: str
    size: str
    # Whether `size` is a multiple of the baseline, or the peak itself.
    relative: bool

    @cache  # noqa: B019 (there are two scales, and they last)
    def scare(self, index: int) -> ScareNames:
        names = ("scare_start", self.size, "rise", "plateau", "decline")
        return ScareNames(*(f"{name}_{index + 1}" if index else name for name in names))

    def peak(self, values: Values, index: int = 0) -> Any:
        return values[self.scare(index).size] * (values[self.baseline] if self.relative else 1.0)

    def size_for(self, peak: float, values: Values) -> float:
        """The size that gives this peak."""
        if not self.relative:
            return peak
        return peak / values[self.baseline] if values[self.baseline] else 1.0

    def component(self, values: Values, index: int) -> Scare:
        names, height = self.scare(index), self.peak(values, index) - values[self.baseline]
        return Scare(values[names.start], height, *(values[name] for name in names.durations))


RELATIVE_RISK = RiskScale("m", "sigma", relative=True)
SIGNED_RISK = RiskScale("baseline", "peak", relative=False)
