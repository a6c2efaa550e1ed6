"""The depot of a host's packs, as the host sees it."""

from typing import Protocol

from netcode.protocol.editions import Pass


class Passes(Protocol):
    def grant(self) -> Pass: ...

    def revoke(self, given: Pass) -> None: ...

    def is_in_use(self, given: Pass) -> bool: ...
