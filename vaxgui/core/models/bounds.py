"""How a parameter's usual range moves to suit a disease and its data. Models pick their rules."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from vaxgui.core.common.arrays import Floats
from vaxgui.core.models import parameters as known
from vaxgui.core.models.parameters import Values


class Evidence(NamedTuple):
    values: Values
    # The observed coverage of the fitted years, without gaps.
    coverage: Floats
    # Whether the run begins long before these years.
    historical: bool


BoundsRule = Callable[[float, float, Evidence], tuple[float, float]]
_USUAL_PREVALENCE = known.MU.default / (known.MU.default + known.GAMMA.default)


def with_prevalence(low: float, high: float, given: Evidence) -> tuple[float, float]:
    mu, gamma = given.values["mu"], given.values["gamma"]
    ratio = mu / (mu + gamma) / _USUAL_PREVALENCE
    return low * ratio, high * ratio


def round_threshold(low: float, high: float, given: Evidence) -> tuple[float, float]:
    ratio = known.R0.default / max(known.DERIVE["R0"](given.values), 1.0)
    return low * ratio, min(high * ratio, 0.99)


def round_first_coverage(low: float, high: float, given: Evidence) -> tuple[float, float]:
    if given.historical or not given.coverage.size:
        return low, high
    first = min(float(given.coverage[0]), 1.0)
    return max(first - 0.28, 0.001), min(first + 0.17, 0.999)


START_BOUNDS: Mapping[str, BoundsRule] = {"x0": round_first_coverage}
DISEASE_BOUNDS: Mapping[str, BoundsRule] = {"S0": round_threshold, "I0": with_prevalence}
