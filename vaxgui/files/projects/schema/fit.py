"""A fit and its settings."""

from vaxgui.core.fitting.problem import FitProblem, FitSettings
from vaxgui.core.fitting.result import FitResult, Optimum
from vaxgui.files.projects.kinds import (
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
    OrNull,
    SetOf,
    Struct,
    Word,
)
from vaxgui.files.projects.schema.data import DATA
from vaxgui.files.projects.schema.scenario import SCENARIO

SETTINGS = Struct(
    FitSettings,
    years=OrNull(YEARS),
    fixed=SetOf(TEXT),
    free=MapOf(OrNull(RANGE)),
    weight=NUMBER,
    series=TEXT,
    effort=TEXT,
    seed=WHOLE,
)
PROBLEM = Struct(
    FitProblem,
    scenario=SCENARIO,
    data=DATA,
    free=MapOf(RANGE),
    weight=NUMBER,
    series=ListOf(Word("coverage", "incidence")),
)
OPTIMUM = Struct(
    Optimum,
    scenario=SCENARIO,
    objective=NUMBER,
    rss_coverage=OrNull(NUMBER),
    rss_incidence=OrNull(NUMBER),
    aicc=OrNull(NUMBER),
    aicc_coverage=OrNull(NUMBER),
    years=INTS,
    coverage=FLOATS,
    incidence=FLOATS,
)
FIT = Struct(
    FitResult, optima=ListOf(OPTIMUM), warnings=TEXTS, effort=TEXT, seed=WHOLE, problem=PROBLEM
)

RECORDS = {"fit-settings": SETTINGS, "fit": FIT}
