"""Where a figure comes from: the data, a named fit, or the sliders."""

from dataclasses import dataclass
from typing import Literal

from vaxgui.core.current_fit import current_optimum
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.project import Project
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.exhibits.wording import span


@dataclass(frozen=True)
class Source:
    kind: Literal["data", "fit", "sliders"]
    # Completes “Showing …”.
    name: str


SLIDERS = Source("sliders", "the sliders, not a fit")


def data_source(project: Project) -> Source | None:
    return Source("data", f"the data: {project.name}") if project.data else None


def fit_source(fit: FitResult, optimum: int = 0) -> Source:
    scenario, which = fit.problem.scenario, f", optimum {optimum + 1}" if optimum else ""
    return Source("fit", f"the fit “{model_of(scenario).label}”, {span(scenario.years)}{which}")


def scenario_source(project: Project) -> Source:
    """For whatever is computed from the project's scenario."""
    fit, optimum = project.find(FitResult), current_optimum(project)
    return SLIDERS if not fit or optimum is None else fit_source(fit, optimum)
