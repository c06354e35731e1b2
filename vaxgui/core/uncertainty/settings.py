"""The user's choices for the three analyses of a fit."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Integral

from vaxgui.core.common.frozen_map import FrozenMap
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.problem import Bounds

SAMPLE_LIMITS = (10, 20_000)
BLOCK_LIMITS = (1, 50)


def check_whole(name: str, value: object, limits: tuple[int, int]) -> None:
    low, high = limits
    if not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(f"{name} is {value}; it must be a whole number from {low} to {high}.")


def check_resampling(samples: int, block: int | None) -> None:
    check_whole("The number of samples", samples, SAMPLE_LIMITS)
    if block is not None:
        check_whole("The length of a block", block, BLOCK_LIMITS)


@dataclass(frozen=True)
class UncertaintySettings:
    """The seed is that of the fit."""

    samples: int = 1000
    # Years of residuals that are resampled together; None follows their correlation.
    block: int | None = None
    draws: int = 200
    # Where the user departs from the default ranges of the assumptions; None holds one still.
    ranges: Mapping[str, Bounds | None] = field(default_factory=FrozenMap)

    def __post_init__(self) -> None:
        object.__setattr__(self, "ranges", FrozenMap(self.ranges))
        check_resampling(self.samples, self.block)
        check_whole("The number of draws", self.draws, SAMPLE_LIMITS)
