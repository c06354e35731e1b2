"""The ticks and title of an axis, and the room that they take. Lengths are in points."""

import math
from dataclasses import dataclass

import numpy as np
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from vaxgui.core.common.arrays import Floats
from vaxgui.exhibits.palette import LIGHT
from vaxgui.exhibits.plot import Axis
from vaxgui.exhibits.ranges import Range, from_view, round_ticks, to_view
from vaxgui.files.figures.lettering import text_height, text_width, wrapped
from vaxgui.files.figures.page import Page, Style

# Categories with less room than this go unnamed.
_LEAST_SHARE = 4
_SLANT = 40
# A tick's length, and the gap between its text and the title, as multiples of the text's size.
_TICK, _GAP = 0.4, 0.5
_FAR_AWAY = 1e4
_GRID = "#e4e7eb"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Ruler:
    """`ends` and the keys of `ticks` are in view coordinates."""

    axis: Axis
    upright: bool
    ends: Range
    title: str
    ticks: dict[float, str]
    text: float
    tick_text: float
    slanted: bool = False

    def place(self, values: ArrayLike, box: Bbox) -> Floats:
        """Where true values lie along a panel; NaN for those that cannot be shown."""
        shown = to_view(self.axis, values)
        return self._along(np.where(np.isfinite(shown), shown, np.nan), box)

    @property
    def depth(self) -> float:
        """How far it stands out from the panel."""
        return self._title_distance + text_height(self.title, self.text)

    @property
    def overhang(self) -> tuple[float, float]:
        """How far the first and the last tick's text may pass the ends."""
        if self.upright or not self.ticks:
            return 0, 0.6 * self.text
        first, *_, last = (text_width(name, self.tick_text) for name in 2 * [*self.ticks.values()])
        if self.axis.categories:
            return 0.8 * first * self.slanted, 0
        return first / 2, last / 2

    def draw_grid(self, page: Page, box: Bbox) -> None:
        if not self.axis.categories:
            across = box.intervalx if self.upright else box.intervaly
            self._strokes(page, box, *across, color=_GRID, linewidth=self.text / 16)

    def draw(self, page: Page, box: Bbox, *, on_right: bool = False) -> None:
        edge, out = (box.x1, 1) if on_right else (box.x0 if self.upright else box.y0, -1)
        ink: Style = {"color": LIGHT["ink"], "linewidth": self.text / 13}
        self._strokes(page, box, edge, edge + out * _TICK * self.text, **ink)
        near, far = edge + out * 2 * _TICK * self.text, edge + out * self._title_distance
        places = self._named_places(box)
        if self.upright:
            page.line([edge, edge], box.intervaly, **ink)
            side = "left" if on_right else "right"
            for at, name in places:
                page.text(near, at, name, self.tick_text, ha=side, va="center")
            turned = {"rotation": 90, "ha": "center", "va": "top" if on_right else "bottom"}
            page.text(far, box.intervaly.mean(), self.title, self.text, **turned)
        else:
            page.line(box.intervalx, [edge, edge], **ink)
            lie = {"rotation": _SLANT, "ha": "right"} if self.slanted else {"ha": "center"}
            for at, name in places:
                page.text(at, near, name, self.tick_text, va="top", **lie)
            page.text(box.intervalx.mean(), far, self.title, self.text, ha="center", va="top")

    def _named_places(self, box: Bbox) -> list[tuple[float, str]]:
        """In a narrow panel, only every second or third number has room."""
        along, names = self._along(list(self.ticks), box), list(self.ticks.values())
        places = list(zip(along, names, strict=True))
        if self.axis.categories or len(names) < 2:
            return places
        measure = text_height if self.upright else text_width
        needed = max(measure(name, self.tick_text) for name in names) + 0.3 * self.text
        return places[:: math.ceil(needed / np.diff(along).min())]

    @property
    def _title_distance(self) -> float:
        angle = math.radians(90 if self.upright else _SLANT * self.slanted)
        reaches = (
            math.sin(angle) * text_width(name, self.tick_text)
            + math.cos(angle) * text_height(name, self.tick_text)
            for name in self.ticks.values()
        )
        return max(reaches, default=0) + (2 * _TICK + _GAP * bool(self.title)) * self.text

    def _along(self, shown: ArrayLike, box: Bbox) -> Floats:
        (low, high), (start, end) = self.ends, box.intervaly if self.upright else box.intervalx
        share = np.clip((np.asarray(shown) - low) / (high - low), -_FAR_AWAY, _FAR_AWAY)
        return start + share * (end - start)

    def _strokes(self, page: Page, box: Bbox, start: float, end: float, **style: object) -> None:
        along = np.repeat(self._along(list(self.ticks), box), 3)
        across = np.tile([start, end, np.nan], len(self.ticks))
        x, y = (across, along) if self.upright else (along, across)
        page.line(x, y, None, solid_capstyle="butt", **style)


def ruler_for(axis: Axis, ends: Range, room: Range, text: float, *, upright: bool) -> Ruler:
    """`room` is the width and height of the panel with its margins."""
    length = room[upright]
    title = wrapped(axis.label, 0.72 * length, text)
    if not axis.categories:
        count = max(3, min(9, length / (text * (3.5 if upright else 5))))
        return Ruler(axis, upright, ends, title, _numbers(axis, ends, count), text, text)
    share = 0.8 * length / len(axis.categories)
    size, width, lines, slanted = text, share, 3, False
    if share < _LEAST_SHARE:
        return Ruler(axis, upright, ends, title, {}, text, size)
    if upright:
        size, width = min(text, 0.8 * share), 0.45 * room[0]
        lines = int(np.clip(share / (1.2 * size), 1, lines))
    elif any(text_width(w[:100], text) > share for name in axis.categories for w in name.split()):
        width, lines, slanted = 12 * text, 1 if share < 6 * text else 2, True
    names = {
        float(at): wrapped(name, width, size, most_lines=lines)
        for at, name in enumerate(axis.categories)
        if ends[0] <= at <= ends[1]
    }
    return Ruler(axis, upright, ends, title, names, text, size, slanted)


def _numbers(axis: Axis, ends: Range, count: float) -> dict[float, str]:
    low, high = (from_view(axis, end) for end in ends)
    powers = axis.log and not 1e-4 < low < high < 1e7
    # Four digits may be a date, whatever the axis's style.
    comma = "," if max(-low, high) >= 10_000 else ""
    _, ticks = round_ticks(axis, *ends, count)
    return {at: _tick(from_view(axis, at), axis, powers, comma) for at in ticks}


def _tick(value: float, axis: Axis, powers: bool, comma: str) -> str:
    if axis.style == "year":
        return f"{value:.10g}"
    shown, unit = (100 * value, "%") if axis.style == "percent" else (value, "")
    if not shown or (not powers and 1e-4 <= abs(shown) < 1e7):
        return f"{shown:z{comma}.10g}{unit}".replace("-", "−")
    mantissa, exponent = f"{shown:.5e}".split("e")
    factor = "" if float(mantissa) == 1 else f"{float(mantissa):g}×".replace("-", "−")
    return f"{factor}10{str(int(exponent)).translate(_SUPERSCRIPTS)}{unit}"
