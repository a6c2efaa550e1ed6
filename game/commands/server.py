"""Host a world with no window. Type 'help' for its console's commands."""

import argparse

from game.lan import Door, add_host_flags
from game.worlds.flags import add_saved_world_flags, request_of

EXAMPLE = "everstreet server --world Harbour --seed lisbon --password sesame"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_saved_world_flags(parser)
    add_host_flags(parser)


def run(options: argparse.Namespace) -> int:
    from game.server.serving import serve

    serve(request_of(options), Door.of(options), options.max_players)
    return 0
