"""Kicking and banning from the list of players, without waiting for the host's thread."""

from collections.abc import Callable

from netcode.host.host import Host
from netcode.host.store import StoreError
from netcode.transport.hosting import Hosting


class Moderator:
    def __init__(self, hosting: Hosting, notify: Callable[[str], None]) -> None:
        """Moderate a hosted game. `notify` is called on the host's thread."""
        self._hosting, self._notify = hosting, notify

    def kick(self, name: str) -> None:
        self._order(lambda host: host.kick(name))

    def ban(self, name: str) -> None:
        self._order(lambda host: host.set_banned(name, is_banned=True))

    def _order(self, order: Callable[[Host], object]) -> None:
        def obey(host: Host) -> None:
            try:
                order(host)
            except (LookupError, StoreError) as error:
                self._notify(str(error))

        self._hosting.post(obey)
