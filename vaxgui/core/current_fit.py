"""The one fit that every tab shows: the project's fit, with its scenario on the sliders."""

from dataclasses import replace
from functools import reduce

from vaxgui.core.fitting.result import FitResult
from vaxgui.core.project import Project


def with_current_fit(
    project: Project, fit: FitResult, *records: object, optimum: int = 0
) -> Project:
    """`records` go in with it: the settings that posed it, if they are not the project's own."""
    adopted = replace(project, scenario=fit.optima[optimum].scenario)
    return reduce(Project.having, (fit, *records), adopted)


def current_optimum(project: Project) -> int | None:
    """Which optimum of the project's fit the sliders stand at. It may run to another last year."""
    fit, now = project.find(FitResult), project.scenario
    for index, optimum in enumerate(fit.optima if fit else ()):
        fitted = optimum.scenario
        alike = fitted.parameters == now.parameters and fitted.years[0] == now.years[0]
        if alike and replace(fitted, years=now.years) == now:
            return index
    return None
