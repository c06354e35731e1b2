"""A legend that stands outside the plot, so that it never covers the data."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPolygonF, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from vaxgui.core.common import wording
from vaxgui.exhibits.plot import Band, Bars, Cells, Dots, Guide, Layer, Line, Plot
from vaxgui.exhibits.ranges import shade_range
from vaxgui.widgets.common.theme import colour, surface
from vaxgui.widgets.plotting import styles

_SWATCH, _GAP, _LONGEST_TEXT = 16, 10, 240
# Before it is laid out it is narrower, and would ask the window for a line an entry.
_LEAST_WIDTH = 280


class _Entry(NamedTuple):
    text: str
    kind: str
    style: tuple[Any, ...]


def _entries(layer: Layer) -> Iterator[_Entry]:
    if isinstance(layer, Cells) and layer.classes:
        for text, name in layer.classes:
            yield _Entry(text, "patch", (name, styles.CLASS_OPACITY))
    elif isinstance(layer, Cells):
        show = wording.percent if layer.percent else lambda value: wording.number(value, 3)
        low, high = map(show, shade_range(layer))
        ends = f"{low} to {high}" if layer.ramp else f"{low} (dark) to {high} (light)"
        yield _Entry(f"{layer.label}: {ends}", "shades", (layer.ramp, layer.opposite))
    elif isinstance(layer, Line):
        yield _Entry(layer.label, "line", styles.line_style(layer))
    elif isinstance(layer, Guide):
        yield _Entry(layer.label, "line", (layer.colour, layer.dash))
    elif isinstance(layer, Dots):
        yield _Entry(layer.label, "dot", (layer.colour, layer.marker, layer.hollow))
    else:
        plain = styles.BAR_OPACITY if isinstance(layer, Bars) else styles.SPAN_OPACITY
        opacity = layer.opacity if isinstance(layer, Band) else plain
        yield _Entry(layer.label, "patch", (layer.colour, opacity))


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.entries: list[_Entry] = []
        # Labels that another plot's legend explains.
        self.omitted: set[str] = set()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def set_plot(self, plot: Plot, *, hold: bool = False) -> None:
        """With `hold` it keeps its height, so that the plot does not move under the pointer."""
        found = [entry for layer in plot.layers for entry in _entries(layer) if entry.text]
        found = [entry for entry in dict.fromkeys(found) if entry.text not in self.omitted]
        if found != self.entries:
            self.entries = found
            self.setAccessibleName(f"Legend: {', '.join(entry.text for entry in found)}")
            self.update()
        if not hold:
            self.updateGeometry()

    def one_line_width(self) -> int:
        return sum(map(self._width, self.entries))

    def sizeHint(self) -> QSize:
        lines = max((line + 1 for _, _, line in self._places()), default=0)
        return QSize(0, lines * (self.fontMetrics().height() + 1))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.updateGeometry()

    def _width(self, entry: _Entry) -> int:
        longest = 2 * _LONGEST_TEXT if entry.kind == "shades" else _LONGEST_TEXT
        return _SWATCH + 4 + min(self.fontMetrics().horizontalAdvance(entry.text), longest) + _GAP

    def _places(self) -> Iterator[tuple[_Entry, int, int]]:
        left = line = 0
        for entry in self.entries:
            if left and left + self._width(entry) - _GAP > max(self.width(), _LEAST_WIDTH):
                left, line = 0, line + 1
            yield entry, left, line
            left += self._width(entry)

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics = self.fontMetrics()
        height = metrics.height() + 1
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for entry, left, line in self._places():
                _paint_swatch(painter, entry, QRectF(left, (line + 0.5) * height - 5, _SWATCH, 10))
                start = left + _SWATCH + 4
                room = min(self._width(entry) - _SWATCH - 8, self.width() - start + 1)
                text = metrics.elidedText(entry.text, Qt.TextElideMode.ElideRight, room)
                painter.setPen(surface("muted"))
                painter.drawText(QPointF(start, line * height + metrics.ascent()), text)


def _paint_swatch(painter: QPainter, entry: _Entry, box: QRectF) -> None:
    if entry.kind == "patch":
        painter.fillRect(box, colour(*entry.style))
    elif entry.kind == "shades":
        for step, shade in enumerate(styles.shade_table(*entry.style)[:: 256 // _SWATCH].tolist()):
            painter.fillRect(QRectF(box.left() + step, box.top(), 1, box.height()), QColor(*shade))
    elif entry.kind == "line":
        ends = [QPointF(end, box.center().y()) for end in (box.left(), box.right())]
        styles.stroke(painter, [QPolygonF(ends)], *entry.style)
    else:
        name, marker, hollow = entry.style
        fill = pg.mkBrush(surface("card") if hollow else colour(name))
        painter.save()
        painter.translate(box.center())
        pg.graphicsItems.ScatterPlotItem.drawSymbol(
            painter, styles.SYMBOLS[marker], 7, pg.mkPen(colour(name)), fill
        )
        painter.restore()
