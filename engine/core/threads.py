"""Keeping other threads off the core that frames need. This must be imported before NumPy."""

import contextlib
import os
import threading
from collections.abc import Iterator
from enum import IntEnum


def limit_thread_pools() -> None:
    """After any small product, OpenBLAS's idle threads would spin."""
    for variable in ("OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(variable, "1")


class Priority(IntEnum):
    """These are the kinds of background work, most urgent first."""

    HOLE = 0
    MAP = 1
    DETAIL = 2
    SKYLINE = 3


class CorePool:
    """Lets only so many threads work at once, the most urgent first.

    The system's own priorities would not do: a thread that it sets aside may be holding the GIL.
    """

    def __init__(self, count: int) -> None:
        self.count = self._free = count
        self._waiting: list[Priority] = []
        self._changed, self._held = threading.Condition(), threading.local()

    @contextlib.contextmanager
    def hold(self, priority: Priority) -> Iterator[None]:
        self._take(priority)
        try:
            yield
        finally:
            self._give_back()

    def give_way(self) -> None:
        """Let more urgent work go first. A long job calls this between its steps."""
        priority = getattr(self._held, "priority", None)
        with self._changed:
            if priority is not None and min(self._waiting, default=priority) < priority:
                self._give_back()
                self._take(priority)

    def _take(self, priority: Priority) -> None:
        with self._changed:
            self._waiting.append(priority)
            self._changed.wait_for(lambda: self._free and min(self._waiting) == priority)
            self._waiting.remove(priority)
            self._free, self._held.priority = self._free - 1, priority
            self._changed.notify_all()

    def _give_back(self) -> None:
        with self._changed:
            self._free, self._held.priority = self._free + 1, None
            self._changed.notify_all()


SPARE_CORES = CorePool(max(1, (os.cpu_count() or 1) - 1))  # one is left for drawing
