"""The table of countries, and the forecasts that can be made and tested within it."""

import csv
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from vaxgui.core.common.arrays import Floats, Ints
from vaxgui.core.errors import InputError
from vaxgui.core.pooled.features import COVERAGE, HISTORY
from vaxgui.core.pooled.network import KNOTS

COLUMNS = ("code", "vaccine", "year", "coverage", "cases")
REACH = int(KNOTS[-1])


@dataclass(frozen=True, eq=False)
class Countries:
    """A row for each country and vaccine, and a column for each year. Cases are ln(1 + count)."""

    country: Ints
    coverage: Floats
    cases: Floats

    def only(self, rows: np.ndarray) -> "Countries":
        return Countries(self.country[rows], self.coverage[rows], self.cases[rows])


def read_countries(path: Path) -> Countries:
    found: dict[tuple[str, str], dict[int, list[float]]] = defaultdict(dict)
    with path.open(encoding="utf-8-sig", newline="") as file:
        reader = csv.DictReader(file, restval="")
        if missing := [name for name in COLUMNS if name not in (reader.fieldnames or ())]:
            raise InputError(f"{path.name} has no column {', '.join(missing)}.")
        for row in reader:
            try:
                values = [float(row[name] or "nan") for name in ("coverage", "cases")]
                if any(value < 0 for value in values):
                    raise ValueError("a value is negative")
                found[row["code"], row["vaccine"]][int(row["year"])] = values
            except ValueError as error:
                raise InputError(f"{path.name}, line {reader.line_num}: {error}.") from None
    if not found:
        raise InputError(f"{path.name} has no rows.")
    keys, years = sorted(found), {year for series in found.values() for year in series}
    span = range(min(years), max(years) + 1)
    table = np.array([[found[key].get(year, [np.nan] * 2) for year in span] for key in keys])
    country = np.unique([code for code, _ in keys], return_inverse=True)[1]
    coverage = np.minimum(table[..., 0] / 100, COVERAGE.ceiling)
    return Countries(country, coverage, np.log1p(table[..., 1]))


def windows(series: Floats) -> tuple[Floats, Floats]:
    """The history up to each year and what followed it, as [row, year, years]."""
    padded = np.pad(series, ((0, 0), (HISTORY - 1, REACH)), constant_values=np.nan)
    both = sliding_window_view(padded, HISTORY + REACH, axis=1)
    return both[..., :HISTORY], both[..., HISTORY:]
