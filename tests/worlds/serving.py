"""A real server process on loopback, and its console."""

import os
import queue
import subprocess
import sys
import threading

from tests.netcode.real import LOOPBACK, PATIENCE_S
from tests.support import ROOT

PRIVATE = ("--bind", LOOPBACK, "--no-announce", "--port", "0")

_WITHOUT_CITY_CHECK = (
    "import runpy; from game.storage.worlds.opening import OpenWorld; OpenWorld.has_city = True; "
    "runpy.run_module('game', run_name='__main__')"
)


def command(*flags, checks_city=True):
    """The check takes most of a start, so a test that starts many servers leaves it out."""
    program = ("-m", "game") if checks_city else ("-c", _WITHOUT_CITY_CHECK)
    return [sys.executable, *program, "server", *PRIVATE, *map(str, flags)]


class Server:
    """`lines` has all that `expect` has passed, of its log and its answers alike."""

    def __init__(self, *flags, prefix=(), stdin=subprocess.PIPE, checks_city=True, **environment):
        self.process = subprocess.Popen(
            [*map(str, prefix), *command(*flags, checks_city=checks_city)],
            cwd=ROOT,
            env=os.environ | {"PYTHONUTF8": "1"} | environment,
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        self.lines, self._unread = [], queue.SimpleQueue()
        threading.Thread(target=self._read, daemon=True).start()

    def _read(self):
        with self.process.stdout as output:
            for line in output:
                self._unread.put(line)
        self._unread.put("")

    def _next(self):
        self.lines.append(self._unread.get(timeout=PATIENCE_S))
        return self.lines[-1]

    def expect(self, text):
        while text not in (line := self._next()):
            assert line, f"it ended without saying {text!r}:\n{''.join(self.lines)}"
        return line.strip()

    def port(self):
        return int(self.expect(f"listening on {LOOPBACK}:").rpartition(":")[2])

    def type(self, line):
        self.process.stdin.write(f"{line}\n")
        self.process.stdin.flush()

    def ask(self, line, answer):
        self.type(line)
        return self.expect(answer)

    def ending(self):
        """Its exit status, and all that it said."""
        while self._next():
            pass
        return self.process.wait(PATIENCE_S), "".join(self.lines)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        if self.process.stdin:
            self.process.stdin.close()
