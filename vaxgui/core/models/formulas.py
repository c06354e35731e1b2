"""A scenario's equations as text in its parameters' names, for other programs to integrate."""

from dataclasses import dataclass, field


@dataclass
class Formulas:
    """`time` is in years since `origin`. A model adds coverage, as `x`, from `omega`, I and L."""

    origin: int
    constants: dict[str, float]
    # What follows from the rest at every moment.
    assignments: dict[str, str] = field(default_factory=dict)
    # Each state's first value and its rate of change.
    states: dict[str, tuple[str, str]] = field(default_factory=dict)
    # The years at which a formula has a corner or a jump.
    corners: list[str] = field(default_factory=list)
