"""The current scenario beside the pinned ones."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from vaxgui.core.common.wording import NOMINAL_PEOPLE, among, count, one_decimal, percent, span
from vaxgui.core.data.observations import Observations
from vaxgui.core.errors import InputError
from vaxgui.core.population import known_population
from vaxgui.core.project import Project
from vaxgui.core.runs.outcome import RECOVERY_MARGIN, Outcome, outcome_of
from vaxgui.core.scenarios.pins import Pin, Pins
from vaxgui.core.scenarios.scenario import Scenario, model_of
from vaxgui.exhibits import timeline
from vaxgui.exhibits.plot import Plot
from vaxgui.exhibits.table import Cell, Column, Table

_COLUMNS = (
    Column("Scenario"),
    Column("Years"),
    Column(
        "Lowest since the scare",
        lambda x: percent(x, 1),
        "From the scare's start onwards; without a scare, from the first of the others' starts.",
    ),
    Column(
        "Years below herd immunity",
        one_decimal,
        "Years in which coverage times efficacy is below 1 − 1/R₀.",
    ),
    Column(
        "Years to recover",
        lambda years: "not yet back" if np.isinf(years) else one_decimal(years),
        f"From the scare's start until coverage is back within {100 * RECOVERY_MARGIN:g} points "
        "of where it was.",
    ),
    Column("Infections", count, "All infections in these years, reported or not."),
    Column("Excess infections", count, "Beyond those of the same scenario without its scare."),
)


@dataclass(frozen=True)
class PinOutcome:
    name: str
    scenario: Scenario
    # Or why the scenario cannot be run.
    outcome: Outcome | str


def what_ifs(
    project: Project,
    follow: Callable[[Scenario, Observations | None], Outcome] = outcome_of,
) -> tuple[PinOutcome, ...]:
    """The current scenario, then each pin."""

    def tried(pin: Pin) -> PinOutcome:
        try:
            return PinOutcome(pin.name, pin.scenario, follow(pin.scenario, project.data))
        except InputError as error:
            return PinOutcome(pin.name, pin.scenario, str(error))

    pins = (
        Pin(timeline.backdrop_of(project).curve_name, project.scenario),
        *(project.find(Pins) or Pins()).entries,
    )
    return tuple(map(tried, pins))


def pinned_runs(rows: Sequence[PinOutcome]) -> timeline.Pinned:
    return tuple((r.name, r.outcome.run) for r in rows[1:] if not isinstance(r.outcome, str))


def exhibits(project: Project) -> tuple[Plot | Table, ...]:
    if not (project.find(Pins) or Pins()).entries:
        return ()
    rows = what_ifs(project)
    table, now = what_if_table(rows, known_population(project)), rows[0].outcome
    if isinstance(now, str):
        return (table,)
    back = timeline.backdrop_of(project, pinned_runs(rows))
    plots = [timeline.coverage_plot(now.run, back)]
    if model_of(project.scenario).has_cases:
        plots.append(timeline.cases_plot(now.run, back))
    return table, *(replace(plot, key=f"what-if-{plot.key}") for plot in plots)


def what_if_table(rows: Sequence[PinOutcome], population: float | None) -> Table:
    notes = [f"Single runs of the model, not estimates. Infections are {among(population)}."]
    if len(rows) == 1:
        notes.append("Pin this one, then change it to see both.")
    if len({row.scenario.years for row in rows}) > 1:
        notes.append("The scenarios cover different years, so their totals do not compare.")
    notes += (f"“{r.name}” cannot be run. {r.outcome}" for r in rows if isinstance(r.outcome, str))
    starts = [row.outcome.scare_start for row in rows if not isinstance(row.outcome, str)]
    since = min((start for start in starts if start is not None), default=0.0)
    cells = tuple(
        (
            row.name,
            span(row.scenario.years),
            *_figures(row.outcome, population or NOMINAL_PEOPLE, since),
        )
        for row in rows
    )
    return Table("what-ifs", "What-ifs", _COLUMNS, cells, " ".join(notes))


def _figures(outcome: Outcome | str, population: float, since: float) -> tuple[Cell, ...]:
    if isinstance(outcome, str):
        return (None,) * 5
    recovery = np.inf if outcome.years_to_recover is None else outcome.years_to_recover
    cases = float(outcome.run.incidence.sum()) * population
    excess = None if outcome.excess_infections is None else outcome.excess_infections * population
    run, below = outcome.run, outcome.years_below_threshold
    if outcome.scare_start is not None:
        return outcome.lowest_coverage, below, recovery, cases, excess
    # A low start would otherwise make "no scare" look worse than a mild scare.
    compared = run.x[run.time >= since] if since < run.time[-1] else run.x
    return float(compared.min()), below, None, cases, excess
