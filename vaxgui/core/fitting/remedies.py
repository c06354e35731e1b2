"""What to change in a fit's settings when a check has a remedy."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from vaxgui.core.fitting.checks.estimates import pressed_bounds
from vaxgui.core.fitting.objective import Objective
from vaxgui.core.fitting.problem import FitSettings
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.models.values import parameter_named

_WIDER = 10.0


class Remedy(NamedTuple):
    label: str
    # The settings for the next fit; None where the remedy is no new fit.
    refit: Callable[[FitSettings, FitResult], FitSettings] | None = None


def pinned(settings: FitSettings, result: FitResult) -> FitSettings:
    """With what the evidence chose for this fit as the user's own choice."""
    if not result.asked:
        return settings
    problem = result.problem
    return replace(
        settings, scares=problem.scenario.scares, start="rest" if problem.tied else "free"
    )


def _widened(settings: FitSettings, result: FitResult) -> FitSettings:
    objective, free = Objective(result.problem), dict(settings.free)
    for name, upper in pressed_bounds(objective, result.best).items():
        parameter, (low, high) = parameter_named(objective.runner.model, name), result.free[name]
        if parameter.scale == "log":
            low, high = (low, high * _WIDER) if upper else (low / _WIDER, high)
        else:
            low, high = (low, 2 * high - low) if upper else (2 * low - high, high)
        free[name] = max(low, parameter.limits[0]), min(high, parameter.limits[1])
    return replace(pinned(settings, result), free=free)


REMEDIES: Mapping[str, Remedy] = {
    "balanced": Remedy("Fit balanced", lambda old, _: replace(old, objective="balanced", weight=1)),
    "coverage": Remedy("Fit coverage alone", lambda old, _: replace(old, series="coverage")),
    "add-scare": Remedy(
        "Add a scare", lambda old, fit: replace(old, scares=fit.problem.scenario.scares + 1)
    ),
    "rest": Remedy("Start at rest", lambda old, _: replace(old, start="rest")),
    "widen": Remedy("Widen and refit", _widened),
    "robust": Remedy("Use the robust one"),
    "mark": Remedy("Mark a disruption"),
}
