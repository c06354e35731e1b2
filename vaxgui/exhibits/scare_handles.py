"""The points by which the risk curve can be dragged, and what dragging each one does."""

from dataclasses import dataclass, replace
from typing import Literal

from vaxgui.core.errors import InputError
from vaxgui.core.models.risk import ScareNames
from vaxgui.core.models.values import parameter_named
from vaxgui.core.scenarios.edits import drive_curve, has_shaped_scare, with_nearest_values
from vaxgui.core.scenarios.scenario import HIGHEST_RISK, Scenario, model_of

_POINT = "point "


@dataclass(frozen=True)
class Grip:
    key: str
    year: float
    level: float
    help: str
    moves: Literal["x", "y", "both"]


def grips(scenario: Scenario) -> list[Grip]:
    model, values, curve = model_of(scenario), scenario.parameters, drive_curve(scenario)
    if not model.risk:
        dates = (
            [parameter_named(model, name) for name in model.own_scare.dates]
            if model.own_scare
            else []
        )
        return [
            Grip(p.name, values[p.name], float(curve.at(values[p.name])), p.label, "x")
            for p in dates
        ]
    baseline = values[model.risk.baseline]
    found = [Grip("baseline", scenario.years[1], baseline, "Baseline risk", "y")]
    if scenario.risk_points is not None:
        hint = "Drag to move; right-click to delete"
        points = enumerate(scenario.risk_points)
        return found + [Grip(f"{_POINT}{i}", *point, hint, "both") for i, point in points]
    for index, scare in enumerate(model.scares if has_shaped_scare(scenario) else ()):
        start, top, fading, end = map(float, model.risk.component(values, index).curve().times)
        peak, name = (
            model.risk.peak(values, index),
            f"scare {index + 1}" if scenario.scares > 1 else "the scare",
        )
        found.append(Grip(scare.start, start, baseline, f"Start of {name}", "x"))
        if _in_use(scenario, scare, scare.decline):
            found.append(Grip(scare.decline, end, baseline, f"End of {name}", "x"))
        if _in_use(scenario, scare, scare.plateau):
            found.append(Grip(scare.plateau, fading, peak, "End of the plateau", "x"))
        found.append(Grip(_peak_key(index), top, peak, f"Peak of {name}", "both"))
    return found


def _peak_key(index: int) -> str:
    return f"peak {index + 1}" if index else "peak"


def _in_use(scenario: Scenario, scare: ScareNames, duration: str) -> bool:
    return duration in scare.durations_of(scenario.shape) or scenario.value(duration) > 0


def dragged(scenario: Scenario, key: str, year: float, level: float) -> Scenario:
    """The scenario with that grip as near to (year, level) as is possible."""
    model, values = model_of(scenario), scenario.parameters
    year, level = _rounded(scenario, year, level)
    if key.startswith(_POINT):
        return _with_point_moved(scenario, int(key.removeprefix(_POINT)), year, level)
    changes = {key: year}
    if risk := model.risk:
        if key == "baseline":
            lowest = 1e-3 * risk.peak(values) if risk.relative else level
            changes = {risk.baseline: max(level, lowest)}
        for index, scare in enumerate(model.scares if has_shaped_scare(scenario) else ()):
            start = values[scare.start]
            if key == "baseline":
                changes[scare.size] = risk.size_for(risk.peak(values, index), changes)
            elif key == _peak_key(index):
                rises = _in_use(scenario, scare, scare.rise)
                changes = {scare.rise: year - start} if rises else {scare.start: year}
                changes[scare.size] = risk.size_for(level, values)
            elif key in (scare.plateau, scare.decline):
                held = values[scare.plateau] if key == scare.decline else 0
                changes = {key: year - start - values[scare.rise] - held}
    for name, value in changes.items():
        low, high = parameter_named(model, name).limits
        changes[name] = float(f"{min(max(value, low), high):.8g}")
    return with_nearest_values(scenario, changes)


def _rounded(scenario: Scenario, year: float, level: float) -> tuple[float, float]:
    first, last = scenario.years
    level = min(max(level, -HIGHEST_RISK), HIGHEST_RISK)
    return round(min(max(year, first), last + 1), 2), float(f"{level:.3g}")


def _with_point_moved(scenario: Scenario, index: int, year: float, level: float) -> Scenario:
    points = list(scenario.risk_points or ())
    # A point stops at its neighbours, so that it keeps its place in the list.
    year = max(year, points[index - 1][0]) if index else year
    year = min(year, points[index + 1][0]) if index + 1 < len(points) else year
    points[index] = year, level
    return replace(scenario, risk_points=tuple(points))


def point_index(key: str) -> int | None:
    return int(key.removeprefix(_POINT)) if key.startswith(_POINT) else None


def as_free_form(scenario: Scenario) -> Scenario:
    """The same curve, as points."""
    if scenario.risk_points is not None:
        return scenario
    curve, (first, last) = drive_curve(scenario), scenario.years
    points = list(dict.fromkeys(zip(curve.times, curve.levels, strict=True)))
    if len(points) < 2:
        points = [(first + (last + 1 - first) * share, points[0][1]) for share in (0.25, 0.5, 0.75)]
    return replace(scenario, risk_points=tuple(points))


def with_point(scenario: Scenario, year: float, level: float) -> Scenario:
    points = as_free_form(scenario).risk_points or ()
    return replace(scenario, risk_points=(*points, _rounded(scenario, year, level)))


def without_point(scenario: Scenario, index: int) -> Scenario:
    points = scenario.risk_points or ()
    if len(points) <= 2:
        raise InputError("The curve needs two points. For a flat one, choose the shape “No scare”.")
    return replace(scenario, risk_points=points[:index] + points[index + 1 :])
