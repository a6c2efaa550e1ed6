"""The tickets that admit players to the pack server, as the host sees them."""

from typing import Protocol

from netcode.protocol.editions import Ticket


class Tickets(Protocol):
    def grant(self) -> Ticket: ...

    def revoke(self, given: Ticket) -> None: ...

    def is_in_use(self, given: Ticket) -> bool: ...
