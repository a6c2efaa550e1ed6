"""Play in a browser, on a phone or any other machine, while this one draws."""

import argparse
import contextlib
import importlib.util
import logging

from game.cli.flags.common import flag_type
from game.cli.flags.network import add_web_flags, password
from game.cli.flags.player import add_player_flags
from game.cli.flags.saved_world import add_saved_world_flags
from game.services.browser.ice import ice_server
from netcode.protocol.limits import DEFAULT_PORT

EXAMPLE = "everstreet stream --bind 0.0.0.0 --join den.local --name Ann"
_PORT = 47_822
_log = logging.getLogger(__name__)


@flag_type
def _host(text: str) -> tuple[str, int]:
    from netcode.transport.udp import parse_address

    return parse_address(text, DEFAULT_PORT)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = add_web_flags(parser, _PORT).add_argument
    add(
        "--ice-server",
        type=ice_server,
        action="append",
        default=[],
        metavar="URL",
        help="stun:HOST[:PORT] or turn:USER:PASSWORD@HOST[:PORT]; repeatable; default: none",
    )
    add("--join", type=_host, metavar="HOST[:PORT]", help="play in that LAN game")
    add("--password", type=password, default="", help="of that game")
    add("--no-announce", action="store_true", help="the menu neither looks for games nor announces")
    add_saved_world_flags(parser)
    add_player_flags(parser)


def run(options: argparse.Namespace) -> int:
    if not importlib.util.find_spec("aiortc"):
        raise RuntimeError("stream needs the extra 'aiortc': pip install '.[aiortc]'")
    from game.services import web
    from game.services.browser.launcher import GameLauncher
    from game.services.browser.service import StreamService
    from game.storage.worlds.packs import read_over_default

    read_over_default(options.pack)  # so that a wrong name is told here, and now
    with (
        web.listening_socket(options.bind, options.port) as listener,
        contextlib.closing(GameLauncher()) as launcher,
    ):
        service = StreamService(options, launcher)

        def announce() -> None:
            for url in web.urls_of(listener):
                print(f"{url}/?token={service.token}", flush=True)
            _log.info("open that link in a browser; whoever has it can play. Ctrl+C stops")

        web.run(service.application, listener, announce)
    return 0
