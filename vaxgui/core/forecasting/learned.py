"""Forecasts from a place's own history and from what was learned in other countries."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from vaxgui.core.chance.particles import PARTICLES
from vaxgui.core.data.observations import Observations, usable
from vaxgui.core.fitting.problem import FitSettings
from vaxgui.core.forecasting.constants import learned_constants
from vaxgui.core.forecasting.forecast import Forecast, summed_up
from vaxgui.core.forecasting.history import (
    FEWEST_VALUES,
    History,
    cases_history,
    coverage_history,
)
from vaxgui.core.forecasting.paths import CoveragePaths, case_paths
from vaxgui.core.forecasting.settings import ForecastSettings, LearnedRequest, pose_learned
from vaxgui.core.models.chance import AUTO
from vaxgui.core.pooled.network import KNOTS

# The measured record is of places with this many years behind them, and this much coverage.
_TESTED_YEARS, _TESTED_COVERAGE = 10, 0.75


def learned_forecast(
    data: Observations,
    cutoff: int | None = None,
    until: int | None = None,
    seed: int = 0,
    *,
    cases: bool = True,
) -> Forecast:
    """The `auto` forecast. Neither `until` nor `cases` changes a year's coverage."""
    if not cases:
        data = replace(data, incidence=np.full(data.years.size, np.nan))
    request = pose_learned(data, AUTO.name, FitSettings(seed=seed), ForecastSettings(cutoff, until))
    return run_learned(request, blended=True)


def coverage_paths(request: LearnedRequest) -> CoveragePaths | None:
    if not (history := coverage_history(request.data)):
        return None
    disrupted, years = dict(request.data.disruptions), range(request.cutoff + 1, request.until + 1)
    return CoveragePaths(history, disrupted, years, learned_constants(), request.seed)


def run_learned(request: LearnedRequest, *, blended: bool) -> Forecast:
    constants, years = learned_constants(), range(request.cutoff + 1, request.until + 1)
    paths, history = coverage_paths(request), cases_history(request.data)
    coverage = cases = np.full((PARTICLES, len(years)), np.nan)
    if paths:
        coverage = paths.blended(constants.blend if blended else 1.0)
    if history:
        cases = case_paths(history, years, constants, request.seed)
    warnings = _cautions(request, paths.history if paths else None, history)
    return summed_up(request, coverage, cases, warnings)


def _cautions(
    request: LearnedRequest, coverage: History | None, cases: History | None
) -> Iterator[str]:
    data, cutoff = request.data, request.cutoff
    # Cases are usually reported a year behind coverage.
    for noun, history, lag in (("coverage", coverage, 0), ("cases", cases, 1)):
        if history and history.last_year + lag < cutoff:
            yield f"The forecast of {noun} starts from its last value, in {history.last_year}."
    if not cases and np.nansum(usable(data, "incidence", (request.first_year, cutoff))):
        yield f"Cases are not forecast: that takes {FEWEST_VALUES} recent yearly values."
    if request.until - cutoff > KNOTS[-1]:
        yield (
            f"Nothing was learned about more than {KNOTS[-1]} years ahead: after "
            f"{cutoff + KNOTS[-1]} the bands barely widen, and are likely too narrow."
        )
    if not coverage:
        yield "There is no coverage up to the cut-off, so only cases are forecast."
        return
    known = usable(data, "coverage", (coverage.years[0], coverage.last_year))
    known = known[~np.isnan(known)]
    if known.size < _TESTED_YEARS:
        yield (
            f"With only {known.size} recent values of coverage, the bands rest more on other "
            "countries than on this place."
        )
    if known[-_TESTED_YEARS:].max() < _TESTED_COVERAGE:
        yield (
            "At coverage this low, the forecast partly draws on childhood vaccines that were still "
            "being introduced, which mostly rose. Another vaccine may not."
        )
    if known[-_TESTED_YEARS:].max() > 1 + 1e-9:
        yield "Coverage has been over 100%, so the forecast is of that figure, not of a true share."
    if coverage.last_year in dict(data.disruptions):
        yield (
            f"{coverage.last_year} is marked as a disruption. The forecast does not know when it "
            "ends, and goes by how such falls went on elsewhere."
        )
