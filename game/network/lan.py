"""Opening a world to the LAN: the options, the port and the announcement."""

import argparse
import contextlib
import functools
import logging
import socket
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, Self

from engine.core.folders import data_folder
from netcode.protocol import limits
from netcode.protocol.games import GUESTS_ABILITIES, Ability
from netcode.transport.identity import Identity

if TYPE_CHECKING:
    from netcode.protocol.values import World
    from netcode.transport.hosting import Hosting

_KEY_FILE = "identity.key"
_log = logging.getLogger(__name__)


def abilities_in(text: str) -> tuple[Ability, ...]:
    """Read a list of what guests may be forbidden. Raises `LookupError`, with a message."""
    names = text.lower().replace(",", " ").split()
    if unknown := [one for one in names if one not in GUESTS_ABILITIES]:
        raise LookupError(f"'{unknown[0]}' is not one of {', '.join(GUESTS_ABILITIES)}")
    return tuple(one for one in GUESTS_ABILITIES if one in names)


def own_identity(file: str = _KEY_FILE) -> Identity:
    return Identity.kept_in(data_folder() / file)


class JoinRequest(NamedTuple):
    addresses: Sequence[tuple[str, int]]  # all of one host's addresses
    password: str = ""
    packs: Sequence[str] = ()  # where to look for the host's
    bind: str | None = None
    trusts_anew: bool = False
    accepts_packs: bool = False  # whether to download without asking
    key_file: str = _KEY_FILE


@dataclass(frozen=True)
class LanOptions:
    password: str = ""
    bind: str | None = None
    port: int = limits.DEFAULT_PORT
    is_announced: bool = True
    host_name: str = ""  # for others' lists; the machine's, if empty
    takes_any_port: bool = False  # if `port` is in use
    upload_bytes_s: float | None = None  # the limit for sending packs
    guest_key_file: str = _KEY_FILE  # who the player is in others' games
    forbidden: tuple[Ability, ...] = ()  # to guests

    @classmethod
    def of(cls, options: argparse.Namespace) -> Self:
        megabits = getattr(options, "upload_limit", None)  # Guests have no such flags.
        where = options.bind, options.port, not options.no_announce
        bytes_s, forbidden = megabits and megabits * 1e6 / 8, getattr(options, "forbid", ())
        return cls(options.password, *where, upload_bytes_s=bytes_s, forbidden=forbidden)


@contextlib.contextmanager
def open_to_lan(hosting: "Hosting", world: "World", lan: LanOptions) -> Iterator[int]:
    """Yield the port. Where mDNS does not work, the game can still be joined by address."""
    from netcode.transport.udp import NetworkError, shown

    hosting.post(lambda host: host.games.forbid_guests(lan.forbidden))
    listen = functools.partial(hosting.listen, own_identity(), lan.password, lan.bind)
    try:
        port = listen(lan.port)
    except NetworkError:
        if not lan.takes_any_port:
            raise
        port = listen(0)
    with contextlib.ExitStack() as stack:
        if lan.is_announced:
            from netcode.transport.discovery import Announcer, Game

            def describe() -> Game:
                counts = hosting.player_count, hosting.most_players
                host = lan.host_name or socket.gethostname()
                return Game(world.name, host, *counts, bool(lan.password), world.generator)

            try:
                stack.callback(Announcer(describe, lan.bind, port).close)
            except NetworkError as error:
                _log.warning("%s Others can join by address.", error)
        _log.info("listening on %s", shown((lan.bind or "*", port)))
        yield port
