"""A bounded memory of results, shared between threads."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")


class Memo(Generic[K, V]):
    """Remembers the latest results of a pure function. Threads that want one key share the work."""

    def __init__(self, compute: Callable[[K], V], capacity: int) -> None:
        self._compute = compute
        self._capacity = capacity
        self._results: OrderedDict[K, V] = OrderedDict()
        self._running: dict[K, threading.Event] = {}
        self._lock = threading.Lock()

    def __call__(self, key: K) -> V:
        while True:
            with self._lock:
                if key in self._results:
                    self._results.move_to_end(key)
                    return self._results[key]
                running = self._running.get(key)
                if running is None:
                    self._running[key] = threading.Event()
                    break
            running.wait()
        try:
            result = self._compute(key)
            with self._lock:
                self._results[key] = result
                if len(self._results) > self._capacity:
                    self._results.popitem(last=False)
            return result
        finally:
            with self._lock:
                self._running.pop(key).set()
