"""The one thread pool. Kernels are serial and release the GIL; the pool spreads them out."""

import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from typing import TypeVar

from vaxgui.core.errors import InputError

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

THREAD_PREFIX = "vaxgui-compute"


def thread_count() -> int:
    """All cores that this process may use, unless VAXGUI_THREADS says otherwise."""
    if wanted := os.environ.get("VAXGUI_THREADS"):
        if not wanted.isdecimal() or int(wanted) < 1:
            raise InputError(f"VAXGUI_THREADS is “{wanted}”; it must be a whole number above 0.")
        return int(wanted)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@cache
def _pool(threads: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(threads, thread_name_prefix=THREAD_PREFIX)


def parallel_map(work: Callable[[Item], Outcome], items: Iterable[Item]) -> list[Outcome]:
    """`work` on every item, in order. Inside the pool it runs serially, so calls may nest.

    Split work into items without regard to the thread count: results then never depend on it.
    """
    tasks = list(items)
    threads = thread_count()
    if len(tasks) < 2 or threads == 1 or threading.current_thread().name.startswith(THREAD_PREFIX):
        return [work(task) for task in tasks]
    futures = [_pool(threads).submit(work, task) for task in tasks]
    try:
        return [future.result() for future in futures]
    finally:
        wait([future for future in futures if not future.cancel()])
