"""Where the imitation models can rest, at the baseline risk and without seasons or lag."""

from dataclasses import dataclass

import numpy as np

from vaxgui.core.models.balance import (
    balance_between,
    coverage_limits,
    jacobian,
    steady_infectious,
    steady_susceptible,
    tolerated_risk,
    weakest_coverage,
)
from vaxgui.core.models.parameters import Values


@dataclass(frozen=True)
class Equilibrium:
    """A resting point. It is stable if every eigenvalue (per year) has a negative real part."""

    name: str
    S: float
    I: float  # noqa: E741
    x: float
    stable: bool
    eigenvalues: tuple[complex, ...]


def resting_points(v: Values) -> list[Equilibrium]:
    """Those of E1 to E5 that exist. With imports, each is named after the one it continues."""
    low, high = coverage_limits(v)
    points = {"E1": (steady_infectious(v, high), high)}
    if not v["importation"]:
        points["E2"] = 0.0, low
        if v["delta"] and low < (balance := (1 + v["m"] / v["delta"]) / 2) < high:
            points["E3"] = 0.0, balance
    points["E4" if _spreads(v, low) else "E2"] = steady_infectious(v, low), low

    weakest = float(weakest_coverage(v))
    if tolerated_risk(v, weakest) < v["m"]:
        if v["m"] < tolerated_risk(v, low):
            x = balance_between(v, low, weakest)
            points["E5"] = steady_infectious(v, x), x
        if v["m"] < tolerated_risk(v, high):
            x = balance_between(v, high, weakest)
            name = "E5" if _spreads(v, x) and "E5" not in points else "E3"
            points.setdefault(name, (steady_infectious(v, x), x))
    return [_classified(v, name, *points[name]) for name in sorted(points)]


def _spreads(v: Values, x: float) -> bool:
    """Whether the disease persists at this coverage without imported cases."""
    return steady_infectious({**v, "importation": 0.0}, x) > 0


def _classified(v: Values, name: str, infectious: float, x: float) -> Equilibrium:
    found = (complex(value) + 0j for value in np.linalg.eigvals(jacobian(v, infectious, x)))
    eigenvalues = tuple(sorted(found, key=lambda value: (-value.real, -value.imag)))
    susceptible = steady_susceptible(v, infectious, x)
    return Equilibrium(name, susceptible, infectious, x, eigenvalues[0].real < 0, eigenvalues)
