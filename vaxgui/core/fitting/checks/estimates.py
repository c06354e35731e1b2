"""What the estimates cannot tell."""

from collections.abc import Iterator

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.wording import listed
from vaxgui.core.data.observations import SERIES, usable
from vaxgui.core.fitting.checks.subject import PERFECT, Subject
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.result import Check, Optimum
from vaxgui.core.fitting.scoring import noise_floor
from vaxgui.core.models.values import parameter_named
from vaxgui.core.runs.batch import FULL
from vaxgui.core.scenarios.edits import has_shaped_scare

_ON_BOUND = 1e-4
_STRONG_CORRELATION = 0.5
_CLOSE_AICC = 4.0
_VALUES_PER_PARAMETER = 3
# As a share of a parameter's range.
_SLIGHT = 1e-4
# An optimum fits about as well as another if its typical error is at most a quarter larger.
_ABOUT_AS_WELL = 1.25**2


def too_few_values(subject: Subject) -> Iterator[Check]:
    values, fitted = subject.problem.value_count(), subject.objective.size
    if subject.problem.sample_size <= fitted + subject.objective.scoring.nuisances + 1:
        yield Check(
            "few-values",
            f"AICc is undefined: {values} values are too few for {fitted} fitted parameters, and "
            "many sets of estimates will fit them equally well. Fit more years or fix parameters.",
            SERIES,
        )
    elif subject.best.aicc is None:
        yield Check("exact", "AICc is undefined, because the model meets the data exactly.")
    elif values < _VALUES_PER_PARAMETER * fitted:
        yield Check(
            "few-values",
            f"With {fitted} fitted parameters for {values} values, a close fit proves little. "
            "Fit more years, fix parameters, or compare a simpler model.",
        )


def _slightly_off(point: Floats) -> tuple[Floats, Floats]:
    """The point, and then the point with each parameter nudged; and the nudges."""
    nudges = np.where(point < 0.5, _SLIGHT, -_SLIGHT)
    return np.vstack([point, point + np.diag(nudges)]), nudges


def is_on_knife_edge(objective: Objective, optimum: Optimum) -> bool:
    if not objective.size or optimum.objective < PERFECT:
        return False
    costs = objective.evaluate(_slightly_off(objective.units(optimum.scenario))[0], FULL)[1]
    slack = 0.0 if objective.problem.balanced else 1e-3
    return bool(costs.max() > 1.5 * optimum.objective + slack)


def robust_rival(optima: tuple[Optimum, ...]) -> int | None:
    """The best optimum that is on no knife-edge, if the first is and it fits about as well."""
    limit = _ABOUT_AS_WELL * optima[0].objective
    sound = [
        i for i, other in enumerate(optima) if not other.knife_edge and other.objective < limit
    ]
    return sound[0] if sound and optima[0].knife_edge else None


def knife_edge(subject: Subject) -> Iterator[Check]:
    if subject.best.knife_edge:
        text = (
            "This optimum is balanced on a knife-edge: a change in an estimate's fourth digit "
            "spoils the fit. It may owe more to luck than to the mechanism, and it is a poor "
            "basis for a forecast."
        )
        if (rival := robust_rival(subject.optima)) is not None:
            objective = subject.optima[rival].objective
            text += f" The optimum with objective {objective:.3g} is robust and fits about as well."
        yield Check("knife-edge", text, remedy=None if rival is None else "robust")
    elif (lowest := min(subject.optima, key=lambda other: other.objective)).knife_edge:
        yield Check(
            "passed-over",
            f"Another optimum has a lower objective, {lowest.objective:.3g} against "
            f"{subject.best.objective:.3g}, but a change in its fourth digit spoils it. This one "
            "is robust.",
        )


def rivals(subject: Subject) -> Iterator[Check]:
    best = subject.best
    others = [other for other in subject.optima[1:] if best.knife_edge or not other.knife_edge]
    if best.aicc is None:
        return
    leads = [best.aicc - other.aicc for other in others if other.aicc is not None]
    if close := sum(lead > -_CLOSE_AICC for lead in leads):
        who = "Another optimum fits" if close == 1 else f"{close} other optima fit"
        how = (
            "as well or better"
            if max(leads) > 0
            else f"almost as well (AICc within {_CLOSE_AICC:g})"
        )
        yield Check("rivals", f"{who} {how}. Compare the estimates before you quote these.")


def pressed_bounds(objective: Objective, optimum: Optimum) -> dict[str, bool]:
    """The estimates on a bound that could be moved, and whether it is the upper one."""
    return {name: upper for name, upper, movable in _on_bound(objective, optimum) if movable}


def _on_bound(objective: Objective, optimum: Optimum) -> Iterator[tuple[str, bool, bool]]:
    for name, unit in zip(objective.scales, objective.units(optimum.scenario), strict=True):
        if min(unit, 1 - unit) < _ON_BOUND:
            upper, limits = bool(unit > 0.5), parameter_named(objective.runner.model, name).limits
            yield name, upper, objective.problem.free[name][upper] != limits[upper]


def on_bounds(subject: Subject) -> Iterator[Check]:
    pressed, needless, remedy = list[str](), list[str](), None
    for name, upper, movable in _on_bound(subject.objective, subject.best):
        bound = subject.problem.free[name][upper]
        words = f"{subject.title(name)} is on its {'upper' if upper else 'lower'} bound, {bound:g}"
        (pressed if movable or bound else needless).append(words)
        remedy = "widen" if movable else remedy
    if pressed:
        meaning = (
            "the bound decided this value" if len(pressed) == 1 else "the bounds decided these"
        )
        yield Check("bounds", f"{'; '.join(pressed)}: {meaning}, not the data.", remedy=remedy)
    if needless:
        them = "it" if len(needless) == 1 else "them"
        yield Check("needless", f"{'; '.join(needless)}: the data show no need for {them}.")


def entangled(subject: Subject) -> Iterator[Check]:
    """Parameters without effect, and those whose effects on the residuals are the same."""
    objective, names = subject.objective, np.array(list(subject.objective.scales))
    if not names.size:
        return
    points, nudges = _slightly_off(objective.units(subject.best.scenario))
    residuals, costs = objective.evaluate(points, FULL)
    if not np.isfinite(costs).all():
        return
    effects = (residuals[1:] - residuals[0]) / nudges[:, None]
    sizes = np.linalg.norm(effects, axis=1)
    idle = sizes < 1e-4
    if idle.any():
        has, its = ("has", "its estimate means") if idle.sum() == 1 else ("have", "they mean")
        titles = listed(map(subject.title, names[idle]))
        yield Check("idle", f"{titles} {has} no effect here, so {its} nothing.")
    directions = effects / np.where(idle, np.inf, sizes)[:, None]
    alike = np.abs(np.triu(directions @ directions.T, 1)) > 0.999
    risk = objective.runner.model.risk
    if risk and risk.relative and has_shaped_scare(subject.best.scenario):
        pair = np.isin(names, (risk.size, risk.baseline))
        if pair.sum() == 2:
            alike[np.ix_(pair, pair)] = False
            yield from _peak_only(subject, effects[~pair])
    if alike.any():
        titles = listed(map(subject.title, names[alike.any(axis=0) | alike.any(axis=1)]))
        text = f"{titles} only matter together: a change in one can be made up by another."
        yield Check("entangled", text)


def _peak_only(subject: Subject, other_effects: Floats) -> Iterator[Check]:
    """Whether the baseline could halve at the same peak, with the other parameters refitted."""
    objective, scenario = subject.objective, subject.best.scenario
    risk, points = objective.runner.model.risk, np.tile(objective.units(scenario), (2, 1))
    assert risk
    # A small step along the line of constant peak, as a share of a halving.
    step, names = 1e-3, list(objective.scales)
    for name, factor in ((risk.baseline, 2.0**-step), (risk.size, 2.0**step)):
        moved = scenario.value(name) * factor
        points[1, names.index(name)] = objective.scales[name].unit(moved, clip=False)
    residuals, costs = objective.evaluate(points, FULL)
    if not np.isfinite(costs).all():
        return
    left, makeup = (residuals[1] - residuals[0]) / step, other_effects.T
    if makeup.size:
        left = left - makeup @ np.linalg.lstsq(makeup, left)[0]
    variance = subject.best.objective / max(subject.problem.value_count() - objective.size, 1)
    if left @ left < 3.84 * variance:
        size, baseline = (
            parameter_named(objective.runner.model, name) for name in (risk.size, risk.baseline)
        )
        yield Check(
            "peak-only",
            f"The data determine the peak risk {size.symbol}·{baseline.symbol} = "
            f"{risk.peak(scenario.parameters):.3g} far better than {size.label.lower()} or "
            f"{baseline.label.lower()} alone.",
        )


def correlated_residuals(subject: Subject) -> Iterator[Check]:
    problem, found = subject.problem, {}
    for series in (name for name in problem.series if not subject.is_flat(name)):
        observed, fitted = subject.scored(series)
        residuals = observed - fitted
        spread = np.nansum(residuals**2)
        least = noise_floor(problem, series) * problem.value_count(series) * problem.balanced
        if spread > max(least, PERFECT):
            found[series] = np.nansum(residuals[1:] * residuals[:-1]) / spread
    if found := {series: r for series, r in found.items() if r > _STRONG_CORRELATION}:
        yield Check(
            "correlated",
            f"The {listed(found)} residuals are strongly correlated from year to year "
            f"(r = {listed(f'{r:.2f}' for r in found.values())}): the model misses a pattern, and "
            "AICc overstates the evidence.",
        )


def departures(subject: Subject) -> Iterator[Check]:
    problem, best, model = subject.problem, subject.best, subject.objective.runner.model
    if model.sees == "data":
        gaps = best.years[np.isnan(usable(problem.data, "incidence", problem.scenario.years))]
        if gaps.size:
            text = f"This model needs cases for every year; those of {listed(gaps)}"
            yield Check("interpolated", f"{text} were interpolated.")
    for name, _, reason in model.constraints:
        given, used = problem.scenario.value(name), best.scenario.value(name)
        if name not in (*problem.free, *problem.tied) and used != given:
            text = f"{subject.title(name)} was moved from {given:g} to {used:g}"
            yield Check("moved", f"{text}, because {reason}.")
