"""Keeping other threads off the core that frames need. This must be imported before NumPy."""

import contextlib
import itertools
import os
import threading
from collections.abc import Iterator
from enum import IntEnum


def limit_thread_pools() -> None:
    """After any small product, OpenBLAS's idle threads would spin."""
    for variable in ("OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(variable, "1")


class Priority(IntEnum):
    URGENT = 0
    UNHURRIED = 1  # nobody waits for it


class CorePool:
    """Lets only so many threads work at once: the most urgent first, and equals in turn.

    The system's own priorities would not do: a thread that it sets aside may be holding the GIL.
    """

    def __init__(self, count: int) -> None:
        self.count = self._free = count
        self._waiting: list[tuple[Priority, int]] = []  # with a ticket's number
        self._tickets = itertools.count()
        self._changed, self._held = threading.Condition(), threading.local()

    @contextlib.contextmanager
    def hold(self, priority: Priority = Priority.URGENT) -> Iterator[None]:
        self._take(priority)
        try:
            yield
        finally:
            self._give_back()

    def give_way(self) -> None:
        """Go to the back of the queue. A long job calls this between its steps."""
        if (priority := getattr(self._held, "priority", None)) is not None:
            with self._changed:
                self._give_back()
                self._take(priority)

    def _take(self, priority: Priority) -> None:
        with self._changed:
            self._waiting.append(place := (priority, next(self._tickets)))
            self._changed.wait_for(lambda: self._free and min(self._waiting) == place)
            self._waiting.remove(place)
            self._free, self._held.priority = self._free - 1, priority
            self._changed.notify_all()

    def _give_back(self) -> None:
        with self._changed:
            self._free, self._held.priority = self._free + 1, None
            self._changed.notify_all()


SPARE_CORES = CorePool(max(1, (os.cpu_count() or 1) - 1))  # one is left for drawing
