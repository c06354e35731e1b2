"""Where the imitation models can rest, at the baseline risk and without seasons or lag."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from vaxgui.core.arrays import Floats
from vaxgui.core.errors import InputError
from vaxgui.core.parameters import DAYS_PER_YEAR
from vaxgui.core.scenario import Scenario

_Values = Mapping[str, float]


@dataclass(frozen=True)
class Equilibrium:
    """A resting point. It is stable if every eigenvalue (per year) has a negative real part."""

    name: str
    S: float
    I: float  # noqa: E741
    x: float
    stable: bool
    eigenvalues: tuple[complex, ...]


def has_equilibria(scenario: Scenario) -> bool:
    return "kappa" in scenario.parameters


def equilibria(scenario: Scenario) -> list[Equilibrium]:
    """Those of E1 to E5 that exist, for the models "norms" and "no-norms"."""
    if not has_equilibria(scenario):
        raise InputError(f"Equilibria are found for norms and no-norms, not “{scenario.model}”.")
    v = scenario.parameters
    low, high = v["always"], 1 - v["never"]
    points = [("E1", _endemic(v, high), high)]
    if not v["importation"]:
        points.append(("E2", 0.0, low))
        if v["delta"] and low < (balance := (1 + v["m"] / v["delta"]) / 2) < high:
            points.append(("E3", 0.0, balance))
    if infectious := _endemic(v, low):
        points.append(("E4", infectious, low))
    points += [("E5", _endemic(v, x), x) for x in _endemic_balances(v) if low < x < high]
    return [_classified(v, *point) for point in points]


def _susceptible(v: _Values, infectious: float, x: float) -> float:
    return v["mu"] * (1 - v["efficacy"] * x) / (v["beta"] * infectious + v["mu"] + v["importation"])


def _endemic(v: _Values, x: float) -> float:
    """The disease's steady I at fixed coverage."""
    births, removal = v["mu"] * (1 - v["efficacy"] * x), v["mu"] + v["gamma"]
    a = removal * v["beta"]
    b = removal * (v["mu"] + v["importation"]) - births * v["beta"]
    c = births * v["importation"]
    root = math.sqrt(b * b + 4 * a * c)
    return 2 * c / (b + root) if b > 0 else (root - b) / (2 * a)


def _endemic_balances(v: _Values) -> list[float]:
    """Coverages at which the endemic disease exactly offsets risk and pressure."""
    infectious = Polynomial([v["m"] + v["delta"], -2 * v["delta"]])
    births = Polynomial([v["mu"], -v["mu"] * v["efficacy"]])
    removal, force = v["mu"] + v["gamma"], v["beta"] * infectious + v["importation"]
    if v["importation"]:
        steady = removal * infectious * (force + v["mu"]) - births * force
    else:
        steady = removal * (force + v["mu"]) - births * v["beta"]
    roots = steady.trim().roots()
    return sorted(float(x.real) for x in roots if not x.imag and infectious(x.real) > 0)


def _jacobian(v: _Values, s: float, i: float, x: float) -> Floats:
    beta, mu, tau, speed = v["beta"], v["mu"], v["importation"], DAYS_PER_YEAR * v["kappa"]
    above, below = x - v["always"], 1 - v["never"] - x
    payoff = i - v["m"] + v["delta"] * (2 * x - 1)
    undecided = speed * above * below
    return np.array(
        [
            [-beta * i - mu - tau, -beta * s, -mu * v["efficacy"]],
            [beta * i + tau, beta * s - mu - v["gamma"], 0],
            [0, undecided, speed * (below - above) * payoff + 2 * v["delta"] * undecided],
        ]
    )


def _classified(v: _Values, name: str, infectious: float, x: float) -> Equilibrium:
    susceptible = _susceptible(v, infectious, x)
    found = map(complex, np.linalg.eigvals(_jacobian(v, susceptible, infectious, x)))
    eigenvalues = tuple(sorted(found, key=lambda value: (-value.real, -value.imag)))
    return Equilibrium(name, susceptible, infectious, x, eigenvalues[0].real < 0, eigenvalues)
