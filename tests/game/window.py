"""The real game in a real window on a private X server, driven by xdotool."""

import contextlib
import os
import queue
import re
import subprocess
import threading
import time

import psutil

from tests.support import ROOT, need_tool
from tools.benchmarks.dedicated import GAME, spare_home
from tools.virtual_screen import virtual_screen

PATIENCE_S = 60


class Game:
    """Knows the game's state from the lines that `--debug` logs."""

    def __init__(self, process, environment):
        self.process, self.said = process, []
        self._environment, self._states = environment, queue.Queue()
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()
        self.wait_for("first frame|at the menu|asking whether")
        (self.window,) = self.xdotool("search", "--onlyvisible", "--name", "^Everstreet$").split()

    def _listen(self):
        for line in self.process.stderr:
            self.said.append(line)
            if line.startswith("everstreet: east="):
                self._states.put(dict(pair.split("=") for pair in line.split()[1:]))

    def xdotool(self, *arguments):
        command = ["xdotool", *map(str, arguments)]
        return subprocess.check_output(command, env=self._environment, text=True, timeout=20)

    def state(self):
        """A state from after every input so far."""
        while not self._states.empty():
            self._states.get()
        try:
            state = [self._states.get(timeout=PATIENCE_S) for _ in range(2)][-1]
        except queue.Empty:
            raise AssertionError("the game fell silent:\n" + "".join(self.said[-20:])) from None
        numbers = {key: float(state[key]) for key in ("east", "north", "up", "heading", "pitch")}
        return state | numbers | {"at": complex(numbers["east"], numbers["north"])}

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE_S
        while not condition(state := self.state()):
            assert time.monotonic() < deadline, state
        return state

    def wait_for(self, pattern, since=0):
        """The first line of the log that matches, after the `since` that there were."""
        deadline = time.monotonic() + PATIENCE_S
        while True:
            is_over = not self._listener.is_alive() or time.monotonic() > deadline
            if found := next(
                filter(None, map(re.compile(pattern).search, self.said[since:])), None
            ):
                return found
            assert not is_over, f"no '{pattern}' in:\n" + "".join(self.said[-20:])
            time.sleep(0.05)

    def press(self, *keys):
        """As a hand does, with time for a frame or two after each."""
        self.xdotool(*(part for key in keys for part in ("key", key, "sleep", 0.4)))

    def sees(self, name):
        """Where another player is drawn now."""
        found = self.wait_for(rf"sees {name} east=(\S+) north=(\S+)", len(self.said))
        return complex(float(found[1]), float(found[2]))

    @contextlib.contextmanager
    def holding(self, key):
        self.xdotool("keydown", key)
        yield
        self.xdotool("keyup", key)

    def move_mouse(self, right, down, steps=10):
        """Waits between steps, as a hand does; it is over several frames."""
        step = ["mousemove_relative", "--", right // steps, down // steps, "sleep", 0.15]
        self.xdotool(*step * steps)

    def ended(self):
        """The exit status, once the game and all that it started have gone."""
        status = self.process.wait(PATIENCE_S)
        self._listener.join(PATIENCE_S)
        assert [pid for pid in psutil.pids() if _session_of(pid) == self.process.pid] == []
        return status


def _session_of(pid):
    with contextlib.suppress(ProcessLookupError):
        return os.getsid(pid)
    return None


@contextlib.contextmanager
def started(command, environment, **options):
    with subprocess.Popen(
        command, env=environment, text=True, **{"cwd": ROOT} | options
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@contextlib.contextmanager
def playing(*flags, home=None, machine=None, game=GAME):
    """As a new player, unless `home` is the environment of a `spare_home`."""
    need_tool("Xvfb", "xdotool", "openbox")
    command = [*(machine.prefix if machine else ()), *game, *flags, "--debug", "--quality=low"]
    quiet = subprocess.DEVNULL
    with contextlib.ExitStack() as stack:
        home = home or stack.enter_context(spare_home())
        environment = home | stack.enter_context(virtual_screen())
        stack.enter_context(started(["openbox"], environment, stdout=quiet, stderr=quiet))
        process = started(command, environment, stderr=subprocess.PIPE, start_new_session=True)
        yield Game(stack.enter_context(process), environment)
