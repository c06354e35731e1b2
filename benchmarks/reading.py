"""Time and memory of reading a long table, as ratios to pandas.read_csv in the same run."""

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

SIZES = (50_000, 500_000)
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
    """The least processor time of three runs in seconds, and the peak of traced memory in MB."""
    seconds = min(timeit.repeat(work, timer=time.process_time, number=1, repeat=3))
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6


def main() -> None:
    print("rows     vaxgui.read       pandas.read_csv   time ratio  memory ratio")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "long.csv"
        for rows in SIZES:
            write_table(path, rows)
            seconds, memory = measure(partial(read, path, select="District 7"))
            peer_seconds, peer_memory = measure(partial(pd.read_csv, path))
            print(
                f"{rows:<8} {seconds:5.2f} s {memory:4.0f} MB   "
                f"{peer_seconds:5.2f} s {peer_memory:4.0f} MB   "
                f"{seconds / peer_seconds:10.1f}  {memory / peer_memory:12.1f}"
            )


if __name__ == "__main__":
    main()
