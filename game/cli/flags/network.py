"""The flags of the commands that listen on the network, or join a game on it."""

import argparse
import ipaddress

from game.cli.flags.common import number, whole_number
from game.network.lan import abilities_in
from netcode.protocol import limits


def password(text: str) -> str:
    if len(text) > limits.LONGEST_PASSWORD:
        raise argparse.ArgumentTypeError(f"at most {limits.LONGEST_PASSWORD} characters")
    return text


def _own_address(text: str) -> str:
    try:
        return "127.0.0.1" if text.lower() == "localhost" else str(ipaddress.ip_address(text))
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not an IP address") from None


def _abilities(text: str) -> tuple[str, ...]:
    try:
        return abilities_in(text)
    except LookupError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _add_port_flag(group: argparse._ArgumentGroup, port: int, about: str = "") -> None:
    usage = f"{about}default: {port}"
    group.add_argument("--port", type=whole_number(0, 65535), default=port, metavar="N", help=usage)


def add_lan_flags(parser: argparse.ArgumentParser) -> "argparse._ArgumentGroup":
    """Add the network flags that both hosts and guests have."""
    group = parser.add_argument_group("the network")
    group.add_argument("--password", type=password, default="", help="that players must give")
    group.add_argument(
        "--bind", type=_own_address, metavar="ADDRESS", help="use only this one of this machine's"
    )
    _add_port_flag(group, limits.DEFAULT_PORT, "the host's port; ")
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
    _add_port_flag(group, port)
    return group


def add_host_flags(parser: argparse.ArgumentParser) -> None:
    group = add_lan_flags(parser)
    group.add_argument(
        "--upload-limit",
        type=number(0.1, 100_000),
        metavar="MBIT_S",
        help="send packs to players no faster than this",
    )
    group.add_argument(
        "--forbid",
        type=_abilities,
        default=(),
        metavar="LIST",
        help="what guests may not do: any of time,paint,fly",
    )
    group.add_argument(
        "--max-players",
        type=whole_number(1, limits.MOST_PLAYERS),
        default=limits.MOST_PLAYERS,
        metavar="N",
        help=f"default: {limits.MOST_PLAYERS}",
    )
