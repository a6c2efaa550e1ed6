"""A pool of this machine's own processes. Run as a module, it is one of them."""

import os
import queue
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

from engine.core.children import Child, serve_parent
from game.services.worker_pool.jobs import Job, WorkerSetup, WorkerState

_ATTEMPTS = 3
_STARTING_S, _JOB_S = 900.0, 300.0  # with no cache, a worker compiles the generator first
_MOST_UNASKED = 8  # workers, since each takes a few hundred megabytes
Result = TypeVar("Result")


class _WorkerProcess:
    """A worker is started when it is first needed, and again if it has died."""

    def __init__(self, setup: WorkerSetup) -> None:
        self._setup = setup
        self.child: Child | None = None

    def do(self, job: Job[Result]) -> Result:
        if self.child is None or not self.child.is_alive:
            self.close()
            self.child = Child("-m", __name__)
            self._ask(self._setup, _STARTING_S)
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


class ProcessPool:
    def __init__(self, setup: WorkerSetup, count: int | None) -> None:
        self.size = count or min(os.cpu_count() or 1, _MOST_UNASKED)
        self._workers = [_WorkerProcess(setup) for _ in range(self.size)]
        self._idle = queue.LifoQueue[_WorkerProcess]()  # the last used has the place cached
        for worker in self._workers:
            self._idle.put(worker)
        self._threads = ThreadPoolExecutor(self.size, "worker pool")
        self._is_closed = False

    def submit(self, job: Job[Result]) -> Future[Result]:
        return self._threads.submit(self._do, job)

    def close(self) -> None:
        self._is_closed = True
        for worker in self._workers:
            if worker.child:
                worker.child.kill()
        self._threads.shutdown(cancel_futures=True)
        for worker in self._workers:
            worker.close()

    def _do(self, job: Job[Result]) -> Result:
        worker = self._idle.get()
        try:
            for _ in range(_ATTEMPTS):
                try:
                    if not self._is_closed:
                        return worker.do(job)
                except (ChildProcessError, TimeoutError):
                    continue
            raise RuntimeError(f"a worker died or hung {_ATTEMPTS} times on the same job")
        finally:
            self._idle.put(worker)


def _work() -> None:
    states: list[WorkerState] = []

    def answer(request: WorkerSetup | Job[object]) -> tuple[str, object]:
        try:
            if isinstance(request, WorkerSetup):
                states.append(WorkerState.of(request))
                return "", None
            return "", request.do(states[-1])
        except Exception as error:  # noqa: BLE001 - the parent reports it
            return f"a worker failed: {error!r}", None

    serve_parent(answer)


if __name__ == "__main__":
    _work()
