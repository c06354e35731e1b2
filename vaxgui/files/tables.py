"""Tables as CSV, and the numbers behind a plot as a table."""

import csv
import io
import math
from collections.abc import Iterator
from numbers import Integral
from pathlib import Path

import numpy as np

from vaxgui.core.common.arrays import Floats
from vaxgui.exhibits.plot import Axis, Band, Bars, Cells, Dots, Guide, Layer, Line, Plot, Spans
from vaxgui.exhibits.table import Cell, Column, Table
from vaxgui.files.atomic import write_atomically
from vaxgui.files.text import printable

_FORMULA_STARTS = ("=", "+", "-", "@")
# The name of a series, its x and y values, and what else is known about each point.
_Series = tuple[str, Floats, Floats, list[Cell]]


def save_csv(table: Table, path: Path, *, decimal_comma: bool = False) -> None:
    # The byte-order mark is what makes Excel read Greek letters.
    write_atomically(path, csv_text(table, decimal_comma=decimal_comma).encode("utf-8-sig"))


def csv_text(table: Table, *, decimal_comma: bool = False, delimiter: str | None = None) -> str:
    """At full precision. A decimal comma goes with semicolons between the cells."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter or (";" if decimal_comma else ","))
    for row in ([column.title for column in table.columns], *table.rows):
        writer.writerow(_csv_cell(cell, decimal_comma) for cell in row)
    return text.getvalue()


def inert(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running the text as a formula."""
    return printable(f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text)


def _csv_cell(cell: Cell, decimal_comma: bool) -> str:
    if isinstance(cell, str):
        return inert(cell)
    if cell is None or math.isnan(cell):
        return ""
    digits = str(int(cell)) if isinstance(cell, Integral) else repr(float(cell)).removesuffix(".0")
    return digits.replace(".", ",") if decimal_comma else digits


def table_of(plot: Plot) -> Table:
    """One row a point, with the name of its series in the first column."""
    rows = [
        (name, _cell(plot.x, x), _cell(plot.y, y), detail)
        for place, layer in enumerate(plot.layers, 1)
        for name, xs, ys, details in _series(layer, layer.label or f"Series {place}", plot)
        for x, y, detail in zip(xs, ys, details or [None] * len(xs), strict=True)
        if not (math.isnan(x) and math.isnan(y))
    ]
    titles = ["Series", _title(plot.x, "x"), _title(plot.y, "y"), "Value"]
    width = 4 if any(row[3] is not None for row in rows) else 3
    columns = tuple(Column(title) for title in titles[:width])
    return Table(plot.key, plot.title, columns, tuple(row[:width] for row in rows), plot.caption)


def _cell_centres(axis: Axis, ends: tuple[float, float], count: int) -> Floats:
    return cell_edges(axis, ends, 2 * count)[1::2]


def cell_edges(axis: Axis, ends: tuple[float, float], count: int) -> Floats:
    return np.geomspace(*ends, count + 1) if axis.log else np.linspace(*ends, count + 1)


def _title(axis: Axis, fallback: str) -> str:
    label = axis.label or fallback
    return f"{label} (fraction)" if axis.style == "percent" else label


def _cell(axis: Axis, value: float) -> Cell:
    if math.isnan(value):
        return None
    if axis.categories and -0.5 < value < len(axis.categories) - 0.5:
        return axis.categories[round(value)]
    return float(value)


def _series(layer: Layer, name: str, plot: Plot) -> Iterator[_Series]:
    match layer:
        case Line():
            yield name, layer.x, layer.y, []
        case Dots():
            yield name, layer.x, layer.y, [tag or None for tag in layer.tags]
        case Band():
            yield f"{name}, low", layer.x, layer.low, []
            yield f"{name}, high", layer.x, layer.high, []
        case Bars():
            base = np.broadcast_to(layer.base, np.shape(layer.value))
            ends = {f"{name}, from": base, f"{name}, to": layer.value}
            for part, values in (ends if base.any() else {name: layer.value}).items():
                x, y = (values, layer.position) if layer.horizontal else (layer.position, values)
                yield part, x, y, []
        case Guide():
            at, blank = np.array([layer.value]), np.array([np.nan])
            yield (name, at, blank, []) if layer.axis == "x" else (name, blank, at, [])
        case Spans():
            for part, values in (("from", layer.starts), ("to", layer.ends)):
                yield f"{name}, {part}", values, np.full(len(values), np.nan), []
        case Cells():
            rows, columns = np.nonzero(~np.isnan(layer.values))
            height, width = layer.values.shape
            x = _cell_centres(plot.x, layer.x_range, width)[columns]
            y = _cell_centres(plot.y, layer.y_range, height)[rows]
            found = layer.values[rows, columns].tolist()
            yield name, x, y, [layer.classes[int(v)][0] for v in found] if layer.classes else found
