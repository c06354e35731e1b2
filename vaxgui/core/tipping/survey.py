"""A map of one measure over two parameters, drawn coarse first and then finer."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from vaxgui.core.common.arrays import Floats, read_only
from vaxgui.core.common.parallel import parallel_map
from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.falls import RECOVERY_MARGIN
from vaxgui.core.data.observations import Observations
from vaxgui.core.engine.layout import LANES
from vaxgui.core.errors import InputError
from vaxgui.core.models.parameters import Parameter
from vaxgui.core.models.values import changed, constrained, parameter_named
from vaxgui.core.regimes.equilibria import has_regimes
from vaxgui.core.runs.batch import Accuracy, Runner
from vaxgui.core.runs.outcome import scare_start_of
from vaxgui.core.scenarios.edits import (
    active_parameters,
    has_shaped_scare,
    usual_range,
    without_scare,
)
from vaxgui.core.scenarios.scenario import Scenario, model_of
from vaxgui.core.tipping.fates import LongRuns
from vaxgui.core.tipping.settings import MapAxis, MapSettings

_READY_MADE = {
    "Scare length and size (D, σ)": (MapAxis("decline", 0, 10), MapAxis("sigma", 1, 30)),
    "Learning and start (κ, x₀)": (MapAxis("kappa", 0.05, 5), MapAxis("x0", 0.01, 0.99)),
}
# Each pass runs every so-manyth cell that no earlier pass has run.
_STRIDES = (9, 3, 1)
# Batches are sized to take about this long, so that Cancel acts at once. Results do not depend
# on their size.
_BATCH_SECONDS = 0.05
_MOST_BLOCKS = 16
_ACCURACY = Accuracy(1, 1e-4, step_limit=300)

_Measure = Callable[[Mapping[str, Floats]], Floats]


@dataclass(frozen=True, eq=False)
class Survey:
    scenario: Scenario
    settings: MapSettings
    # [y, x]: a `Fate`, or the measure, with excess cases as a share of the population. NaN is an
    # impossible pair of values or a run that was given up; infinity is "not recovered".
    values: Floats


def usual_axis(scenario: Scenario, parameter: Parameter) -> MapAxis:
    """The parameter's usual range, widened to hold its present value."""
    low, high = usual_range(scenario, parameter)
    value = scenario.value(parameter.name)
    low, high = min(low, value), min(max(high, value), parameter.limits[1])
    return MapAxis(parameter.name, low, high, parameter.scale == "log" and low > 0)


def _applies(scenario: Scenario, axes: tuple[MapAxis, MapAxis]) -> bool:
    """Whether both parameters have an effect in this scenario."""
    return {axis.parameter for axis in axes} <= {p.name for p in active_parameters(scenario)}


def ready_made(scenario: Scenario) -> dict[str, tuple[MapAxis, MapAxis]]:
    """Oraby's two maps, where they apply, widened to hold the scenario."""
    return {
        name: (_widened(scenario, x), _widened(scenario, y))
        for name, (x, y) in _READY_MADE.items()
        if _applies(scenario, (x, y))
    }


def settings_for(scenario: Scenario, wanted: MapSettings | None) -> MapSettings:
    """The wanted map if the scenario has its parameters, and otherwise a map that suits it."""
    model = model_of(scenario)
    if wanted and _applies(scenario, (wanted.x, wanted.y)):
        axes = wanted.x, wanted.y
    elif ready := ready_made(scenario):
        axes = next(iter(ready.values()))
    else:
        rank = {name: place for place, name in enumerate(model.telling)}
        own = sorted(active_parameters(scenario), key=lambda p: rank.get(p.name, len(rank)))
        if len(own) < 2:
            raise InputError("A map needs two parameters, and this scenario has only one in use.")
        axes = usual_axis(scenario, own[0]), usual_axis(scenario, own[1])
    if not wanted:
        return MapSettings(*axes, "attractor" if has_regimes(scenario) else "lowest_coverage")
    uncounted = wanted.measure == "excess_cases" and not (
        model.has_cases and model.has_counterfactual
    )
    measure = "lowest_coverage" if uncounted else wanted.measure
    return MapSettings(*axes, measure, wanted.horizon, wanted.cells)


def _widened(scenario: Scenario, axis: MapAxis) -> MapAxis:
    top = parameter_named(model_of(scenario), axis.parameter).limits[1]
    high = axis.high
    while high < scenario.value(axis.parameter):
        high = min(2 * high, top)
    return MapAxis(axis.parameter, axis.low, high)


def centres(axis: MapAxis, cells: int) -> Floats:
    return axis.scale.value((np.arange(cells) + 0.5) / cells)


def cell_at(settings: MapSettings, x: float, y: float) -> dict[str, float]:
    """The values that were run for the cell under a point; empty outside the map."""
    values = {}
    for axis, value in ((settings.x, x), (settings.y, y)):
        if not axis.low <= value <= axis.high:
            return {}
        cell = min(int(axis.scale.unit(value) * settings.cells), settings.cells - 1)
        values[axis.parameter] = float(centres(axis, settings.cells)[cell])
    return values


def check_map(scenario: Scenario, settings: MapSettings) -> None:
    model = model_of(scenario)
    for axis in (settings.x, settings.y):
        for end in (axis.low, axis.high):
            parameter_named(model, axis.parameter).checked(end)
    changed(scenario.parameters, {axis.parameter: axis.high for axis in (settings.x, settings.y)})


def survey(
    scenario: Scenario, settings: MapSettings, data: Observations | None, monitor: Monitor
) -> Survey:
    """Every cell is a run of its own. The monitor gets a `Survey` after each coarse pass."""
    check_map(scenario, settings)
    cells = settings.cells
    names = settings.x.parameter, settings.y.parameter
    grids = np.meshgrid(centres(settings.x, cells), centres(settings.y, cells))
    varied = {name: grid.ravel() for name, grid in zip(names, grids, strict=True)}
    measure = _measure(scenario, settings, data)
    at_once = LANES
    values, waiting = np.full(cells * cells, np.nan), _possible(scenario, varied)
    total = max(waiting.sum(), 1)

    def run(chosen: np.ndarray) -> None:
        monitor.report(1 - waiting.sum() / total, "Mapping")
        values[chosen] = measure({name: grid[chosen] for name, grid in varied.items()})
        waiting[chosen] = False

    for stride in _STRIDES:
        nearest = np.minimum(np.arange(cells) // stride * stride + stride // 2, cells - 1)
        standing_in = nearest[:, None] * cells + nearest
        due = np.unique(standing_in)
        due = due[waiting[due]]
        began = time.process_time()
        parallel_map(run, [due[at : at + at_once] for at in range(0, due.size, at_once)])
        affordable = _BATCH_SECONDS * due.size / max(time.process_time() - began, 1e-6)
        at_once = LANES * min(max(round(affordable / LANES), 1), _MOST_BLOCKS)
        result = Survey(scenario, settings, read_only(values[standing_in]))
        monitor.report(1 - waiting.sum() / total, "Mapping", result)
    return result


def _possible(scenario: Scenario, varied: Mapping[str, Floats]) -> np.ndarray:
    """Which pairs of values the other parameters allow."""
    model = model_of(scenario)
    asked = changed(scenario.parameters, varied)
    allowed = constrained(model, asked)
    possible = np.ones(next(iter(varied.values())).size, bool)
    for parameter in model.parameters:
        value, (low, high) = asked[parameter.name], parameter.limits
        possible &= (
            (abs(allowed[parameter.name] - value) < 1e-12) & (low <= value) & (value <= high)
        )
    return possible


def _measure(scenario: Scenario, settings: MapSettings, data: Observations | None) -> _Measure:
    if settings.measure == "attractor":
        runs = LongRuns(scenario, settings.horizon, data)
        return lambda varied: runs.fates(varied).astype(float)
    runner = Runner(scenario, data)
    if settings.measure == "lowest_coverage":
        return partial(_dip, runner, None)
    calm = Runner(without_scare(scenario), data)
    return partial(_excess if settings.measure == "excess_cases" else _dip, runner, calm)


def _without_scare(runner: Runner, varied: Mapping[str, Floats]) -> dict[str, Floats]:
    risk = runner.model.risk
    return {
        name: values
        for name, values in varied.items()
        if parameter_named(runner.model, name).group != "Scare" or (risk and name == risk.baseline)
    }


def _excess(runner: Runner, calm: Runner, varied: Mapping[str, Floats]) -> Floats:
    cases = runner.run(varied, _ACCURACY).incidence.sum(axis=1)
    return cases - calm.run(_without_scare(runner, varied), _ACCURACY).incidence.sum(axis=1)


def _dip(runner: Runner, calm: Runner | None, varied: Mapping[str, Floats]) -> Floats:
    """The lowest coverage or, with `calm`, the years to recover, as `outcome_of` finds them."""
    scenario = runner.scenario
    first, last = scenario.years
    samples = 12 if last - first < 60 else 4
    batch = runner.run(varied, _ACCURACY, samples_per_year=samples)
    x = batch.path[:, 2]
    each, sample = np.arange(len(x)), np.arange(x.shape[1])
    onsets = runner.model.onsets
    if onsets and (has_shaped_scare(scenario) or not runner.model.risk):
        start = varied.get(onsets[0], scenario.value(onsets[0]))
    else:
        start = scare_start_of(scenario) or first
    start = np.broadcast_to(np.where(start < last + 1, np.maximum(start, first), first), len(x))
    onset = ((start - first) * samples).astype(int)
    trough = np.where(sample >= onset[:, None], x, np.inf).argmin(axis=1)
    result = x[each, trough]
    if calm:
        unscared = calm.run(_without_scare(runner, varied), _ACCURACY, samples_per_year=samples)
        before = np.broadcast_to(unscared.path[:, 2], x.shape)[each, onset]
        back = (sample >= trough[:, None]) & (x >= before[:, None] - RECOVERY_MARGIN)
        years = np.where(back[each, trough], 0.0, (back.argmax(axis=1) - onset) / samples)
        result = np.where(back.any(axis=1), years, np.inf)
    return np.where(np.isnan(batch.coverage[:, 0]), np.nan, result)
