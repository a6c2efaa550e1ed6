"""The way to one player, as a host sees it."""

from typing import Protocol

from netcode.protocol.messages import Reply


class Channel(Protocol):
    @property
    def address(self) -> str: ...

    @property
    def is_local(self) -> bool:
        """Return whether this is the player who is hosting."""

    @property
    def is_backed_up(self) -> bool:
        """Return whether much that was sent is still waiting to be taken."""

    def send(self, message: Reply) -> None:
        """A datagram that cannot go soon is dropped."""

    def close(self) -> None:
        """Close the channel, once what was sent has had a chance to arrive."""
