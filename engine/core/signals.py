"""The signals that ask a process to stop. A command loads this first, so it imports little."""

import _thread
import contextlib
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator

_REPEATS, _REPEAT_EVERY_S = 8, 0.25
_PATIENCE_S = 5.0


def _stop_signals() -> Iterator[signal.Signals]:
    yield from (signal.SIGINT, signal.SIGTERM)
    for name in ("SIGHUP", "SIGBREAK"):  # each system has one, and nohup asks to ignore it
        if (number := getattr(signal, name, None)) and signal.getsignal(number) != signal.SIG_IGN:
            yield number


@contextlib.contextmanager
def signals_calling(stop: Callable[[int], None]) -> Iterator[None]:
    """`stop` is given the signal's number."""
    with contextlib.ExitStack() as stack:
        for number in _stop_signals():
            before = signal.signal(number, lambda number, _: stop(number))
            if before is not None:  # a C library's handler cannot be put back
                stack.callback(signal.signal, number, before)
        yield


@contextlib.contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold stop signals back until the block ends, for a short step that must not be half done."""
    if threading.current_thread() is not threading.main_thread():  # which alone is interrupted
        yield
        return
    held: list[int] = []
    try:
        with signals_calling(held.append):
            yield
    finally:
        if held:
            signal.raise_signal(held[0])


class _Stop(KeyboardInterrupt):
    """CPython kills itself at exit if a plain one has passed through `exec`, even if caught."""


class Interruption:
    """Makes every stop signal a `KeyboardInterrupt` from now on, so that all is tidied away.

    Further signals leave the tidying alone for some seconds, and then end the process at once.
    """

    def __init__(self) -> None:
        self.status = 0  # once there is a signal, what shells give for it
        self.is_over = False  # the owner sets this when there is nothing left to interrupt
        self._deadline_s = 0.0
        self._show_unraisable, sys.unraisablehook = sys.unraisablehook, self._note_unraisable
        for number in _stop_signals():
            if signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, self._handle)

    def _handle(self, number: int, _frame: object) -> None:
        if not self.status:
            self.status, self._deadline_s = 128 + number, time.monotonic() + _PATIENCE_S
            if not self.is_over:
                _thread.start_new_thread(self._repeat, (number,))  # `threading` would take locks
        elif time.monotonic() > self._deadline_s:
            os._exit(self.status)
        elif sys.exception():
            return
        if not self.is_over:
            raise _Stop

    def _repeat(self, number: int) -> None:
        """An exception is lost if it meets a finaliser, a C callback or some libraries' imports."""
        for _ in range(_REPEATS):
            time.sleep(_REPEAT_EVERY_S)
            if self.is_over or time.monotonic() > self._deadline_s - _REPEAT_EVERY_S:
                return
            _thread.interrupt_main(signal.Signals(number))

    def _note_unraisable(self, unraisable: "sys.UnraisableHookArgs") -> None:
        if not self.status:  # or else it is the interrupt, or an object that it left half made
            self._show_unraisable(unraisable)
