"""The physical size and resolution of a figure."""

import math
from dataclasses import dataclass

from vaxgui.core.errors import InputError

FORMATS = ("png", "svg", "pdf")
MM_PER_INCH = 25.4
LENGTH_LIMITS = (50, 1000)
DPI_LIMITS = (10, 1200)
_TALLEST_PAGE = 235.0
_SHORTEST_PANEL = 48.0
_MOST_PIXELS = 100_000_000


@dataclass(frozen=True)
class Size:
    """Lengths are in mm, and text in points. Without a height, it follows the panels."""

    label: str
    width: float
    height: float | None
    text: float


SIZES = {
    "one-column": Size("One column", 85, None, 7),
    "two-columns": Size("Two columns", 175, None, 8),
    "slide": Size("Slide, 16:9", 254, 142.875, 12),
}


@dataclass(frozen=True)
class FigureOptions:
    size: Size = SIZES["two-columns"]
    dpi: float = 300
    # How many panels stand side by side; None chooses.
    columns: int | None = None
    titles: bool = True

    def __post_init__(self) -> None:
        low, high = DPI_LIMITS
        if not low <= self.dpi <= high:
            raise InputError(f"The resolution is {self.dpi:g} dpi; it must be {low} to {high}.")

    def grid(self, panels: int) -> tuple[int, int]:
        """Rows and columns."""
        fitting = max(1, int(self.size.width // (10 * self.size.text)))
        columns = min(panels, self.columns or fitting)
        return math.ceil(panels / columns), columns

    def millimetres(self, panels: int) -> tuple[float, float]:
        rows, columns = self.grid(panels)
        width = self.size.width
        panel = min(0.85 * width / columns, 95, _TALLEST_PAGE / rows)
        return width, self.size.height or round(rows * max(panel, _SHORTEST_PANEL))

    def pixels(self, panels: int) -> tuple[int, int]:
        width, height = (int(mm / MM_PER_INCH * self.dpi) for mm in self.millimetres(panels))
        if width * height > _MOST_PIXELS:
            raise InputError(
                f"An image of {width:,} × {height:,} pixels is too large. "
                "Lower the resolution or the size, or save it as SVG or PDF."
            )
        return width, height
