"""The way to a host, as a client sees it."""

from typing import NamedTuple, Protocol

from netcode.protocol.messages import Reply, Request


class Received(NamedTuple):
    message: Reply
    at_s: float


class Link(Protocol):
    """A link connects, and connects again, by itself.

    Each connection starts with an `Offer` and ends with a `Refusal`, which the link makes up if the
    host only fell silent. What is sent between connections is dropped.
    """

    def send(self, request: Request) -> None: ...

    def poll(self) -> list[Received]:
        """Return what has arrived, without waiting."""

    def close(self) -> None: ...
