"""A forecast of any model: its paths, and the figures that follow from them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints, read_only
from vaxgui.core.common.frozen_map import FrozenMap
from vaxgui.core.data.falls import Fall
from vaxgui.core.data.observations import SERIES, Observations, SeriesName, usable
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.forecasting.recovery import (
    Recovery,
    deepest_fall,
    latest_fall,
    recovery_from,
    recovery_of_fan,
)
from vaxgui.core.forecasting.settings import Request, check_target
from vaxgui.core.uncertainty.summaries import Bands, Interval, bands_of, interval_of

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False)
class Forecast:
    """What would be reported in each of `years`, which follow the cut-off.

    `fit` is up to the cut-off, and None for a model that is not fitted. Incidence is in the data's
    unit, and a series that is not forecast is NaN. `lowest_coverage` is each path's lowest in
    `years`. `recovery` is None if coverage has not fallen. `failed` counts refits left out.
    """

    fit: FitResult | None
    years: Ints
    coverage: Bands
    incidence: Bands
    lowest_coverage: Interval
    recovery: Recovery | None
    failed: int
    warnings: tuple[str, ...]
    # Internal: not part of the public interface.
    request: Request
    samples: Mapping[str, Floats]
    coverage_paths: Floats  # [sample, year]
    incidence_paths: Floats

    @property
    def series(self) -> tuple[SeriesName, ...]:
        """Those that are forecast."""
        return tuple(name for name in SERIES if not np.isnan(getattr(self, name).median[0]))

    @cached_property
    def fall(self) -> Fall | None:
        """Internal: the fall that `recovery` is from."""
        return _fall_of(self.request, self.fit)

    @property
    def line_recovery(self) -> Recovery | None:
        """Internal: recovery as the plot shows it, which one lucky year does not bring."""
        return recovery_of_fan(self.fall, self.coverage_paths, self.request.cutoff)

    def to_frame(self) -> DataFrame:
        """A row for each year, with the columns of `vaxgui forecast` and the 50% bands."""
        import pandas as pd

        columns: dict[str, np.ndarray] = {"year": self.years}
        for name in SERIES:
            bands = vars(getattr(self, name))
            columns |= {f"{name}_{edge}".removesuffix("_median"): bands[edge] for edge in bands}
        return pd.DataFrame(columns)

    def chance_above(self, target: float, year: int) -> Interval:
        """That the coverage reported for `year` is `target` or more.

        The interval is Wilson's: it shows only how far more samples could move the chance.
        """
        check_target(target)
        if "coverage" not in self.series:
            raise InputError("Coverage is not forecast, so there is no chance of a target.")
        if year not in self.years:
            raise InputError(
                f"The target's year is {year}; the forecast covers "
                f"{self.years[0]}–{self.years[-1]}."
            )
        above = self.coverage_paths[:, int(year - self.years[0])] >= target - 1e-9
        share, pad = float(above.mean()), 1.96**2 / above.size
        half = float(np.sqrt(pad * share * (1 - share) + pad**2 / 4))
        low, high = ((share + pad / 2 + side * half) / (1 + pad) for side in (-1, 1))
        return Interval(share, min(max(low, 0.0), share), max(min(high, 1.0), share))


def _fall_of(request: Request, fit: FitResult | None) -> Fall | None:
    """A fitted model's `recovery` is public as that from the deepest fall in the fitted years."""
    if not fit:
        return latest_fall(request.data)
    reported = usable(request.data, "coverage", fit.problem.scenario.years)
    coverage = fit.best.coverage if np.isnan(reported).all() else reported
    return deepest_fall(Observations(fit.best.years, coverage))


def summed_up(
    request: Request,
    coverage: Floats,
    incidence: Floats,
    warnings: Iterable[str],
    fit: FitResult | None = None,
) -> Forecast:
    """From arrays of [path, year]."""
    return Forecast(
        fit=fit,
        years=read_only(np.arange(request.cutoff + 1, request.until + 1), np.int64),
        coverage=bands_of(coverage),
        incidence=bands_of(incidence),
        lowest_coverage=interval_of(coverage.min(axis=1)),
        recovery=recovery_from(_fall_of(request, fit), coverage, request.cutoff),
        failed=0,
        warnings=tuple(warnings),
        request=request,
        samples=FrozenMap(),
        coverage_paths=read_only(coverage),
        incidence_paths=read_only(incidence),
    )
