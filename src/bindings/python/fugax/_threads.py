"""OpenMP in a process that may have been forked.

libgomp keeps a pool of workers for each thread that has started a team. A forked child inherits
the forking thread's pool without its workers, and would wait for them forever. A new thread has
no pool yet, so in a child every call with more than one thread is made from a new one.
"""

from __future__ import annotations

import multiprocessing
import operator
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from ._errors import ArgumentError
from ._library import library

_Value = TypeVar("_Value")
_IMPORTED_BY = os.getpid()
_LARGEST_INT = 2**31 - 1


def _in_child() -> bool:
    # The second test finds a worker that was forked before it imported this package.
    return os.getpid() != _IMPORTED_BY or multiprocessing.parent_process() is not None


def max_threads() -> int:
    """OpenMP's default team size, or 1 in a build without OpenMP."""
    return int(library.fugax_max_threads())


def team_size(threads: int | None) -> int:
    """By default all cores, but one in a child process, whose siblings have the others."""
    if threads is None:
        return 1 if _in_child() else max_threads()
    if not 1 <= operator.index(threads) <= _LARGEST_INT:
        raise ArgumentError(f"threads is {threads}, but must be a positive count or None")
    return threads


def run(work: Callable[[], _Value], threads: int) -> _Value:
    if threads > 1 and _in_child():
        with ThreadPoolExecutor(max_workers=1) as new_thread:
            return new_thread.submit(work).result()
    return work()
