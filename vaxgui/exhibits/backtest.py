"""A backtest as plots, tables and a verdict."""

from collections.abc import Callable

import numpy as np

from vaxgui.core.common.wording import cases_label, date, listed, number, percent, plural, span
from vaxgui.core.data.observations import SERIES, SeriesName
from vaxgui.core.forecasting.backtest import Backtest, Score
from vaxgui.core.forecasting.baselines import RECENT_CASES, RETURN_RATE, TREND_VALUES
from vaxgui.exhibits.disruptions import disruption_layers
from vaxgui.exhibits.fit import SERIES_COLOUR, SERIES_NOUN
from vaxgui.exhibits.plot import YEAR_AXIS, Axis, Dots, Layer, Line, Plot
from vaxgui.exhibits.table import Column, Table
from vaxgui.exhibits.timeline import observed_dots

_RETURN = {
    series: f"Of going {RETURN_RATE:.0%} of the way each year to the {level}."
    for series, level in (
        ("coverage", "highest coverage so far"),
        ("incidence", f"median of the last {RECENT_CASES} values"),
    )
}
_SCORE = "The interval score of the median and both bands. “No change” scores 1; lower is better."
_TOO_FEW_HELD = 0.85
# With fewer scored values than this, winning or losing is mostly luck.
_ENOUGH_VALUES = 20
# How many years before the first cut-off are drawn.
_YEARS_BEHIND = 9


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


def _beats_all(score: Score) -> bool:
    return score.beats_naive and not score.error >= score.earlier_level_error


def _judgement(score: Score) -> str:
    if score.count < _ENOUGH_VALUES:
        few = "1 value is" if score.count == 1 else f"{score.count} values are"
        return f"{few} too few to tell whether the model beats a naive forecast"
    if not score.beats_naive:
        return "the model's line does no better than a naive forecast"
    if not _beats_all(score):
        return "the model's line does no better than a return to the earlier level"
    return "the model's line beats every naive forecast"


def brief_verdict(result: Backtest) -> str:
    nouns: dict[str, list[str]] = {}
    for series in scored_series(result):
        nouns.setdefault(_judgement(getattr(result, series).score()), []).append(
            SERIES_NOUN[series]
        )
    parts = (f"of {' and '.join(names)}, {judged}" for judged, names in nouns.items())
    return f"In the backtest {'; '.join(parts)}."


def verdict(result: Backtest, series: SeriesName) -> str:
    score, show = getattr(result, series).score(), _error_text(series)
    rivals = {
        "the last value": score.last_value_error,
        "the linear trend": score.trend_error,
        "a return to the earlier level": score.earlier_level_error,
    }
    errors = (f"{show(e)} for {name}" for name, e in rivals.items() if not np.isnan(e))
    sentences = [
        f"For {SERIES_NOUN[series]}, {_judgement(score)}: its mean error is "
        f"{show(score.error)}, against {listed(errors)}."
    ]
    if score.count < _ENOUGH_VALUES:
        return sentences[0]
    if not np.isnan(score.relative_score):
        sentences.append(
            f"With its bands it scores {score.relative_score:.2f}, where “no change” scores 1 "
            "and lower is better."
        )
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
        Column("Return's", show, _RETURN[series]),
        Column("Score", lambda ratio: f"{ratio:.2f}", _SCORE),
        Column("In 50% band", percent),
        Column("In 95% band", percent),
        Column("Beats all"),
    )
    scores: dict[int | str, Score] = {"All": getattr(result, series).score()}
    scores.update(scores_by_horizon(result, series).items())
    enough = scores["All"].count >= _ENOUGH_VALUES
    rows = tuple(
        (
            *(str(ahead), s.count, s.error, s.last_value_error, s.trend_error),
            *(None if np.isnan(v) else v for v in (s.earlier_level_error, s.relative_score)),
            *(s.within_50, s.within_95),
            ("Yes" if _beats_all(s) else "No") if enough else "Too few to tell",
        )
        for ahead, s in scores.items()
    )
    cutoffs = span((int(result.cutoffs[0]), int(result.cutoffs[-1])))
    title = f"Backtest of {SERIES_NOUN[series]}, cut-offs {cutoffs}"
    return Table(f"backtest-{series}", title, columns, rows)


def error_plot(result: Backtest, series: SeriesName) -> Plot:
    scores = scores_by_horizon(result, series)
    ahead = np.array(list(scores), float)
    model, last, trend, back = np.array(
        [
            (s.error, s.last_value_error, s.trend_error, s.earlier_level_error)
            for s in scores.values()
        ]
    ).T
    layers: tuple[Layer, ...] = (
        Line("Model", ahead, model, SERIES_COLOUR[series]),
        Line("Last value", ahead, last, "grey", "dashed"),
        Line("Linear trend", ahead, trend, "green", "dash-dot"),
        Dots("", ahead, last, "grey", "square", size=5),
        Dots("", ahead, trend, "green", "triangle", size=7),
        Dots("", ahead, model, SERIES_COLOUR[series], size=5),
    )
    if not np.isnan(back).any():
        layers += (
            Line("Return", ahead, back, "purple", "dotted"),
            Dots("", ahead, back, "purple", "diamond", size=6),
        )
    axis = Axis("Mean error", "percent" if series == "coverage" else "number", limits=(0, None))
    title = f"Error in {SERIES_NOUN[series]}"
    return Plot(f"backtest-error-{series}", title, Axis("Years ahead", "year"), axis, layers)


def hindcast_plot(result: Backtest, series: SeriesName) -> Plot:
    medians, request = getattr(result, series).forecast.median, result.request
    years = result.cutoffs[:, None] + np.arange(1.0, medians.shape[1] + 2)
    broken = np.pad(medians, ((0, 0), (0, 1)), constant_values=np.nan)
    colour, shown = SERIES_COLOUR[series], request.forecasts[0].first_year
    shown = max(shown, int(result.cutoffs[0]) - _YEARS_BEHIND)
    layers: tuple[Layer, ...] = (
        *disruption_layers(request.data),
        Line("Forecasts", years.ravel(), broken.ravel(), colour, thin=True),
        Dots("", years[:, 0], medians[:, 0], colour, size=3.5),
        *observed_dots(request.data, series, (shown, request.forecasts[-1].until), "Data"),
    )
    axis = Axis(cases_label(request.data.incidence), limits=(0, None))
    if series == "coverage":
        axis = Axis("Vaccinated", "percent")
    title = f"Forecasts of {SERIES_NOUN[series]} from each cut-off"
    return Plot(f"backtest-forecasts-{series}", title, YEAR_AXIS, axis, layers)
