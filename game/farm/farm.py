"""The one seam between those who want things made and where they are made."""

import itertools
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from typing import Protocol, TypeVar

from game.farm.jobs import Job, Kit

Result = TypeVar("Result")


class Farm(Protocol):
    """A job whose worker dies is given to another."""

    @property
    def size(self) -> int:
        """How many jobs it can do at once."""

    def submit(self, job: Job[Result]) -> Future[Result]: ...

    def close(self) -> None: ...


def open_farm(kit: Kit, ray_address: str | None, workers: int | None) -> Farm:
    if ray_address is not None:
        from game.farm.cluster import Cluster

        return Cluster(kit, ray_address, workers)
    from game.farm.processes import Processes

    return Processes(kit, workers)


def results_of(farm: Farm, jobs: Iterable[Job[Result]]) -> Iterator[Result]:
    """In order. Only a few are made ahead, so memory is bounded however many there are."""
    waiting, under_way = iter(jobs), deque[Future[Result]]()
    while True:
        room = max(3 * farm.size - len(under_way), not under_way)
        under_way.extend(map(farm.submit, itertools.islice(waiting, room)))
        if not under_way:
            return
        yield under_way.popleft().result()
