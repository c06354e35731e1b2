"""A table as data: exact values for export, and how to round them for reading."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from vaxgui.core.common.wording import date, number

Cell = str | int | float | None


def estimate_text(value: float) -> str:
    """Four figures would round a date into the next year."""
    return date(value) if 1000 < value < 4000 else number(value)


@dataclass(frozen=True)
class Column:
    title: str
    show: Callable[[float], str] = number
    help: str = ""

    def text(self, cell: Cell) -> str:
        if cell is None or (isinstance(cell, float) and math.isnan(cell)):
            return "–"
        return cell if isinstance(cell, str) else self.show(cell)


@dataclass(frozen=True)
class Table:
    # Lower-case words and hyphens: the stem of exported files.
    key: str
    title: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]
    caption: str = ""
