"""A fit and its settings."""

from vaxgui.core.fitting.problem import OBJECTIVES, FitProblem, FitSettings
from vaxgui.core.fitting.result import Check, FitResult, Optimum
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
    OrNull,
    SetOf,
    Struct,
    Word,
    optional,
)
from vaxgui.files.projects.schema.data import DATA
from vaxgui.files.projects.schema.scenario import SCENARIO

_SERIES = ListOf(Word("coverage", "incidence"))

SETTINGS = Struct(
    FitSettings,
    years=OrNull(YEARS),
    fixed=SetOf(TEXT),
    free=MapOf(OrNull(RANGE)),
    weight=NUMBER,
    series=TEXT,
    effort=TEXT,
    seed=WHOLE,
    objective=optional(TEXT, "papers"),
    scares=optional(OrNull(WHOLE), None),
    start=optional(OrNull(TEXT), None),
)
PROBLEM = Struct(
    FitProblem,
    scenario=SCENARIO,
    data=DATA,
    free=MapOf(RANGE),
    weight=NUMBER,
    series=_SERIES,
    objective=optional(Word(*OBJECTIVES), "papers"),
    tied=optional(TEXTS, ()),
    more_scares=optional(FLAG, False),
    freer_start=optional(FLAG, False),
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
    case_scale=optional(OrNull(NUMBER), None),
    background=optional(NUMBER, 0.0),
    reporting_rate=optional(OrNull(NUMBER), None),
    fitted=optional(WHOLE, 0),
    knife_edge=optional(FLAG, False),
)
CHECK = Struct(Check, name=TEXT, text=TEXT, fails=_SERIES, remedy=OrNull(TEXT))
FIT = Struct(
    FitResult,
    optima=ListOf(OPTIMUM),
    warnings=TEXTS,
    effort=TEXT,
    seed=WHOLE,
    problem=PROBLEM,
    checks=optional(ListOf(CHECK), ()),
    asked=optional(OrNull(PROBLEM), None),
    no_scare=optional(OrNull(OPTIMUM), None),
)

RECORDS = {"fit-settings": SETTINGS, "fit": FIT}
