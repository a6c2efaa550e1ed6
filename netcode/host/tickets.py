"""The pack server of a host's packs, as the host sees it."""

from typing import Protocol

from netcode.protocol.editions import Ticket


class Tickets(Protocol):
    def grant(self) -> Ticket: ...

    def revoke(self, given: Ticket) -> None: ...

    def is_in_use(self, given: Ticket) -> bool: ...
