"""The flags of the commands that open the game's window. They win over the settings."""

import argparse

from game.options import add_picture_flags
from game.settings import MOUSE_MODES
from netcode.protocol.limits import LONGEST_NAME


def _name(text: str) -> str:
    from netcode.protocol.values import folded, plain

    name = plain(text, LONGEST_NAME + 2)
    if not folded(name) or len(name) > LONGEST_NAME:
        raise argparse.ArgumentTypeError(f"a name has from 1 to {LONGEST_NAME} characters")
    return name


def add_player_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the player").add_argument
    add("--name", type=_name, metavar="N", help="that others see; default: the one in the settings")
    add(
        "--mouse",
        type=str.lower,
        choices=MOUSE_MODES,
        help="how to look round; a way that the system refuses gives way to the next",
    )
    add = parser.add_argument_group("the guide").add_argument
    add(
        "--voice",
        metavar="V",
        help="espeak, piper, pyttsx3 or silent; default: piper once it is fetched, else espeak",
    )
    add("--recogniser", metavar="R", help="a Vosk model's folder, or a Vosk server's ws:// address")
    add("--dialogue-server", metavar="URL", help="take the dialogue from this HTTP server")
    add_picture_flags(parser, hours=None)
    parser.set_defaults(place=None)
