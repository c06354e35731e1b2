"""The balance of payoffs that decides where coverage can rest. Values may be arrays.

Coverage rises where m is below `tolerated_risk`, which is convex in x. So there are at most two
interior equilibria: one where it falls, which may be stable, and one where it rises, a saddle.
"""

from typing import Any, NamedTuple

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.models.parameters import DAYS_PER_YEAR, Values

# Keeps 0/0 at 0 without a branch, so that one formula serves plain floats and arrays.
_TINY = 1e-300


def coverage_limits(v: Values) -> tuple[Any, Any]:
    return v["always"], 1 - v["never"]


def can_move(v: Values) -> Any:
    """Whether any parent ever changes their mind."""
    low, high = coverage_limits(v)
    return (v["kappa"] > 0) & (high - low > 1e-12)


def steady_infectious(v: Values, x: Any) -> Any:
    """I*(x): where the disease settles at fixed coverage."""
    births, removal = v["mu"] * (1 - v["efficacy"] * x), v["mu"] + v["gamma"]
    a = removal * v["beta"]
    b = removal * (v["mu"] + v["importation"]) - births * v["beta"]
    c = abs(births) * v["importation"]
    # The positive root of aI² + bI = c, in a form that never cancels.
    root = (b * b + 4 * a * c) ** 0.5
    return 2 * c / (abs(b) + root + _TINY) + (abs(b) - b) / (2 * a + _TINY)


def steady_susceptible(v: Values, infectious: Any, x: Any) -> Any:
    return v["mu"] * (1 - v["efficacy"] * x) / (v["beta"] * infectious + v["mu"] + v["importation"])


def tolerated_risk(v: Values, x: Any) -> Any:
    """The m at which coverage x is in balance."""
    return steady_infectious(v, x) + v["delta"] * (2 * x - 1)


def weakest_coverage(v: Values) -> Any:
    """The coverage at which `tolerated_risk` is least."""
    low, high = coverage_limits(v)
    mu, tau, removal = v["mu"], v["importation"], v["mu"] + v["gamma"]
    with np.errstate(all="ignore"):
        excess = np.divide(v["efficacy"] * mu / removal, 2 * v["delta"] + _TINY) - 1
        force = np.sqrt(mu * tau / excess)
        births = removal * (force + mu) * (1 - np.sqrt(tau * excess / mu)) / v["beta"]
        turn = (1 - births / mu) / v["efficacy"]
    # Where the slope is nowhere zero, the least is at an end.
    end = np.where(tolerated_risk(v, high) < tolerated_risk(v, low), high, low)
    turns = np.isfinite(turn) & (excess > 0)
    return np.where(turns, np.minimum(np.maximum(turn, low), high), end)


def balance_between(v: Values, rising: Any, falling: Any) -> Any:
    """The equilibrium between a coverage that would rise and one that would fall, by bisection."""
    x, step = (rising + falling) / 2, (falling - rising) / 4
    for _ in range(54):
        x = x + step * (2 * (tolerated_risk(v, x) > v["m"]) - 1)
        step = step / 2
    return x


def partial_coverage(v: Values) -> Any:
    """Coverage at the one interior equilibrium that can be stable, or NaN if there is none."""
    low, weakest = v["always"], weakest_coverage(v)
    exists = (tolerated_risk(v, weakest) < v["m"]) & (v["m"] < tolerated_risk(v, low))
    return np.where(exists, balance_between(v, low, weakest) if np.any(exists) else 0.0, np.nan)


def saddle_coverage(v: Values) -> Any:
    """Above it coverage rises to its ceiling, and below it falls. NaN if there is none."""
    weakest, high = weakest_coverage(v), coverage_limits(v)[1]
    exists = (tolerated_risk(v, weakest) < v["m"]) & (v["m"] < tolerated_risk(v, high))
    return np.where(exists & can_move(v), balance_between(v, high, weakest), np.nan)


class _Slopes(NamedTuple):
    """The entries of the Jacobian that depend on the state."""

    force: Any
    spread: Any
    growth: Any
    response: Any


def _slopes(v: Values, infectious: Any, x: Any) -> _Slopes:
    low, high = coverage_limits(v)
    susceptible = steady_susceptible(v, infectious, x)
    spread = v["beta"] * susceptible
    # Where I is steady, βS − μ − γ equals this, which does not cancel.
    steady = -v["importation"] * susceptible / (infectious + _TINY)
    growth = np.where(infectious > 1e-280, steady, spread - v["mu"] - v["gamma"])
    response = DAYS_PER_YEAR * v["kappa"] * (x - low) * (high - x)
    return _Slopes(v["beta"] * infectious + v["importation"], spread, growth, response)


def jacobian(v: Values, infectious: Any, x: Any) -> Floats:
    """[…, 3, 3] at an equilibrium, in the order S, I, x."""
    low, high = coverage_limits(v)
    at = _slopes(v, infectious, x)
    payoff = infectious - v["m"] + v["delta"] * (2 * x - 1)
    at_end = DAYS_PER_YEAR * v["kappa"] * (high + low - 2 * x) * payoff
    matrix = np.zeros((*np.shape(at_end), 3, 3))
    matrix[..., 0, 0] = -at.force - v["mu"]
    matrix[..., 0, 1] = -at.spread
    matrix[..., 0, 2] = -v["mu"] * v["efficacy"]
    matrix[..., 1, 0] = at.force
    matrix[..., 1, 1] = at.growth
    matrix[..., 2, 1] = at.response
    matrix[..., 2, 2] = np.where(at.response != 0, 2 * v["delta"] * at.response, at_end)
    return matrix


def damping(v: Values, x: Any) -> Any:
    """Above 0 where partial coverage x is stable; it passes through 0 at the Hopf bifurcation.

    This is Routh and Hurwitz's a₁a₂ − a₃, made negative where a₁ is.
    """
    at = _slopes(v, steady_infectious(v, x), x)
    decay = at.force + v["mu"] - at.growth
    stiffness = at.force * at.spread - (at.force + v["mu"]) * at.growth
    coupling = v["mu"] * v["efficacy"] * at.force * at.response
    herding = v["delta"] * (2 * at.response)
    # Capping a₁ at 0 leaves −a₃ there, which is negative, and keeps the result continuous.
    a1 = np.maximum(decay - herding, 0)
    return a1 * (stiffness - decay * herding) - (coupling - stiffness * herding)
