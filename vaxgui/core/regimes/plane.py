"""The regimes of the δ–m plane, bounded exactly for each of a row of δ."""

from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.models.balance import (
    coverage_limits,
    damping,
    jacobian,
    partial_coverage,
    steady_infectious,
    tolerated_risk,
    weakest_coverage,
)
from vaxgui.core.models.parameters import Values

# All that the plane depends on.
PLANE_PARAMETERS = ("kappa", "beta", "gamma", "mu", "efficacy", "importation", "always", "never")
View = tuple[tuple[float, float], tuple[float, float]]

# Where stability is probed along partial coverage: closer at the ends, where it turns quickly.
_PROBES = (1 - np.cos(np.linspace(0.002, np.pi - 0.002, 40))) / 2


@dataclass(frozen=True, eq=False)
class Boundaries:
    """Values of m, one for each of `delta`."""

    delta: Floats
    # Full coverage is stable below this, and no coverage above the next.
    full: Floats
    none: Floats
    # Partial coverage exists from here up to `none`.
    partial: Floats
    # [crossing, δ], downwards and then NaN. Partial coverage is stable above the first crossing,
    # and its stability flips at each.
    hopf: Floats


def boundaries(v: Values, delta: Floats) -> Boundaries:
    v = {**v, "delta": delta}
    low, high = coverage_limits(v)
    weakest = weakest_coverage(v)
    full, none, partial = (tolerated_risk(v, x) for x in (high, low, weakest))
    return Boundaries(delta, full, none, partial, _hopf_risks(v, weakest))


def _hopf_risks(v: Values, weakest: Floats) -> Floats:
    low = v["always"]
    x = low + _PROBES[:, None] * (weakest - low)
    stable = (damping(v, x) > 0) | (weakest <= low)
    # At the lowest coverage nobody changes their mind, so the damped disease is all there is.
    x[0], stable[0] = low, True
    flips = stable[1:] != stable[:-1]
    probe, column = np.nonzero(flips)
    at = {**v, "delta": v["delta"][column]}
    crossing = _zero_of_damping(at, x[probe, column], x[probe + 1, column])
    order = flips.cumsum(axis=0)[probe, column] - 1
    risks = np.full((order.max(initial=-1) + 1, weakest.size), np.nan)
    risks[order, column] = tolerated_risk(at, crossing)
    return risks


def _zero_of_damping(v: Values, a: Floats, b: Floats) -> Floats:
    """Each bracket is cut into 12 twice, and a straight line finishes the job."""
    cuts, each = np.linspace(0, 1, 13)[:, None], np.arange(a.size)
    for _ in range(2):
        x = a + cuts * (b - a)
        values = damping(v, x)
        before = ((values[1:] > 0) != (values[0] > 0)).argmax(axis=0)
        a, b = x[before, each], x[before + 1, each]
    at_a, at_b = np.abs(values[before, each]), np.abs(values[before + 1, each])
    return a + (b - a) * at_a / (at_a + at_b + 1e-300)


def partial_growth_rates(v: Values, delta: Floats, m: Floats) -> tuple[Floats, Floats]:
    """The real part of E5's complex pair, and its third eigenvalue; NaN without such a pair."""
    v = {**v, "delta": delta, "m": m}
    x = partial_coverage(v)
    exists = ~np.isnan(x)
    values = np.full((*x.shape, 3), np.nan, complex)
    values[exists] = np.linalg.eigvals(jacobian(v, steady_infectious(v, x), x)[exists])
    values = np.take_along_axis(values, values.imag.argsort(axis=-1), axis=-1)
    rates = np.where(values.imag[..., 2:] > 0, values.real, np.nan)
    return rates[..., 2], rates[..., 1]
