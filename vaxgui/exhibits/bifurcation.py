"""The bifurcation diagram: long-run coverage against m, δ or κ."""

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.models.imitation import KAPPA
from vaxgui.core.models.parameters import M
from vaxgui.core.models.values import parameter_named
from vaxgui.core.regimes.bifurcation import Diagram
from vaxgui.core.scenarios.scenario import Scenario, model_of
from vaxgui.core.tipping.settings import MapAxis
from vaxgui.core.tipping.survey import usual_axis
from vaxgui.exhibits.palette import COVERAGE
from vaxgui.exhibits.plot import Axis, Band, Dots, Guide, Layer, Line, Plot
from vaxgui.exhibits.regime_map import CYCLES, left_out, whole_view


def usual_span(scenario: Scenario, name: str) -> MapAxis:
    if name == KAPPA.name:
        return usual_axis(scenario, KAPPA)
    low, high = whole_view(scenario)[name == M.name]
    return MapAxis(name, low, min(high, 1.0))


def bifurcation_plot(diagram: Diagram, scenario: Scenario) -> Plot:
    axis, values = diagram.axis, diagram.values
    layers: list[Layer] = []
    if np.isfinite(diagram.cycle_low).any():
        low, high = diagram.cycle_low, diagram.cycle_high
        layers.append(Band("Range of cycles", values, low, high, CYCLES, opacity=0.45))
    layers += [
        Line("Unstable", *_joined(diagram, ~diagram.stable), "ink", "dashed"),
        Line("Stable", *_joined(diagram, diagram.stable), COVERAGE),
    ]
    if diagram.hopf.size:
        at = values[diagram.hopf], diagram.coverage[1, diagram.hopf]
        layers.append(Dots("Cycles begin", *at, "ink", "diamond", size=9))
    layers.append(Guide("Now", "x", scenario.value(axis.parameter), "grey", "solid"))
    parameter = parameter_named(model_of(scenario), axis.parameter)
    return Plot(
        "bifurcation-diagram",
        "Bifurcation diagram",
        Axis(
            f"{parameter.title} {parameter.unit}".strip(), "number", axis.log, (axis.low, axis.high)
        ),
        Axis("Long-run coverage", "percent", limits=(-0.02, 1.02)),
        tuple(layers),
        "Equilibria with the disease at its own steady state, and the range of the cycles that "
        f"1,000-year runs end in. {left_out(scenario)}".strip(),
    )


def _joined(diagram: Diagram, chosen: np.ndarray) -> tuple[Floats, Floats]:
    """The chosen parts of all branches, as one broken line."""
    branches = np.where(chosen, diagram.coverage, np.nan)
    x = np.tile(np.append(diagram.values, np.nan), len(branches))
    return x, np.pad(branches, ((0, 0), (0, 1)), constant_values=np.nan).ravel()
