"""The public way to ask for a fit."""

from collections.abc import Iterable, Mapping

from vaxgui.core.data.observations import Observations
from vaxgui.core.fitting.problem import Bounds, FitSettings, pose
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.fitting.solve import Solver
from vaxgui.core.models.parameters import DEFAULT_POPULATION, POPULATION
from vaxgui.core.scenarios.edits import with_fixed_values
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
) -> tuple[Scenario, FitSettings]:
    """The arguments that every fitting function shares, in the core's own terms."""
    scenario = model if isinstance(model, Scenario) else Scenario(model)
    names = [free] if isinstance(free, str) else free
    bounds = names if isinstance(names, Mapping) else dict.fromkeys(names)
    settings = FitSettings(years, frozenset(fixed or ()), bounds, weight, series, effort, seed)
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
) -> FitResult:
    """Fit a model, or a scenario's model with its shape and its other values, to the data.

    `years` defaults to those of the data. `fixed` holds parameters at a value; `free` adds to the
    model's fitted ones, as names or as a mapping to (low, high). `weight` multiplies the sum of
    squares of incidence. `series` is "both", "coverage" or "incidence", and `effort` is "quick",
    "standard" or "thorough". `population` only decides what counts as less than one person.
    """
    scenario, settings = scenario_and_settings(
        model, years, fixed, free, weight, series, effort, seed
    )
    solver = Solver(effort, seed, POPULATION.checked(population))
    return solver.solve(pose(data, scenario, settings))
