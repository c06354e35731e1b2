"""Scenarios, and the settings of what is computed from a scenario alone."""

from vaxgui.core.models.risk import Campaign
from vaxgui.core.regimes.settings import RegimeSettings
from vaxgui.core.scenarios.pins import Pin, Pins
from vaxgui.core.scenarios.scenario import Scenario
from vaxgui.core.tipping.settings import MapAxis, MapSettings
from vaxgui.files.projects.kinds import (
    FLAG,
    NUMBER,
    TEXT,
    WHOLE,
    YEARS,
    ListOf,
    MapOf,
    OrNull,
    Row,
    Struct,
    optional,
)

# The scenario itself checks the names of its model and parameters, so any registered model fits.
SCENARIO = Struct(
    Scenario,
    model=TEXT,
    parameters=MapOf(NUMBER),
    years=YEARS,
    shape=WHOLE,
    risk_points=OrNull(ListOf(Row(NUMBER, NUMBER))),
    reading=TEXT,
    vaccine_year=OrNull(WHOLE),
    scares=optional(WHOLE, 1),
)
MAP_AXIS = Struct(MapAxis, parameter=TEXT, low=NUMBER, high=NUMBER, log=FLAG)

RECORDS = {
    "pins": Struct(Pins, entries=ListOf(Struct(Pin, name=TEXT, scenario=SCENARIO))),
    "regime-settings": Struct(RegimeSettings, shading=TEXT, parameter=TEXT),
    "tipping-map": Struct(
        MapSettings, x=MAP_AXIS, y=MAP_AXIS, measure=TEXT, horizon=WHOLE, cells=WHOLE
    ),
    "campaign": Struct(Campaign, start=NUMBER, length=NUMBER, size=optional(NUMBER, 0.0)),
}
