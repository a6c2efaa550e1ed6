"""Passing work and messages between the frame thread and a network thread."""

import contextlib
import selectors
import socket
import time
from collections import deque
from collections.abc import Callable, Iterator
from typing import TypeVar

from netcode.client.link import Received
from netcode.protocol.messages import DATAGRAMS, Reply

_MOST_UNREAD = 1000
Item = TypeVar("Item")

now_s: Callable[[], float] = time.perf_counter  # Windows' `monotonic` steps by 16 ms


def drained(items: deque[Item]) -> Iterator[Item]:
    """Take the items of a queue. This is safe while another thread appends."""
    return (items.popleft() for _ in range(len(items)))


class Mailbox:
    """A mailbox is for a client that reads once a frame, and not at all while it is loading."""

    def __init__(self) -> None:
        self._arrivals: deque[Received] = deque()

    @property
    def is_full(self) -> bool:
        return len(self._arrivals) >= _MOST_UNREAD

    def put(self, message: Reply, at_s: float) -> None:
        if not isinstance(message, DATAGRAMS) or len(self._arrivals) < _MOST_UNREAD // 10:
            self._arrivals.append(Received(message, at_s))

    def take(self) -> list[Received]:
        return list(drained(self._arrivals))


class Sleeper:
    """A sleeper waits for a packet, a time, or another thread's `wake`."""

    def __init__(self) -> None:
        self._selector = selectors.DefaultSelector()
        self._wake_reader, self._wake_writer = socket.socketpair()
        self._wake_reader.setblocking(False)
        self._wake_writer.setblocking(False)
        self.watch(self._wake_reader)

    def watch(self, source: socket.socket) -> None:
        self._selector.register(source, selectors.EVENT_READ)

    def sleep_until(self, time_s: float) -> None:
        for key, _ in self._selector.select(max(time_s - now_s(), 0.0)):
            if key.fileobj is self._wake_reader:
                self._wake_reader.recv(4096)

    def wake(self) -> None:
        with contextlib.suppress(OSError):  # A wake-up is pending already, or it is closed.
            self._wake_writer.send(b"!")

    def close(self) -> None:
        for part in (self._selector, self._wake_reader, self._wake_writer):
            part.close()
