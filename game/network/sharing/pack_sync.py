"""Keeping a guest in the host's packs, from the offer until they leave."""

import threading
from collections.abc import Callable, Sequence

from msgspec.structs import replace

from game.network.sharing.pack_fetch import PackFetch
from netcode.client.client import Client
from netcode.sharing.peer import Peer, ServerAccess
from netcode.transport.remote import RemoteLink


class PackSync:
    def __init__(
        self, client: Client, link: RemoteLink, given: Sequence[str], new_peer: Callable[[], Peer]
    ) -> None:
        """`given` are the packs that the player named."""
        self.consent = threading.Event()  # set once the player agrees to downloads from this host
        self._client, self._link, self._given, self._new_peer = client, link, given, new_peer
        self.first: PackFetch | None = None  # the one that the player has come in with
        self._latest: PackFetch | None = None
        self._peer: Peer | None = None
        self._lock, self._is_closed = threading.Lock(), False

    def advance(self) -> PackFetch:
        """Call this often, once there is an offer. It returns another fetch after each edit."""
        offer, revision = self._client.offer, self._client.revision
        assert offer
        if self._peer and offer.pack_server and self._link.machine:
            self._peer.go(ServerAccess(self._link.machine, offer.pack_server))
        wanted, last = revision or offer.world, self._latest
        if last and last.world.packs == wanted.packs:
            return last
        if last:
            last.cancel()
        world = replace(offer.world, packs=wanted.packs, probe=wanted.probe)
        peer = self._own_peer if offer.pack_server else None
        self._latest = PackFetch(world, () if last else self._given, peer, self.consent)
        return self._latest

    def try_again(self) -> None:
        if self._latest:
            self._latest.cancel()
        self._latest = None

    def close(self) -> None:
        if self._latest:
            self._latest.close()
        with self._lock:
            peer, self._peer, self._is_closed = self._peer, None, True
        if peer:
            peer.close()

    def _own_peer(self) -> Peer:
        """Make the peer when it is first needed, which is off the frame thread."""
        with self._lock:
            if self._is_closed:
                raise RuntimeError("the player has left")
            self._peer = self._peer or self._new_peer()
            return self._peer
