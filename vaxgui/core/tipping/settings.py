"""What the Tipping points tab is asked."""

import math
from dataclasses import dataclass

from vaxgui.core.common.scales import UnitScale
from vaxgui.core.errors import InputError
from vaxgui.core.scenarios.scenario import LONGEST_RUN

MEASURES = ("attractor", "lowest_coverage", "years_to_recover", "excess_cases")
SHORTEST_HORIZON = 20
CELL_LIMITS = (2, 400)


@dataclass(frozen=True)
class MapAxis:
    parameter: str
    low: float
    high: float
    log: bool = False

    def __post_init__(self) -> None:
        if not -math.inf < self.low < self.high < math.inf:
            raise InputError(
                f"The range of {self.parameter} runs from {self.low:g} to {self.high:g}; "
                "its start must be below its end."
            )
        if self.log and self.low <= 0:
            raise InputError(f"A logarithmic range of {self.parameter} must start above 0.")

    @property
    def scale(self) -> UnitScale:
        return UnitScale(self.low, self.high, self.log)


@dataclass(frozen=True)
class MapSettings:
    x: MapAxis
    y: MapAxis
    measure: str = "attractor"
    # Years run to find the attractor. The other measures keep to the scenario's own years.
    horizon: int = 200
    # Along each side.
    cells: int = 200

    def __post_init__(self) -> None:
        if self.x.parameter == self.y.parameter:
            raise InputError(f"Both axes of the map are {self.x.parameter}; choose two parameters.")
        if self.measure not in MEASURES:
            raise InputError(f"A map shows {', '.join(MEASURES)}; not “{self.measure}”.")
        for name, value, (low, high) in (
            ("years in each run", self.horizon, (SHORTEST_HORIZON, LONGEST_RUN)),
            ("cells along a side", self.cells, CELL_LIMITS),
        ):
            if not (isinstance(value, int) and low <= value <= high):
                raise InputError(f"A map has {low} to {high} whole {name}, not {value}.")
