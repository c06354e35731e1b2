"""A file of made-up districts, one of each kind."""

import csv

YEARS = range(2005, 2025)
_WOBBLE = [0, 1, 0, 0, -1, 0, 1, 0, 0, 0] * 2
# Each district's last years. Before them it wobbles round 94%.
ENDINGS = {
    "Steady": [],
    "Mended": [84, 80, 86, 94, 94, 95, 94],
    "Climbing": [85, 78, 74, 78, 82, 85],
    "Low": [88, 80, 78, 78, 79, 78],
    "Sliding": [91, 87, 82, 76, 70],
    "=Côte <b>": [],
    "Broken": ["ninety", 94],
}


def write_districts(folder):
    rows = [("New", year, 90) for year in YEARS[-3:]] + [("Blank", year, "") for year in YEARS]
    for name, ending in ENDINGS.items():
        values = [94 + step for step in _WOBBLE[len(ending) :]] + ending
        rows += [(name, year, value) for year, value in zip(YEARS, values, strict=True)]
    rows += [("Total", year, 94 - 3 * max(year - 2014, 0)) for year in YEARS]
    path = folder / "districts.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("District", "Year", "MMR coverage (%)"), *rows])
    return path
