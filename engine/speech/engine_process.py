"""A speech library in a child process, where it cannot hang, crash or slow the game.

The parent pickles the arguments of `Engine` to the child's standard input, and then those of each
call. The child pickles an answer to each: a result, or a VoiceError. It ends when its input does.
"""

import contextlib
import faulthandler
import importlib
import os
import pickle
import signal
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any, Self

LOAD_TIMEOUT_S = 30.0
_ORPHAN_TIMEOUT_S = 600


class VoiceError(RuntimeError):
    """The message is a cause, such as "it crashed"."""


class UnusableVoiceError(VoiceError):
    """Another try would only waste the player's time."""


class UnknownVoiceError(UnusableVoiceError):
    """The name is at fault."""


class EngineProcess:
    """One thread makes the calls; any thread may `interrupt` or `forbid`."""

    def __init__(self, module: str, *arguments: str) -> None:
        self._module, self._arguments = f"engine.speech.engines.{module}", arguments
        self._child: subprocess.Popen[bytes] | None = None
        self._is_loaded = self._is_closed = self._is_killed = False
        self._lock = threading.Lock()

    def start(self) -> None:
        """Begin loading, if that is needed, without waiting for it."""
        if self._child and not self._is_killed and self._child.poll() is None:
            return
        self.stop()
        # -P and the path make the child import this very engine, wherever the game was started.
        paths = [str(Path(__file__).parents[2]), *(str(Path(one).absolute()) for one in sys.path)]
        settings = {"PYTHONPATH": os.pathsep.join(paths), "OPENBLAS_NUM_THREADS": "1"}
        program = f"from {__name__} import serve; serve('{self._module}')"
        with self._lock:
            if self._is_closed:
                raise UnusableVoiceError("it is closed")
            self._is_killed = False
            try:
                self._child = subprocess.Popen(
                    [sys.executable, "-P", "-c", program],
                    env=os.environ | settings,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
            except OSError as error:
                raise UnusableVoiceError(f"its process cannot start: {error}") from error

    def load(self) -> None:
        self.start()
        if not self._is_loaded:
            try:
                self._exchange(self._arguments, LOAD_TIMEOUT_S)
            except VoiceError as error:
                self.stop()
                if isinstance(error, UnusableVoiceError):
                    raise
                raise UnusableVoiceError(str(error)) from error
            self._is_loaded = True

    def call(self, *arguments: object, timeout_s: float) -> Any:
        self.load()
        return self._exchange(arguments, timeout_s)

    def _exchange(self, arguments: tuple[object, ...], timeout_s: float) -> Any:
        child, is_late = self._child, threading.Event()
        assert child and child.stdin and child.stdout

        def give_up() -> None:
            is_late.set()
            self.interrupt()  # which ends the read or write below

        watchdog = threading.Timer(timeout_s, give_up)
        watchdog.daemon = True
        watchdog.start()
        try:
            pickle.dump(arguments, child.stdin)
            child.stdin.flush()
            answer = pickle.load(child.stdout)
        except (OSError, EOFError, pickle.UnpicklingError) as error:
            self.stop()
            if is_late.is_set():
                raise UnusableVoiceError(f"it gave no answer in {timeout_s:.0f} s") from error
            raise VoiceError("it crashed") from error
        finally:
            watchdog.cancel()
        if isinstance(answer, VoiceError):
            raise answer
        return answer

    def stop(self) -> None:
        """Free the process. The next call starts another."""
        child, self._child, self._is_loaded = self._child, None, False
        if child:
            child.kill()
            with contextlib.suppress(OSError), child:  # closes its pipes, and waits for it
                pass

    def interrupt(self) -> None:
        """Make the call under way fail now."""
        if child := self._child:
            self._is_killed = True  # it may take a moment to die
            child.kill()

    def forbid(self) -> None:
        """Interrupt, and refuse to start again."""
        with self._lock:
            self._is_closed = True
            self.interrupt()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()


def serve(module: str) -> None:
    """The child's side."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to act on
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # libraries print
    engine = None
    with contextlib.suppress(EOFError):
        while True:
            arguments, answer = pickle.load(sys.stdin.buffer), None
            # If the parent dies, nobody else is left to end a hang.
            faulthandler.dump_traceback_later(_ORPHAN_TIMEOUT_S, exit=True)
            try:
                if engine is None:
                    engine = importlib.import_module(module).Engine(*arguments)
                else:
                    answer = engine(*arguments)
            except Exception as error:  # noqa: BLE001 - the parent reports it
                kind = UnknownVoiceError if type(error) is LookupError else VoiceError
                answer = kind(str(error).partition("\n")[0][:200] or type(error).__name__)
            faulthandler.cancel_dump_traceback_later()
            pickle.dump(answer, answers)
            answers.flush()
    os._exit(0)  # some libraries hang or crash while they unload
