"""Walk and fly through the city."""

import argparse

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
    add_world_flags(parser)
    add_picture_flags(parser)


def run(options: argparse.Namespace) -> int:
    from game.launch import launch

    launch(options)
    return 0
