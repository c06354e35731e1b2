"""A comparison as a ranked table, small plots and a verdict."""

import math
from collections.abc import Sequence
from dataclasses import replace

from vaxgui.core.common.wording import date, one_decimal, percent, plural, span
from vaxgui.core.comparing.ranking import Standing, standings
from vaxgui.core.comparing.records import Attempt, Candidate, Comparison
from vaxgui.core.comparing.studies import DATA_GROUP, NOISE_GROUP, ORABY_FITS
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.models import MODELS
from vaxgui.core.models.risk import NO_SCARE, SHAPES
from vaxgui.core.models.values import parameter_named
from vaxgui.core.project import Project
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.exhibits.fit import SERIES_NOUN, fit_plot, premise
from vaxgui.exhibits.forecast_figures import chance_text
from vaxgui.exhibits.plot import Plot
from vaxgui.exhibits.source import Source
from vaxgui.exhibits.table import Cell, Column, Table

# Each study's name, and what it asks.
STUDY_TEXTS = {
    "chosen": (
        "Models that I choose",
        "Fits “No scare”, and each ticked model and shape.",
    ),
    "oraby": (
        "Oraby's three fits",
        "Repeats the fits of Oraby and others (2014) on their UK table, whatever data are loaded, "
        "and sets the published estimates beside ours.",
    ),
    "parsimony": (
        "Bauch's parsimony grid",
        "Every model with every shape of scare, fitted to coverage alone.",
    ),
    "noise": (
        "Bauch's noise control",
        "Fits two models to the coverage, and to correlated noise in its place. A model that "
        "fits noise as well as the data explains nothing.",
    ),
    "subsets-coverage": (
        "Bauer's subsets: coverage",
        "Tries every subset of eight further parameters in the switching models, on coverage.",
    ),
    "subsets-incidence": (
        "Bauer's subsets: incidence",
        "Tries every subset of eight further parameters in the switching models, on incidence.",
    ),
}
_ORABY_NAMES = ("kappa", "m", "sigma", "decline", "delta")
# Table 2 of the supplement, in the order of ORABY_FITS: the estimates, RSS and AICc.
_PUBLISHED = (
    (1.48, 8.41e-5, 27, 5.85, 0, 0.0098, -73.17),
    (2.49, 4.21e-5, 33.59, 9.1, 0, 0.0748, -144.14),
    (1.69, 8.43e-5, 26.1, 5.89, 1.95e-4, 0.0487, -160.32),
)
# The usual rule of thumb for ΔAICc.
_STRENGTHS = (
    (2, "cannot be told apart from"),
    (4, "is slightly ahead of"),
    (10, "is clearly ahead of"),
)
_FITS_EXPORTED, _CHECKS_SHOWN = 6, 2


def name_of(candidate: Candidate, comparison: Comparison) -> str:
    """With no more detail than tells it from the others of its group."""
    model, shape = MODELS[candidate.model], SHAPES[candidate.shape].label
    group = [a.candidate for a in comparison.attempts if a.candidate.group == candidate.group]
    if candidate.is_no_scare:
        return f"{shape} ({model.label})" if sum(c.is_no_scare for c in group) > 1 else shape
    if candidate.extras:
        parameters = (parameter_named(model, name) for name in candidate.extras)
        return f"{model.label} + {', '.join(p.symbol or p.name for p in parameters)}"
    shapes = {c.shape for c in group if MODELS[c.model].risk and not c.is_no_scare}
    return f"{model.label} ({shape.lower()})" if model.risk and shapes != {1} else model.label


def _scare_count(fit: FitResult) -> int:
    scenario = fit.best.scenario
    return 0 if scenario.shape == NO_SCARE else len(model_of(scenario).onsets)


def _check_result(fit: FitResult) -> str:
    if fit.warnings and not fit.checks:
        return "Not checked"
    failed = [SERIES_NOUN[series] for series in fit.problem.series if not fit.passes(series)]
    return f"Fails for {' and '.join(failed)}" if failed else "Passes"


def checks_text(attempt: Attempt, comparison: Comparison) -> str:
    """The gravest of a fit's checks, for a place that has room for few."""
    warnings = attempt.fit.warnings if attempt.fit else (attempt.failure,)
    more = len(warnings) - _CHECKS_SHOWN
    rest = [f"({more} more; see the Fit page once it is in use.)"] * (more > 0)
    name = name_of(attempt.candidate, comparison)
    return " ".join([f"“{name}”:", *warnings[:_CHECKS_SHOWN], *rest]) if warnings else ""


def ranking_table(comparison: Comparison) -> Table:
    grouped = any(attempt.candidate.group for attempt in comparison.attempts)
    rows: list[tuple[Cell, ...]] = []
    for standing in standings(comparison):
        candidate, fit = standing.attempt.candidate, standing.attempt.fit
        scores: tuple[Cell, ...] = (None,) * 5
        if fit:
            rss, years = fit.best.rss_coverage, fit.problem.value_count("coverage")
            error = None if rss is None else 100 * math.sqrt(rss / years)
            scores = _scare_count(fit), len(fit.free), error, fit.best.objective, fit.best.aicc
        note = standing.attempt.failure or ("" if standing.rank else "Its AICc is undefined.")
        cells = (
            *(standing.rank, name_of(candidate, comparison), *scores, standing.delta),
            *(standing.weight, _check_result(fit) if fit else None, note),
        )
        rows.append((candidate.group, *cells) if grouped else cells)
    columns = (
        *(
            [Column("Fitted to", help="Only fits to the same values are ranked together.")]
            * grouped
        ),
        Column("Rank", date),
        Column("Model"),
        Column("Scares", date),
        Column("ℓ", date, "The number of the model's parameters that were fitted."),
        Column("Error", one_decimal, "The typical miss of a year's coverage, in points."),
        Column("RSS", help="The objective: the misfit of all the series that were fitted."),
        Column("AICc", one_decimal, "Misfit plus a penalty for parameters; lower is better."),
        Column("ΔAICc", one_decimal, "The distance from the best."),
        Column("Weight", chance_text, "Akaike weight: the share of the evidence among these fits."),
        Column("Checks", help="The best of several fits can be a poor one."),
        Column("Note"),
    )
    if not any(cells[-1] for cells in rows):
        columns, rows = columns[:-1], [cells[:-1] for cells in rows]
    return Table(
        "comparison", STUDY_TEXTS[comparison.study][0], columns, tuple(rows), _basis(comparison)
    )


def comparison_source(comparison: Comparison) -> Source:
    whose = " to the papers' UK table" * (comparison.study == "oraby")
    return Source("fit", f"a comparison of {plural(len(comparison.attempts), 'fit')}{whose}")


def _basis(comparison: Comparison) -> str:
    problems = [attempt.fit.problem for attempt in comparison.attempts if attempt.fit]
    parts = []
    if problems and comparison.study != "oraby":
        series = " and ".join(SERIES_NOUN[name] for name in problems[0].series)
        years = span(problems[0].scenario.years)
        parts.append(f"Fitted to {series}, {years}: {problems[0].value_count()} values.")
        parts += ["Each series counts by its own noise."] * problems[0].balanced
    if len(comparison.attempts) < comparison.planned:
        parts.append(f"Only {len(comparison.attempts)} of {comparison.planned} fits are done.")
    return " ".join(parts)


def published_table(comparison: Comparison) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for (model, years), published, attempt in zip(
        ORABY_FITS, _PUBLISHED, comparison.attempts, strict=False
    ):
        name = f"{MODELS[model].label}, {span(years)}"
        rows.append((name, "Published", *published))
        if attempt.fit:
            best = attempt.fit.best
            estimates = map(best.scenario.value, _ORABY_NAMES)
            rows.append((name, "Ours", *estimates, best.rss_coverage, best.aicc_coverage))
    symbols = (parameter_named(MODELS["norms"], name).symbol for name in _ORABY_NAMES)
    columns = (
        *(Column("Fit"), Column("By"), *map(Column, symbols)),
        *(Column("RSS coverage"), Column("AICc coverage", one_decimal)),
    )
    caption = "κ is per day. The published AICc does not count S₀ and I₀ as fitted; ours does."
    return Table("oraby-published", "Beside the published table", columns, tuple(rows), caption)


def small_plots(standing: Standing, comparison: Comparison) -> list[Plot]:
    """One for each series that was scored."""
    candidate, fit = standing.attempt.candidate, standing.attempt.fit
    if not fit:
        return []
    group = f"{candidate.group}, " if candidate.group else ""
    key = "-".join(filter(None, ("compare", candidate.group.lower(), str(standing.rank or 0))))
    key = f"{key.replace('–', '-')}-{candidate.model}-shape-{candidate.shape}"
    name = f"{name_of(candidate, comparison)} ({group}rank {standing.rank or '–'})"
    return [
        replace(
            fit_plot(fit.problem, fit.optima[:1], series),
            key=f"{key}-cases" if second else key,
            title=f"{name}: cases" if second else name,
        )
        for second, series in enumerate(fit.problem.series)
    ]


def verdict(comparison: Comparison) -> str:
    ranked = [standing for standing in standings(comparison) if standing.rank]
    if comparison.study == "noise":
        return _noise_verdict(ranked)
    ranked = [s for s in ranked if s.attempt.candidate.group == ranked[-1].attempt.candidate.group]
    if len(ranked) < 2:
        return "Fewer than two fits to the same values have an AICc, so nothing can be ranked."
    best, fit = ranked[0].attempt.candidate, ranked[0].attempt.fit
    sentences = [
        f"“{name_of(best, comparison)}” has {chance_text(ranked[0].weight or 0)} of the weight and "
        f"{_margin(ranked[1], comparison)}."
    ]
    calm = [s for s in ranked if s.attempt.candidate.is_no_scare]
    rival = next((s for s in ranked if s.attempt.candidate.model != best.model), ranked[1])
    if best.is_no_scare:
        sentences.append("No model with a scare does better.")
    elif fit and not fit.passes(fit.problem.series[0]):
        sentences.append("But it fails its checks, so do not take it as the explanation.")
    else:
        if rival is not ranked[1] and rival not in calm:
            sentences.append(f"Among the other models, it {_margin(rival, comparison)}.")
        sentences.append(premise(MODELS[best.model]))
    if calm and calm != ranked[:1]:
        weight = sum(standing.weight or 0 for standing in calm)
        sentences.append(f"“No scare” has {chance_text(weight)}{' in all' * (len(calm) > 1)}.")
    sentences.append(
        "AICc takes the years as independent, so it overstates the evidence, and a more thorough "
        "search can change the order."
    )
    return " ".join(sentences)


def _margin(other: Standing, comparison: Comparison) -> str:
    delta = other.delta or 0.0
    words = next((words for limit, words in _STRENGTHS if delta < limit), "is far ahead of")
    return f"{words} “{name_of(other.attempt.candidate, comparison)}” (ΔAICc {one_decimal(delta)})"


def _noise_verdict(ranked: Sequence[Standing]) -> str:
    explained = {}
    for standing in ranked:
        if standing.rank == 1 and (fit := standing.attempt.fit):
            observed = fit.problem.observed("coverage")
            observed = observed[observed >= 0]
            spread = float(observed.var() * observed.size) or 1.0
            explained[standing.attempt.candidate.group] = 1 - (fit.best.rss_coverage or 0) / spread
    if len(explained) < 2:
        return "The verdict needs fits to both the data and the noise."
    data, noise = explained[DATA_GROUP], explained[NOISE_GROUP]
    judgement = (
        "so its fit to the data is more than flexibility"
        if 1 - data < (1 - noise) / 2
        else "so flexibility alone could account for much of its fit to the data"
    )
    return (
        f"The best model explains {percent(data)} of the variation in the data and "
        f"{percent(noise)} of that in noise, {judgement}. Another seed gives other noise."
    )


def exhibits(project: Project) -> tuple[Plot | Table, ...]:
    if not (comparison := project.find(Comparison)):
        return ()
    published = (published_table(comparison),) if comparison.study == "oraby" else ()
    plots = (p for s in standings(comparison)[:_FITS_EXPORTED] for p in small_plots(s, comparison))
    return (ranking_table(comparison), *published, *plots)


def findings(project: Project) -> tuple[str, ...]:
    comparison = project.find(Comparison)
    return (verdict(comparison),) if comparison else ()
