"""A farm of this machine's own processes. Run as a module, it is one of them."""

import os
import queue
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

from engine.core.children import Child, serve_parent
from game.farm.jobs import Job, Kit, Workshop

_ATTEMPTS = 3
_STARTING_S, _JOB_S = 900.0, 300.0  # with no cache, a worker compiles the generator first
_MOST_UNASKED = 8  # workers, since each takes a few hundred megabytes
Result = TypeVar("Result")


class _Hand:
    """A worker, which is started when it is first needed, and again if it has died."""

    def __init__(self, kit: Kit) -> None:
        self._kit = kit
        self.child: Child | None = None

    def do(self, job: Job[Result]) -> Result:
        if self.child is None or not self.child.is_alive:
            self.close()
            self.child = Child("-m", __name__)
            self._ask(self._kit, _STARTING_S)
        result: Result = self._ask(job, _JOB_S)
        return result

    def close(self) -> None:
        if self.child:
            self.child.close()

    def _ask(self, request: object, timeout_s: float) -> Any:
        assert self.child
        failure, result = self.child.ask(request, timeout_s)
        if failure:
            self.child.kill()  # its workspaces may be in any state
            raise RuntimeError(failure)
        return result


class Processes:
    def __init__(self, kit: Kit, count: int | None) -> None:
        self.size = count or min(os.cpu_count() or 1, _MOST_UNASKED)
        self._hands = [_Hand(kit) for _ in range(self.size)]
        self._idle: queue.LifoQueue[_Hand] = queue.LifoQueue()  # the last used knows the place
        for hand in self._hands:
            self._idle.put(hand)
        self._threads = ThreadPoolExecutor(self.size, "farm")
        self._is_closed = False

    def submit(self, job: Job[Result]) -> Future[Result]:
        return self._threads.submit(self._do, job)

    def close(self) -> None:
        self._is_closed = True
        for hand in self._hands:
            if hand.child:
                hand.child.kill()
        self._threads.shutdown(cancel_futures=True)
        for hand in self._hands:
            hand.close()

    def _do(self, job: Job[Result]) -> Result:
        hand = self._idle.get()
        try:
            for _ in range(_ATTEMPTS):
                try:
                    if not self._is_closed:
                        return hand.do(job)
                except (ChildProcessError, TimeoutError):
                    continue
            raise RuntimeError(f"a worker died or hung {_ATTEMPTS} times on the same job")
        finally:
            self._idle.put(hand)


def _work() -> None:
    workshops: list[Workshop] = []

    def answer(request: Kit | Job[object]) -> tuple[str, object]:
        try:
            if isinstance(request, Kit):
                workshops.append(Workshop.of(request))
                return "", None
            return "", request.do(workshops[-1])
        except Exception as error:  # noqa: BLE001 - the parent reports it
            return f"a worker failed: {error!r}", None

    serve_parent(answer)


if __name__ == "__main__":
    _work()
