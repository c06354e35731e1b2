"""The current scenario beside the pinned ones."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.data.observations import Observations
from vaxgui.core.errors import InputError
from vaxgui.core.project import Project
from vaxgui.core.runs.outcome import RECOVERY_MARGIN, Outcome, outcome_of
from vaxgui.core.runs.simulation import Trajectory
from vaxgui.core.scenarios.pins import Pin, Pins
from vaxgui.core.scenarios.scenario import Scenario
from vaxgui.exhibits.palette import COVERAGE, CYCLE
from vaxgui.exhibits.plot import DASHES, YEAR_AXIS, Axis, Line, Plot
from vaxgui.exhibits.table import Cell, Column, Table
from vaxgui.exhibits.wording import count, one_decimal, percent, span

CURRENT = "Current scenario"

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

    pins = Pin(CURRENT, project.scenario), *(project.find(Pins) or Pins()).entries
    return tuple(map(tried, pins))


def exhibits(project: Project) -> tuple[Plot | Table, ...]:
    if not (project.find(Pins) or Pins()).entries:
        return ()
    rows = what_ifs(project)
    plots = coverage_plot(rows), cases_plot(rows, project.population)
    return what_if_table(rows, project.population), *(plot for plot in plots if plot.layers)


def failures(rows: Sequence[PinOutcome]) -> str:
    return " ".join(
        f"“{row.name}” cannot be run. {row.outcome}" for row in rows if isinstance(row.outcome, str)
    )


def what_if_table(rows: Sequence[PinOutcome], population: float) -> Table:
    notes = [f"Infections are among {count(population)} people, in these years, reported or not."]
    if len(rows) == 1:
        notes.insert(0, "Pin this scenario, then change it to see both side by side.")
    if len({row.scenario.years for row in rows}) > 1:
        notes.append("The scenarios cover different years, so their totals do not compare.")
    starts = [row.outcome.scare_start for row in rows if not isinstance(row.outcome, str)]
    since = min((start for start in starts if start is not None), default=0.0)
    cells = tuple(
        (row.name, span(row.scenario.years), *_figures(row.outcome, population, since))
        for row in rows
    )
    return Table(
        "what-ifs", "What-ifs", _COLUMNS, cells, " ".join([*notes, failures(rows)]).strip()
    )


def _figures(outcome: Outcome | str, population: float, since: float) -> tuple[Cell, ...]:
    if isinstance(outcome, str):
        return (None,) * 5
    recovery = np.inf if outcome.years_to_recover is None else outcome.years_to_recover
    cases = excess = None
    if outcome.excess_infections is not None:
        cases = float(outcome.run.incidence.sum()) * population
        excess = outcome.excess_infections * population
    run, below = outcome.run, outcome.years_below_threshold
    if outcome.scare_start is not None:
        return outcome.lowest_coverage, below, recovery, cases, excess
    # A low start would otherwise make "no scare" look worse than a mild scare.
    compared = run.x[run.time >= since] if since < run.time[-1] else run.x
    return float(compared.min()), below, None, cases, excess


def coverage_plot(rows: Sequence[PinOutcome]) -> Plot:
    axis = Axis("Coverage", "percent", limits=(0, 1))
    lines = _lines(rows, lambda run: (run.time, run.x))
    return Plot("what-if-coverage", "Coverage", _all_years(rows), axis, lines)


def cases_plot(rows: Sequence[PinOutcome], population: float) -> Plot:
    axis = Axis("Infections a year", limits=(0, None))
    lines = _lines(rows, lambda run: (np.add(run.years, 0.5), run.incidence * population))
    return Plot("what-if-cases", "Infections", _all_years(rows), axis, lines)


def _all_years(rows: Sequence[PinOutcome]) -> Axis:
    firsts, lasts = zip(*(row.scenario.years for row in rows), strict=True)
    return replace(YEAR_AXIS, limits=(min(firsts), max(lasts) + 1))


def _lines(
    rows: Sequence[PinOutcome], series: Callable[[Trajectory], tuple[Floats, Floats]]
) -> tuple[Line, ...]:
    lines = []
    for index, row in enumerate(rows, start=-1):
        if isinstance(row.outcome, str):
            continue
        x, y = series(row.outcome.run)
        if np.isnan(y[0]):
            continue
        if index < 0:
            lines.append(Line(row.name, x, y, COVERAGE))
        else:
            lines.append(
                Line(row.name, x, y, CYCLE[index % len(CYCLE)], DASHES[index % len(DASHES)])
            )
    return tuple(lines)
