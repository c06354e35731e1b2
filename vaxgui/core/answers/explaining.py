"""The slow part of the answers: a fit of a scare, and the refits that give its figures a range."""

from dataclasses import dataclass

from vaxgui.core.answers.appraisal import chosen_data, current_fit
from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.falls import falls_of
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.default_fit import default_fit, default_settings
from vaxgui.core.fitting.project_fit import fit_settings, with_fit
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.project import Project
from vaxgui.core.uncertainty.bootstrap import BootstrapResult, quick_bootstrap
from vaxgui.core.uncertainty.project_analyses import bootstrap_for


@dataclass(frozen=True)
class Explanation:
    """What `explain` adds to a project. `problem` says why it got no further."""

    fit: FitResult | None = None
    bootstrap: BootstrapResult | None = None
    problem: str = ""

    def added_to(self, project: Project) -> Project:
        if self.fit:
            chosen = fit_settings(project)
            project = with_fit(project, self.fit, default_settings(chosen.years, chosen.seed))
        return project.having(self.bootstrap) if self.bootstrap else project


def lacks_explanation(project: Project) -> bool:
    """Without a fall there is nothing to explain, and a fit that fails has no figures."""
    if not falls_of(chosen_data(project)):
        return False
    fit = current_fit(project)
    return not fit or (fit.passes("coverage") and not bootstrap_for(project, fit))


def explain(project: Project, monitor: Monitor) -> Explanation:
    """The project's own fit serves if it is up to date. Otherwise the default one is made."""
    if not (project.data and lacks_explanation(project)):
        return Explanation()
    fit, made, chosen = current_fit(project), None, fit_settings(project)
    try:
        if not fit:
            fitting = monitor.part(0, 0.6, "Testing whether a scare explains it")
            fitting.report(0)
            fit = made = default_fit(
                project.data,
                project.scenario,
                chosen.years,
                chosen.seed,
                project.population,
                fitting,
            )
        if not fit.passes("coverage"):
            return Explanation(made)
        refitting = monitor.part(0.6 if made else 0, 1, "Finding how sure the fit is")
        return Explanation(made, quick_bootstrap(fit, refitting))
    except InputError as error:
        return Explanation(made, problem=f"The model of a scare could not be used. {error}")
