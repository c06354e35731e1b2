"""Makes a study's fits, and reports the rows as they finish."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import groupby, islice, product

from vaxgui.core.common.parallel import parallel_map
from vaxgui.core.common.progress import Monitor
from vaxgui.core.comparing.records import Attempt, Candidate, CompareSettings, Comparison
from vaxgui.core.comparing.studies import Basis, candidates
from vaxgui.core.errors import InputError
from vaxgui.core.fitting.problem import FitSettings
from vaxgui.core.fitting.project_fit import fit_differs, fit_settings, with_fit
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.fitting.solve import Solver
from vaxgui.core.project import Project

_SUBSETS_AT_ONCE = 8
# A change in any input shows in a study's first fits, and posing hundreds would take too long.
_CHECKED_FOR_CHANGE = 48


def run_study(
    basis: Basis, choice: CompareSettings, population: float, monitor: Monitor
) -> Comparison:
    """Progress reports carry the `Comparison` so far."""
    planned = list(candidates(basis, choice))
    # The papers' own studies keep the papers' optima.
    robust = basis.in_window and choice.study == "chosen"
    solver = Solver(basis.settings.effort, basis.settings.seed, population, robust_first=robust)
    comparison = Comparison(choice.study, (), len(planned), basis.in_window)
    attempts: list[Attempt] = []
    for batch in _batches(planned):
        start, end = len(attempts) / len(planned), (len(attempts) + len(batch)) / len(planned)
        message = f"Fit {len(attempts) + 1} of {len(planned)}"
        attempt = partial(_attempt, solver, tuple(attempts), monitor.part(start, end, message))
        attempts += parallel_map(attempt, batch)
        comparison = replace(comparison, attempts=tuple(attempts))
        monitor.report(end, message, comparison)
    return comparison


def _batches(planned: Sequence[Candidate]) -> list[list[Candidate]]:
    """A whole search uses all cores by itself; the short ones of subsets go side by side."""
    batches = []
    for size, group in groupby(planned, key=lambda candidate: len(candidate.extras or ())):
        members, step = list(group), _SUBSETS_AT_ONCE if size else 1
        batches += [members[first : first + step] for first in range(0, len(members), step)]
    return batches


def _attempt(
    solver: Solver, earlier: Sequence[Attempt], monitor: Monitor, candidate: Candidate
) -> Attempt:
    if not candidate.problem:
        return Attempt(candidate, None, candidate.obstacle)
    try:
        if not candidate.extras:
            return Attempt(candidate, solver.solve(candidate.problem, monitor))
        within = [
            attempt.fit.best.scenario
            for attempt in earlier
            if attempt.fit
            and attempt.candidate.model == candidate.model
            and len(attempt.candidate.extras or ()) == len(candidate.extras) - 1
            and set(attempt.candidate.extras or ()) < set(candidate.extras)
        ]
        fit = solver.extend(candidate.problem, within, monitor)
        return Attempt(candidate, replace(fit, optima=fit.optima[:1]))
    except InputError as error:
        return Attempt(candidate, None, str(error))


def compare_settings(project: Project) -> CompareSettings:
    return project.find(CompareSettings) or CompareSettings()


def settings_posing(project: Project, fit: FitResult) -> FitSettings | None:
    """With which the project would pose a compared fit; None for a study's own data or set-up."""
    own = project.find(FitSettings) or FitSettings()
    narrowed = replace(own, series="coverage") if fit.problem.series == ("coverage",) else own
    for years, settings in product((own.years, fit.problem.scenario.years), (own, narrowed)):
        with suppress(InputError):
            if not fit_differs(with_fit(project, fit, replace(settings, years=years)), fit):
                return replace(settings, years=years)
    return None


def comparison_differs(project: Project, comparison: Comparison) -> bool:
    """Whether the same study would now make other fits."""
    if comparison.study == "oraby":
        return False
    if not project.data:
        return True
    basis = Basis(
        project.data, project.scenario, fit_settings(project), in_window=comparison.with_no_scare
    )
    choice = replace(compare_settings(project), study=comparison.study)
    made = [attempt.candidate for attempt in comparison.attempts[:_CHECKED_FOR_CHANGE]]
    wanted = list(islice(candidates(basis, choice), _CHECKED_FOR_CHANGE))
    as_many = len(wanted) == min(comparison.planned, _CHECKED_FOR_CHANGE)
    return not as_many or wanted[: len(made)] != made
