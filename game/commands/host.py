"""Play, and let others on the LAN join."""

import argparse
import functools
import gc

from game.lan import Door, add_host_flags
from game.player_flags import add_player_flags
from game.worlds.flags import add_saved_world_flags, request_of

EXAMPLE = "everstreet host --world harbour --password swordfish"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_host_flags(parser)
    add_saved_world_flags(parser)
    add_player_flags(parser)


def run(options: argparse.Namespace) -> int:
    gc.disable()  # until the city has loaded: collecting would be a tenth of the wait
    from engine.render.display import NoScreenError
    from game.launch import launch, settings_for
    from game.venues import own_venue

    settings, door = settings_for(options), Door.of(options)
    hosted = functools.partial(
        own_venue, request_of(options), settings.name, door, most_players=options.max_players
    )
    try:
        launch(options, settings, door, lambda progress, _: hosted(progress))
    except NoScreenError as error:
        raise RuntimeError(f"{error}; 'everstreet server' hosts without one") from None
    return 0
