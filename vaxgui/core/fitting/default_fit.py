"""The fit that imported data get when the user chooses nothing."""

from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.observations import Observations
from vaxgui.core.fitting.problem import FitSettings, pose
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.fitting.solve import Solver
from vaxgui.core.models.parameters import DEFAULT_POPULATION, DISEASE
from vaxgui.core.scenarios.scenario import Scenario


def default_settings(years: tuple[int, int] | None = None, seed: int = 0) -> FitSettings:
    return FitSettings(years, effort="quick", seed=seed, objective="balanced")


def default_fit(
    data: Observations,
    disease: Scenario,
    years: tuple[int, int] | None = None,
    seed: int = 0,
    population: float = DEFAULT_POPULATION,
    monitor: Monitor | None = None,
) -> FitResult:
    """The default model under `default_settings`. Only the disease's values are taken over."""
    values = {p.name: disease.value(p.name) for p in DISEASE if p.name in disease.parameters}
    settings = default_settings(years, seed)
    problem = pose(data, Scenario(parameters=values), settings)
    return Solver(settings.effort, seed, population).solve(problem, monitor)
