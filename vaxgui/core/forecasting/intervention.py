"""A campaign or a second scare, as the user describes it."""

import math
from dataclasses import dataclass
from typing import Any

from vaxgui.core.errors import InputError
from vaxgui.core.forecasting.settings import Request
from vaxgui.core.models import model_named
from vaxgui.core.models.parameters import Parameter
from vaxgui.core.models.risk import Campaign, Knots, Scare

KINDS = ("campaign", "scare")
# fmt: off
START = Parameter(
    "start", "", "Starts", "Scare", "When it begins. 1980.5 is the middle of 1980.",
    0.0, (0, 4000), (0, 4000), "year", "year")
DURATION = Parameter(
    "duration", "", "Lasts", "Scare",
    "Years that a campaign runs, or that the fear of a second scare takes to fade.",
    3.0, (0.01, 1000), (0.5, 20), "years")
STRENGTH = Parameter(
    "strength", "", "Strength", "Scare",
    "How far it moves the perceived risk, as a multiple of the fitted scare's own rise.",
    0.25, (0, 100), (0, 2), "×")
POINTS = Parameter(
    "points", "", "Size", "Scare",
    "Points of coverage that a campaign has added by its end, or that a scare takes at its worst.",
    5.0, (0, 100), (0, 30), "points")
# fmt: on


@dataclass(frozen=True)
class Intervention:
    """A "campaign" lowers ω for `duration` years. A "scare" raises it, and fades over them.

    Its size is in `points` of coverage, or that of the latest fall if `like_last`. With neither,
    it is `strength` times the fitted scare's rise in ω, which each refit has its own of.
    Without a `start`, it begins right after the cut-off.
    """

    kind: str = "campaign"
    start: float | None = None
    duration: float = DURATION.default
    strength: float = STRENGTH.default
    points: float | None = None
    like_last: bool = False

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError(f"A what-if adds a {' or a '.join(KINDS)}; not “{self.kind}”.")
        for parameter in (DURATION, STRENGTH, START, POINTS):
            value = getattr(self, parameter.name)
            if value is not None or parameter in (DURATION, STRENGTH):
                object.__setattr__(self, parameter.name, parameter.checked(value))
        if self.like_last and self.kind != "scare":
            raise InputError("Only a scare can be like the last one; give a campaign its points.")

    @property
    def in_points(self) -> bool:
        return self.like_last or self.points is not None

    def start_after(self, cutoff: int) -> float:
        return cutoff + 1 if self.start is None else self.start

    def last_year(self, cutoff: int) -> int:
        return math.ceil(self.start_after(cutoff) + self.duration) - 1

    def curve(self, cutoff: int, size: Any) -> Knots:
        """What it adds to the perceived risk."""
        start, flat = self.start_after(cutoff), 0 * size
        if self.kind == "campaign":
            return Campaign(start, self.duration, size).curve(flat)
        return Scare(start, size, decline=self.duration).curve(flat)


def check_what_if(request: Request, intervention: Intervention) -> None:
    model, kind = model_named(request.model), intervention.kind
    start = intervention.start_after(request.cutoff)
    if model.forecaster and not intervention.in_points:
        raise InputError(
            f"The model “{model.name}” has no fitted scare by which to measure a strength. "
            f"Give the size of the {kind} in points of coverage."
        )
    if not (model.risk or model.forecaster):
        raise InputError(
            f"The model “{model.name}” has no perceived risk for a {kind} to change. "
            "Forecast with a model that has, such as “norms”."
        )
    if not request.cutoff + 1 <= start < request.until + 1:
        raise InputError(
            f"The {kind} starts in {start:g}; it must start within the forecast, "
            f"{request.cutoff + 1}–{request.until}."
        )
    end = intervention.last_year(request.cutoff)
    if kind == "campaign" and intervention.in_points and end > request.until:
        raise InputError(
            f"The campaign reaches its worth in {end}, after the forecast's last year, "
            f"{request.until}. Shorten it, or forecast further."
        )
