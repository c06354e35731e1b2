"""Reads the cells of a pandas DataFrame."""

from __future__ import annotations

import datetime
import math
from itertools import chain
from numbers import Real
from typing import Any

import numpy as np

from vaxgui.core.common.progress import Monitor
from vaxgui.core.errors import InputError
from vaxgui.files.reading.cells.sheet import Sheet, build_sheet
from vaxgui.files.reading.text import words
from vaxgui.files.reading.text.periods import FIRST_YEAR, LAST_YEAR, parse_period


def read_frame(frame: Any, monitor: Monitor) -> Sheet:
    """Row 1 is the header. The index is a column too, unless it only numbers the rows."""
    import pandas as pd

    if isinstance(frame, pd.Series):
        frame = frame.to_frame(frame.name or "")
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"A file's name or a DataFrame is needed, not {type(frame).__name__}.")
    index = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    unnamed_numbers = frame.index.name is None and pd.api.types.is_integer_dtype(frame.index)
    if unnamed_numbers and not _are_years(frame):
        index = []
    header: list[list[str | float]] = [
        [*[""] * len(index), *map(_cell, frame.columns.get_level_values(level))]
        for level in range(frame.columns.nlevels)
    ]
    header[-1][: len(index)] = [_cell(level.name) for level in index]
    columns = []
    for column in (*index, *(column for _, column in frame.items())):
        monitor.check()
        codes, distinct = pd.factorize(column)
        if str(column.dtype).lower() == "float32":  # Its 0.91 is 0.9100000262 at full length.
            distinct = np.asarray(distinct, np.float32).astype(str).astype(float)
        cells = [*map(_cell, distinct), ""]
        columns.append([cells[code] for code in codes.tolist()])
    rows = chain(header, zip(*columns, strict=True))
    return build_sheet("", rows, monitor, lambda done: done / (len(frame) + len(header)))


def _are_years(frame: Any) -> bool:
    """A long table's row numbers may look like years, but then it has a column of years."""
    dated = any(
        words.any_in(str(name), words.YEAR, words.DATE, words.PERIOD) or parse_period(str(name))
        for name in frame.columns
    )
    return not dated and all(FIRST_YEAR <= number <= LAST_YEAR for number in frame.index)


def _cell(value: object) -> str | float:
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, Real) and not isinstance(value, bool):
        return float(value) if math.isfinite(value) else str(value)
    return "" if value is None else str(value)
