"""A game that is ready to be entered: a world of the player's own, or someone else's."""

import contextlib
import dataclasses
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from engine.city import City
from game.errors import InputError
from game.lan import Door, open_to_lan, own_identity
from game.startup import COMPILING, load_kernels
from game.waiting import Progress, finish
from game.worlds.opening import WorldRequest, city_of, open_world
from game.worlds.request import Mods
from netcode.client.client import Client
from netcode.protocol import limits
from netcode.transport.hosting import Hosting
from netcode.transport.mailbox import now_s
from netcode.transport.udp import own_addresses, shown

if TYPE_CHECKING:  # single player does without QUIC and TLS
    from game.sharing.supply import Supply
    from game.sharing.visiting import Ask, Visit

_VISITING = "this city is made of the host's packs"


@dataclass
class Venue:
    city: City
    folders: Sequence[Path]  # of its packs
    client: Client
    hosting: Hosting | None = None
    addresses: Sequence[str] = ()  # that others can type, if they are let in
    mods: Mods | None = None
    supply: "Supply | None" = None  # of a guest
    _stack: contextlib.ExitStack = field(default_factory=contextlib.ExitStack)

    def close(self) -> None:
        """Raises `StoreError` if the world cannot be saved."""
        self._stack.close()


Opener = Callable[[Progress, "Ask"], Venue]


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
        stack.callback(finish, client)
        addresses, mods = [], Mods(request.packs, opened.bundles, request.why_kept)
        if door:
            from game.sharing.publishing import publishing

            door = dataclasses.replace(door, host_name=name)
            mods = stack.enter_context(publishing(hosting, opened, door, mods))
            port = stack.enter_context(open_to_lan(hosting, opened.world, door))
            addresses = [shown((address, port)) for address in own_addresses(door.bind)]
        edited = mods if request.packs else None
        return Venue(
            city, opened.folders, client, hosting, addresses, edited, _stack=stack.pop_all()
        )


def guest_venue(visit: "Visit", progress: Progress, ask: "Ask") -> Venue:
    """It closes the visit, when it fails or is closed itself."""
    from game.sharing.receiving import source_of

    with contextlib.ExitStack() as stack:
        stack.callback(visit.close)
        world, folders = visit.fetch(progress, ask)
        sources = dict(zip(folders, map(source_of, world.packs), strict=True))
        try:
            city = city_of(world.seed, folders, sources)
        except InputError as error:
            raise RuntimeError(f"Refused: {error}") from error
        mods = Mods(visit.call.packs, why_kept=_VISITING) if visit.call.packs else None
        return Venue(
            city, folders, visit.client, mods=mods, supply=visit.supply, _stack=stack.pop_all()
        )
