"""A farm on a Ray cluster, whose nodes have this release installed."""

import logging
import os
import secrets
import socket
from concurrent.futures import Future
from typing import Any, TypeVar

from game.errors import InputError
from game.farm.jobs import Job, Kit, Workshop
from netcode.transport.udp import parse_address

_RETRIES = 10  # of a job whose worker or node has died
_USUAL_PORT, _KNOCKING_S = 6379, 5.0
Result = TypeVar("Result")

_workshops: dict[str, Workshop] = {}  # in a worker, which Ray keeps from one job to the next


def _do(job: Job[Result], name: str, kit: list[Any]) -> Result:
    """The kit is in a list, so that Ray fetches it only when it is asked to."""
    import ray

    if name not in _workshops:
        _workshops.clear()
        _workshops[name] = Workshop.of(ray.get(kit[0]))
    return job.do(_workshops[name])


def _knock(address: str) -> None:
    """Ray itself would try for many minutes."""
    if address == "auto":
        return
    try:
        socket.create_connection(parse_address(address, _USUAL_PORT), _KNOCKING_S).close()
    except ValueError:
        raise InputError(f"--ray: '{address}' is neither auto nor HOST:PORT") from None
    except OSError as error:
        raise RuntimeError(f"no Ray cluster answers at {address}: {error}") from None


class Cluster:
    def __init__(self, kit: Kit, address: str) -> None:
        os.environ.setdefault("RAY_USAGE_STATS_ENABLED", "0")
        try:
            import ray
        except ImportError:
            raise RuntimeError("--ray needs the extra 'ray': pip install '.[ray]'") from None
        _knock(address)
        try:
            ray.init(address, logging_level=logging.ERROR, log_to_driver=False)
        except (ConnectionError, ValueError, RuntimeError) as error:
            raise RuntimeError(f"cannot join the Ray cluster at {address}: {error}") from error
        self._ray, self._name, self._kit = ray, secrets.token_hex(), [ray.put(kit)]
        # Otherwise busy nodes pass a waiting job to and fro, which takes much of their time.
        remote = ray.remote(num_cpus=1, max_retries=_RETRIES, scheduling_strategy="SPREAD")
        self._task: Any = remote(_do)
        self.size = max(round(ray.cluster_resources().get("CPU", 0)), 1)

    def submit(self, job: Job[Result]) -> Future[Result]:
        result: Future[Result] = Future()
        result.set_running_or_notify_cancel()

        def pass_on(done: Future[Result]) -> None:
            if error := done.exception():
                cause = getattr(error, "cause", error)  # without the worker's traceback
                result.set_exception(RuntimeError(f"the Ray cluster failed: {cause}"))
            else:
                result.set_result(done.result())

        self._task.remote(job, self._name, self._kit).future().add_done_callback(pass_on)
        return result

    def close(self) -> None:
        self._ray.shutdown()
