"""The peers. Each function returns the seconds that it is charged, and its answer."""

import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def timed(work: Callable[[], T]) -> tuple[float, T]:
    start = time.perf_counter()
    answer = work()
    return time.perf_counter() - start, answer


def total(runs: list[tuple[float, T]]) -> tuple[float, list[T]]:
    return sum(seconds for seconds, _ in runs), [answer for _, answer in runs]
