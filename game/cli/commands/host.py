"""Play, and let others on the LAN join."""

import argparse
import functools
import gc

from game.cli.flags.common import add_saved_world_flags
from game.cli.flags.network import add_host_flags
from game.cli.flags.player import add_player_flags
from game.network.lan import LanOptions
from game.storage.worlds.request import request_of

EXAMPLE = "everstreet host --world harbour --password swordfish"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_host_flags(parser)
    add_saved_world_flags(parser)
    add_player_flags(parser)


def run(options: argparse.Namespace) -> None:
    gc.disable()  # until the city has loaded: collecting would be a tenth of the wait
    from engine.render.display import NoScreenError
    from game.app.launch import launch, settings_for
    from game.network.open_game import open_own_game

    settings, lan = settings_for(options), LanOptions.of(options)
    own = functools.partial(open_own_game, request_of(options), settings.name, lan)
    try:
        launch(options, settings, lan, lambda progress, _: own(progress, options.max_players))
    except NoScreenError as error:
        raise RuntimeError(f"{error}; 'everstreet server' hosts without one") from None
