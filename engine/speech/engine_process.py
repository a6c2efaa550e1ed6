"""A speech library in a child process, where it cannot hang, crash or slow the game.

The first request holds the arguments of its `Engine`, and each later one those of a call. An
answer is a result, or a VoiceError.
"""

import faulthandler
import importlib
import threading
from typing import Any, Self

from engine.core.children import Child, serve_parent

LOAD_TIMEOUT_S = 30.0
_ORPHAN_TIMEOUT_S = 600


class VoiceError(RuntimeError):
    """A voice failed. The message is a cause, such as "it crashed"."""


class UnusableVoiceError(VoiceError):
    """A voice failed in such a way that another try would only waste the player's time."""


class UnknownVoiceError(UnusableVoiceError):
    """No voice has the name that was given."""


class EngineProcess:
    """One thread makes the calls; any thread may `interrupt` or `forbid`."""

    def __init__(self, module: str, *arguments: str) -> None:
        self._module, self._arguments = f"engine.speech.engines.{module}", arguments
        self._child: Child | None = None
        self._is_loaded = self._is_closed = False
        self._lock = threading.Lock()

    def start(self) -> None:
        """Begin loading, if that is needed, without waiting for it."""
        if self._child and self._child.is_alive:
            return
        self.stop()
        program = f"from {__name__} import serve; serve('{self._module}')"
        with self._lock:
            if self._is_closed:
                raise UnusableVoiceError("it is closed")
            try:
                self._child = Child("-c", program)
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
        assert self._child
        try:
            answer = self._child.ask(arguments, timeout_s)
        except TimeoutError as error:
            raise UnusableVoiceError(f"it gave no answer in {timeout_s:.0f} s") from error
        except ChildProcessError as error:
            raise VoiceError("it crashed") from error
        if isinstance(answer, VoiceError):
            raise answer
        return answer

    def stop(self) -> None:
        """Free the process. The next call starts another."""
        child, self._child, self._is_loaded = self._child, None, False
        if child:
            child.close()

    def interrupt(self) -> None:
        """Make the call under way fail now."""
        if child := self._child:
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
    engine = None

    def answer(arguments: tuple[object, ...]) -> object:
        nonlocal engine
        # If the parent dies, nobody else is left to end a hang.
        faulthandler.dump_traceback_later(_ORPHAN_TIMEOUT_S, exit=True)
        try:
            if engine is not None:
                return engine(*arguments)
            engine = importlib.import_module(module).Engine(*arguments)
            return None
        except Exception as error:  # noqa: BLE001 - the parent reports it
            kind = UnknownVoiceError if type(error) is LookupError else VoiceError
            return kind(str(error).partition("\n")[0][:200] or type(error).__name__)
        finally:
            faulthandler.cancel_dump_traceback_later()

    serve_parent(answer)
