"""A run drawn against itself: any two of S, I and x."""

import numpy as np

from vaxgui.core.models.resting_points import Equilibrium
from vaxgui.core.regimes.equilibria import equilibria
from vaxgui.core.runs.simulation import Trajectory
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.exhibits.palette import COVERAGE
from vaxgui.exhibits.plot import Axis, Dots, Layer, Line, Plot
from vaxgui.exhibits.regime_map import left_out

VARIABLES = {"S": "Susceptible S", "I": "Infectious I", "x": "Coverage x"}
# An equilibrium beyond this multiple of the run's largest value would squash the run.
_FURTHEST = 3


def phase_portrait(run: Trajectory, x: str, y: str) -> Plot:
    key, title = "phase-portrait", "Phase portrait"
    across, up = getattr(run, x), getattr(run, y)
    if np.isnan(across[0] + up[0]):
        caption = "This model has no disease equations, so it has no phase portrait."
        return Plot(key, title, Axis(VARIABLES[x]), Axis(VARIABLES[y]), (), caption)
    points = equilibria(run.scenario) if model_of(run.scenario).equilibria else []
    layers: list[Layer] = [
        Line("", across, up, COVERAGE, arrows=5),
        Dots("Start", across[:1], up[:1], COVERAGE, "square", size=7),
    ]
    for label, stable in (("Stable", True), ("Unstable", False)):
        if chosen := [point for point in points if point.stable == stable]:
            at = (np.array([getattr(point, name) for point in chosen]) for name in (x, y))
            tags = tuple(point.name for point in chosen)
            layers.append(Dots(label, next(at), next(at), "ink", "circle", not stable, 8, tags))
    caption = "The run's path, with arrows in the direction of time."
    if points:
        caption += f" Equilibria are those at the baseline risk. {left_out(run.scenario)}"
    axes = _axis(run, x, points), _axis(run, y, points)
    return Plot(key, title, *axes, tuple(layers), caption.strip())


def _axis(run: Trajectory, name: str, points: list[Equilibrium]) -> Axis:
    if name == "x":
        return Axis(VARIABLES[name], "percent", limits=(-0.04, 1.04))
    path = getattr(run, name)
    low, high = float(path.min()), float(path.max())
    near = [value for point in points if (value := getattr(point, name)) <= _FURTHEST * high]
    low, high = min([low, *near]), max([high, *near])
    margin = 0.06 * ((high - low) or high or 1e-4)
    limits = low - margin, high + margin
    return Axis(VARIABLES[name], "percent" if name == "S" else "number", limits=limits)
