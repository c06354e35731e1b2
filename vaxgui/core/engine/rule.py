"""What the kernel asks of a behaviour rule."""

from typing import Protocol

COEFFICIENT_COUNT = 6
Coefficients = tuple[float, float, float, float, float, float]


class Rule(Protocol):
    """How coverage moves.

    Implement it as a NamedTuple, whose class numba can tell apart, with one unused `tag` field:
    numba drops an empty tuple from a call.

    `state` is coverage on a scale where it cannot stick to a limit; `seen` is the incidence that
    parents react to; `drive` is the model's curve in time. The methods are compiled, so they use
    arithmetic, conditional expressions and `elementary` only.
    """

    def state_of_coverage(self, coverage: float, c: Coefficients) -> float: ...

    def coverage_of_state(
        self, state: float, seen: float, drive: float, c: Coefficients
    ) -> float: ...

    def rate_of_state(self, coverage: float, seen: float, drive: float, c: Coefficients) -> float:
        """The change of `state` in a year."""
