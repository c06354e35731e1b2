"""Results to standard output; notes and progress to standard error."""

import csv
import json
import math
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from vaxgui.core.common.progress import Monitor, Progress
from vaxgui.core.common.wording import progress_text


def print_csv(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """At full precision, with NaN as an empty cell."""
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(header)
    for row in rows:
        writer.writerow("" if isinstance(c, float) and math.isnan(c) else str(c) for c in row)


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


@contextmanager
def progress_line() -> Iterator[Monitor]:
    """A monitor that keeps one line up to date, if a person is watching."""

    def show(progress: Progress) -> None:
        text = progress_text(progress.message, progress.fraction, time.monotonic() - began)
        print(f"\r{progress.fraction:4.0%} {text:<70.70}", end="", file=sys.stderr)

    watched, began = sys.stderr.isatty(), time.monotonic()
    monitor = Monitor(show if watched else None)
    try:
        yield monitor
    finally:
        monitor.cancel()
        if watched:
            print(f"\r{'':<75}\r", end="", file=sys.stderr)
