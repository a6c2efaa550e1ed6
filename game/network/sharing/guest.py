"""Connecting to a host and getting its packs, without a window."""

import contextlib
import functools
from collections.abc import Callable, Sequence
from pathlib import Path

from engine.core.folders import data_folder
from engine.core.translatable import message
from engine.world.rules import GENERATOR_VERSION
from game.core.language import _
from game.network.lan import JoinRequest, own_identity
from game.network.sharing.pack_fetch import PackFetch, shown_size
from game.network.sharing.pack_sync import PackSync
from game.network.waiting import DeclinedError, Progress, finish, stoppable, wait_until
from netcode.client.client import Client
from netcode.protocol.values import World
from netcode.sharing.peer import Peer
from netcode.transport.identity import KnownHosts
from netcode.transport.mailbox import now_s
from netcode.transport.quic_client import Caller
from netcode.transport.remote import RemoteLink

Ask = Callable[[str, Sequence[str], str], bool]  # given a world, its packs to fetch, and their size


class GuestConnection:
    def __init__(
        self, call: JoinRequest, name: str, new_peer: Callable[[], Peer] | None = None
    ) -> None:
        identity = own_identity(call.key_file)
        known_hosts = KnownHosts(data_folder() / "known_hosts.json")
        caller = Caller(identity, name, GENERATOR_VERSION, call.password, known_hosts)
        link = RemoteLink(call.addresses, caller, call.bind, trusts_anew=call.trusts_anew)
        self.call, self.client = call, Client(link, identity.key, now_s())
        self._stack = contextlib.ExitStack()
        new_peer = new_peer or functools.partial(Peer, call.bind)
        self.pack_sync = PackSync(self.client, link, call.packs, new_peer)
        self._stack.callback(self.pack_sync.close)
        self._stack.callback(finish, self.client)
        if call.accepts_packs:
            self.pack_sync.consent.set()

    def await_offer(self, progress: Progress) -> None:
        """Wait for the host's offer, and raise any refusal that is known before a download."""

        def has_answer() -> object:
            latest = self.client.offer and self.pack_sync.advance()
            return latest and (latest.request or latest.folders.done())

        wait_until(self.client, has_answer, progress(stoppable(_("Calling the host"))))
        if (folders := self.pack_sync.advance().folders).done():
            folders.result()

    def fetch(self, progress: Progress, ask: Ask) -> tuple[World, list[Path]]:
        """Get the host's packs. Return the world as it is by then, and their folders."""
        self.await_offer(progress)
        latest = self.pack_sync.advance()

        def is_over() -> bool:
            nonlocal latest
            latest = self.pack_sync.advance()
            if latest.needs_consent and (request := latest.request):
                names = [pack.name for pack in request.packs]
                if not ask(latest.world.name, names, shown_size(request.size)):
                    raise DeclinedError(
                        message("This game cannot be joined without {packs}.", packs=request.names)
                    )
                self.pack_sync.consent.set()
            return latest.folders.done()

        wait_until(self.client, is_over, lambda _share: _report(latest, progress))
        self.pack_sync.first = latest
        return latest.world, latest.folders.result()

    def close(self) -> None:
        self._stack.close()


def _report(pack_fetch: PackFetch, progress: Progress) -> None:
    request, download = pack_fetch.request, pack_fetch.download
    if request and download:
        got = shown_size(download.from_host + download.from_players)
        size = shown_size(download.size)
        task = _(
            "Downloading {packs}  ·  {done} of {size}", packs=request.names, done=got, size=size
        )
        progress(stoppable(task))(download.share)
    else:
        progress(stoppable(_("Looking for the host's packs")))(0.0)
