"""Starting the one streamed game. A new tab takes it over."""

import argparse
import contextlib
import logging
import pickle
import subprocess
import threading
from typing import NamedTuple

from engine.core.children import start_python
from game.services.browser.messages import SdpOffer

_ANSWERING_S, _SAVING_S = 60.0, 20.0
_log = logging.getLogger(__name__)


class LaunchRequest(NamedTuple):
    options: argparse.Namespace
    offer: SdpOffer
    address: str  # this machine's address, as the browser reached it


class _GameProcess:
    def __init__(self) -> None:
        module = "game.services.browser.game_process"
        self._process = start_python("-m", module, pipes=subprocess.PIPE, errors=None)

    def ask(self, request: LaunchRequest) -> str | ValueError:
        assert self._process.stdout
        watchdog = threading.Timer(_ANSWERING_S, self._process.kill)
        watchdog.start()
        try:
            self._write(request)
            with self._process.stdout as answers:
                answer: str | ValueError = pickle.load(answers)
        finally:
            watchdog.cancel()
        return answer

    def begin(self, machine: str) -> None:
        def reap() -> None:
            status = self._process.wait()
            _log.info("%s has left%s", machine, f": the game ended with {status}" * bool(status))

        self._write(None)
        _log.info("%s is playing", machine)
        threading.Thread(target=reap, daemon=True).start()

    def end(self) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError):
            self._process.stdin.close()
        try:
            self._process.wait(_SAVING_S)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()

    def _write(self, request: object) -> None:
        assert self._process.stdin
        pickle.dump(request, self._process.stdin)
        self._process.stdin.flush()


class GameLauncher:
    """A launcher's methods block, and any thread may call them."""

    def __init__(self) -> None:
        self._game: _GameProcess | None = None
        self._lock = threading.Lock()

    def give(self, request: LaunchRequest, machine: str) -> str:
        """Start a game for a tab, and return the SDP answer. On failure the old game goes on.

        Raise ValueError for a bad offer, and RuntimeError if the game does not start.
        """
        with self._lock, contextlib.ExitStack() as undo:
            game = _GameProcess()
            undo.callback(game.end)
            try:
                if isinstance(answer := game.ask(request), ValueError):
                    raise answer
                if self._game:
                    self._game.end()
                game.begin(machine)
            except (OSError, EOFError, pickle.UnpicklingError) as error:
                raise RuntimeError("the game did not start; its terminal says why") from error
            self._game = game
            undo.pop_all()
            return answer

    def close(self) -> None:
        with self._lock:
            if self._game:
                self._game.end()
