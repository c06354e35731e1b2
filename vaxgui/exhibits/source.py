"""Where a figure comes from: the data, a named fit, or the sliders."""

from dataclasses import dataclass, replace
from typing import Literal

from vaxgui.core.common.wording import span
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.project import Project
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.exhibits.stale import OUT_OF_DATE


@dataclass(frozen=True)
class Source:
    kind: Literal["data", "fit", "sliders"]
    # Completes “Showing …”.
    name: str
    # Why its figures are not to be quoted, if they are not.
    doubt: str = ""


SLIDERS = Source("sliders", "the sliders", "not a fit")


def data_source(project: Project) -> Source | None:
    return Source("data", f"the data of “{project.name}”") if project.data else None


def fit_source(fit: FitResult) -> Source:
    scenario = fit.problem.scenario
    failed = [series for series in fit.problem.series if not fit.passes(series)]
    doubt = f"fails its checks{'' if 'coverage' in failed else ' for cases'}" if failed else ""
    return Source("fit", f"the fit “{model_of(scenario).label}”, {span(scenario.years)}", doubt)


def fit_on_sliders(project: Project) -> FitResult | None:
    """The project's fit, if the sliders stand at it. They may run to another last year."""
    fit, now = project.find(FitResult), project.scenario
    if not fit or fit.best.scenario.parameters != now.parameters:
        return None
    fitted = fit.best.scenario
    return (
        fit if fitted.years[0] == now.years[0] and replace(fitted, years=now.years) == now else None
    )


def scenario_source(project: Project) -> Source:
    """For whatever is computed from the project's scenario."""
    if not (fit := fit_on_sliders(project)):
        return SLIDERS
    # It loads every analysis, which would slow the start.
    from vaxgui.core.staleness import is_stale

    source = fit_source(fit)
    return replace(source, doubt=OUT_OF_DATE) if is_stale(project, fit) else source
