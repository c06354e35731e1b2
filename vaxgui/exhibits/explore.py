"""What happens in the current scenario, in words, figures and tables."""

import numpy as np

from vaxgui.core.common.wording import date, listed, percent, plural
from vaxgui.core.data.observations import Observations, usable
from vaxgui.core.errors import InputError
from vaxgui.core.models.model import Model
from vaxgui.core.project import Project
from vaxgui.core.runs.outcome import RECOVERY_MARGIN, Outcome, outcome_of
from vaxgui.core.runs.simulation import Trajectory, simulate
from vaxgui.core.scenarios.edits import active_parameters, has_shaped_scare
from vaxgui.core.scenarios.scenario import Scenario, model_of
from vaxgui.exhibits import timeline
from vaxgui.exhibits.phase import phase_portrait
from vaxgui.exhibits.plot import Plot
from vaxgui.exhibits.source import fit_on_sliders
from vaxgui.exhibits.table import Column, Table, estimate_text

# Differences in coverage below these count as no swing, and as close to the data.
_SWING, _NEAR = 0.02, 0.02


def story(outcome: Outcome, data: Observations | None = None, opening: str = "") -> str:
    """With data, it first says so if the run does not follow them."""
    run, events = outcome.run, _events(outcome)
    events = f"{opening} {events}" if opening else events[0].upper() + events[1:]
    observed = usable(data, "coverage", run.scenario.years) if data else np.array([np.nan])
    present = ~np.isnan(observed)
    if present.any():
        miss = np.sqrt(np.mean((observed - run.coverage)[present] ** 2))
        if miss > max(observed[present].std(), _NEAR):
            return f"This curve does not fit the data. {events}"
    return events


def headline(project: Project, outcome: Outcome) -> str:
    """The story, as one of the model and not of the data."""
    opening = "In the fitted model," if fit_on_sliders(project) else "In the model on the sliders,"
    return story(outcome, project.data, opening)


def lacks(model: Model) -> str:
    """What Explore cannot show for this model; empty if it shows all."""
    missing = {
        "cases of its own": not model.has_cases,
        "phase portrait": not model.disease,
        "map of long-run regimes": not model.balance,
        "scare to edit": not (model.risk or model.own_scare),
        "run without its scare": not model.has_counterfactual,
    }
    names = [name for name, lacking in missing.items() if lacking]
    return f"“{model.label}” has no {listed(names, 'or')}." if names else ""


def _onsets(outcome: Outcome) -> list[str]:
    scenario, first = outcome.run.scenario, outcome.scare_start or 0
    later = model_of(scenario).onsets[1:] if has_shaped_scare(scenario) else ()
    starts = (s for name in later if first <= (s := scenario.value(name)) < scenario.years[1] + 1)
    return list(dict.fromkeys(str(int(start)) for start in (first, *starts)))


def _events(outcome: Outcome) -> str:
    run, lowest, before = outcome.run, percent(outcome.lowest_coverage), outcome.coverage_before
    if outcome.scare_start is None:
        return f"with no scare, coverage starts at {percent(run.x[0])} and {_ending(run)}."
    several = len(onsets := _onsets(outcome)) > 1
    scare, s = f"the scare{'s' * several} of {listed(onsets)}", "" if several else "s"
    if outcome.years_to_recover == 0:
        return f"{scare} bring{s} no fall from {percent(before)}; coverage {_ending(run)}."
    if outcome.calm is not run and float(np.max(outcome.calm.x - run.x)) < RECOVERY_MARGIN:
        return f"{scare} add{s} little: coverage falls to {lowest} anyway, and {_ending(run)}."
    # The year of the table's lowest row, so that it agrees with the data and the fit.
    row = np.where(run.years + 1 > outcome.scare_start, run.coverage, np.inf).argmin()
    drop = f"from {percent(before)} to {lowest} in {run.years[row]}"
    if several:
        return f"with {scare}, coverage falls {drop} at its lowest, and {_ending(run)}."
    fall = f"{scare} is followed by a fall {drop}; coverage"
    if outcome.years_to_recover is None:
        return f"{fall} is not back yet when it {_ending(run)}."
    years = plural(round(outcome.years_to_recover), "year")
    return f"{fall} is back {years} after the start, and {_ending(run)}."


def _ending(run: Trajectory) -> str:
    late = run.coverage[len(run.coverage) // 2 :]
    rises, falls = late - np.minimum.accumulate(late), np.maximum.accumulate(late) - late
    crossings = np.count_nonzero(np.diff(late > late.mean()))
    if min(rises.max(), falls.max()) > _SWING and crossings >= 4:
        path = run.x[len(run.x) // 2 :]
        return f"ends up swinging between {percent(path.min())} and {percent(path.max())}"
    return f"ends {run.years[-1]} at {percent(run.x[-1])}"


def scenario_table(scenario: Scenario) -> Table:
    rows = tuple(
        (p.title, p.name, scenario.value(p.name), p.unit) for p in active_parameters(scenario)
    )
    rows += tuple(
        (f"Risk in {date(year)}", "risk_points", risk, "")
        for year, risk in scenario.risk_points or ()
    )
    columns = Column("Parameter"), Column("Name"), Column("Value", estimate_text), Column("Unit")
    return Table("scenario", f"Scenario: {model_of(scenario).label}", columns, rows)


def yearly_table(run: Trajectory) -> Table:
    columns = Column("Year", date), Column("Coverage"), Column("Incidence (share of people)")
    rows = zip(run.years.tolist(), run.coverage.tolist(), run.incidence.tolist(), strict=True)
    return Table("simulation", "The scenario, year by year", columns, tuple(rows))


def exhibits(project: Project) -> tuple[Plot | Table, ...]:
    scenario, back = project.scenario, timeline.backdrop_of(project)
    try:
        run = simulate(scenario, project.data)
    except InputError:
        return (scenario_table(scenario),)
    model, plots = model_of(scenario), [timeline.coverage_plot(run, back)]
    if model.has_cases:
        plots.append(timeline.cases_plot(run, back))
    if model.disease:
        plots += timeline.prevalence_plot(run, back, log=True), phase_portrait(run, "x", "I")
    if model.risk or model.own_scare:
        plots.append(timeline.risk_plot(scenario, back))
    return *plots, scenario_table(scenario), yearly_table(run)


def findings(project: Project) -> tuple[str, ...]:
    try:
        return (headline(project, outcome_of(project.scenario, project.data)),)
    except InputError as error:
        return (f"The scenario cannot be run. {error}",)
