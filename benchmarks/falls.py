"""How often a fall is reported in a series that has none, and how often a real one is found.

An argument gives the number of series of each of the three kinds.
"""

import sys

import numpy as np
import pandas as pd

from benchmarks import made_up_falls as made
from vaxgui.core.data.falls import falls_of

SEED = 1998


def trials(count: int, depths: tuple[float, float] | None, seed: int = SEED) -> pd.DataFrame:
    """`depths` are multiples of the least fall to find: 5 points, and five times the noise."""
    random, rows = np.random.default_rng(seed), []
    for _ in range(count):
        length, noise = int(random.choice(made.LENGTHS)), float(random.choice(made.NOISES))
        recipe = made.Recipe(length, noise, float(random.choice(made.CORRELATIONS)))
        if depths is None:
            recipe = recipe._replace(course=str(random.choice(made.COURSES, p=[0.5, 0.25, 0.25])))
        else:
            depth = max(5, 5 * noise) * random.uniform(*depths)
            recipe = recipe._replace(shape=str(random.choice(made.SHAPES)), depth=depth)
        data, low_years = made.made_up(recipe, random)
        falls = falls_of(data)
        found = any(fall.lowest_year in low_years for fall in falls) if depths else bool(falls)
        rows.append({**recipe._asdict(), "found": found})
    return pd.DataFrame(rows)


def main(count: int = 12_000) -> None:
    for title, depths, kind in (
        ("No fall: false alarms (target 5% or less)", None, "course"),
        ("Falls of once to twice the least: found (target 95%)", (1.0, 2.0), "shape"),
        ("Falls of exactly the least: found", (1.0, 1.0), "shape"),
    ):
        table = trials(count, depths)
        print(f"{title}: {table.found.mean():.1%} of {count:,}")
        for column in (kind, "noise", "correlation", "length"):
            shares = table.groupby(column).found.mean()
            print(f"  by {column}:", ", ".join(f"{at} {s:.1%}" for at, s in shares.items()))
        if not depths:
            hardest = table[(table.course == "steady") & (table.noise > 1)].found
            print(f"  steady, with noise over 1 point: {hardest.mean():.1%}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
