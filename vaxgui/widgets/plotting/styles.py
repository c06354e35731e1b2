"""How layers look, for the plot and its legend alike."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QPen

from vaxgui.exhibits.palette import Colour
from vaxgui.exhibits.plot import Cells, Dash, Line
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


def pen(name: Colour, dash: Dash = "solid", width: float = 1.0) -> QPen:
    # A cosmetic pen counts the screen's own pixels.
    made = QPen(colour(name), width * QGuiApplication.primaryScreen().devicePixelRatio())
    made.setCosmetic(True)
    made.setCapStyle(Qt.PenCapStyle.FlatCap if dash in _DASHES else Qt.PenCapStyle.SquareCap)
    if dash in _DASHES:
        made.setDashPattern(_DASHES[dash])
    return made


def line_style(layer: Line) -> tuple[Colour, Dash, float]:
    # Qt draws a wide dashed curve many times slower than a thin one.
    return layer.colour, layer.dash, 1.0 if layer.thin or layer.dash != "solid" else 2.0


def shade_table(ramp: Colour | None = None, opposite: Colour | None = None) -> Any:
    """256 colours, from the low end of a scale to the high."""
    if not ramp:
        return pg.colormap.get("viridis").getLookupTable(nPts=256, alpha=True)
    stops = [*([colour(opposite)] if opposite else []), surface("hover"), colour(ramp)]
    return pg.ColorMap(None, stops).getLookupTable(nPts=256, alpha=True)


def shade_range(layer: Cells) -> tuple[float, float]:
    if layer.limits:
        return layer.limits
    values = layer.values[np.isfinite(layer.values)]
    return (float(values.min()), float(values.max())) if values.size else (0.0, 1.0)
