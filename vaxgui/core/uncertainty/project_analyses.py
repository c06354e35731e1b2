"""A project's analyses of its fit, and whether they still answer the question on screen."""

from dataclasses import replace

from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.project_fit import fit_differs
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.project import Project
from vaxgui.core.uncertainty.assumptions import assumptions_of, chosen_ranges
from vaxgui.core.uncertainty.bootstrap import BootstrapResult
from vaxgui.core.uncertainty.profile import ProfileResult
from vaxgui.core.uncertainty.sensitivity import SensitivityResult
from vaxgui.core.uncertainty.settings import UncertaintySettings

Analysis = BootstrapResult | ProfileResult | SensitivityResult


def uncertainty_settings(project: Project, problem: FitProblem) -> UncertaintySettings:
    """Less the ranges that are left over from another model, or whose parameter is now fitted."""
    settings, given = project.find(UncertaintySettings), assumptions_of(problem)
    settings = settings or UncertaintySettings()
    return replace(settings, ranges={n: ends for n, ends in settings.ranges.items() if n in given})


def _is_of(analysis: Analysis, fit: FitResult | None) -> bool:
    own = analysis.fit
    if not fit or own.best.scenario != fit.best.scenario:
        return False
    return (own.problem, own.effort, own.seed) == (fit.problem, fit.effort, fit.seed)


def bootstrap_for(project: Project, fit: FitResult | None) -> BootstrapResult | None:
    """The project's bootstrap, if it belongs to this fit."""
    result = project.find(BootstrapResult)
    return result if result and _is_of(result, fit) else None


def bootstrap_of(project: Project) -> BootstrapResult | None:
    return bootstrap_for(project, project.find(FitResult))


def analysis_differs(project: Project, analysis: Analysis) -> bool:
    problem = analysis.fit.problem
    if not _is_of(analysis, project.find(FitResult)) or fit_differs(project, analysis.fit):
        return True
    if not isinstance(analysis, SensitivityResult):
        return False
    ranges = uncertainty_settings(project, problem).ranges
    return chosen_ranges(problem, ranges) != dict(analysis.ranges)
