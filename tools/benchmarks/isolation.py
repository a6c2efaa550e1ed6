"""A network with no way out, for Ray and Chromium, which would otherwise look for one."""

import contextlib
import ctypes
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ADDRESS = "10.77.0.1"  # on a cable whose other end is in the same place
_NEW_NETWORK = 0x40000000


class IsolationError(RuntimeError):
    pass


def _check(result: int) -> None:
    if result:
        cause = os.strerror(ctypes.get_errno())
        raise IsolationError(f"it needs a network namespace, and so root: {cause}")


@contextlib.contextmanager
def own_network() -> Iterator[None]:
    """Isolate this thread, and the threads and processes that it starts meanwhile."""
    if sys.platform != "linux":
        raise IsolationError("it needs a network namespace, and so Linux")
    system = ctypes.CDLL(None, use_errno=True)
    with Path("/proc/thread-self/ns/net").open("rb") as former:
        _check(system.unshare(_NEW_NETWORK))
        try:
            for command in (
                "link set lo up",
                "link add lan0 type veth peer name lan1",
                f"address add {ADDRESS}/24 dev lan0",
                "link set lan0 up",
                "link set lan1 up",
            ):
                subprocess.run(["ip", *command.split()], check=True, timeout=30)
            yield
        finally:
            _check(system.setns(former.fileno(), _NEW_NETWORK))
