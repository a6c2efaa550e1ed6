"""The flags of the commands that open the game's window. They win over the settings."""

import argparse
import contextlib

from game.cli.flags.common import add_picture_flags
from game.cli.flags.language import add_language_flag
from game.storage.settings import MOUSE_MODES
from netcode.protocol.limits import LONGEST_NAME


def _name(text: str) -> str:
    from netcode.protocol.values import folded, plain

    name = plain(text, LONGEST_NAME + 2)
    if not folded(name) or len(name) > LONGEST_NAME:
        raise argparse.ArgumentTypeError(f"a name has from 1 to {LONGEST_NAME} characters")
    return name


def _server(text: str) -> str:
    from urllib.parse import urlsplit

    url = text.strip() if "://" in text else f"http://{text.strip()}"
    with contextlib.suppress(ValueError):
        parts = urlsplit(url)
        is_plain = not (parts.query or parts.fragment or parts.username) and parts.port != 0
        if parts.scheme in ("http", "https") and parts.hostname and is_plain:
            return url
    raise argparse.ArgumentTypeError(f"'{text}' is not an address such as http://den.local:47821")


def _source(text: str) -> str:
    from game.storage.settings_file import camera_source

    try:
        return camera_source(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_player_flags(parser: argparse.ArgumentParser, *, has_camera: bool = True) -> None:
    add_language_flag(parser, follows_settings=True)
    add = parser.add_argument_group("the player").add_argument
    add("--name", type=_name, metavar="N", help="that others see; default: the one in the settings")
    add(
        "--mouse",
        type=str.lower,
        choices=MOUSE_MODES,
        help="how to look round; a way that the system refuses gives way to the next",
    )
    if has_camera:
        add(
            "--camera",
            type=_source,
            metavar="SOURCE",
            help="move your face from this camera (0 is the first) or video file",
        )
    add = parser.add_argument_group("the guide").add_argument
    add(
        "--voice",
        metavar="V",
        help="espeak, piper, pyttsx3 or silent; default: piper once it is fetched, else espeak",
    )
    add(
        "--recogniser",
        metavar="R",
        help="whisper, pocketsphinx, a Vosk model's folder, a Vosk server's ws:// address, or an"
        " MRCP server's sip:HOST:PORT",
    )
    add("--dialogue-server", metavar="URL", help="take the dialogue from this HTTP server")
    add_picture_flags(parser, hours=None).add_argument(
        "--tiles",
        type=_server,
        action="append",
        default=[],
        metavar="URL",
        help="get the city from 'everstreet serve' there, while it answers; repeatable",
    )
    parser.set_defaults(place=None, camera=None)
