"""Timing a call."""

import statistics
import time
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")


def timed(work: Callable[..., Result], *arguments: object, times: int = 1) -> tuple[float, Result]:
    """Return the median seconds that a call takes, and its last result."""
    spans_s = []
    for _ in range(times):
        start_s = time.perf_counter()
        result = work(*arguments)
        spans_s.append(time.perf_counter() - start_s)
    return statistics.median(spans_s), result
