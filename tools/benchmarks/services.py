"""The real `everstreet serve` and `everstreet stream`, and a real Ray cluster."""

import contextlib
import json
import os
import re
import secrets
import subprocess
import sys
import tempfile
import threading
import time
import urllib.request
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar
from unittest import mock

import psutil

from tools.benchmarks.dedicated import GAME, ROOT
from tools.benchmarks.isolation import ADDRESS

_PATIENCE_S = 180
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
Found = TypeVar("Found")


def wait_for(find: Callable[[], Found | None], what: str, patience_s: float = _PATIENCE_S) -> Found:
    deadline_s = time.monotonic() + patience_s
    while not (found := find()):
        if time.monotonic() > deadline_s:
            raise RuntimeError(f"waited in vain for {what}")
        time.sleep(0.05)
    return found


def family_of(process: subprocess.Popen[Any]) -> list[psutil.Process]:
    with contextlib.suppress(psutil.NoSuchProcess):
        if process.poll() is None:
            parent = psutil.Process(process.pid)
            return [parent, *parent.children(recursive=True)]
    return []


def kill_family(process: subprocess.Popen[Any]) -> None:
    for one in family_of(process):
        with contextlib.suppress(psutil.NoSuchProcess):
            one.kill()
    process.wait()


class Service:
    def __init__(self, process: subprocess.Popen[str]) -> None:
        assert process.stdout
        self.process, self.said = process, list[str]()
        threading.Thread(target=self._listen, daemon=True).start()
        self.url = self.wait_for_line(r"http://\S+")[0]

    def wait_for_line(self, pattern: str, after: int = 0) -> re.Match[str]:
        def find() -> re.Match[str] | None:
            has_ended = self.process.poll() is not None
            found = re.search(pattern, "".join(self.said[after:]))
            if has_ended and not found:
                raise RuntimeError(f"the service has ended:\n{''.join(self.said[-10:])}")
            return found

        return wait_for(find, pattern)

    def get(self, path: str) -> bytes:
        with _DIRECT.open(self.url + path, timeout=_PATIENCE_S) as response:
            return bytes(response.read())

    def health(self) -> Any:
        return json.loads(self.get("/health"))

    def cpu_s(self) -> float:
        """The service's living children are counted too, as in `memory_mb`."""
        return float(sum(sum(one.cpu_times()[:2]) for one in family_of(self.process)))

    def memory_mb(self) -> float:
        return float(sum(one.memory_info().rss for one in family_of(self.process)) / 1e6)

    def _listen(self) -> None:
        assert self.process.stdout
        with self.process.stdout as lines:
            for line in lines:
                self.said.append(line)


@contextlib.contextmanager
def running(*arguments: object, environment: Mapping[str, str] | None = None) -> Iterator[Service]:
    """Run a service on a free port of loopback, unless the arguments say otherwise."""
    command, *flags = map(str, arguments)
    process = subprocess.Popen(
        [*GAME, command, "--port", "0", *flags],
        cwd=ROOT,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    try:
        yield Service(process)
        process.terminate()
        process.wait(_PATIENCE_S)
    finally:
        kill_family(process)


class RayCluster:
    """A head and a second node, with one worker each."""

    address = f"{ADDRESS}:6379"

    def __init__(self, stack: contextlib.ExitStack) -> None:
        self._stack = stack
        self._folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="ray")))
        self._start("--head", "--include-dashboard=false", f"--temp-dir={self._folder}")

        self.second_node = self._start(f"--address={self.address}")

    def _start(self, *flags: str) -> subprocess.Popen[bytes]:
        log = self._folder / f"{len(list(self._folder.iterdir()))}.log"
        command = [sys.executable, "-m", "ray.scripts.scripts", "start", "--num-cpus=1", "--block"]
        command += ["--disable-usage-stats", "--object-store-memory=200000000"]
        command += [*flags, f"--node-ip-address={ADDRESS}"]
        quiet = {"RAY_USAGE_STATS_ENABLED": "0", "PYTHONUNBUFFERED": "1", "PYTHONPATH": str(ROOT)}
        with log.open("wb") as out:
            process = subprocess.Popen(command, env=os.environ | quiet, stdout=out, stderr=out)
        self._stack.callback(kill_family, process)
        wait_for(lambda: process.poll() or "runtime started" in log.read_text(), "Ray")
        if process.returncode:
            raise RuntimeError(f"Ray did not start:\n{log.read_text()[-2000:]}")
        return process


@contextlib.contextmanager
def ray_cluster() -> Iterator[RayCluster]:
    """Start Ray, only inside `own_network`. This process and its children get its token."""
    token = {"RAY_AUTH_MODE": "token", "RAY_AUTH_TOKEN": secrets.token_hex()}
    with mock.patch.dict(os.environ, token), contextlib.ExitStack() as stack:
        yield RayCluster(stack)
