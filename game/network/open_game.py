"""A game that is ready to be entered: a world of the player's own, or someone else's."""

import contextlib
import dataclasses
import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from content.finding import SHIPPED
from engine.city import City
from engine.core.translatable import message
from game.core.errors import InputError
from game.core.kernels import COMPILING, load_kernels
from game.modes.directing import Directing, Setup
from game.modes.edits import hand_over
from game.network.lan import LanOptions, own_identity
from game.network.lan_access import LanAccess
from game.network.waiting import Progress, finish
from game.storage.old_notebooks import carry_over_notebooks
from game.storage.worlds.making import city_of
from game.storage.worlds.opening import WorldRequest, open_world
from game.storage.worlds.request import Mods
from netcode.client.client import Client
from netcode.protocol import limits
from netcode.transport.hosting import Hosting
from netcode.transport.mailbox import now_s

if TYPE_CHECKING:  # single player does without QUIC and TLS
    from game.network.sharing.guest import Ask, GuestConnection
    from game.network.sharing.pack_sync import PackSync

_VISITING = message("this city is made of the host's packs")


@dataclass
class OpenGame:
    city: City
    folders: Sequence[Path]  # of its packs
    client: Client
    hosting: Hosting | None = None
    addresses: Sequence[str] = ()  # that others can type, if they are let in
    mods: Mods | None = None
    pack_sync: "PackSync | None" = None  # of a guest
    world_name: str = ""  # of a world of the player's own
    directing: Directing | None = None  # of a host
    lan: LanAccess | None = None  # of a world of the player's own
    _stack: contextlib.ExitStack = field(default_factory=contextlib.ExitStack)

    @property
    def is_edited(self) -> bool:
        """Say whether the player has given a mod of their own, in a folder that they may edit."""
        own = self.mods.bundles[1:] if self.mods and not self.mods.why_kept else ()
        return any(not Path(one.source).is_relative_to(SHIPPED) for one in own)

    @property
    def pack_names(self) -> tuple[str, ...]:
        """Name the packs that lie over the default one."""
        offer = self.client.offer
        return tuple(one.name for one in offer.world.packs[1:]) if offer else ()

    def close(self) -> None:
        """Raises `StoreError` if the world cannot be saved."""
        self._stack.close()


Opener = Callable[[Progress, "Ask"], OpenGame]


def open_own_game(
    request: WorldRequest,
    name: str,
    lan: LanOptions | None,
    progress: Progress,
    most_players: int = limits.MOST_PLAYERS,
) -> OpenGame:
    with contextlib.ExitStack() as stack:
        opened = open_world(request, lambda: load_kernels(progress(COMPILING)))
        stack.callback(opened.close)
        city, key = opened.city(), own_identity().key
        carry_over_notebooks(city, lambda: None)  # the world has loaded the kernels
        setup = Setup(city.seed, opened.folders, opened.sources, city)
        directing = stack.enter_context(contextlib.closing(Directing(setup)))
        hosting = Hosting(opened.store, most_players, directing.direct)
        stack.callback(hosting.close)
        client = Client(hosting.local_link(key, name), key, now_s())
        stack.callback(finish, client)
        direct = functools.partial(hand_over, directing, hosting)
        mods = Mods(request.packs, opened.bundles, request.why_kept, direct=direct)
        access = stack.enter_context(contextlib.closing(LanAccess(hosting, opened, mods, name)))
        addresses = access.open(lan) if lan else ()
        edited = access.mods if request.packs else None
        game = OpenGame(city, opened.folders, client, hosting, addresses, edited, lan=access)
        return dataclasses.replace(
            game, world_name=opened.world.name, directing=directing, _stack=stack.pop_all()
        )


def join_game(connection: "GuestConnection", progress: Progress, ask: "Ask") -> OpenGame:
    """It closes the connection, when it fails or is closed itself."""
    from game.network.sharing.receiving import source_of

    with contextlib.ExitStack() as stack:
        stack.callback(connection.close)
        world, folders = connection.fetch(progress, ask)
        sources = dict(zip(folders, map(source_of, world.packs), strict=True))
        try:
            city = city_of(world.seed, folders, sources)
        except InputError as error:
            raise RuntimeError(f"Refused: {error}") from error
        carry_over_notebooks(city, lambda: load_kernels(progress(COMPILING)))
        mods = Mods(connection.call.packs, why_kept=_VISITING) if connection.call.packs else None
        client, sync = connection.client, connection.pack_sync
        return OpenGame(city, folders, client, mods=mods, pack_sync=sync, _stack=stack.pop_all())
