"""The interface of a pool of workers, whether they are local or on a cluster."""

import itertools
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from typing import Protocol, TypeVar

from game.services.worker_pool.jobs import Job, WorkerSetup

Result = TypeVar("Result")


class WorkerPool(Protocol):
    """A job whose worker dies is given to another."""

    @property
    def size(self) -> int:
        """Return how many jobs the pool can do at once."""

    def submit(self, job: Job[Result]) -> Future[Result]: ...

    def close(self) -> None: ...


def open_pool(setup: WorkerSetup, ray_address: str | None, workers: int | None) -> WorkerPool:
    if ray_address is not None:
        from game.services.worker_pool.ray_pool import RayPool

        return RayPool(setup, ray_address, workers)
    from game.services.worker_pool.process_pool import ProcessPool

    return ProcessPool(setup, workers)


def results_of(pool: WorkerPool, jobs: Iterable[Job[Result]]) -> Iterator[Result]:
    """Yield results in order. Only a few are made ahead, so memory is bounded."""
    waiting, under_way = iter(jobs), deque[Future[Result]]()
    while True:
        room = max(3 * pool.size - len(under_way), not under_way)
        under_way.extend(map(pool.submit, itertools.islice(waiting, room)))
        if not under_way:
            return
        yield under_way.popleft().result()
