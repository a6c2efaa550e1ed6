"""A game that is ready to be entered: a world of the player's own, or someone else's."""

import contextlib
import dataclasses
import logging
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from engine.city import City
from engine.core.folders import data_folder
from engine.world.rules import GENERATOR_VERSION
from game.entering import wait_until
from game.lan import Door, open_to_lan, own_identity
from game.loading import Progress
from game.startup import COMPILING, load_kernels
from game.worlds.opening import WorldRequest, city_of, folders_for, open_world
from game.worlds.request import Mods
from netcode.client.client import Client
from netcode.protocol import limits
from netcode.transport.hosting import Hosting
from netcode.transport.identity import KnownHosts
from netcode.transport.mailbox import now_s
from netcode.transport.udp import own_addresses, shown

_LAST_WORDS_S = 2.0
_SHARED = "a shared city stays the same throughout a game"
_NAMED = "a named world keeps its packs. To see edits, play with --pack alone"
_log = logging.getLogger(__name__)


class Call(NamedTuple):
    addresses: Sequence[tuple[str, int]]  # of one host
    password: str = ""
    packs: Sequence[str] = ()  # where to look for the host's
    bind: str | None = None
    trusts_anew: bool = False


@dataclass
class Venue:
    city: City
    folders: Sequence[Path]  # of its packs
    client: Client
    hosting: Hosting | None = None
    addresses: Sequence[str] = ()  # that others can type, if they are let in
    mods: Mods | None = None
    _stack: contextlib.ExitStack = field(default_factory=contextlib.ExitStack)

    def close(self) -> None:
        """Raises `StoreError` if the world cannot be saved."""
        self._stack.close()


Opener = Callable[[Progress], Venue]


def own_venue(
    request: WorldRequest,
    name: str,
    door: Door | None,
    progress: Progress,
    most_players: int = limits.MOST_PLAYERS,
) -> Venue:
    with contextlib.ExitStack() as stack:
        opened = open_world(request, lambda: load_kernels(progress(COMPILING)))
        stack.callback(opened.close)
        city, key = opened.city(), own_identity().key
        hosting = stack.enter_context(contextlib.closing(Hosting(opened.store, most_players)))
        client = Client(hosting.local_link(key, name), key, now_s())
        stack.callback(_finish, client)
        addresses = []
        if door:
            door = dataclasses.replace(door, host_name=name)
            port = stack.enter_context(open_to_lan(hosting, opened.world, door))
            addresses = [shown((address, port)) for address in own_addresses(door.bind)]
        why_kept = _SHARED if door else "" if request.name is None else _NAMED
        mods = Mods(request.packs, opened.bundles, why_kept) if request.packs else None
        return Venue(city, opened.folders, client, hosting, addresses, mods, stack.pop_all())


def guest_venue(call: Call, name: str, progress: Progress) -> Venue:
    from netcode.transport.dialler import Caller  # single player does without QUIC
    from netcode.transport.remote import RemoteLink

    identity, known_hosts = own_identity(), KnownHosts(data_folder() / "known_hosts.json")
    caller = Caller(identity, name, GENERATOR_VERSION, call.password, known_hosts)
    with contextlib.ExitStack() as stack:
        link = RemoteLink(call.addresses, caller, call.bind, trusts_anew=call.trusts_anew)
        client = Client(link, identity.key, now_s())
        stack.callback(_finish, client)
        wait_until(client, lambda: client.offer, progress("Calling the host"))
        assert client.offer
        folders = folders_for(client.offer.world, call.packs)
        city = city_of(client.offer.world.seed, folders)
        mods = Mods(call.packs, why_kept=_SHARED) if call.packs else None
        return Venue(city, folders, client, mods=mods, _stack=stack.pop_all())


def _finish(client: Client) -> None:
    deadline_s = now_s() + _LAST_WORDS_S
    while client.unanswered and client.status == "online" and now_s() < deadline_s:
        client.advance(now_s())
        time.sleep(0.005)
    if client.unanswered:
        _log.warning("the host has not saved the last %d things that you did", client.unanswered)
    client.close()
