"""The bundled examples, described in data/examples.toml."""

import csv
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from vaxgui.core.data.observations import Observations
from vaxgui.core.errors import InputError
from vaxgui.core.project import Project
from vaxgui.core.regimes.settings import RegimeSettings
from vaxgui.core.scenarios.pins import Pin, Pins
from vaxgui.core.scenarios.scenario import Scenario
from vaxgui.core.tipping.settings import MapAxis, MapSettings
from vaxgui.locations import DATA


@dataclass(frozen=True)
class Example:
    key: str
    # The submenu; empty for the menu itself.
    group: str
    title: str
    # The title of the tab that shows it best.
    tab: str = "Explore"


_ENTRIES = tomllib.loads((DATA / "examples.toml").read_text(encoding="utf-8"))
EXAMPLES = tuple(
    Example(key, entry.get("group", ""), entry["title"], entry.get("tab", Example.tab))
    for key, entry in _ENTRIES.items()
)


def load_example(key: str) -> Project:
    if key not in _ENTRIES:
        raise InputError(f"There is no example “{key}”. The examples are: {', '.join(_ENTRIES)}.")
    entry = _ENTRIES[key]
    records: list[object] = []
    if "pins" in entry:
        pins = (Pin(pin["name"], _scenario(entry, pin)) for pin in entry["pins"])
        records.append(Pins(tuple(pins)))
    if "regimes" in entry:
        records.append(RegimeSettings(**entry["regimes"]))
    if "map" in entry:
        records.append(MapSettings(MapAxis(**entry["map"]["x"]), MapAxis(**entry["map"]["y"])))
    return Project(
        name=entry.get("name", entry["title"]),
        description=" ".join(entry["description"].split()),
        scenario=_scenario(entry),
        data=_observations(entry["data"]) if "data" in entry else None,
        records=tuple(records),
    )


def _scenario(*layers: Mapping[str, Any]) -> Scenario:
    """Each layer overrides the one before it, and the first the example that it is `like`."""
    while "like" in layers[0]:
        layers = (_ENTRIES[layers[0]["like"]], *layers)
    fields = ("model", "years", "vaccine_year")
    settings = {name: layer[name] for layer in layers for name in fields if name in layer}
    values = {name: value for layer in layers for name, value in layer.get("set", {}).items()}
    return Scenario(parameters=values, **settings)


def _observations(name: str) -> Observations:
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(file)
    return Observations(*zip(*([float(cell) for cell in row] for row in rows), strict=True))
