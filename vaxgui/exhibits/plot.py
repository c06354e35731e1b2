"""A plot as data. `widgets.plotting` draws it on screen, and `files.figures` for export.

Coordinates are always the true values, also on log and percentage axes. NaN breaks a line.
A layer with an empty label stays out of the legend.
"""

from dataclasses import dataclass
from typing import Literal

from vaxgui.core.common.arrays import Floats
from vaxgui.exhibits.palette import Colour

Dash = Literal["solid", "dashed", "dotted", "dash-dot"]
Marker = Literal["circle", "square", "diamond", "triangle", "cross", "star"]
DASHES: tuple[Dash, ...] = ("dashed", "dash-dot", "dotted")


@dataclass(frozen=True)
class Axis:
    label: str
    # "percent" shows a fraction as a percentage, and "year" shows whole years.
    style: Literal["number", "percent", "year"] = "number"
    log: bool = False
    # The range to show; an end that is None follows the layers.
    limits: tuple[float | None, float | None] = (None, None)
    # Names for the positions 0, 1, 2 …, in place of numbers.
    categories: tuple[str, ...] = ()


YEAR_AXIS = Axis("Year", "year")


@dataclass(frozen=True, eq=False)
class Line:
    label: str
    x: Floats
    y: Floats
    colour: Colour
    dash: Dash = "solid"
    thin: bool = False
    # How many arrowheads show the direction of travel.
    arrows: int = 0


@dataclass(frozen=True, eq=False)
class Dots:
    label: str
    x: Floats
    y: Floats
    colour: Colour
    marker: Marker = "circle"
    hollow: bool = False
    # The width in screen pixels.
    size: float = 6
    # A short text beside each dot.
    tags: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Bars:
    """Bars from `base` to `value`, standing at `position`; lying down if `horizontal`."""

    label: str
    position: Floats
    value: Floats
    colour: Colour
    width: float = 0.7
    base: Floats | float = 0.0
    horizontal: bool = False


@dataclass(frozen=True, eq=False)
class Band:
    label: str
    x: Floats
    low: Floats
    high: Floats
    colour: Colour
    opacity: float = 0.2


@dataclass(frozen=True)
class Guide:
    """A line across the whole plot, at a value of one axis."""

    label: str
    axis: Literal["x", "y"]
    value: float
    colour: Colour = "grey"
    dash: Dash = "dashed"


@dataclass(frozen=True, eq=False)
class Spans:
    """Shaded stretches of the x axis, from top to bottom."""

    label: str
    starts: Floats
    ends: Floats
    colour: Colour = "grey"


@dataclass(frozen=True, eq=False)
class Cells:
    """A grid of [row (y), column (x)], evenly spaced on the axes as drawn. NaN is left blank.

    With `classes`, a value is an index into them. Without, it is shaded on a continuous scale.
    """

    label: str
    x_range: tuple[float, float]
    y_range: tuple[float, float]
    values: Floats
    classes: tuple[tuple[str, Colour], ...] = ()
    percent: bool = False
    # The scale runs from a faint grey to `ramp`, and with `opposite` from that through the grey.
    ramp: Colour | None = None
    opposite: Colour | None = None
    # The ends of the scale, if not the least and greatest value.
    limits: tuple[float, float] | None = None


Layer = Line | Dots | Bars | Band | Guide | Spans | Cells


@dataclass(frozen=True, eq=False)
class Plot:
    # Lower-case words and hyphens: the stem of exported files.
    key: str
    title: str
    x: Axis
    y: Axis
    # From the back to the front.
    layers: tuple[Layer, ...]
    caption: str = ""
