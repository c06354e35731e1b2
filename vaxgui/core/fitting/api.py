"""The public way to ask for a fit."""

from collections.abc import Iterable, Mapping

from vaxgui.core.data.observations import Observations
from vaxgui.core.fitting.problem import Bounds, FitSettings, pose
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.fitting.solve import Solver
from vaxgui.core.models.parameters import DEFAULT_POPULATION, POPULATION
from vaxgui.core.scenarios.edits import with_fixed_values, with_scare_count
from vaxgui.core.scenarios.scenario import Scenario

Free = Mapping[str, Bounds | None] | Iterable[str]


def scenario_and_settings(
    model: str | Scenario,
    years: tuple[int, int] | None,
    fixed: Mapping[str, float] | None,
    free: Free,
    weight: float,
    series: str,
    effort: str,
    seed: int,
    objective: str = "papers",
    scares: int | None = None,
    start: str | None = None,
) -> tuple[Scenario, FitSettings]:
    """The arguments that every fitting function shares, in the core's own terms."""
    scenario = model if isinstance(model, Scenario) else Scenario(model)
    names = [free] if isinstance(free, str) else free
    bounds = names if isinstance(names, Mapping) else dict.fromkeys(names)
    if scares is None and scenario.scares > 1:
        scares = scenario.scares
    settings = FitSettings(
        years,
        frozenset(fixed or ()),
        bounds,
        weight,
        series,
        effort,
        seed,
        objective,
        scares,
        start,
    )
    scenario = with_scare_count(scenario, scares) if scares else scenario
    return with_fixed_values(scenario, fixed or {}), settings


def fit(
    data: Observations,
    model: str | Scenario = "norms",
    *,
    years: tuple[int, int] | None = None,
    fixed: Mapping[str, float] | None = None,
    free: Free = (),
    weight: float = 1.0,
    series: str = "both",
    effort: str = "standard",
    seed: int = 0,
    population: float = DEFAULT_POPULATION,
    objective: str = "papers",
    scares: int | None = None,
    start: str | None = None,
) -> FitResult:
    """Fit a model, or a scenario's model with its shape and its other values, to the data.

    `years` defaults to those of the data. `fixed` holds parameters at a value; `free` adds to the
    model's fitted ones, as names or as a mapping to (low, high). `weight` multiplies the sum of
    squares of incidence. `series` is "both", "coverage" or "incidence", and `effort` is "quick",
    "standard" or "thorough". `population` only decides what counts as less than one person,
    and the reporting rate, where the data have no population of their own.

    `objective` is "papers" or "balanced". `scares` is 1 to 3, and `start` is "rest" or "free".
    Under the balanced objective the data decide both, and the years, unless they are given.
    """
    scenario, settings = scenario_and_settings(
        model, years, fixed, free, weight, series, effort, seed, objective, scares, start
    )
    solver = Solver(effort, seed, POPULATION.checked(population))
    return solver.solve(pose(data, scenario, settings))
