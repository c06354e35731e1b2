"""Bootstrap, profiles and sensitivity as plots, tables and sentences."""

from collections.abc import Callable, Iterator
from dataclasses import astuple
from functools import partial
from itertools import combinations, cycle
from typing import Any

import numpy as np

from vaxgui.core.common.wording import count, date, number, one_decimal, percent, plural
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.project import Project
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.core.staleness import is_stale
from vaxgui.core.uncertainty.assumptions import assumed_value
from vaxgui.core.uncertainty.bootstrap import BootstrapResult, optima_covered, optimum_shares
from vaxgui.core.uncertainty.profile import (
    DETERMINED,
    ONE_SIDED,
    OPEN,
    THRESHOLD,
    Profile,
    ProfileResult,
)
from vaxgui.core.uncertainty.quoted import DEPTH, DURATION, TIPPING, QuotedFigure
from vaxgui.core.uncertainty.sensitivity import SensitivityResult, chance_correlation
from vaxgui.core.uncertainty.summaries import (
    PEAK_RISK,
    Interval,
    best_estimates,
    parameter_of,
    rank_correlations,
    title_of,
)
from vaxgui.exhibits import palette
from vaxgui.exhibits.fit import INTERVAL_COLUMNS
from vaxgui.exhibits.plot import Axis, Bars, Cells, Dots, Guide, Layer, Line, Marker, Plot, Spans
from vaxgui.exhibits.table import Column, Table, estimate_text

_MARKERS: tuple[Marker, ...] = ("circle", "square", "triangle", "diamond")
_MOST_DOTS, _ROUGH_BELOW = 2000, 100
# An interval whose ends differ by more than this factor pins little down.
_LOOSE = 10
_LOOSELY = f"{DETERMINED} only loosely"
_ESTIMATE_COLUMNS = Column("Parameter"), Column("Estimate", estimate_text)


def _title(fit: FitResult, name: str) -> str:
    return title_of(fit.problem.scenario, name)


def _symbols(result: BootstrapResult) -> tuple[str, ...]:
    """Short names. One that a later scare repeats is numbered."""
    parameters = [parameter_of(result.fit.problem.scenario, name) for name in result.samples]
    names = [
        p.symbol.replace("·", "") or ("t" if p.scale == "year" else p.label) for p in parameters
    ]
    return tuple(
        name + " ₂₃"[min(names[:i].count(name), 2)].strip() for i, name in enumerate(names)
    )


def _axis(fit: FitResult, name: str, values: np.ndarray) -> Axis:
    wide = values.min() > 0 and values.max() > 20 * values.min()
    return Axis(_title(fit, name), log=bool(wide))


def failure_text(fit: FitResult) -> str:
    """The gravest check that fails the fit for its first series, if any."""
    text = next((check.text for check in fit.checks if fit.problem.series[0] in check.fails), "")
    return text and f"Intervals take the model as right, but this fit fails a check. {text}"


def _unit(name: str, interval: Interval) -> tuple[float, str, Callable[[float], str]]:
    """Of a quoted figure: its factor, its unit, and how it is rounded."""
    if name.startswith(DEPTH):
        return 100, " points", one_decimal
    if name.startswith(DURATION):
        return 1, " years", one_decimal
    if name == TIPPING:
        return 1, "", percent
    return 1, "", count if max(interval.high, -interval.low) >= 10 else partial(number, digits=2)


def figure_text(name: str, figure: QuotedFigure) -> str:
    """Such as “11.2 points (9.8 to 12.5)”."""
    if not figure.interval:
        return "withheld"
    factor, unit, show = _unit(name, figure.interval)
    estimate, low, high = (show(factor * value) for value in astuple(figure.interval))
    return f"{estimate}{unit} ({low} to {high})"


def figures_table(result: BootstrapResult) -> Table:
    notes = [figure.note for figure in result.figures.values()]
    rows = tuple(
        (
            figure.title,
            figure_text(name, figure),
            "As above." if figure.note == above else figure.note,
        )
        for (name, figure), above in zip(result.figures.items(), ["", *notes], strict=False)
    )
    columns = tuple(map(Column, ("Figure", "Estimate (95% interval)", "Note")))
    return Table("quoted-figures", "Figures to quote", columns, rows)


def interval_table(result: BootstrapResult) -> Table:
    optima = Column("Optima", date, "How many distinct optima the interval covers.")
    rows = tuple(
        (_title(result.fit, name), i.estimate, i.low, i.high, optima_covered(result, name))
        for name, i in result.intervals.items()
    )
    return Table(
        "intervals", "Bootstrap intervals", (*_ESTIMATE_COLUMNS, *INTERVAL_COLUMNS, optima), rows
    )


def bootstrap_summary(result: BootstrapResult) -> str:
    way = (
        f"in blocks of {plural(result.block, 'year')}" if result.block else "and their correlation"
    )
    shares, asked = optimum_shares(result), result.optimum.size + result.failed
    where = "The intervals cover one optimum."
    if shares.size > 1:
        largest = [percent(share) for share in shares[:4]] + ["…"] * (shares.size > 4)
        where = (
            f"They fall into {shares.size} optima ({', '.join(largest)}), so an "
            "interval that covers several may hold values that none of them supports."
        )
    return (
        f"{asked:,} refits resampled the residuals {way}; {result.failed or 'none'} failed. {where}"
        + " So few refits give only rough ends." * (asked < _ROUGH_BELOW)
    )


def _correlations(result: BootstrapResult) -> np.ndarray:
    stored = result.correlations
    return rank_correlations(result.samples) if stored is None else stored.copy()


def correlation_plot(result: BootstrapResult) -> Plot:
    """Cell (i, j) stands for the i-th and the j-th of `result.samples`."""
    values, axis = _correlations(result), Axis("", categories=_symbols(result))
    np.fill_diagonal(values, np.nan)
    ends = (-0.5, len(values) - 0.5)
    cells = Cells(
        "Rank correlation", ends, ends, values, ramp="red", opposite="blue", limits=(-1, 1)
    )
    caption = "Rank correlations among the refits; t is a date."
    return Plot("correlations", "Which estimates move together", axis, axis, (cells,), caption)


def closest_pair(result: BootstrapResult) -> tuple[str, str]:
    """The two fitted parameters that move together most."""
    names, strength = list(result.fit.free), np.abs(_correlations(result))
    pairs = combinations(range(len(names)), 2)
    first, second = max(pairs, key=lambda pair: strength[pair], default=(0, 0))
    return names[first], names[second]


def pair_plot(result: BootstrapResult, across: str, up: str) -> Plot:
    x, y = (result.samples[name][:_MOST_DOTS] for name in (across, up))
    shares, optimum = optimum_shares(result)[: len(_MARKERS)], result.optimum[:_MOST_DOTS]
    layers: list[Layer] = []
    if (rest := optimum >= shares.size).any():
        layers.append(Dots("Others", x[rest], y[rest], "grey", size=3))
    styles = zip(shares, cycle((palette.COVERAGE, *palette.CYCLE)), _MARKERS, strict=False)
    for index, (share, colour, marker) in enumerate(styles):
        name = f"{'ABCD'[index]}: {percent(share)}" if shares.size > 1 else "Refits"
        layers.append(Dots(name, x[optimum == index], y[optimum == index], colour, marker, size=3))
    best = [np.array([result.intervals[name].estimate]) for name in (across, up)]
    layers.append(Dots("Estimate", best[0], best[1], "ink", "star", size=12))
    axes = _axis(result.fit, across, x), _axis(result.fit, up, y)
    caption = "Each dot is one refit; refits that belong to one optimum have one colour."
    return Plot("bootstrap-pair", "Refits by optimum", *axes, tuple(layers), caption)


def _looseness(profile: Profile) -> str:
    """Such as “ (1,600-fold)” for a wide positive interval, and otherwise nothing."""
    low, high = profile.low, profile.high
    if low is None or high is None or not 0 < _LOOSE * low < high:
        return ""
    return f" ({count(float(f'{high / low:.2g}'))}-fold)"


def _grade(profile: Profile) -> str:
    return _LOOSELY if _looseness(profile) else profile.verdict


def _verdict(profile: Profile) -> str:
    return _grade(profile) + _looseness(profile)


def profile_table(result: ProfileResult) -> Table:
    estimates = best_estimates(result.fit)
    rows = tuple(
        (_title(result.fit, name), estimates[name], p.low, p.high, _verdict(p).capitalize())
        for name, p in result.profiles.items()
    )
    columns = (*_ESTIMATE_COLUMNS, *INTERVAL_COLUMNS, Column("Verdict"))
    caption = "A dash marks an open end: values on that side fit well as far as the bounds allow."
    return Table("profiles", "What the data determine", columns, rows, caption)


def profile_summary(result: ProfileResult) -> str:
    parts = []
    for verdict in (DETERMINED, _LOOSELY, ONE_SIDED, OPEN):
        names = [
            _title(result.fit, n) + _looseness(p)
            for n, p in result.profiles.items()
            if _grade(p) == verdict
        ]
        if names:
            ending = " by these data" if verdict == OPEN else ""
            parts.append(f"{verdict.capitalize()}{ending}: {', '.join(names)}.")
    return " ".join(parts)


def profile_plot(result: ProfileResult, name: str) -> Plot:
    profile, top = result.profiles[name], 5 * THRESHOLD
    # The stretch that says something, and one point beyond it on each side.
    low = np.flatnonzero(profile.deviance <= max(top, np.nanmin(profile.deviance)))
    shown = slice(max(low[0] - 1, 0), low[-1] + 2)
    x, y = profile.values[shown], profile.deviance[shown]
    start = x[0] if profile.low is None else profile.low
    end = x[-1] if profile.high is None else profile.high
    layers = (
        Spans("95% interval", np.array([start]), np.array([end]), "sky"),
        Guide("Plausible below this", "y", THRESHOLD),
        Guide("Estimate", "x", best_estimates(result.fit)[name], "ink", "dotted"),
        Line("", x, y, palette.COVERAGE),
        Dots("", x, y, palette.COVERAGE, size=4),
    )
    key, title = name.lower().replace("_", "-"), f"{_title(result.fit, name)}: {_verdict(profile)}"
    axis = Axis("How much worse the best fit is (deviance)", limits=(0, top))
    return Plot(f"profile-{key}", title, _axis(result.fit, name, x), axis, layers)


def _strongest(result: SensitivityResult, name: str) -> str | None:
    influence = result.influence[name]
    cause = max(influence, key=lambda cause: abs(influence[cause]))
    return _title(result.fit, cause) if abs(influence[cause]) > chance_correlation(result) else None


def sensitivity_table(result: SensitivityResult) -> Table:
    rows = tuple(
        (_title(result.fit, name), i.estimate, i.low, i.high, _strongest(result, name))
        for name, i in result.intervals.items()
    )
    columns = (*_ESTIMATE_COLUMNS, *INTERVAL_COLUMNS, Column("Moved most by"))
    return Table("sensitivity", "Estimates under other assumptions", columns, rows)


def ranges_table(result: SensitivityResult) -> Table:
    rows = tuple(
        (_title(result.fit, name), assumed_value(result.fit.problem, name), *ends)
        for name, ends in result.ranges.items()
    )
    columns = tuple(map(Column, ("Assumption", "In the fit", "From", "To")))
    return Table("assumptions", "Ranges of the assumptions", columns, rows)


def main_estimate(result: SensitivityResult) -> str:
    """The scare's size, or failing that the first estimate."""
    sizes = (scare.size for scare in model_of(result.fit.problem.scenario).scares)
    return next(name for name in (PEAK_RISK, *sizes, *result.samples) if name in result.samples)


def sensitivity_summary(result: SensitivityResult) -> str:
    name = main_estimate(result)
    interval, cause = result.intervals[name], _strongest(result, name)
    mover = f"{cause} moves it most" if cause else "no single assumption clearly moves it"
    return (
        f"{result.samples[name].size + result.failed:,} refits drew "
        f"{plural(len(result.ranges), 'assumption')}; {result.failed or 'none'} failed. "
        f"{_title(result.fit, name)} lies between {estimate_text(interval.low)} and "
        f"{estimate_text(interval.high)} in 95% of them, and {mover}."
    )


def influence_plot(result: SensitivityResult, name: str) -> Plot:
    ordered = sorted(result.influence[name].items(), key=lambda pair: abs(pair[1]))
    values, chance = np.array([value for _, value in ordered]), chance_correlation(result)
    position, raises = np.arange(values.size, dtype=float), values >= 0
    sides = ("Raises it", raises, palette.COVERAGE), ("Lowers it", ~raises, palette.CASES)
    layers: tuple[Layer, ...] = (
        Spans("Could be chance", np.array([-chance]), np.array([chance])),
        *(
            Bars(label, position[rows], values[rows], colour, horizontal=True)
            for label, rows, colour in sides
            if rows.any()
        ),
    )
    causes = Axis("", categories=tuple(_title(result.fit, cause) for cause, _ in ordered))
    axis = Axis("Partial rank correlation", limits=(-1, 1))
    return Plot("influence", f"What moves {_title(result.fit, name)}", axis, causes, layers)


def exhibits(project: Project) -> tuple[Plot | Table, ...]:
    shown: list[Plot | Table] = []
    if bootstrap := project.find(BootstrapResult):
        shown += *[figures_table(bootstrap)] * bool(bootstrap.figures), interval_table(bootstrap)
        if len(bootstrap.samples) > 1:
            shown += correlation_plot(bootstrap), pair_plot(bootstrap, *closest_pair(bootstrap))
    if profiles := project.find(ProfileResult):
        shown += profile_table(profiles), *(profile_plot(profiles, n) for n in profiles.profiles)
    if drawn := project.find(SensitivityResult):
        influence = influence_plot(drawn, main_estimate(drawn))
        shown += ranges_table(drawn), sensitivity_table(drawn), influence
    return tuple(shown)


def findings(project: Project) -> tuple[str, ...]:
    def sentences() -> Iterator[str]:
        for kind, name, summary in (
            (BootstrapResult, "bootstrap", bootstrap_summary),
            (ProfileResult, "profile likelihood", profile_summary),
            (SensitivityResult, "sensitivity analysis", sensitivity_summary),
        ):
            result: Any = project.find(kind)
            if result:
                if is_stale(project, result):
                    yield f"The {name} is out of date: the fit or its inputs have changed since."
                yield summary(result)
                yield from result.warnings

    return tuple(sentences())
