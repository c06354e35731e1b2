"""A place's own series, put in the terms of the countries that the forecasts learned from."""

from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.data.observations import Observations, SeriesName, known_values, usable
from vaxgui.core.pooled.features import COVERAGE, HISTORY

FEWEST_VALUES = 5
_FEWEST_RECENT = 3
# Rates and shares are forecast as if their usual year had this many cases.
_USUAL_CASES = 200


@dataclass(frozen=True, eq=False)
class History:
    """The `HISTORY` years up to the last value. Times `unit`, they are the place's own again."""

    values: Floats
    last_year: int
    unit: float

    @property
    def years(self) -> range:
        return range(self.last_year + 1 - HISTORY, self.last_year + 1)


def recent_values(data: Observations, series: SeriesName) -> History | None:
    """None if there are too few to forecast from."""
    known = known_values(data, series)[0]
    if known.size < FEWEST_VALUES or known[-1] - known[-_FEWEST_RECENT] >= HISTORY:
        return None
    last = int(known[-1])
    return History(usable(data, series, (last + 1 - HISTORY, last)), last, 1.0)


def coverage_history(data: Observations) -> History | None:
    """The highest that the place could report becomes the countries' 99%."""
    if not (recent := recent_values(data, "coverage")):
        return None
    known = recent.values[~np.isnan(recent.values)]
    top = 1.0
    if known[-10:].max() > 1 + 1e-9:
        # Doses over an estimated population have no ceiling. One odd year does not set it.
        usual_step = np.median(np.abs(np.diff(known[-10:])))
        top = max(top, float(np.median(known[-5:]) + 3 * usual_step))
    elif known.max() < 0.995 and np.allclose(known, known.round(2), rtol=0, atol=1e-7):
        top = COVERAGE.ceiling
    unit = top / COVERAGE.ceiling
    return History(np.minimum(recent.values / unit, COVERAGE.ceiling), recent.last_year, unit)


def case_unit(cases: Floats) -> float:
    """What is forecast as one case: 1 for counts, and a guess for rates and shares."""
    some = cases[cases > 0]
    return float(min(np.median(some) / _USUAL_CASES, some.min())) if (some % 1).any() else 1.0


def cases_history(data: Observations) -> History | None:
    """As ln(1 + count)."""
    if not (recent := recent_values(data, "incidence")):
        return None
    unit = case_unit(recent.values)
    return History(np.log1p(recent.values / unit), recent.last_year, unit)
