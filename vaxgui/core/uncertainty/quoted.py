"""What analysts quote from a fit, each with its range over the refits or the reason for none."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.common.frozen_map import FrozenMap
from vaxgui.core.common.progress import Monitor
from vaxgui.core.data.falls import Fall, falls_of
from vaxgui.core.data.observations import SeriesName
from vaxgui.core.fitting.problem import FitProblem
from vaxgui.core.fitting.result import FitResult
from vaxgui.core.fitting.scoring import Reporting, are_counts
from vaxgui.core.models.balance import saddle_coverage
from vaxgui.core.models.parameters import Values
from vaxgui.core.models.values import changed
from vaxgui.core.runs.batch import Batch, Runner
from vaxgui.core.runs.outcome import scare_start_of
from vaxgui.core.scenarios.edits import without_scare
from vaxgui.core.scenarios.scenario import model_of
from vaxgui.core.uncertainty.ensemble import Ensemble, reporting_of, run_all
from vaxgui.core.uncertainty.summaries import TAIL, Interval, interval_of

DEPTH, DURATION, EXCESS, TIPPING = "depth", "duration", "excess_cases", "tipping_coverage"
# To follow a fall, the fit must make this share of it, and nearly every refit a trace.
_FOLLOWED, _TRACE = 0.5, 0.1
# Beyond this share of background in the fitted cases, the model says nothing about them.
_ALL_BACKGROUND = 0.95
# The widest range of a tipping level that is worth quoting.
_WIDEST_TIPPING = 0.15
# The fitted curve may leave its level this many years before the data do.
_LEAD = 2


@dataclass(frozen=True)
class QuotedFigure:
    """`note` qualifies the interval; where that is None, it says why the figure is withheld."""

    title: str
    interval: Interval | None
    note: str


def quoted_figures(
    fit: FitResult, ensemble: Ensemble, batch: Batch, rows: Ints, monitor: Monitor
) -> Mapping[str, QuotedFigure]:
    """From the ensemble's runs, of which `rows` succeeded."""
    falls = sorted(falls_of(fit.problem.data), key=lambda fall: -fall.depth)
    doubt = _doubt(fit, "coverage") or ("" if falls else "The fitted years show no fall.")
    figures = {
        DEPTH: QuotedFigure("Depth of the fall", None, doubt),
        DURATION: QuotedFigure("Duration of the fall", None, doubt),
    }
    curves = np.vstack([fit.best.coverage, batch.coverage[rows]])
    for rank, fall in enumerate(() if doubt else falls, start=1):
        suffix = f"_{rank}" if rank > 1 else ""
        figures[DEPTH + suffix], figures[DURATION + suffix] = _of_fall(fit.problem, fall, curves)
    unit = "cases" if are_counts(fit.problem.data.incidence) else "incidence"
    reason = doubt or _doubt(fit, "incidence")
    excess = (None, reason) if reason else _excess(fit, ensemble, batch, rows, monitor)
    figures[EXCESS] = QuotedFigure(f"Excess reported {unit}", *excess)
    values = {name: drawn[rows] for name, drawn in ensemble.values.items()}
    tipping = (None, doubt) if doubt else _tipping(fit, values, falls)
    figures[TIPPING] = QuotedFigure("Tipping level of coverage", *tipping)
    return FrozenMap(figures)


def _doubt(fit: FitResult, series: SeriesName) -> str:
    noun = "coverage" if series == "coverage" else "cases"
    if series not in fit.problem.series:
        return f"The model was not fitted to {noun}."
    failed = next((check.text for check in fit.checks if series in check.fails), "")
    return failed and f"The fit fails a check for {noun}. {failed}"


def depth_and_duration(problem: FitProblem, fall: Fall, curves: Floats) -> tuple[Floats, ...]:
    """How curves of [run, fitted year] make a fall of the data, and whether each is back (1 or 0).

    A curve is down while it is as far below its own earlier level as the data are until `back`.
    """
    first, years = problem.scenario.years[0], np.arange(curves.shape[1])
    later = [f.before_year for f in falls_of(problem.data) if f.start > fall.start]
    end = min([*later, fall.back or math.inf, problem.scenario.years[1]])
    start = max(fall.before_year - _LEAD - first, 0)
    inside = (years >= fall.start - first) & (years <= end - first)
    trough = np.where(inside, curves, np.inf).argmin(axis=1)[:, None]
    earlier = np.where((years >= start) & (years <= trough), curves, -np.inf)
    before, top = earlier.max(axis=1), earlier.argmax(axis=1)[:, None]
    below = (before - (fall.before - fall.back_level))[:, None] - curves
    recovered = np.cumsum((years > trough) & (below <= 0), axis=1) > 0
    # The share of each step between two years for which the line through them is below.
    pairs = np.array([below[:, :-1], below[:, 1:]])
    shares = pairs.clip(0).sum(axis=0) / (np.abs(pairs).sum(axis=0) + 1e-300)
    down = (years >= np.maximum(top, fall.before_year - first)) & ~recovered
    duration = (shares * down[:, :-1]).sum(axis=1)
    lowest = np.take_along_axis(curves, trough, axis=1)[:, 0]
    return before - lowest, duration, recovered[:, -1].astype(float)


def _of_fall(problem: FitProblem, fall: Fall, curves: Floats) -> tuple[QuotedFigure, QuotedFigure]:
    depth, duration, back = depth_and_duration(problem, fall, curves)
    # The lowest value names a fall in the same way whichever years are fitted.
    which = f"the fall to {fall.lowest:.0%} in {fall.lowest_year}"
    deep, long = f"Depth of {which}", f"Duration of {which}"
    if depth[0] < _FOLLOWED * fall.depth or _interval(depth).low < _TRACE * fall.depth:
        reason = "The fitted curves do not reliably follow this fall."
        if fall.lowest_year in dict(problem.data.disruptions):
            reason = f"{fall.lowest_year} is marked as a disruption, which the fit leaves out."
        return QuotedFigure(deep, None, reason), QuotedFigure(long, None, reason)
    note = "Until the fitted curve is back near its earlier level."
    by = f"not back by {problem.scenario.years[1]}"
    if not back[0]:
        long, note = f"{long}, so far", f"The fitted curve is {by}."
    elif back.mean() < 1 - TAIL:
        note = f"In {1 - back.mean():.0%} of the refits it is {by}, so it may be longer."
    return (
        QuotedFigure(deep, _interval(depth), "Of the fitted curve, which smooths the data."),
        QuotedFigure(long, _interval(duration), note),
    )


def _interval(values: Floats) -> Interval:
    """The fit's own value comes first, and then the refits'."""
    return interval_of(values[1:][np.isfinite(values[1:])], float(values[0]))


def excess_share(reporting: Reporting, run: Floats, calm: Floats, counted: Ints) -> Floats:
    """The share of each run's reports in the `counted` years that its calm twin does not have."""
    expected, without = (reporting.applied(cases)[:, counted].sum(axis=1) for cases in (run, calm))
    return 1 - without / np.maximum(expected, 1e-6 * without + 1e-300)


def counted_years(fit: FitResult) -> Ints:
    """Among the fitted years, those that have a report, from the first scare on."""
    start, reported = scare_start_of(fit.best.scenario), fit.problem.observed("incidence")
    return np.flatnonzero(~np.isnan(reported) & (fit.best.years + 1 > (start or math.inf)))


def _excess(
    fit: FitResult, ensemble: Ensemble, batch: Batch, rows: Ints, monitor: Monitor
) -> tuple[Interval | None, str]:
    problem, model, counted = fit.problem, model_of(fit.problem.scenario), counted_years(fit)
    if not model.has_counterfactual:
        return None, f"The model “{model.label}” cannot say what happens without its scare."
    total = float(problem.observed("incidence")[counted].sum())
    if not total:
        return None, "No cases were reported during a fitted scare or after it."
    if fit.best.background > _ALL_BACKGROUND * fit.best.incidence[counted].mean():
        return None, "The fit takes nearly all reports for a background, whatever the coverage."
    absent = model.own_scare.absent or {} if model.own_scare else {}
    values = {name: drawn for name, drawn in ensemble.values.items() if name not in absent}
    runner = Runner(without_scare(problem.scenario), problem.data)
    calm = run_all(runner, values, len(batch.incidence), monitor).incidence
    reporting, best = reporting_of(problem, batch, ensemble.variants), fit.best.scenario
    shares = excess_share(reporting, batch.incidence, calm, counted)
    run, twin = (Runner(each, problem.data).run({}) for each in (best, without_scare(best)))
    own = excess_share(reporting_of(problem, run), run.incidence, twin.incidence, counted)
    if not np.isfinite(own[0]) or np.isfinite(shares[rows]).mean() < 0.5:
        return None, "The runs without the scare diverge."
    interval, years = _interval(total * np.append(own, shares[rows])), fit.best.years[counted]
    if interval.low < -total:
        return None, "It is not determined: some refits have far more cases with no scare."
    amount = f"{total:,.0f}" if total >= 100 else f"{total:.3g}"
    note = f"Of the {amount} reported in {years[0]}–{years[-1]}, against the fit without its scare."
    return interval, note + " The data do not rule out none." * (interval.low < total / 100)


def _tipping(fit: FitResult, refits: Values, falls: list[Fall]) -> tuple[Interval | None, str]:
    scenario, model = fit.best.scenario, model_of(fit.best.scenario)
    if not model.balance:
        return None, f"The model “{model.label}” has no tipping level."
    both = {name: np.append(scenario.value(name), drawn) for name, drawn in refits.items()}
    count = len(next(iter(both.values())))
    levels = saddle_coverage(changed(scenario.parameters, both)) + np.zeros(count)
    share, unknown = np.isfinite(levels[1:]).mean(), "These data do not determine one"
    if np.isnan(levels[0]) or share < 1 - 2 * TAIL:
        some = f"only {share:.0%} of the refits have one" if share else "no refit has one"
        return None, f"{unknown}: {'the fit has none' if share >= 1 - 2 * TAIL else some}."
    interval = _interval(levels)
    if interval.high - interval.low > _WIDEST_TIPPING:
        return None, f"{unknown}: the refits put it from {interval.low:.0%} to {interval.high:.0%}."
    # A start at rest can be the saddle itself, which would be an assumption and no finding.
    if interval.high > max(fall.back_level for fall in falls):
        return None, f"{unknown} that lies below the coverage before the fall."
    lowest = min((fall.lowest for fall in falls if fall.back is not None), default=1.0)
    if lowest < interval.low:
        return None, f"{unknown}: coverage came back from {lowest:.0%}, below the fit's level."
    return interval, "In the fitted model, coverage that stays below this does not climb back."
