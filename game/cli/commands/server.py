"""Host a world with no window. Type 'help' for its console's commands."""

import argparse

from game.cli.flags.common import add_saved_world_flags
from game.cli.flags.network import add_host_flags
from game.network.lan import LanOptions
from game.storage.worlds.request import request_of

EXAMPLE = "everstreet server --world Harbour --seed lisbon --password sesame"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_saved_world_flags(parser)
    add_host_flags(parser)
    parser.add_argument(
        "--modes", default="", metavar="LIST", help="games to play in turn, such as race,tag"
    )


def run(options: argparse.Namespace) -> None:
    from game.services.server.serving import serve

    serve(request_of(options), LanOptions.of(options), options.max_players, options.modes)
