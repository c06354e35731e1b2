"""The one value that flows through the program: everything that a run depends on."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from numbers import Real
from typing import Any

from vaxgui.core.common.frozen_map import FrozenMap
from vaxgui.core.errors import InputError
from vaxgui.core.models import model_named
from vaxgui.core.models.model import MOST_SCARES, Model, with_scares
from vaxgui.core.models.parameters import DERIVE, HISTORY_BEGINS, YEAR_LIMITS
from vaxgui.core.models.risk import SHAPES
from vaxgui.core.models.values import changed, checked, parameter_named

# In the order of the kernel's READ_ constants.
READINGS = ("end", "mean", "start")
LONGEST_RUN = 1000
HIGHEST_RISK = 1e6


@dataclass(frozen=True)
class Scenario:
    """A model, its parameter values and the years to run. It is checked when it is made.

    Parameters that are not given take their defaults. `years` holds the first and the last row.
    `shape` says which of the scare's durations a fit may vary; 6 is no scare at all.
    `risk_points` replaces the scare by lines through (year, ω) points, with the baseline before
    and after them. `reading` takes a year's coverage at its "end", "start", or as its "mean".
    With a `vaccine_year` the run begins in 1850 unvaccinated, and coverage jumps to x0 that year.
    With `scares` at 2 or 3, the later ones have parameters such as scare_start_2 and sigma_2.
    """

    model: str = "norms"
    parameters: Mapping[str, float] = field(default_factory=dict)
    years: tuple[int, int] = (1967, 2010)
    _: KW_ONLY
    shape: int = 1
    risk_points: tuple[tuple[float, float], ...] | None = None
    reading: str = "end"
    vaccine_year: int | None = None
    scares: int = 1

    def __post_init__(self) -> None:
        if self.scares not in range(1, MOST_SCARES + 1):
            raise InputError(
                f"A scenario has 1 to {MOST_SCARES} scares, not {self.scares}; shape 6 is none."
            )
        object.__setattr__(self, "scares", int(self.scares))
        if not model_named(self.model).risk and (
            self.shape != 1 or self.risk_points is not None or self.scares > 1
        ):
            raise InputError(
                f"The model “{self.model}” has no risk curve, so no shapes or further scares."
            )
        model = model_of(self)
        object.__setattr__(self, "parameters", FrozenMap(checked(model, self.parameters)))
        object.__setattr__(self, "years", checked_years(self.years))
        if self.shape not in SHAPES:
            raise InputError(f"There is no scare shape {self.shape}; the shapes are 1 to 6.")
        if self.reading not in READINGS:
            raise InputError(f"Coverage is read as {', '.join(READINGS)}; not “{self.reading}”.")
        if self.risk_points is not None:
            object.__setattr__(self, "risk_points", _checked_points(self.risk_points))
        if self.vaccine_year is not None:
            object.__setattr__(self, "vaccine_year", _whole_year(self.vaccine_year))
            if not model.disease:
                raise InputError(f"The model “{self.model}” has no disease to start in 1850.")
            if min(self.years[0], self.vaccine_year) < HISTORY_BEGINS:
                raise InputError(
                    f"The historical start is in {HISTORY_BEGINS}; neither the first year "
                    f"({self.years[0]}) nor the vaccine ({self.vaccine_year}) may come before it."
                )

    def value(self, name: str) -> float:
        """A parameter, or R0, infectious_days or life_expectancy."""
        if name in self.parameters:
            return self.parameters[name]
        return DERIVE[parameter_named(model_of(self), name).name](self.parameters)

    def with_values(self, **values: float) -> Scenario:
        """A copy with other values. Changing infectious_days or life_expectancy keeps R0."""
        model = model_of(self)
        changes = {
            name: parameter_named(model, name).checked(value) if name in DERIVE else value
            for name, value in values.items()
        }
        for name in changes.keys() - self.parameters.keys():
            parameter_named(model, name)
        return replace(self, parameters=changed(self.parameters, changes))


def model_of(scenario: Scenario) -> Model:
    """With the parameters of all the scenario's scares."""
    return with_scares(model_named(scenario.model), scenario.scares)


def _whole_year(year: Any) -> int:
    low, high = YEAR_LIMITS
    if not isinstance(year, Real) or not low <= float(year) <= high or float(year) % 1:
        raise InputError(f"“{year}” is not a whole year between {low} and {high}.")
    return int(float(year))


def checked_years(years: Sequence[int]) -> tuple[int, int]:
    if len(years) != 2:
        raise InputError(f"Years are a first and a last year, not {years}.")
    first, last = map(_whole_year, years)
    if last < first:
        raise InputError(f"The last year, {last}, comes before the first, {first}.")
    if last - first >= LONGEST_RUN:
        raise InputError(f"{first}–{last} is too long; a run has at most {LONGEST_RUN} years.")
    return first, last


def _checked_points(points: Sequence[Sequence[float]]) -> tuple[tuple[float, float], ...]:
    try:
        pairs = [(float(year), float(risk)) for year, risk in points]
    except (TypeError, ValueError):
        raise InputError("Each point of the risk curve is two numbers: a year and ω.") from None
    if len(pairs) < 2:
        raise InputError("A free-form risk curve needs at least two points.")
    for year, risk in pairs:
        if not (YEAR_LIMITS[0] <= year <= YEAR_LIMITS[1] and math.fabs(risk) <= HIGHEST_RISK):
            raise InputError(
                f"The risk curve's point ({year:g}, {risk:g}) needs a year between "
                f"{YEAR_LIMITS[0]} and {YEAR_LIMITS[1]}, and ω within ±{HIGHEST_RISK:g}."
            )
    # The sort is stable, so two points in one year stay the jump that they were given as.
    return tuple(sorted(pairs, key=lambda pair: pair[0]))
