"""Play in a browser, on a phone or any other machine, while this one draws."""

import argparse
import contextlib
import importlib.util
import logging
import re
from urllib.parse import unquote

from game.cli.flags.common import add_saved_world_flags, flag_type
from game.cli.flags.network import add_web_flags, password
from game.cli.flags.player import add_player_flags
from netcode.protocol.limits import DEFAULT_PORT

EXAMPLE = "everstreet stream --bind 0.0.0.0 --join den.local --name Ann"
_PORT = 47_822
_ICE_SERVER = re.compile(
    r"(stun|turns?):(?:([^:@\s]+):([^@\s]+)@)?([\w.-]+(?::\d{1,5})?(?:\?transport=(?:udp|tcp))?)"
)
_log = logging.getLogger(__name__)


@flag_type
def _host(text: str) -> tuple[str, int]:
    from netcode.transport.udp import parse_address

    return parse_address(text, DEFAULT_PORT)


def ice_server(text: str) -> dict[str, str]:
    """Parse `--ice-server` into the form that both the browser and aiortc take."""
    found = _ICE_SERVER.fullmatch(text.strip())
    if not found or (found[1] == "stun") == bool(found[2]):
        forms = "stun:HOST[:PORT] or turn:USER:PASSWORD@HOST[:PORT]"
        raise argparse.ArgumentTypeError(f"a server is written as {forms}")  # it may hold a secret
    login = {"username": unquote(found[2]), "credential": unquote(found[3])} if found[2] else {}
    return {"urls": f"{found[1]}:{found[4]}", **login}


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
    add_player_flags(parser, has_camera=False)


def run(options: argparse.Namespace) -> None:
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
