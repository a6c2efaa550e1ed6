"""Walk and fly through the city."""

import argparse
import gc

from game.options import add_picture_flags, add_world_flags

EXAMPLE = "everstreet play --seed lisbon --quality medium"
MOUSE_MODES = ("relative", "confined", "drag")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--mouse",
        type=str.lower,
        choices=MOUSE_MODES,
        default=MOUSE_MODES[0],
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
    add_world_flags(parser)
    add_picture_flags(parser)


def run(options: argparse.Namespace) -> int:
    gc.disable()  # until the city has loaded: collecting would be a tenth of the wait
    from game.launch import launch

    launch(options)
    return 0
