"""A fit as plots, tables and sentences."""

import math
from collections.abc import Sequence
from itertools import cycle

from vaxgui.core.data.observations import SeriesName
from vaxgui.core.fitting.objective import shares
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import FitResult, Optimum
from vaxgui.core.models.values import parameter_named
from vaxgui.core.project import Project
from vaxgui.core.runs.outcome import outcome_of
from vaxgui.core.scenarios.edits import model_of
from vaxgui.core.uncertainty.bootstrap import BootstrapResult, optimum_shares
from vaxgui.core.uncertainty.project_analyses import bootstrap_of
from vaxgui.core.uncertainty.summaries import PEAK_RISK, estimates_in, title_of
from vaxgui.exhibits import palette
from vaxgui.exhibits.explore import story
from vaxgui.exhibits.plot import DASHES, YEAR_AXIS, Axis, Band, Bars, Guide, Layer, Line, Plot
from vaxgui.exhibits.table import Cell, Column, Table
from vaxgui.exhibits.timeline import observed_dots
from vaxgui.exhibits.wording import cases_label, date, number, one_decimal, plural, span

SERIES_COLOUR = {"coverage": palette.COVERAGE, "incidence": palette.CASES}
_MOST_OVERLAID = 4


def fit_plot(
    problem: FitProblem,
    optima: Sequence[Optimum],
    series: SeriesName,
    chosen: int = 0,
    bootstrap: BootstrapResult | None = None,
) -> Plot:
    """The chosen optimum against the data, with the next best ones behind it."""
    several = len(optima) > 1
    others = [(rank, other) for rank, other in enumerate(optima) if rank != chosen]
    styles = zip(others[: _MOST_OVERLAID - 1], cycle(palette.CYCLE), cycle(DASHES), strict=False)
    layers: list[Layer] = [
        Line(f"Optimum {rank + 1}", other.years.astype(float), getattr(other, series), colour, dash)
        for (rank, other), colour, dash in styles
    ]
    shown, name = optima[chosen], f"Optimum {chosen + 1}" if several else "Fit"
    layers.insert(
        0, Line(name, shown.years.astype(float), getattr(shown, series), SERIES_COLOUR[series])
    )
    if bootstrap:
        bands, years = getattr(bootstrap, series), shown.years.astype(float)
        layers.insert(0, Band("95% band", years, bands.low, bands.high, SERIES_COLOUR[series]))
    layers += observed_dots(problem.data, series, problem.scenario.years, "Data", 0.0)
    if series == "coverage":
        axis = Axis("Vaccinated", "percent")
    elif "incidence" in problem.series or any(layer.label == "Data" for layer in layers):
        axis = Axis(cases_label(problem.data.incidence), limits=(0, None))
    else:
        axis = Axis("Share of people", limits=(0, None))
    title = f"Fitted {series}" if series in problem.series else f"{series.title()} (not fitted)"
    return Plot(f"fit-{series}", title, YEAR_AXIS, axis, tuple(layers))


def residual_plot(problem: FitProblem, optimum: Optimum, series: SeriesName) -> Plot:
    observed = problem.observed(series)
    residuals = observed - getattr(optimum, series)
    axis = Axis("Data − fit", "percent")
    if series == "incidence":
        residuals = shares(observed) - shares(optimum.incidence + 0 * observed)
        axis = Axis("Data − fit, of all cases", "percent")
    bars = Bars("", optimum.years.astype(float), residuals, SERIES_COLOUR[series])
    layers = (bars, Guide("", "y", 0.0, dash="solid"))
    return Plot(f"residuals-{series}", f"Residuals of {series}", YEAR_AXIS, axis, layers)


def estimate_text(value: float) -> str:
    return date(value) if 1000 < value < 4000 else number(value)


INTERVAL_COLUMNS = Column("95% from", estimate_text), Column("To", estimate_text)


def estimates_table(
    result: FitResult, chosen: int = 0, bootstrap: BootstrapResult | None = None
) -> Table:
    """With a bootstrap, its intervals take the place of the search's bounds."""
    scenario = result.optima[chosen].scenario
    values = {name: scenario.value(name) for name in result.free}
    rows: list[tuple[Cell, ...]] = []
    for name, value in estimates_in(result.problem, values).items():
        unit = "" if name == PEAK_RISK else parameter_named(model_of(scenario), name).unit
        ends = result.free.get(name, (None, None))
        if bootstrap:
            ends = bootstrap.intervals[name].low, bootstrap.intervals[name].high
        rows.append((title_of(scenario, name), value, unit, *ends))
    bounds = (
        Column("Search from", estimate_text, "The lower bound of the search; not an interval."),
        Column("Search to", estimate_text, "The upper bound of the search; not an interval."),
    )
    named = Column("Parameter"), Column("Estimate", estimate_text), Column("Unit")
    columns = (*named, *(INTERVAL_COLUMNS if bootstrap else bounds))
    title = f"Estimates of optimum {chosen + 1}" if chosen else "Estimates"
    several = bootstrap and optimum_shares(bootstrap).size > 1
    caption = "The intervals take in refits from several optima." if several else ""
    return Table("estimates", title, columns, tuple(rows), caption)


def optima_table(result: FitResult) -> Table:
    model = model_of(result.best.scenario)
    parameters = [parameter_named(model, name) for name in result.free]
    columns = (
        Column("Optimum", date),
        Column("Objective", help="RSS of coverage, plus the weight times RSS of incidence."),
        Column("AICc", one_decimal, "Lower is better; within about 4, the data cannot choose."),
        *(Column(p.symbol or p.label, estimate_text, p.title) for p in parameters),
        Column("RSS coverage"),
        Column("RSS incidence"),
        Column("AICc coverage", one_decimal, "From coverage alone, as in the papers."),
    )
    rows = tuple(
        (
            *(rank, optimum.objective, optimum.aicc),
            *(optimum.scenario.value(p.name) for p in parameters),
            *(optimum.rss_coverage, optimum.rss_incidence, optimum.aicc_coverage),
        )
        for rank, optimum in enumerate(result.optima, start=1)
    )
    return Table("optima", "Distinct optima", columns, rows)


def scores(optimum: Optimum) -> str:
    named = {
        "Objective": optimum.objective,
        "RSS coverage": optimum.rss_coverage,
        "RSS incidence": optimum.rss_incidence,
    }
    parts = [f"{name} {number(value)}" for name, value in named.items() if value is not None]
    aicc = "undefined" if optimum.aicc is None else one_decimal(optimum.aicc)
    return " · ".join([*parts, f"AICc {aicc}"])


def summary(result: FitResult) -> str:
    problem = result.problem
    return (
        f"“{model_of(problem.scenario).label}” fitted to {' and '.join(problem.series)}, "
        f"{span(problem.scenario.years)}: {plural(len(problem.free), 'parameter')}, "
        f"{problem.value_count()} values"
    )


def exhibits(project: Project) -> tuple[Plot | Table, ...]:
    if not (result := project.find(FitResult)):
        return ()
    problem, bootstrap = result.problem, bootstrap_of(project)
    return (
        *(fit_plot(problem, result.optima, series, 0, bootstrap) for series in problem.series),
        *(residual_plot(problem, result.best, series) for series in problem.series),
        estimates_table(result, 0, bootstrap),
        optima_table(result),
    )


def findings(project: Project) -> tuple[str, ...]:
    if not (result := project.find(FitResult)):
        return ()
    best, others = result.best, len(result.optima) - 1
    sentences = [f"{summary(result)}.", model_of(best.scenario).summary]
    if best.scenario != project.scenario:  # Otherwise the scenario's own finding tells it.
        sentences.append(story(outcome_of(best.scenario, result.problem.data)))
    if best.rss_coverage is not None:
        miss = math.sqrt(best.rss_coverage / result.problem.value_count("coverage"))
        sentences.append(f"The curve misses a year's coverage by about {100 * miss:.1f} points.")
    if others:
        sentences.append(f"The search also found {plural(others, 'other explanation')}.")
    return (" ".join([*sentences, f"{scores(best)}."]),)
