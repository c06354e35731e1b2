"""How a parameter's usual range moves to suit a disease and its data. Models pick their rules."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.models import parameters as known
from vaxgui.core.models.parameters import Values


class Evidence(NamedTuple):
    values: Values
    # The observed coverage of the fitted years, without gaps.
    coverage: Floats
    # Whether the run begins long before these years.
    historical: bool
    # Whether the data set the range's width too. Otherwise the papers' range is only moved.
    closely: bool = False


BoundsRule = Callable[[float, float, Evidence], tuple[float, float]]
_USUAL_PREVALENCE = known.MU.default / (known.MU.default + known.GAMMA.default)


def _most_infectious(values: Values) -> float:
    return float(values["mu"] / (values["mu"] + values["gamma"]))


def with_prevalence(low: float, high: float, given: Evidence) -> tuple[float, float]:
    ratio = _most_infectious(given.values) / _USUAL_PREVALENCE
    return low * ratio, high * ratio


def with_pace(low: float, high: float, given: Evidence) -> tuple[float, float]:
    """A daily rate per unit of prevalence, that can follow the quickest step in the data."""
    if not given.closely or given.coverage.size < 2:
        return low, high
    shares = given.coverage.clip(0.01, 0.99)
    quickest = max(float(np.abs(np.diff(np.log(shares / (1 - shares)))).max()), 0.25)
    pace = quickest / (known.DAYS_PER_YEAR * _most_infectious(given.values))
    return pace / 50, min(pace * 20, 1000)


def round_threshold(low: float, high: float, given: Evidence) -> tuple[float, float]:
    ratio = known.R0.default / max(known.DERIVE["R0"](given.values), 1.0)
    low, high = low * ratio, min(high * ratio, 0.99)
    if given.closely and given.coverage.size:
        # Above the herd-immunity threshold, only the unprotected are susceptible.
        low = min(low, max(1 - given.values["efficacy"] * float(given.coverage[0]), 0.01))
    return low, high


def round_first_coverage(low: float, high: float, given: Evidence) -> tuple[float, float]:
    if given.historical or not given.coverage.size:
        return low, high
    first, below, above = min(float(given.coverage[0]), 1.0), 0.28, 0.17
    if given.closely:
        # A run that stays flat needs the mean.
        near, to_mean = (
            0.04 + float(np.ptp(given.coverage[:3])),
            float(given.coverage.mean()) - first,
        )
        below, above = max(near, -to_mean), max(near, to_mean)
    return max(first - below, 0.001), min(first + above, 0.999)


START_BOUNDS: Mapping[str, BoundsRule] = {"x0": round_first_coverage}
DISEASE_BOUNDS: Mapping[str, BoundsRule] = {"S0": round_threshold, "I0": with_prevalence}
