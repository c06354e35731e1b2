"""A project's fit, and whether it still answers the question on screen."""

from dataclasses import replace

import numpy as np

from vaxgui.core.data.observations import SERIES
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.defaults import can_affect
from vaxgui.core.fitting.problem import FitProblem, FitSettings, pose
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.project import Project
from vaxgui.core.scenarios.edits import active_parameters


def fit_settings(project: Project) -> FitSettings:
    """Less the free parameters that are left over from another model, shape or series."""
    settings, scenario = project.find(FitSettings) or FitSettings(), project.scenario
    series = ("coverage",) if settings.series == "coverage" else SERIES
    if project.data and np.isnan(project.data.incidence).all():
        series = ("coverage",)
    usable = {p.name for p in active_parameters(scenario) if can_affect(scenario, p, series)}
    return replace(settings, free={n: ends for n, ends in settings.free.items() if n in usable})


def current_problem(project: Project) -> FitProblem:
    if not project.data:
        raise InputError("There are no data to fit. Import a table in the Data tab.")
    return pose(project.data, project.scenario, fit_settings(project))


def fit_differs(project: Project, fit: FitResult) -> bool:
    """Whether the data, the model, a fixed value or a setting has changed since it was posed."""
    return current_problem(project) != fit.problem
