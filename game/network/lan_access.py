"""Letting others into a world of the player's own: as it opens, or at any time later."""

import contextlib
import dataclasses
import threading
from collections.abc import Sequence

from game.network.lan import LanOptions, open_to_lan
from game.storage.worlds.opening import OpenWorld
from game.storage.worlds.request import Mods
from netcode.transport.hosting import Hosting
from netcode.transport.udp import own_addresses, shown


class LanAccess:
    def __init__(self, hosting: Hosting, opened: OpenWorld, mods: Mods, host_name: str) -> None:
        self.usual = LanOptions()  # for opening later
        self.mods = mods  # Once it is open, edits to these go to every player.
        self._hosting, self._opened, self._host_name = hosting, opened, host_name
        self._stack, self._lock, self._is_closed = contextlib.ExitStack(), threading.Lock(), False

    def open(self, lan: LanOptions) -> Sequence[str]:
        """Return the addresses that others can type. It is slow, and any thread may call it."""
        from game.network.sharing.publishing import publishing  # single player does without TLS

        lan = dataclasses.replace(lan, host_name=self._host_name)
        with self._lock, contextlib.ExitStack() as stack:
            if self._is_closed:
                return ()
            mods = stack.enter_context(publishing(self._hosting, self._opened, lan, self.mods))
            port = stack.enter_context(open_to_lan(self._hosting, self._opened.world, lan))
            self.mods = mods
            self._stack.push(stack.pop_all())
        return [shown((address, port)) for address in own_addresses(lan.bind)]

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            self._stack.close()
