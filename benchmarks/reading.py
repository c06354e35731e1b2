"""Time and memory of reading long and wide tables, as ratios to pandas.read_csv in the same run."""

from __future__ import annotations

import random
import tempfile
import time
import timeit
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd

from vaxgui.files.reading import read

ROWS = (50_000, 500_000)
# Both have more names than the reader keeps in its caches, which would flatter a second run.
COLUMNS = (8_200, 16_384)
YEARS = range(1975, 2025)


def write_table(path: Path, rows: int) -> None:
    rng = random.Random(1)
    with path.open("w") as file:
        file.write("code,place,vaccine,year,target,doses,coverage,cases\n")
        for place in range(rows // len(YEARS)):
            for year in YEARS:
                target, share = rng.randrange(1000, 900_000), rng.uniform(0.4, 1)
                file.write(
                    f"P{place},District {place},MCV1,{year},{target},{int(share * target)},"
                    f"{100 * share:.2f},{rng.randrange(5000)}\n"
                )


def measure(work: Callable[[], object]) -> tuple[float, float]:
    """The least processor time of two runs in seconds, and the peak of traced memory in MB."""
    seconds = min(timeit.repeat(work, timer=time.process_time, number=1, repeat=2))
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6


def write_wide(path: Path, columns: int) -> None:
    rng = random.Random(1)
    with path.open("w") as file:
        file.write(",".join(["year", *(f"Town {n} cases" for n in range(1, columns))]) + "\n")
        for year in YEARS[-35:]:
            file.write(",".join(map(str, [year, *rng.choices(range(900), k=columns - 1)])) + "\n")


def main() -> None:
    print("table              vaxgui            pandas.read_csv   time ratio  memory ratio")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        for sizes, unit, write, work in (
            (ROWS, "rows", write_table, partial(read, path, select="District 7")),
            (COLUMNS, "columns", write_wide, partial(read, path, select="Town 7")),
        ):
            for size in sizes:
                write(path, size)
                seconds, memory = measure(work)
                peer_seconds, peer_memory = measure(partial(pd.read_csv, path))
                print(
                    f"{f'{size:,} {unit}':<17} {seconds:5.2f} s {memory:4.0f} MB   "
                    f"{peer_seconds:5.2f} s {peer_memory:4.0f} MB   "
                    f"{seconds / peer_seconds:10.1f}  {memory / peer_memory:12.1f}"
                )


if __name__ == "__main__":
    main()
