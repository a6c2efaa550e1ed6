"""Lines from standard input, and answers to standard output. Neither can stop or hold up a server.

It opens both anew: Python aborts if it exits while a thread is waiting in one of `sys`'s.
"""

import contextlib
import errno
import io
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator

from engine.core.children import reserve_input
from game.core.errors import printable

_LONGEST_LINE_BYTES = 1024
_BACKGROUND_POLL_S = 0.5


def keep_running_in_background() -> None:
    """Keep a shell's background job from being suspended when it uses the terminal."""
    if sys.platform != "win32":
        signal.signal(signal.SIGTTIN, signal.SIG_IGN)
        signal.signal(signal.SIGTTOU, signal.SIG_IGN)


def read_console(answer: Callable[[str], str]) -> None:
    """Answer each line on a thread of its own, until the input ends."""
    if sys.stdin:
        with contextlib.suppress(OSError):
            setup = reserve_input(sys.stdin.fileno()), answer
            threading.Thread(target=_answer_lines, args=setup, name="console", daemon=True).start()


def _answer_lines(source: io.BufferedReader, answer: Callable[[str], str]) -> None:
    with contextlib.suppress(OSError), source:  # nohup leaves an input that cannot be read
        for line in _lines(source):
            if reply := answer(line.decode(sys.stdin.encoding, "replace")):
                _show(reply)


def _lines(source: io.BufferedReader) -> Iterator[bytes]:
    """A line that is too long is cut short, so that its rest is not taken for a command."""
    is_start = True
    while piece := _next_piece(source):
        if is_start:
            yield piece
        is_start = piece.endswith(b"\n")


def _next_piece(source: io.BufferedReader) -> bytes:
    while True:
        try:
            return source.readline(_LONGEST_LINE_BYTES)
        except OSError as error:
            if error.errno != errno.EIO or not os.isatty(source.fileno()):
                raise
        time.sleep(_BACKGROUND_POLL_S)  # until `fg`


def _show(text: str) -> None:
    if sys.stdout:
        line = f"{printable(text)}\n".encode(sys.stdout.encoding, "backslashreplace")
        with contextlib.suppress(OSError), open(sys.stdout.fileno(), "wb", closefd=False) as sink:
            sink.write(line)
