"""The flags of commands that open a saved world."""

import argparse

from game.cli.flags.common import add_world_flags


def add_saved_world_flags(parser: argparse.ArgumentParser) -> None:
    add_world_flags(parser)
    parser.set_defaults(seed=None, at=None)  # a saved world has its own
    add = parser.add_argument_group("the saved world").add_argument
    add(
        "--world",
        metavar="NAME",
        help="continue this world, or make it; default: the one named for the seed and packs",
    )
    add(
        "--update-packs",
        action="store_true",
        help="after a backup, move it to this release's default pack, and to any packs given",
    )
