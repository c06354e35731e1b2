"""Probabilistic sensitivity analysis: draw the assumptions, and refit under each draw."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.frozen_map import FrozenMap
from vaxgui.core.common.progress import Monitor
from vaxgui.core.fitting.problem import Bounds
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.runs.batch import Runner
from vaxgui.core.uncertainty import ensemble as ensembles
from vaxgui.core.uncertainty.assumptions import chosen_ranges, draw
from vaxgui.core.uncertainty.settings import UncertaintySettings
from vaxgui.core.uncertainty.summaries import (
    Interval,
    best_estimates,
    estimates_in,
    interval_of,
    ranks,
    read_only_columns,
)


@dataclass(frozen=True, eq=False)
class SensitivityResult:
    """How the estimates of `fit` move when its assumptions are drawn from `ranges`.

    `draws` has the assumptions and `samples` the estimates of each refit that succeeded; `failed`
    counts the others. `intervals` hold 95% of the samples. `influence[estimate][assumption]` is
    their partial rank correlation, from −1 to 1.
    """

    fit: FitResult
    ranges: Mapping[str, Bounds]
    draws: Mapping[str, Floats]
    samples: Mapping[str, Floats]
    intervals: Mapping[str, Interval]
    influence: Mapping[str, Mapping[str, float]]
    failed: int
    warnings: tuple[str, ...]


def run_sensitivity(
    fit: FitResult, settings: UncertaintySettings, monitor: Monitor | None = None
) -> SensitivityResult:
    ensembles.check_has_estimates(fit)
    monitor, problem, asked = monitor or Monitor(), fit.problem, settings.draws
    ranges = chosen_ranges(problem, settings.ranges)
    drawn = draw(problem, ranges, asked, fit.seed)
    ensemble = ensembles.ensemble_of(fit, asked, None, drawn, monitor.part(0, 1, "Refitting"))
    runner = Runner(problem.scenario, problem.data)
    batch = ensembles.run_all(runner, ensemble.values, asked, monitor)
    rows = ensembles.usable_rows(ensemble, batch)
    draws = {name: values[rows] for name, values in drawn.items()}
    samples = {name: v[rows] for name, v in estimates_in(problem, ensemble.values).items()}
    estimates = best_estimates(fit)
    return SensitivityResult(
        fit=fit,
        ranges=FrozenMap(ranges),
        draws=read_only_columns(draws),
        samples=read_only_columns(samples),
        intervals=FrozenMap({n: interval_of(samples[n], v) for n, v in estimates.items()}),
        influence=FrozenMap({n: partial_rank_correlations(draws, v) for n, v in samples.items()}),
        failed=asked - rows.size,
        warnings=tuple(ensembles.failure_cautions(asked - rows.size, asked)),
    )


def partial_rank_correlations(causes: Mapping[str, Floats], effect: Floats) -> Mapping[str, float]:
    """Each cause's rank correlation with the effect, once the other causes are allowed for."""
    table, result = np.column_stack([ranks(values) for values in causes.values()]), {}
    for index, name in enumerate(causes):
        pair, others = np.column_stack([table[:, index], ranks(effect)]), np.delete(table, index, 1)
        cause, outcome = (pair - others @ np.linalg.lstsq(others, pair)[0]).T
        sizes = np.linalg.norm(cause), np.linalg.norm(outcome)
        result[name] = float(cause @ outcome / np.prod(sizes)) if min(sizes) > 1e-6 else 0.0
    return FrozenMap(result)


def chance_correlation(result: SensitivityResult) -> float:
    """What a correlation stays below, 95 times in 100, if the assumption has no effect."""
    count = len(next(iter(result.draws.values())))
    return float(np.tanh(1.96 / np.sqrt(max(count - len(result.draws) - 2, 1))))
