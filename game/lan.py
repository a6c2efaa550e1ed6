"""Opening a world to the LAN: the flags, the port and the announcement."""

import argparse
import contextlib
import functools
import ipaddress
import logging
import socket
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, Self

from engine.core.folders import data_folder
from game.options import number, whole_number
from netcode.protocol import limits
from netcode.transport.identity import Identity

if TYPE_CHECKING:
    from netcode.protocol.values import World
    from netcode.transport.hosting import Hosting

_KEY_FILE = "identity.key"
_log = logging.getLogger(__name__)


def own_identity(file: str = _KEY_FILE) -> Identity:
    return Identity.kept_in(data_folder() / file)


def password(text: str) -> str:
    if len(text) > limits.LONGEST_PASSWORD:
        raise argparse.ArgumentTypeError(f"at most {limits.LONGEST_PASSWORD} characters")
    return text


def _own_address(text: str) -> str:
    try:
        return "127.0.0.1" if text.lower() == "localhost" else str(ipaddress.ip_address(text))
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not an IP address") from None


def add_door_flags(parser: argparse.ArgumentParser) -> "argparse._ArgumentGroup":
    """Those that a joiner has too."""
    group = parser.add_argument_group("the network")
    group.add_argument("--password", type=password, default="", help="that players must give")
    group.add_argument(
        "--bind", type=_own_address, metavar="ADDRESS", help="use only this one of this machine's"
    )
    group.add_argument(
        "--port",
        type=whole_number(0, 65535),
        default=limits.DEFAULT_PORT,
        metavar="N",
        help=f"the host's port; default: {limits.DEFAULT_PORT}",
    )
    group.add_argument("--no-announce", action="store_true", help="do not use mDNS")
    return group


def add_web_flags(parser: argparse.ArgumentParser, port: int) -> "argparse._ArgumentGroup":
    group = parser.add_argument_group("the network")
    group.add_argument(
        "--bind",
        type=_own_address,
        default="127.0.0.1",
        metavar="ADDRESS",
        help="default: 127.0.0.1, for this machine alone; 0.0.0.0 is for the whole network",
    )
    group.add_argument(
        "--port", type=whole_number(0, 65535), default=port, metavar="N", help=f"default: {port}"
    )
    return group


def add_host_flags(parser: argparse.ArgumentParser) -> None:
    group = add_door_flags(parser)
    group.add_argument(
        "--upload-limit",
        type=number(0.1, 100_000),
        metavar="MBIT_S",
        help="send packs to players no faster than this",
    )
    group.add_argument(
        "--max-players",
        type=whole_number(1, limits.MOST_PLAYERS),
        default=limits.MOST_PLAYERS,
        metavar="N",
        help=f"default: {limits.MOST_PLAYERS}",
    )


class Call(NamedTuple):
    addresses: Sequence[tuple[str, int]]  # of one host
    password: str = ""
    packs: Sequence[str] = ()  # where to look for the host's
    bind: str | None = None
    trusts_anew: bool = False
    accepts_packs: bool = False  # without being asked
    key_file: str = _KEY_FILE


@dataclass(frozen=True)
class Door:
    password: str = ""
    bind: str | None = None
    port: int = limits.DEFAULT_PORT
    is_announced: bool = True
    host_name: str = ""  # for others' lists; the machine's, if empty
    takes_any_port: bool = False  # if that one is in use
    upload_bytes_s: float | None = None  # of packs
    guest_key_file: str = _KEY_FILE  # who the player is in others' games

    @classmethod
    def of(cls, options: argparse.Namespace) -> Self:
        megabits = getattr(options, "upload_limit", None)  # which a joiner has not
        where = options.bind, options.port, not options.no_announce
        return cls(options.password, *where, upload_bytes_s=megabits and megabits * 1e6 / 8)


@contextlib.contextmanager
def open_to_lan(hosting: "Hosting", world: "World", door: Door) -> Iterator[int]:
    """Yields the port. Where mDNS does not work, the game can still be joined by address."""
    from netcode.transport.udp import NetworkError, shown

    listen = functools.partial(hosting.listen, own_identity(), door.password, door.bind)
    try:
        port = listen(door.port)
    except NetworkError:
        if not door.takes_any_port:
            raise
        port = listen(0)
    with contextlib.ExitStack() as stack:
        if door.is_announced:
            from netcode.transport.discovery import Announcer, Game

            def describe() -> Game:
                counts = hosting.player_count, hosting.most_players
                host = door.host_name or socket.gethostname()
                return Game(world.name, host, *counts, bool(door.password), world.generator)

            try:
                stack.callback(Announcer(describe, door.bind, port).close)
            except NetworkError as error:
                _log.warning("%s Others can join by address.", error)
        _log.info("listening on %s", shown((door.bind or "*", port)))
        yield port
