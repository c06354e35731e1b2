"""What happens in the current scenario, in words, figures and tables."""

import math

import numpy as np

from vaxgui.core.data.observations import Observations, usable
from vaxgui.core.errors import InputError
from vaxgui.core.project import Project
from vaxgui.core.runs.outcome import RECOVERY_MARGIN, Outcome, outcome_of
from vaxgui.core.runs.simulation import Trajectory, simulate
from vaxgui.core.scenarios.edits import active_parameters, model_of
from vaxgui.core.scenarios.scenario import Scenario
from vaxgui.exhibits import timeline
from vaxgui.exhibits.phase import phase_portrait
from vaxgui.exhibits.plot import Plot
from vaxgui.exhibits.table import Column, Table
from vaxgui.exhibits.wording import count, date, percent, plural

# Differences in coverage below these count as no swing, and as close to the data.
_SWING, _NEAR = 0.02, 0.02


def story(outcome: Outcome, data: Observations | None = None) -> str:
    """With data, it first says so if the run does not follow them."""
    run = outcome.run
    observed = usable(data, "coverage", run.scenario.years) if data else np.array([np.nan])
    present = ~np.isnan(observed)
    if present.any():
        miss = np.sqrt(np.mean((observed - run.coverage)[present] ** 2))
        if miss > max(observed[present].std(), _NEAR):
            return f"This curve does not fit the data. {_events(outcome)}"
    return _events(outcome)


def _events(outcome: Outcome) -> str:
    run, lowest = outcome.run, percent(outcome.lowest_coverage)
    if outcome.scare_start is None:
        return f"With no scare, coverage starts at {percent(run.x[0])} and {_ending(run)}."
    opening, before = f"The scare of {int(outcome.scare_start)}", percent(outcome.coverage_before)
    if outcome.years_to_recover == 0:
        return f"{opening} does not bring coverage down from {before}; it {_ending(run)}."
    if float(np.max(outcome.calm.x - run.x)) < RECOVERY_MARGIN:
        return f"{opening} adds little: coverage falls to {lowest} anyway, and {_ending(run)}."
    # The year of the table's lowest row, so that it agrees with the data and the fit.
    when = run.years[np.where(run.years + 1 > outcome.scare_start, run.coverage, np.inf).argmin()]
    fall = f"{opening} takes coverage from {before} down to {lowest} in {when}"
    if outcome.years_to_recover is None:
        return f"{fall}; it is not back yet when it {_ending(run)}."
    years = plural(round(outcome.years_to_recover), "year")
    return f"{fall}; it is back {years} after the start, and {_ending(run)}."


def _ending(run: Trajectory) -> str:
    late = run.coverage[len(run.coverage) // 2 :]
    rises, falls = late - np.minimum.accumulate(late), np.maximum.accumulate(late) - late
    crossings = np.count_nonzero(np.diff(late > late.mean()))
    if min(rises.max(), falls.max()) > _SWING and crossings >= 4:
        path = run.x[len(run.x) // 2 :]
        return f"ends up swinging between {percent(path.min())} and {percent(path.max())}"
    return f"ends {run.years[-1]} at {percent(run.x[-1])}"


def key_figures(outcome: Outcome, population: float) -> tuple[str, str, str]:
    """The lowest coverage, the years to recover, and the excess infections."""
    start, years = outcome.scare_start, outcome.years_to_recover
    watched = math.floor(outcome.run.time[-1] - (start or 0))
    scare, recovery = start is not None, f"over {watched}" if years is None else f"{years:.1f}"
    excess = outcome.excess_infections
    return (
        percent(outcome.lowest_coverage),
        recovery if scare else "–",
        count(excess * population) if scare and excess is not None else "–",
    )


def scenario_table(scenario: Scenario) -> Table:
    rows = tuple(
        (p.title, p.name, scenario.value(p.name), p.unit) for p in active_parameters(scenario)
    )
    rows += tuple(
        (f"Risk in {date(year)}", "risk_points", risk, "")
        for year, risk in scenario.risk_points or ()
    )
    columns = Column("Parameter"), Column("Name"), Column("Value"), Column("Unit")
    return Table("scenario", f"Scenario: {model_of(scenario).label}", columns, rows)


def yearly_table(run: Trajectory) -> Table:
    columns = Column("Year", date), Column("Coverage"), Column("Incidence (share of people)")
    rows = zip(run.years.tolist(), run.coverage.tolist(), run.incidence.tolist(), strict=True)
    return Table("simulation", "The scenario, year by year", columns, tuple(rows))


def exhibits(project: Project) -> tuple[Plot | Table, ...]:
    scenario, data, population = project.scenario, project.data, project.population
    try:
        run = simulate(scenario, data)
    except InputError:
        return (scenario_table(scenario),)
    plots = [timeline.coverage_plot(run, data)]
    if model_of(scenario).has_cases:
        plots.append(timeline.cases_plot(run, data, population))
        plots.append(timeline.prevalence_plot(run, population, log=True))
        plots.append(phase_portrait(run, "x", "I"))
    return (*plots, timeline.risk_plot(scenario), scenario_table(scenario), yearly_table(run))


def findings(project: Project) -> tuple[str, ...]:
    try:
        outcome = outcome_of(project.scenario, project.data)
    except InputError as error:
        return (f"The scenario cannot be run. {error}",)
    excess = outcome.excess_infections
    if outcome.scare_start is None or excess is None:
        return (story(outcome, project.data),)
    return (
        story(outcome, project.data),
        f"In a population of {count(project.population)}, the model has "
        f"{count(abs(excess) * project.population)} {'more' if excess >= 0 else 'fewer'} "
        f"infections by the end of {project.scenario.years[1]} than without the scare. "
        "Reported cases are only a part of infections.",
    )
