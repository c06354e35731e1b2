"""Scenarios that the user keeps beside the current one."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import count

from vaxgui.core.errors import InputError
from vaxgui.core.scenarios.scenario import Scenario


@dataclass(frozen=True)
class Pin:
    name: str
    scenario: Scenario


@dataclass(frozen=True)
class Pins:
    """Names are distinct, because legends and exported tables tell the pins apart by them."""

    entries: tuple[Pin, ...] = ()

    def adding(self, name: str, scenario: Scenario) -> Pins:
        return Pins((*self.entries, Pin(self._unused(name), scenario)))

    def removing(self, index: int) -> Pins:
        return Pins(self.entries[:index] + self.entries[index + 1 :])

    def renaming(self, index: int, name: str) -> Pins:
        renamed = replace(self.entries[index], name=self.removing(index)._unused(name))
        return Pins((*self.entries[:index], renamed, *self.entries[index + 1 :]))

    def _unused(self, name: str) -> str:
        name = " ".join(name.split())
        if not name:
            raise InputError("A pinned scenario needs a name.")
        taken = {pin.name for pin in self.entries}
        candidates = (name if copy == 1 else f"{name} ({copy})" for copy in count(1))
        return next(candidate for candidate in candidates if candidate not in taken)
