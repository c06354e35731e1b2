"""Forecasts, what-ifs, backtests and their settings."""

from vaxgui.core.forecasting.backtest import Backtest, BacktestRequest, Hindcasts
from vaxgui.core.forecasting.forecast import Forecast
from vaxgui.core.forecasting.intervention import Intervention
from vaxgui.core.forecasting.recovery import Recovery
from vaxgui.core.forecasting.settings import ForecastRequest, ForecastSettings, LearnedRequest
from vaxgui.core.forecasting.what_if import WhatIf
from vaxgui.core.models import FORECASTERS
from vaxgui.files.projects.kinds import (
    FLAG,
    FLOATS,
    INTS,
    NUMBER,
    RANGE,
    TEXT,
    TEXTS,
    WHOLE,
    YEARS,
    ListOf,
    MapOf,
    OneOf,
    OrNull,
    Struct,
    Word,
    optional,
)
from vaxgui.files.projects.schema.data import DATA
from vaxgui.files.projects.schema.fit import FIT, PROBLEM
from vaxgui.files.projects.schema.uncertainty import BANDS, INTERVAL

SETTINGS = Struct(
    ForecastSettings,
    cutoff=OrNull(WHOLE),
    until=OrNull(WHOLE),
    samples=WHOLE,
    source=TEXT,
    block=OrNull(WHOLE),
    target=NUMBER,
    target_year=OrNull(WHOLE),
    cutoffs=OrNull(YEARS),
    horizon=WHOLE,
    forecaster=optional(OrNull(TEXT), None),
)
FITTED_REQUEST = Struct(
    ForecastRequest,
    problem=PROBLEM,
    cutoff=WHOLE,
    until=WHOLE,
    effort=TEXT,
    seed=WHOLE,
    samples=WHOLE,
    block=OrNull(WHOLE),
    ranges=MapOf(RANGE),
)
LEARNED_REQUEST = Struct(
    LearnedRequest, data=DATA, model=Word(*FORECASTERS), cutoff=WHOLE, until=WHOLE, seed=WHOLE
)
REQUEST = OneOf(fitted=FITTED_REQUEST, learned=LEARNED_REQUEST)
RECOVERY = Struct(
    Recovery, estimate=OrNull(WHOLE), low=OrNull(WHOLE), high=OrNull(WHOLE), chance=NUMBER
)
FORECAST = Struct(
    Forecast,
    fit=OrNull(FIT),
    years=INTS,
    coverage=BANDS,
    incidence=BANDS,
    lowest_coverage=INTERVAL,
    recovery=OrNull(RECOVERY),
    failed=WHOLE,
    warnings=TEXTS,
    request=REQUEST,
    samples=MapOf(FLOATS),
    coverage_paths=FLOATS,
    incidence_paths=FLOATS,
)
INTERVENTION = Struct(
    Intervention,
    kind=TEXT,
    start=OrNull(NUMBER),
    duration=NUMBER,
    strength=NUMBER,
    points=optional(OrNull(NUMBER), None),
    like_last=optional(FLAG, False),
)
WHAT_IF = Struct(
    WhatIf,
    intervention=INTERVENTION,
    years=INTS,
    coverage=FLOATS,
    incidence=FLOATS,
    coverage_added=INTERVAL,
    cases_added=OrNull(INTERVAL),
    relative_change=OrNull(INTERVAL),
    infections_added=OrNull(INTERVAL),
    warnings=TEXTS,
    request=REQUEST,
    children_per_1000=optional(OrNull(INTERVAL), None),
    recovery=optional(OrNull(RECOVERY), None),
    coverage_paths=None,
)
HINDCASTS = Struct(
    Hindcasts,
    observed=FLOATS,
    forecast=BANDS,
    last_value=FLOATS,
    trend=FLOATS,
    earlier_level=optional(OrNull(FLOATS), None),
    interval_scores=optional(OrNull(FLOATS), None),
    no_change_scores=optional(OrNull(FLOATS), None),
)
BACKTEST_REQUEST = Struct(BacktestRequest, data=DATA, forecasts=ListOf(REQUEST))
BACKTEST = Struct(
    Backtest,
    cutoffs=INTS,
    coverage=HINDCASTS,
    incidence=HINDCASTS,
    warnings=TEXTS,
    request=BACKTEST_REQUEST,
)

RECORDS = {
    "forecast-settings": SETTINGS,
    "forecast": FORECAST,
    "forecast-what-if": WHAT_IF,
    "backtest": BACKTEST,
}
