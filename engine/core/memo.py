"""Results that are remembered, and shared between threads."""

import threading
import weakref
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


class Shared(Generic[K, V]):
    """Makes one object for each key, which lasts while any of its users keeps it."""

    def __init__(self, make: Callable[[K], V]) -> None:
        self._make, self._lock = make, threading.Lock()
        # Weak on both sides, so that one collection frees a key and an object that refers to it.
        self._made = weakref.WeakKeyDictionary[K, weakref.ref[V]]()

    def __call__(self, key: K) -> V:
        with self._lock:
            made = self._made[key]() if key in self._made else None
            if made is None:
                made = self._make(key)
                self._made[key] = weakref.ref(made)
            return made
