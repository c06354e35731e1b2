"""How layers look, for the plot and its legend alike."""

from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPen, QPolygonF

from vaxgui.exhibits.palette import Colour
from vaxgui.exhibits.plot import Dash, Line
from vaxgui.widgets.common.theme import colour, surface

SYMBOLS = {
    "circle": "o",
    "square": "s",
    "diamond": "d",
    "triangle": "t1",
    "cross": "x",
    "star": "star",
}
BAR_OPACITY, SPAN_OPACITY, CLASS_OPACITY = 0.45, 0.16, 0.45
_DASHES: dict[str, list[float]] = {
    "dashed": [5, 3],
    "dotted": [1.5, 2.5],
    "dash-dot": [6, 2.5, 1.5, 2.5],
}


def stroke(
    painter: QPainter, lines: Sequence[QPolygonF], name: Colour, dash: Dash, width: float = 1.0
) -> None:
    """As hairlines side by side, since Qt draws a wide line many times slower than those."""
    ratio, pen = painter.device().devicePixelRatio(), QPen(colour(name), 0)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if dash in _DASHES:
        pen.setDashPattern([length * ratio for length in _DASHES[dash]])
    painter.setPen(pen)
    for across, down in _nib(round(width * ratio)):
        painter.translate(across / ratio, down / ratio)
        for line in lines:
            painter.drawPolyline(line)
        painter.translate(-across / ratio, -down / ratio)


@cache
def _nib(width: int) -> list[tuple[float, float]]:
    """The pixels of a round pen, from its middle."""
    steps = [0.85 * (step - (width - 1) / 2) for step in range(width)]
    return [(x, y) for x, y in product(steps, steps) if x * x + y * y <= (0.425 * width) ** 2]


def line_style(layer: Line) -> tuple[Colour, Dash, float]:
    return layer.colour, layer.dash, 1.0 if layer.thin or layer.dash != "solid" else 2.0


def shade_table(ramp: Colour | None = None, opposite: Colour | None = None) -> Any:
    """256 colours, from the low end of a scale to the high."""
    if not ramp:
        return pg.colormap.get("viridis").getLookupTable(nPts=256, alpha=True)
    stops = [*([colour(opposite)] if opposite else []), surface("hover"), colour(ramp)]
    return pg.ColorMap(None, stops).getLookupTable(nPts=256, alpha=True)
