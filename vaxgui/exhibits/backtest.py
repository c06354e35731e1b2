"""A backtest as plots, tables and a verdict."""

from collections.abc import Callable

import numpy as np

from vaxgui.core.data.observations import SERIES, SeriesName
from vaxgui.core.forecasting.backtest import TREND_VALUES, Backtest, Score
from vaxgui.exhibits.fit import SERIES_COLOUR
from vaxgui.exhibits.plot import YEAR_AXIS, Axis, Dots, Layer, Line, Plot
from vaxgui.exhibits.table import Column, Table
from vaxgui.exhibits.timeline import observed_dots
from vaxgui.exhibits.wording import cases_label, date, number, percent, plural, span

NOUNS = {"coverage": "coverage", "incidence": "cases"}
_TOO_FEW_HELD = 0.85
# With fewer scored values than this, winning or losing is mostly luck.
_ENOUGH_VALUES = 20


def scored_series(result: Backtest) -> tuple[SeriesName, ...]:
    return tuple(series for series in SERIES if getattr(result, series).score())


def scores_by_horizon(result: Backtest, series: SeriesName) -> dict[int, Score]:
    hindcasts = getattr(result, series)
    horizons = range(1, hindcasts.observed.shape[1] + 1)
    return {horizon: score for horizon in horizons if (score := hindcasts.score(horizon))}


def _error_text(series: SeriesName) -> Callable[[float], str]:
    if series == "coverage":
        return lambda error: f"{100 * error:.1f} points"
    return lambda error: number(error, 3)


def _judgement(score: Score) -> str:
    if score.count < _ENOUGH_VALUES:
        few = "1 value is" if score.count == 1 else f"{score.count} values are"
        return f"{few} too few to tell whether the model beats a naive forecast"
    if score.beats_naive:
        return "the model beats both naive forecasts"
    return "the model does no better than a naive forecast"


def brief_verdict(result: Backtest) -> str:
    nouns: dict[str, list[str]] = {}
    for series in scored_series(result):
        nouns.setdefault(_judgement(getattr(result, series).score()), []).append(NOUNS[series])
    parts = (f"of {' and '.join(names)}, {judged}" for judged, names in nouns.items())
    return f"In the backtest {'; '.join(parts)}."


def verdict(result: Backtest, series: SeriesName) -> str:
    score, show = getattr(result, series).score(), _error_text(series)
    sentences = [
        f"For {NOUNS[series]}, {_judgement(score)}: its mean error is {show(score.error)}, against "
        f"{show(score.last_value_error)} for the last value and {show(score.trend_error)} for the "
        "linear trend."
    ]
    if score.count < _ENOUGH_VALUES:
        return sentences[0]
    by_horizon = scores_by_horizon(result, series).items()
    exceptions = [str(h) for h, each in by_horizon if each.beats_naive != score.beats_naive]
    but = "does no better than they do" if score.beats_naive else "does beat both"
    if exceptions:
        ahead = "1 year" if exceptions == ["1"] else f"{', '.join(exceptions)} years"
        sentences.append(f"It {but} at {ahead} ahead.")
    narrow = ", so they are too narrow" if score.within_95 < _TOO_FEW_HELD else ""
    sentences.append(
        f"Its 95% bands held {percent(score.within_95)} of {plural(score.count, 'value')}{narrow}."
    )
    return " ".join(sentences)


def score_table(result: Backtest, series: SeriesName) -> Table:
    show = _error_text(series)
    columns = (
        Column("Years ahead", date),
        Column("Forecasts", date),
        Column("Model's error", show, "The mean absolute error of the median."),
        Column("Last value's", show, "Of carrying the last value on."),
        Column("Trend's", show, f"Of the straight line through the last {TREND_VALUES} values."),
        Column("In 50% band", percent),
        Column("In 95% band", percent),
        Column("Beats both"),
    )
    scores: dict[int | str, Score] = {"All": getattr(result, series).score()}
    scores.update(scores_by_horizon(result, series).items())
    enough = scores["All"].count >= _ENOUGH_VALUES
    rows = tuple(
        (
            *(str(ahead), s.count, s.error, s.last_value_error, s.trend_error),
            *(s.within_50, s.within_95),
            ("Yes" if s.beats_naive else "No") if enough else "Too few to tell",
        )
        for ahead, s in scores.items()
    )
    cutoffs = span((int(result.cutoffs[0]), int(result.cutoffs[-1])))
    title = f"Backtest of {NOUNS[series]}, cut-offs {cutoffs}"
    return Table(f"backtest-{series}", title, columns, rows)


def error_plot(result: Backtest, series: SeriesName) -> Plot:
    scores = scores_by_horizon(result, series)
    ahead = np.array(list(scores), float)
    model, last, trend = np.array(
        [(s.error, s.last_value_error, s.trend_error) for s in scores.values()]
    ).T
    layers = (
        Line("Model", ahead, model, SERIES_COLOUR[series]),
        Line("Last value", ahead, last, "grey", "dashed"),
        Line("Linear trend", ahead, trend, "green", "dash-dot"),
        Dots("", ahead, last, "grey", "square", size=5),
        Dots("", ahead, trend, "green", "triangle", size=7),
        Dots("", ahead, model, SERIES_COLOUR[series], size=5),
    )
    axis = Axis("Mean error", "percent" if series == "coverage" else "number", limits=(0, None))
    title = f"Error in {NOUNS[series]}"
    return Plot(f"backtest-error-{series}", title, Axis("Years ahead", "year"), axis, layers)


def hindcast_plot(result: Backtest, series: SeriesName) -> Plot:
    medians, request = getattr(result, series).forecast.median, result.request
    years = result.cutoffs[:, None] + np.arange(1.0, medians.shape[1] + 2)
    broken = np.pad(medians, ((0, 0), (0, 1)), constant_values=np.nan)
    colour, shown = SERIES_COLOUR[series], request.forecasts[0].problem.scenario.years[0]
    layers: tuple[Layer, ...] = (
        Line("Forecasts", years.ravel(), broken.ravel(), colour, thin=True),
        Dots("", years[:, 0], medians[:, 0], colour, size=3.5),
        *observed_dots(request.data, series, (shown, request.forecasts[-1].until), "Data", 0.0),
    )
    axis = Axis(cases_label(request.data.incidence), limits=(0, None))
    if series == "coverage":
        axis = Axis("Vaccinated", "percent")
    title = f"Forecasts of {NOUNS[series]} from each cut-off"
    return Plot(f"backtest-forecasts-{series}", title, YEAR_AXIS, axis, layers)
