"""Threads for work that releases the interpreter lock."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from catlib.errors import InputError

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def thread_count() -> int:
    """`CATLIB_THREADS`, or else the cores this process may use."""
    if setting := os.environ.get("CATLIB_THREADS"):
        if not setting.isdecimal() or int(setting) < 1:
            raise InputError(f"CATLIB_THREADS must be a whole number above 0, not {setting!r}.")
        return int(setting)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def thread_map(
    work: Callable[[Item], Outcome], items: Iterable[Item], threads: int | None = None
) -> list[Outcome]:
    """`work` applied to each item, in order. Cut items by size, never by thread count."""
    with ThreadPoolExecutor(threads or thread_count()) as pool:
        return list(pool.map(work, items))
