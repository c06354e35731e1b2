"""A comparison of models and its settings."""

from vaxgui.core.comparing.records import Attempt, Candidate, CompareSettings, Comparison
from vaxgui.files.projects.kinds import (
    FLAG,
    TEXT,
    TEXTS,
    WHOLE,
    ListOf,
    OrNull,
    Struct,
    optional,
)
from vaxgui.files.projects.schema.fit import FIT, PROBLEM

SETTINGS = Struct(CompareSettings, study=TEXT, models=TEXTS, shapes=ListOf(WHOLE))
CANDIDATE = Struct(
    Candidate,
    model=TEXT,
    shape=WHOLE,
    problem=OrNull(PROBLEM),
    obstacle=TEXT,
    group=TEXT,
    extras=OrNull(TEXTS),
)
ATTEMPT = Struct(Attempt, candidate=CANDIDATE, fit=OrNull(FIT), failure=TEXT)
COMPARISON = Struct(
    Comparison,
    study=TEXT,
    attempts=ListOf(ATTEMPT),
    planned=WHOLE,
    with_no_scare=optional(FLAG, False),
)

RECORDS = {"compare-settings": SETTINGS, "comparison": COMPARISON}
