"""A project's fit, and whether it still answers the question on screen."""

from dataclasses import replace

import numpy as np

from vaxgui.core.data.observations import SERIES
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.default_fit import default_settings
from vaxgui.core.fitting.defaults import can_affect
from vaxgui.core.fitting.problem import FitProblem, FitSettings, pose
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.fitting.solve import Solver
from vaxgui.core.fitting.starting_scenario import adapted_to
from vaxgui.core.project import Project
from vaxgui.core.scenarios.edits import active_parameters, with_scare_count
from vaxgui.core.scenarios.scenario import model_of


def fit_settings(project: Project) -> FitSettings:
    """Less the free parameters that are left over from another model, shape or series."""
    settings, scenario = project.find(FitSettings) or FitSettings(), project.scenario
    series = ("coverage",) if settings.series == "coverage" else SERIES
    if project.data and np.isnan(project.data.incidence).all():
        series = ("coverage",)
    usable = {p.name for p in active_parameters(scenario) if can_affect(scenario, p, series)}
    return replace(settings, free={n: ends for n, ends in settings.free.items() if n in usable})


def with_settings(project: Project, settings: FitSettings) -> Project:
    """A chosen number of scares goes on the sliders, which under the papers' objective hold it."""
    if settings.scares and model_of(project.scenario).risk:
        project = replace(project, scenario=with_scare_count(project.scenario, settings.scares))
    return project.having(
        settings if settings.objective == "balanced" else replace(settings, scares=None)
    )


def current_problem(project: Project) -> FitProblem:
    if not project.data:
        raise InputError("There are no data to fit. Import a table in the Data tab.")
    return pose(project.data, project.scenario, fit_settings(project))


def fit_differs(project: Project, fit: FitResult) -> bool:
    """Whether the data, the model, a fixed value or a setting has changed since it was posed."""
    return current_problem(project) != (fit.asked or fit.problem)


def solver_for(project: Project) -> Solver:
    """As the window fits: with the project's effort, seed and population, robust optima first."""
    settings = fit_settings(project)
    return Solver(settings.effort, settings.seed, project.population, robust_first=True)


def with_fit_defaults(project: Project) -> Project:
    """For data that were just imported: the scenario moves to them, and the data decide the fit."""
    assert project.data
    scenario = adapted_to(project.scenario, project.data)
    return replace(project, scenario=scenario).having(default_settings())


def with_fit(project: Project, fit: FitResult, settings: FitSettings | None = None) -> Project:
    """This fit as the current one, with the settings that posed it if they are others."""
    project = project.having(settings) if settings else project
    return replace(project, scenario=fit.best.scenario).having(fit)
