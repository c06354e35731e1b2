"""What a fit cannot tell, in plain words."""

from collections.abc import Iterator, Sequence

import numpy as np

from vaxgui.core.data.observations import usable
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.result import Optimum
from vaxgui.core.models.values import parameter_named
from vaxgui.core.runs.batch import FULL
from vaxgui.core.runs.simulation import simulate
from vaxgui.core.scenarios.edits import has_shaped_scare

_ON_BOUND = 1e-4
_STRONG_CORRELATION = 0.5
_CLOSE_AICC = 4.0
_VALUES_PER_PARAMETER = 3
_PERFECT = 1e-9
# As a share of a parameter's range.
_SLIGHT = 1e-4


def cautions(objective: Objective, optima: Sequence[Optimum], population: float) -> tuple[str, ...]:
    best = optima[0]
    return (
        *_too_few_values(objective, best),
        *_unexplained(objective, best),
        *_rivals(optima),
        *_on_bounds(objective, best),
        *_entangled(objective, best),
        *_fragile(objective, best),
        *_correlated_residuals(objective, best),
        *_below_one_person(objective, best, population),
        *_departures(objective, best),
    )


def _title(objective: Objective, name: str) -> str:
    return parameter_named(objective.runner.model, name).title


def _too_few_values(objective: Objective, best: Optimum) -> Iterator[str]:
    values, fitted = objective.problem.value_count(), objective.size
    if values <= fitted + 1:
        yield (
            f"AICc is undefined: {values} values are too few for {fitted} fitted parameters, and "
            "many sets of estimates will fit them equally well. Fit more years or fix parameters."
        )
    elif best.aicc is None:
        yield "AICc is undefined, because the model meets the data exactly."
    elif values < _VALUES_PER_PARAMETER * fitted:
        yield (
            f"With {fitted} fitted parameters for {values} values, a close fit proves little. "
            "Fit more years, fix parameters, or compare a simpler model."
        )


def _unexplained(objective: Objective, best: Optimum) -> Iterator[str]:
    for series in objective.problem.series:
        observed = objective.problem.observed(series)
        misfit = np.nansum((observed - getattr(best, series)) ** 2)
        if misfit > 0.9 * np.nansum((observed - np.nanmean(observed)) ** 2) > 0:
            advice = "Try another model, or other years."
            if series == "incidence" and len(objective.problem.series) > 1:
                advice = "It can distort the rest: try a lower weight, or coverage alone."
            yield f"The fitted {series} is hardly better than a flat line. {advice}"


def _rivals(optima: Sequence[Optimum]) -> Iterator[str]:
    best = optima[0].aicc
    if best is None:
        return
    close = sum(other.aicc is not None and other.aicc - best < _CLOSE_AICC for other in optima[1:])
    if close:
        subject = "Another optimum fits" if close == 1 else f"{close} other optima fit"
        yield (
            f"{subject} almost as well (AICc within {_CLOSE_AICC:g}). "
            "Compare the estimates before you quote the best one's."
        )


def _on_bounds(objective: Objective, best: Optimum) -> Iterator[str]:
    for (name, bounds), unit in zip(
        objective.problem.free.items(), objective.units(best.scenario), strict=True
    ):
        if min(unit, 1 - unit) < _ON_BOUND:
            side, bound = ("lower", bounds[0]) if unit < 0.5 else ("upper", bounds[1])
            natural = bound == 0 == parameter_named(objective.runner.model, name).limits[0]
            meaning = (
                "the data show no need for it"
                if natural
                else "the bound decided this value, not the data"
            )
            yield f"{_title(objective, name)} is on its {side} bound, {bound:g}: {meaning}."


def _entangled(objective: Objective, best: Optimum) -> Iterator[str]:
    """Parameters without effect, and pairs whose effects on the residuals are the same."""
    names, point = list(objective.scales), objective.units(best.scenario)
    if not names:
        return
    nudges = np.where(point < 0.5, 1e-4, -1e-4)
    residuals, costs = objective.evaluate(np.vstack([point, point + np.diag(nudges)]), FULL)
    if not np.isfinite(costs).all():
        return
    effects = (residuals[1:] - residuals[0]) / nudges[:, None]
    sizes = np.linalg.norm(effects, axis=1)
    idle = sizes < 1e-4
    for index in np.flatnonzero(idle):
        title = _title(objective, names[index])
        yield f"{title} has no effect here, so its estimate means nothing."
    directions = effects / np.where(idle, np.inf, sizes)[:, None]
    alike = np.abs(np.triu(directions @ directions.T, 1)) > 0.999
    pairs = {(names[i], names[j]) for i, j in np.argwhere(alike)}
    if {"sigma", "m"} <= set(names) and has_shaped_scare(best.scenario):
        pairs -= {("sigma", "m")}
        yield from _peak_only(objective, best)
    for first, second in sorted(pairs):
        yield (
            f"{_title(objective, first)} and {_title(objective, second)} only matter together: "
            "a change in one can be made up by the other."
        )


def _peak_only(objective: Objective, best: Optimum) -> Iterator[str]:
    """Whether the baseline could halve at the same peak, with the other parameters refitted."""
    m, sigma = best.scenario.value("m"), best.scenario.value("sigma")
    others = [name for name in objective.scales if name not in ("m", "sigma")]
    point = objective.units(best.scenario)
    points = np.tile(point, (len(others) + 2, 1))
    names = list(objective.scales)
    for row, name in enumerate(others, start=2):
        points[row, names.index(name)] += 1e-4 if point[names.index(name)] < 0.5 else -1e-4
    # A small step along the line of constant σ·m, as a share of a halving.
    step = 1e-3
    for name, factor in (("m", 2.0**-step), ("sigma", 2.0**step)):
        scale = objective.scales[name]
        points[1, names.index(name)] = scale.unit(best.scenario.value(name) * factor, clip=False)
    residuals, costs = objective.evaluate(points, FULL)
    if not np.isfinite(costs).all():
        return
    change, makeup = (residuals[1] - residuals[0]) / step, (residuals[2:] - residuals[0]).T
    left = change - makeup @ np.linalg.lstsq(makeup, change)[0] if others else change
    variance = best.objective / max(objective.problem.value_count() - objective.size, 1)
    if left @ left < 3.84 * variance:
        yield (
            f"Scare size σ and baseline risk m only matter together: the data determine their "
            f"product, the peak risk σ·m = {sigma * m:.3g}, far better than either alone."
        )


def _fragile(objective: Objective, best: Optimum) -> Iterator[str]:
    if not objective.size or best.objective < _PERFECT:
        return
    point = objective.units(best.scenario)
    nudged = point + np.diag(np.where(point < 0.5, _SLIGHT, -_SLIGHT))
    if objective.evaluate(nudged, FULL)[1].max() > 1.5 * best.objective + 1e-3:
        yield (
            "This optimum is balanced on a knife-edge: a change in an estimate's fourth digit "
            "spoils the fit. It may owe more to luck than to the mechanism, and it is a poor "
            "basis for a forecast."
        )


def _correlated_residuals(objective: Objective, best: Optimum) -> Iterator[str]:
    if best.objective < _PERFECT:
        return
    for series in objective.problem.series:
        residuals = objective.problem.observed(series) - getattr(best, series)
        spread = np.nansum(residuals**2)
        correlation = np.nansum(residuals[1:] * residuals[:-1]) / spread if spread else 0.0
        if correlation > _STRONG_CORRELATION:
            yield (
                f"The {series} residuals are strongly correlated from year to year "
                f"(r = {correlation:.2f}): the model misses a pattern, and AICc overstates "
                "the evidence."
            )


def _below_one_person(objective: Objective, best: Optimum, population: float) -> Iterator[str]:
    if not objective.runner.model.disease:
        return
    run = simulate(best.scenario)
    below = np.flatnonzero(run.I * population < 1)
    if below.size and (run.I[below[0] :] * population >= 1).any():
        yield (
            f"In {int(run.time[below[0]])} fewer than one person in {population:,.0f} is "
            "infectious. A real disease would have died out; the fit relies on its coming back."
        )


def _departures(objective: Objective, best: Optimum) -> Iterator[str]:
    problem, model = objective.problem, objective.runner.model
    if model.sees == "data":
        gaps = best.years[np.isnan(usable(problem.data, "incidence", problem.scenario.years))]
        if gaps.size:
            yield (
                "This model needs cases for every year; those of "
                f"{', '.join(map(str, gaps))} were interpolated."
            )
    for constraint in model.constraints:
        name = constraint.name
        if name not in problem.free and best.scenario.value(name) != problem.scenario.value(name):
            yield (
                f"{_title(objective, name)} was moved from {problem.scenario.value(name):g} to "
                f"{best.scenario.value(name):g}, because {constraint.reason}."
            )
