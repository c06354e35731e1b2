"""The analyses of a fit's uncertainty, and their settings."""

from vaxgui.core.common.frozen_map import FrozenMap
from vaxgui.core.uncertainty.bootstrap import BootstrapResult
from vaxgui.core.uncertainty.profile import Profile, ProfileResult
from vaxgui.core.uncertainty.quoted import QuotedFigure
from vaxgui.core.uncertainty.sensitivity import SensitivityResult
from vaxgui.core.uncertainty.settings import UncertaintySettings
from vaxgui.core.uncertainty.summaries import Bands, Interval
from vaxgui.files.projects.kinds import (
    FLOATS,
    INTS,
    NUMBER,
    RANGE,
    TEXT,
    TEXTS,
    WHOLE,
    MapOf,
    OrNull,
    Struct,
    optional,
)
from vaxgui.files.projects.schema.fit import FIT

INTERVAL = Struct(Interval, estimate=NUMBER, low=NUMBER, high=NUMBER)
BANDS = Struct(Bands, median=FLOATS, low=FLOATS, high=FLOATS, low_50=FLOATS, high_50=FLOATS)
FIGURE = Struct(QuotedFigure, title=TEXT, interval=OrNull(INTERVAL), note=TEXT)

SETTINGS = Struct(
    UncertaintySettings,
    samples=WHOLE,
    block=OrNull(WHOLE),
    draws=WHOLE,
    ranges=MapOf(OrNull(RANGE)),
)
BOOTSTRAP = Struct(
    BootstrapResult,
    fit=FIT,
    intervals=MapOf(INTERVAL),
    samples=MapOf(FLOATS),
    optimum=INTS,
    coverage=BANDS,
    incidence=BANDS,
    block=OrNull(WHOLE),
    failed=WHOLE,
    warnings=TEXTS,
    figures=optional(MapOf(FIGURE), FrozenMap()),
    correlations=optional(OrNull(FLOATS), None),
)
PROFILE = Struct(Profile, values=FLOATS, deviance=FLOATS, low=OrNull(NUMBER), high=OrNull(NUMBER))
PROFILES = Struct(ProfileResult, fit=FIT, profiles=MapOf(PROFILE), warnings=TEXTS)
SENSITIVITY = Struct(
    SensitivityResult,
    fit=FIT,
    ranges=MapOf(RANGE),
    draws=MapOf(FLOATS),
    samples=MapOf(FLOATS),
    intervals=MapOf(INTERVAL),
    influence=MapOf(MapOf(NUMBER)),
    failed=WHOLE,
    warnings=TEXTS,
)

RECORDS = {
    "uncertainty-settings": SETTINGS,
    "bootstrap": BOOTSTRAP,
    "profiles": PROFILES,
    "sensitivity": SENSITIVITY,
}
