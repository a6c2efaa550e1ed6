"""A pool on a Ray cluster, whose nodes have this release installed.

Its workers are actors. Ray ends a plain task's worker when it is idle, and the next takes seconds
to load the generator. Ray's own retries would wait for a dead node, so the pool has its own.
"""

import contextlib
import functools
import logging
import os
import pickle
import socket
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any, TypeVar

from game.core.errors import InputError
from game.services.worker_pool.jobs import Job, WorkerSetup, WorkerState
from netcode.transport.udp import parse_address

_ATTEMPTS = 5  # at a job, or at starting a worker
_JOBS_A_WORKER = 2  # so that it has the next while a result travels
_USUAL_PORT, _CONNECT_TIMEOUT_S = 6379, 5.0
_log = logging.getLogger(__name__)
Result = TypeVar("Result")


class _Worker:
    def start(self, setup: WorkerSetup) -> None:
        self._state = WorkerState.of(setup)

    def do(self, job: Job[object]) -> bytes:
        """Compress the result, or five workers' models would fill the gigabit link they share."""
        import zstandard

        return zstandard.compress(pickle.dumps(job.do(self._state)), 1)


def _result_in(answer: bytes) -> Any:
    import zstandard

    return pickle.loads(zstandard.decompress(answer))


@dataclass
class _Order:
    job: Job[Any]
    result: Future[Any] = field(default_factory=Future)
    attempts: int = 0


def _failure(error: BaseException) -> RuntimeError:
    cause = getattr(error, "cause", error)  # without the worker's traceback
    return RuntimeError(f"the Ray cluster failed: {cause}")


def _check_reachable(address: str) -> None:
    """Fail at once if no cluster answers, since Ray itself would try for many minutes."""
    if address == "auto":
        return
    try:
        socket.create_connection(parse_address(address, _USUAL_PORT), _CONNECT_TIMEOUT_S).close()
    except ValueError:
        raise InputError(f"--ray: '{address}' is neither auto nor HOST:PORT") from None
    except OSError as error:
        raise RuntimeError(f"no Ray cluster answers at {address}: {error}") from None


def _connect(address: str) -> Any:
    os.environ.setdefault("RAY_USAGE_STATS_ENABLED", "0")
    os.environ.setdefault("RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER", "1")
    try:
        import ray
        import zstandard  # noqa: F401 - the extra has both
    except ImportError:
        raise RuntimeError("--ray needs the extra 'ray': pip install '.[ray]'") from None
    _check_reachable(address)
    try:
        ray.init(address, logging_level=logging.ERROR, log_to_driver=False)
    except (ConnectionError, ValueError, RuntimeError, ray.exceptions.RayError) as error:
        raise RuntimeError(f"cannot join the Ray cluster at {address}: {error}") from error
    return ray


class RayPool:
    """One thread, the scheduler, owns all the pool's state."""

    def __init__(self, setup: WorkerSetup, address: str, count: int | None) -> None:
        self._ray = ray = _connect(address)
        self.size = count or max(round(ray.cluster_resources().get("CPU", 0)), 1)
        self._setup = ray.put(setup)
        self._actor = ray.remote(num_cpus=1, enable_task_events=False)(_Worker)
        self._waiting: deque[_Order] = deque()
        self._loads: dict[Any, int] = {}  # jobs under way, by each worker that has started
        self._unstartable: list[BaseException] = []
        self._scheduler = ThreadPoolExecutor(1, "scheduler")
        for _ in range(self.size):
            self._scheduler.submit(self._add_worker, 1)

    def submit(self, job: Job[Result]) -> Future[Result]:
        order = _Order(job)
        order.result.set_running_or_notify_cancel()
        self._waiting.append(order)
        self._scheduler.submit(self._hand_out)
        return order.result

    def close(self) -> None:
        self._scheduler.shutdown(cancel_futures=True)
        self._ray.shutdown()

    def _then(self, call: Any, act: Callable[[Future[Any]], None]) -> None:
        def pass_on(done: Future[Any]) -> None:
            with contextlib.suppress(RuntimeError):  # the pool has closed
                self._scheduler.submit(act, done)
                self._scheduler.submit(self._hand_out)

        call.future().add_done_callback(pass_on)

    def _add_worker(self, attempt: int) -> None:
        """Add a worker, which starts when the cluster has a processor free."""
        worker = self._actor.remote()

        def welcome(done: Future[None]) -> None:
            if (error := done.exception()) is None:
                self._loads[worker] = 0
                return
            self._ray.kill(worker)
            if attempt < _ATTEMPTS and not isinstance(error, self._ray.exceptions.RayTaskError):
                self._add_worker(attempt + 1)
            else:
                self._unstartable.append(error)
                _log.warning("a worker cannot start: %s", _failure(error))

        self._then(worker.start.remote(self._setup), welcome)

    def _hand_out(self) -> None:
        while self._waiting and len(self._unstartable) == self.size:
            self._waiting.popleft().result.set_exception(_failure(self._unstartable[-1]))
        while self._waiting and min(self._loads.values(), default=_JOBS_A_WORKER) < _JOBS_A_WORKER:
            worker, order = min(self._loads, key=self._loads.__getitem__), self._waiting.popleft()
            self._loads[worker] += 1
            order.attempts += 1
            self._then(worker.do.remote(order.job), functools.partial(self._take, worker, order))

    def _take(self, worker: Any, order: _Order, done: Future[Any]) -> None:
        if worker in self._loads:
            self._loads[worker] -= 1
        if (error := done.exception()) is None:
            order.result.set_result(_result_in(done.result()))
            return
        if self._loads.pop(worker, None) is not None:  # if it lives, it may be in any state
            _log.warning("a worker was lost; another starts when the cluster has room")
            self._ray.kill(worker)
            self._add_worker(1)
        if order.attempts < _ATTEMPTS and not isinstance(error, self._ray.exceptions.RayTaskError):
            self._waiting.appendleft(order)
        else:
            order.result.set_exception(_failure(error))
