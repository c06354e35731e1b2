"""Colours by role. The hues are Okabe and Ito's, which colour-blind readers can tell apart."""

from typing import Literal

Colour = Literal["ink", "grey", "blue", "red", "green", "orange", "purple", "sky", "yellow"]

COVERAGE: Colour = "blue"
CASES: Colour = "red"
RISK: Colour = "purple"
DATA: Colour = "ink"
# For overlaid alternatives, in order.
CYCLE: tuple[Colour, ...] = ("green", "orange", "purple", "sky", "grey", "yellow")

LIGHT: dict[Colour, str] = {
    "ink": "#1f2933",
    "grey": "#7b8794",
    "blue": "#0072b2",
    "red": "#d55e00",
    "green": "#009e73",
    "orange": "#e69f00",
    "purple": "#b85c96",
    "sky": "#56b4e9",
    "yellow": "#c9b800",
}
DARK: dict[Colour, str] = {
    "ink": "#e6eaef",
    "grey": "#95a1ae",
    "blue": "#4aa8ea",
    "red": "#f58a3c",
    "green": "#2cc79b",
    "orange": "#f2b733",
    "purple": "#dd95c1",
    "sky": "#9ad6f7",
    "yellow": "#f0e442",
}
