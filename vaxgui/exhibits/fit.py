"""A fit as plots, tables and sentences."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.core.common.wording import cases_label, date, number, one_decimal, plural, span
from vaxgui.core.data.checks import excluding
from vaxgui.core.data.observations import SeriesName
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import Check, FitResult, Optimum
from vaxgui.core.fitting.scoring import one_case, scoring_of
from vaxgui.core.models.model import Model
from vaxgui.core.models.parameters import Parameter
from vaxgui.core.models.risk import NO_SCARE
from vaxgui.core.models.values import parameter_named
from vaxgui.core.project import Project
from vaxgui.core.runs.outcome import outcome_of
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.core.uncertainty.bootstrap import BootstrapResult, optimum_shares
from vaxgui.core.uncertainty.project_analyses import bootstrap_of
from vaxgui.core.uncertainty.summaries import best_estimates, parameter_of
from vaxgui.exhibits import palette
from vaxgui.exhibits.disruptions import disruption_layers
from vaxgui.exhibits.explore import story
from vaxgui.exhibits.plot import DASHES, YEAR_AXIS, Axis, Band, Bars, Dots, Guide, Layer, Line, Plot
from vaxgui.exhibits.table import Cell, Column, Table, estimate_text
from vaxgui.exhibits.timeline import observed_dots

SERIES_COLOUR = {"coverage": palette.COVERAGE, "incidence": palette.CASES}
SERIES_NOUN = {"coverage": "coverage", "incidence": "cases"}
OBJECTIVE_HELP = {
    "papers": "RSS of coverage, plus the weight times RSS of cases as shares of their sum.",
    "balanced": "Each series counts by its own noise, with cases on a log scale.",
}
_MOST_OVERLAID = 3


def ranked(optima: Sequence[Optimum]) -> list[Optimum]:
    """By objective, which numbers them whichever one is chosen."""
    return sorted(optima, key=lambda optimum: optimum.objective)


def _name(optimum: Optimum, optima: Sequence[Optimum]) -> str:
    return f"Optimum {ranked(optima).index(optimum) + 1}"


def fit_plot(
    problem: FitProblem,
    optima: Sequence[Optimum],
    series: SeriesName,
    bootstrap: BootstrapResult | None = None,
) -> Plot:
    """The first optimum against the data, with the next best ones behind it."""
    shown, years = optima[0], optima[0].years.astype(float)
    others = optima[1:_MOST_OVERLAID]
    layers: list[Layer] = [*disruption_layers(problem.data)]
    if bootstrap:
        bands = getattr(bootstrap, series)
        layers.append(Band("95% band", years, bands.low, bands.high, SERIES_COLOUR[series]))
    layers.append(Line("Fit", years, getattr(shown, series), SERIES_COLOUR[series]))
    layers += [
        Line(_name(other, optima), years, getattr(other, series), colour, dash, thin=True)
        for other, colour, dash in zip(others, cycle(palette.CYCLE), cycle(DASHES), strict=False)
    ]
    marked = {(series, year) for year, _ in problem.data.disruptions}
    data = excluding(problem.data, problem.data.excluded | marked)
    dots = list(observed_dots(data, series, problem.scenario.years, "Data"))
    layers += dots
    title = f"Fitted {SERIES_NOUN[series]}"
    if series not in problem.series:
        title = f"{SERIES_NOUN[series].title()} (not fitted)"
    label = cases_label(data.incidence) if dots else "Share of people"
    axis = Axis("Vaccinated", "percent") if series == "coverage" else Axis(label, limits=(0, None))
    if series == "incidence" and problem.balanced and series in problem.series:
        axis, title = Axis(label, log=True), f"{title}, on the log scale that scores them"
        layers = list(_above_zero(layers, problem.observed(series)))
    return Plot(f"fit-{series}", title, YEAR_AXIS, axis, tuple(layers))


def _above_zero(layers: Sequence[Layer], observed: Floats) -> Iterator[Layer]:
    """A log axis has no 0, so what is less stands at half a case."""
    floor = max(one_case(observed) / 2, np.nanmin(observed) / 100)
    for layer in layers:
        if isinstance(layer, Dots) and not layer.y.all():
            none = layer.y == 0
            yield replace(layer, x=layer.x[~none], y=layer.y[~none])
            heights, name = np.full(none.sum(), floor), "" if layer.hollow else "None reported"
            yield replace(layer, label=name, x=layer.x[none], y=heights, marker="cross")
        elif isinstance(layer, Line):
            yield replace(layer, y=np.maximum(layer.y, floor))
        elif isinstance(layer, Band):
            yield replace(
                layer, low=np.maximum(layer.low, floor), high=np.maximum(layer.high, floor)
            )
        else:
            yield layer


def residual_plot(problem: FitProblem, optimum: Optimum, series: SeriesName) -> Plot:
    observed, fitted = problem.observed(series), getattr(optimum, series)
    axis = Axis("Data − fit", "percent")
    if series == "incidence":
        observed, fitted = map(scoring_of(problem).scored_cases, (observed, fitted))
        axis = (
            Axis("ln(data/fit)")
            if problem.balanced
            else Axis("Data − fit, of all cases", "percent")
        )
    bars = Bars("", optimum.years.astype(float), observed - fitted, SERIES_COLOUR[series])
    layers: tuple[Layer, ...] = (
        *disruption_layers(problem.data),
        bars,
        Guide("", "y", 0.0, dash="solid"),
    )
    return Plot(
        f"residuals-{series}", f"Residuals of {SERIES_NOUN[series]}", YEAR_AXIS, axis, layers
    )


INTERVAL_COLUMNS = Column("95% from", estimate_text), Column("To", estimate_text)


def estimates_table(result: FitResult, bootstrap: BootstrapResult | None = None) -> Table:
    """With a bootstrap, its intervals take the place of the search's bounds."""
    best, rows = result.best, list[tuple[Cell, ...]]()
    for name, value in best_estimates(result).items():
        parameter, ends = parameter_of(best.scenario, name), result.free.get(name, (None, None))
        if bootstrap:
            ends = bootstrap.intervals[name].low, bootstrap.intervals[name].high
        rows.append((parameter.title, value, parameter.unit, *ends))
    for name in result.problem.tied:
        parameter = parameter_of(best.scenario, name)
        rows.append((parameter.title, best.scenario.value(name), "at rest", None, None))
    if result.problem.balanced and result.passes("incidence"):
        if best.reporting_rate is not None:
            rows.append(("Reporting rate", 100 * best.reporting_rate, "%", None, None))
        rows.append(("Background cases", float(f"{best.background:.3g}"), "/year", None, None))
    bounds = (
        Column("Search from", estimate_text, "The lower bound of the search; not an interval."),
        Column("Search to", estimate_text, "The upper bound of the search; not an interval."),
    )
    named = Column("Parameter"), Column("Estimate", estimate_text), Column("Unit")
    columns = (*named, *(INTERVAL_COLUMNS if bootstrap else bounds))
    rank = ranked(result.optima).index(best)
    title = f"Estimates of optimum {rank + 1}" if rank else "Estimates"
    several = bootstrap and optimum_shares(bootstrap).size > 1
    caption = "The intervals take in refits from several optima." if several else ""
    return Table("estimates", title, columns, tuple(rows), caption)


def optima_table(result: FitResult) -> Table:
    model = model_of(result.best.scenario)
    parameters = [parameter_named(model, name) for name in result.free]
    symbols = [parameter.symbol for parameter in parameters]

    def heading(parameter: Parameter) -> str:
        unique = symbols.count(parameter.symbol) == 1
        return parameter.symbol if parameter.symbol and unique else parameter.title

    columns = (
        Column("Optimum", date),
        Column("Objective", help=OBJECTIVE_HELP[result.problem.objective]),
        Column("Robust", help="No if a change in an estimate's fourth digit spoils the fit."),
        Column("AICc", one_decimal, "Lower is better; within about 4, the data cannot choose."),
        *(Column(heading(p), estimate_text, p.title) for p in parameters),
        Column("RSS coverage"),
        Column("RSS incidence"),
        Column("AICc coverage", one_decimal, "From coverage alone, as in the papers."),
    )
    rows = tuple(
        (
            *(rank, optimum.objective, "no" if optimum.knife_edge else "yes", optimum.aicc),
            *(optimum.scenario.value(p.name) for p in parameters),
            *(optimum.rss_coverage, optimum.rss_incidence, optimum.aicc_coverage),
        )
        for rank, optimum in enumerate(ranked(result.optima), start=1)
    )
    return Table("optima", "Distinct optima", columns, rows)


def scores(result: FitResult) -> str:
    best, problem, parts = result.best, result.problem, []
    if best.rss_coverage is not None:
        miss = math.sqrt(best.rss_coverage / problem.value_count("coverage"))
        parts.append(f"Coverage error {100 * miss:.1f} points")
    kind = "Balanced" if problem.balanced else "Papers'"
    parts.append(f"{kind} objective {number(best.objective)}")
    parts.append(f"AICc {'undefined' if best.aicc is None else one_decimal(best.aicc)}")
    if result.no_scare and result.no_scare.aicc is not None:
        parts[-1] += f" ({one_decimal(result.no_scare.aicc)} with no scare)"
    return " · ".join(parts)


def summary(result: FitResult) -> str:
    problem, scenario = result.problem, result.problem.scenario
    features = [plural(scenario.scares, "scare")] if scenario.scares > 1 else []
    if scenario.shape == NO_SCARE:
        features = ["no scare"]
    features += ["a start at rest"] * bool(problem.tied)
    having = f" with {' and '.join(features)}," if features else ""
    return (
        f"“{model_of(scenario).label}”{having} fitted to "
        f"{' and '.join(SERIES_NOUN[name] for name in problem.series)}, {span(scenario.years)}: "
        f"{plural(len(problem.free), 'parameter')}, {problem.value_count()} values"
    )


def premise(model: Model) -> str:
    """What it assumes, which must not read as a fact about the data."""
    return f"In it, {model.summary[0].lower()}{model.summary[1:]}"


def verdict(result: FitResult) -> str:
    """Which series the fit can be trusted for, and how many cautions there are."""
    cautions = len(result.warnings) - sum(bool(check.fails) for check in result.checks)
    series = result.problem.series
    passed = " and ".join(SERIES_NOUN[name] for name in series if result.passes(name))
    failed = " and ".join(SERIES_NOUN[name] for name in series if not result.passes(name))
    words = f"Passes its checks for {passed}" if passed else f"Fails its checks for {failed}"
    if passed and failed:
        words += f", fails for {failed}"
    if not result.best.fitted and not result.checks:
        words = "Fit again to check it against the data"
    return f"{words} · {plural(cautions, 'caution')}" if cautions else words


def check_text(check: Check) -> str:
    return f"Fails for {SERIES_NOUN[check.fails[0]]}. {check.text}" if check.fails else check.text


def exhibits(project: Project) -> tuple[Plot | Table, ...]:
    if not (result := project.find(FitResult)):
        return ()
    problem, bootstrap = result.problem, bootstrap_of(project)
    return (
        *(fit_plot(problem, result.optima, series, bootstrap) for series in problem.series),
        *(residual_plot(problem, result.best, series) for series in problem.series),
        estimates_table(result, bootstrap),
        optima_table(result),
    )


def findings(project: Project) -> tuple[str, ...]:
    if not (result := project.find(FitResult)):
        return ()
    best, others = result.best, len(result.optima) - 1
    sentences = [f"{summary(result)}.", premise(model_of(best.scenario))]
    if best.scenario != project.scenario and result.passes("coverage"):
        # Otherwise the scenario's own finding tells it.
        sentences.append(story(outcome_of(best.scenario, result.problem.data)))
    if others:
        sentences.append(f"The search also found {plural(others, 'other explanation')}.")
    return (" ".join([*sentences, f"{scores(result)}.", f"{verdict(result)}."]),)
