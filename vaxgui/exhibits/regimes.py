"""The equilibria, the δ–m map and the bifurcation diagram of a scenario."""

from dataclasses import replace

import numpy as np

from vaxgui.core.common.progress import Monitor
from vaxgui.core.common.wording import listed, number, percent
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.models.balance import can_move, partial_coverage, steady_infectious
from vaxgui.core.models.resting_points import Equilibrium
from vaxgui.core.project import Project
from vaxgui.core.regimes.bifurcation import bifurcation_diagram
from vaxgui.core.regimes.equilibria import equilibria, has_regimes
from vaxgui.core.regimes.plane import View, partial_growth_rates
from vaxgui.core.regimes.settings import RegimeSettings
from vaxgui.core.scenarios.scenario import Scenario
from vaxgui.exhibits.bifurcation import bifurcation_plot, usual_span
from vaxgui.exhibits.plot import Band, Cells, Plot
from vaxgui.exhibits.regime_map import NOBODY_MOVES, left_out, regime_map, whole_view
from vaxgui.exhibits.table import Column, Table

SHADING_TITLES = {
    "regimes": "Regimes",
    "oscillation": "Growth of swings at E5",
    "drift": "Third eigenvalue at E5",
}
_RATE_CELLS = 120


def exhibits(project: Project, monitor: Monitor) -> tuple[Plot | Table, ...]:
    scenario, settings = project.scenario, project.find(RegimeSettings) or RegimeSettings()
    if not has_regimes(scenario):
        return ()
    fitted = fitted_scenario(project)
    shadings = dict.fromkeys(("regimes", settings.shading))
    maps = [shaded_map(scenario, fitted, shading) for shading in shadings]
    if not can_move(scenario.parameters):
        return equilibria_table(scenario), *maps
    diagram = bifurcation_diagram(scenario, usual_span(scenario, settings.parameter), monitor)
    return equilibria_table(scenario), *maps, bifurcation_plot(diagram, scenario)


def fitted_scenario(project: Project) -> Scenario | None:
    fit = project.find(FitResult)
    return fit.best.scenario if fit else None


def shaded_map(
    scenario: Scenario, fitted: Scenario | None, shading: str, view: View | None = None
) -> Plot:
    """The δ–m map, coloured by regime or by one of partial coverage's eigenvalues."""
    plot = regime_map(scenario, fitted, view)
    across, up = (np.maximum(ends, 0) for ends in view or whole_view(scenario, fitted))
    if shading == "regimes" or not (across[1] and up[1]):
        return plot
    steps = (np.arange(_RATE_CELLS) + 0.5) / _RATE_CELLS
    delta, m = np.meshgrid(*(low + steps * (high - low) for low, high in (across, up)))
    rates = partial_growth_rates(scenario.parameters, delta, m)[shading == "drift"]
    cells = Cells("Per year", (across[0], across[1]), (up[0], up[1]), rates)
    meaning = "The real part of the complex pair" if shading == "oscillation" else "The real one"
    return replace(
        plot,
        key=f"regime-map-{shading}",
        title=SHADING_TITLES[shading],
        layers=(cells, *(layer for layer in plot.layers if not isinstance(layer, Band))),
        caption=f"{meaning} of the eigenvalues at partial coverage. Below 0 a disturbance dies "
        f"away, and above 0 it grows. {left_out(scenario)}".strip(),
    )


def regime_sentence(scenario: Scenario) -> str:
    v = scenario.parameters
    if not can_move(v):
        return NOBODY_MOVES
    points = equilibria(scenario)
    ends = [f"settles at {_share(point.x)}" for point in points if point.stable]
    if not np.isnan(partial := partial_coverage(v)) and not any(
        point.stable and point.name == "E5" for point in points
    ):
        ends.append(f"keeps swinging round {_share(float(partial))}")
    if not ends:
        return "These values lie exactly on a boundary between regimes: no state is stable."
    forces = [word for name, word in (("seasonality", "seasons"), ("lag", "the lag")) if v[name]]
    opening = f"Leaving out {listed(forces)}," if forces else "In this model's long run"
    if len(ends) == 1:
        return f"{opening} coverage {ends[0]}, whatever the scare."
    return f"{opening} coverage either {ends[0]} or {ends[1]}: the start and the scare decide."


def _share(x: float) -> str:
    return percent(x, 0 if x in (0, 1) or 0.01 < x < 0.99 else 2)


def equilibria_table(scenario: Scenario) -> Table:
    columns = (
        Column("Name"),
        Column("What it is"),
        Column("Stability"),
        Column("Eigenvalues /year", help="Stable if all real parts are below 0."),
        Column("Coverage x", lambda x: percent(x, 1)),
        Column("S", help="The susceptible share of the population."),
        Column("I", help="The infectious share of the population."),
    )
    rows = tuple(
        (p.name, _description(scenario, p), _stability(p), _eigenvalues(p), p.x, p.S, p.I)
        for p in equilibria(scenario)
    )
    return Table("equilibria", "Equilibria at the baseline risk", columns, rows, left_out(scenario))


def _stability(point: Equilibrium) -> str:
    return "stable" if point.stable else "unstable" if point.eigenvalues[0].real else "neutral"


def _eigenvalues(point: Equilibrium) -> str:
    return "; ".join(
        f"{number(value.real)} ± {number(value.imag)}i" if value.imag else number(value.real)
        for value in point.eigenvalues
        if value.imag >= 0
    )


def _description(scenario: Scenario, point: Equilibrium) -> str:
    v = scenario.parameters
    if point.name == "E1":
        who = "All who would vaccinate do" if v["never"] else "All vaccinate"
    elif point.name in ("E2", "E4"):
        who = "Only the committed vaccinate" if v["always"] else "None vaccinate"
    else:
        who = "Some vaccinate"
    spreads = steady_infectious({**v, "importation": 0.0}, point.x) > 0
    disease = "no disease" if not point.I else "endemic" if spreads else "imported cases only"
    return f"{who}, {disease}: {_prospect(point, invaded=spreads and not point.I)}"


def _prospect(point: Equilibrium, *, invaded: bool) -> str:
    leading = point.eigenvalues[0]
    if point.stable:
        return "it lasts"
    if invaded:
        return "one case starts an epidemic"
    if not leading.real:
        return "nothing pulls it back"
    if point.name in ("E3", "E5"):
        growing = sum(value.real > 0 for value in point.eigenvalues)
        return "swings round it grow" if growing == 2 else "a tipping point"
    return "coverage slips" if point.name == "E1" else "coverage picks up"
