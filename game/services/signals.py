"""The signals that ask a server to stop."""

import contextlib
import signal
from collections.abc import Callable, Iterator


def _stop_signals() -> Iterator[signal.Signals]:
    yield from (signal.SIGINT, signal.SIGTERM)
    for name in ("SIGHUP", "SIGBREAK"):  # each system has one, and nohup asks to ignore it
        if (number := getattr(signal, name, None)) and signal.getsignal(number) != signal.SIG_IGN:
            yield number


@contextlib.contextmanager
def signals_calling(stop: Callable[[], None]) -> Iterator[None]:
    with contextlib.ExitStack() as stack:
        for number in _stop_signals():
            stack.callback(signal.signal, number, signal.signal(number, lambda *_: stop()))
        yield
