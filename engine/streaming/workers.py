"""Threads that make tiles. Kernels release the GIL, and workers hand back arrays only."""

import logging
import threading
from collections import Counter, deque
from collections.abc import Callable, Sequence

from engine.core.threads import SPARE_CORES
from engine.meshing.tiles import Tile, TileKey

_ATTEMPTS = 3
_MOST_WORKERS = 4
_log = logging.getLogger(__name__)


def default_worker_count() -> int:
    return min(SPARE_CORES.count, _MOST_WORKERS)


class Workers:
    def __init__(self, make: Callable[[TileKey], Tile], count: int) -> None:
        self._make = make
        self._changed = threading.Condition()
        self._queue: deque[TileKey] = deque()
        self._claimed: set[TileKey] = set()  # being made, or made and not yet taken
        self._finished: deque[Tile] = deque()
        self._failures: Counter[TileKey] = Counter()
        self._fatal: BaseException | None = None
        self._closed = False
        self._threads: list[threading.Thread] = []
        for _ in range(count):
            self._add_worker()

    def request(self, keys: Sequence[TileKey]) -> None:
        """Replace the queue, most urgent first. What is left out is cancelled."""
        with self._changed:
            self._queue = deque(key for key in keys if key not in self._claimed)
            self._changed.notify_all()

    def take(self, timeout_s: float = 0.0, least_level: int = 0) -> Tile | None:
        """Return a finished tile, if any. Raise RuntimeError if one cannot be made at all."""
        with self._changed:
            if timeout_s > 0.0:
                self._changed.wait_for(lambda: self._finished or self._fatal, timeout_s)
            if self._fatal:
                raise RuntimeError(f"a tile cannot be made: {self._fatal!r}") from self._fatal
            tile = next((one for one in self._finished if one.key.level >= least_level), None)
            if tile is not None:
                self._finished.remove(tile)
                self._claimed.remove(tile.key)
            return tile

    def close(self, *, waits: bool = True) -> None:
        """Each thread first finishes the tile that it is making."""
        with self._changed:
            self._closed = True
            self._changed.notify_all()
        for thread in list(self._threads) if waits else ():
            thread.join()

    def _add_worker(self) -> None:
        thread = threading.Thread(target=self._work, name="tiles", daemon=True)
        thread.start()
        self._threads.append(thread)

    def _next_key(self) -> TileKey | None:
        with self._changed:
            self._changed.wait_for(lambda: self._queue or self._closed)
            if self._closed:
                return None
            key = self._queue.popleft()
            self._claimed.add(key)
            return key

    def _work(self) -> None:
        while (key := self._next_key()) is not None:
            try:
                tile = self._make(key)
            except BaseException as error:  # noqa: BLE001 - whatever killed it, it is replaced
                self._hand_over(key, error)
                return
            with self._changed:
                self._finished.append(tile)
                self._changed.notify_all()

    def _hand_over(self, key: TileKey, error: BaseException) -> None:
        """Give the tile to a new thread, whose workspaces are fresh."""
        _log.warning("a worker died making %s: %r", key, error)
        with self._changed:
            self._failures[key] += 1
            self._claimed.remove(key)
            if self._failures[key] < _ATTEMPTS:
                self._queue.appendleft(key)
            else:
                self._fatal = error
            if not self._closed:
                self._add_worker()
            self._threads.remove(threading.current_thread())
            self._changed.notify_all()
