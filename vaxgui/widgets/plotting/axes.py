"""The axes of a plot on screen."""

import html
import math
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetrics

from vaxgui.core.common import wording
from vaxgui.exhibits.plot import Axis
from vaxgui.exhibits.ranges import from_view, round_ticks

# In pixels: how far an upright title may reach past each end of its axis, and below that.
_OVERHANG, _ROOM_BELOW = 9, 14
# In pixels: categories that are closer go unnamed, and a longer name may be cut short.
_LEAST_APART, _LONGEST_NAME = 11, 130
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def looks(axis: Axis) -> object:
    """All that an axis's picture depends on, besides the range in view."""
    return axis.label, axis.style, axis.log, axis.categories


def describe(axis: Axis, value: float) -> str:
    if axis.categories:
        return axis.categories[min(max(round(value), 0), len(axis.categories) - 1)]
    if axis.style == "percent":
        return f"{wording.number(100 * value, 3)}%"
    return wording.date(round(value, 1)) if axis.style == "year" else wording.number(value, 3)


class AxisItem(pg.AxisItem):
    def __init__(self, orientation: str) -> None:
        self._axis = Axis("")
        super().__init__(orientation, maxTickLength=0)
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, maxTextLevel=0, hideOverlappingLabels=False)

    def set_axis(self, axis: Axis) -> None:
        old, self._axis = self._axis, axis
        if looks(old) != looks(axis):
            # Years need no caption, and stacked time plots need the room.
            named = axis.label and not (axis.style == "year" and axis.label == "Year")
            self.setLabel(html.escape(axis.label) if named else None)
            self.resizeEvent()  # Only this centres the title.
            self.update()

    def resizeEvent(self, ev: Any = None) -> None:
        """A title that is longer than the plot is tall shrinks to fit."""
        super().resizeEvent(ev)
        if self.orientation == "left" and self.label is not None:
            height, length = self.size().height(), self.label.boundingRect().width()
            scale = min((height + 2 * _OVERHANG + _ROOM_BELOW) / length, 1)
            self.label.setScale(scale)
            self.label.setY(max((height + scale * length) / 2, scale * length - _OVERHANG))

    def boundingRect(self) -> QRectF:
        # pyqtgraph leaves out a tick's text if it reaches past the end of the axis.
        return super().boundingRect().adjusted(-14, -8, 14, 8)

    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[float, list[float]]]:
        low, high = sorted((low, high))
        if self._axis.categories:
            shown = range(max(math.ceil(low), 0), min(int(high) + 1, len(self._axis.categories)))
            return [(1, list(map(float, shown)))] if len(shown) * _LEAST_APART <= pixels else []
        apart = 26 if self.orientation == "left" else 50 if self._axis.style == "year" else 62
        # A low plot has them closer, since one number alone gives no scale.
        room = max(pixels / apart, min(pixels / 16, 4) if self.orientation == "left" else 0, 2)
        return [round_ticks(self._axis, low, high, room)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._tick(value, spacing) for value in values]

    def _tick(self, position: float, spacing: float) -> str:
        axis, value = self._axis, from_view(self._axis, position)
        if axis.categories:
            metrics, name = QFontMetrics(self.font()), describe(axis, value)
            room = max(_LONGEST_NAME, self.getViewWidget().width() // 4)
            return metrics.elidedText(name, Qt.TextElideMode.ElideRight, room)
        if axis.style == "year":
            return describe(axis, value)
        if axis.style == "percent":
            return f"{wording.number(100 * value, 5)}%"
        if axis.log and position == round(position) and not -3 < position < 9:
            return f"10{str(round(position)).translate(_SUPERSCRIPT)}"
        for size, suffix in ((1e6, "M"), (1e3, "k")):
            if 0 < abs(value) < 1e9 and (value if axis.log else 2 * spacing) >= size:
                return f"{value / size:g}{suffix}"
        if not axis.log and 1e-4 <= spacing < 1e-3:
            return f"{value:.4f}" if value else "0"
        return wording.number(value, 5)
