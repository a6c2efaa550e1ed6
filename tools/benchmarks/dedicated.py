"""The real `everstreet server` in a process of its own, and homes that leave the user's alone."""

import contextlib
import json
import os
import re
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import psutil

from engine.core.folders import HOME_VARIABLE, KERNELS_VARIABLE, kernel_folder

LOOPBACK = "127.0.0.1"
GAME = (sys.executable, "-m", "game")
ROOT = Path(__file__).parents[2]
_PATIENCE_S = 60


@contextlib.contextmanager
def spare_home() -> Iterator[dict[str, str]]:
    """Give the environment of a new installation, with the kernels compiled already."""
    with tempfile.TemporaryDirectory() as home:
        yield os.environ | {HOME_VARIABLE: home, KERNELS_VARIABLE: str(kernel_folder() or "")}


@contextlib.contextmanager
def started(
    command: Sequence[str], environment: dict[str, str], stderr: int | None = None
) -> Iterator[subprocess.Popen[str]]:
    """Run a command with pipes for its input and output, and kill it afterwards."""
    pipe = subprocess.PIPE
    with subprocess.Popen(
        command, cwd=ROOT, env=environment, stdin=pipe, stdout=pipe, stderr=stderr, text=True
    ) as process:
        try:
            yield process
        finally:
            process.kill()


class Server:
    def __init__(self, process: subprocess.Popen[str]) -> None:
        assert process.stderr
        self.process = process
        self.said: list[str] = []
        for line in process.stderr:
            self.said.append(line)
            if found := re.search(r"listening on \S+:(\d+)", line):
                self.port = int(found[1])
                break
        else:
            raise RuntimeError(f"the server did not start:\n{''.join(self.said[-10:])}")
        self._reader = threading.Thread(target=self.said.extend, args=(process.stderr,))
        self._reader.start()

    def cpu_s(self) -> float:
        """Return the processor time of all the server's threads, system time included."""
        times = psutil.Process(self.process.pid).cpu_times()
        return float(times.user + times.system)

    def ask(self, command: str) -> str:
        assert self.process.stdin and self.process.stdout
        print(command, file=self.process.stdin, flush=True)
        return str(self.process.stdout.readline())

    def traffic(self) -> Any:
        return json.loads(self.ask("traffic"))

    def stop(self) -> int:
        self.process.terminate()
        status = self.process.wait(_PATIENCE_S)
        self._reader.join()
        return status


@contextlib.contextmanager
def running_server(
    environment: dict[str, str], flags: Sequence[str], game: Sequence[str] = GAME
) -> Iterator[Server]:
    with started([*game, "server", *flags], environment, subprocess.PIPE) as process:
        server = Server(process)
        try:
            yield server
        finally:
            server.stop()
