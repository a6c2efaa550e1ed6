"""Walk and fly through the city. With no world named, it starts at the menu."""

import argparse
import functools
import gc

from game.cli.flags.common import add_place_flag, add_saved_world_flags
from game.cli.flags.player import add_player_flags
from game.network.lan import LanOptions
from game.storage.place_codes import packs_of
from game.storage.worlds.request import request_of

EXAMPLE = "everstreet play --seed lisbon --quality medium"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_saved_world_flags(parser)
    add_player_flags(parser)
    add_place_flag(parser)


def run(options: argparse.Namespace) -> None:
    gc.disable()  # until the city has loaded: collecting would be a tenth of the wait
    from engine.render.display import NoScreenError
    from game.app.launch import launch, settings_for
    from game.network.open_game import Opener, open_own_game

    if options.place:
        options.seed, options.at = options.place.seed, options.place.at_cm
        options.pack = options.pack or packs_of(options.place)
    settings, request = settings_for(options), request_of(options)
    is_named = request != type(request)() or options.time is not None
    alone = functools.partial(open_own_game, request, settings.name, None)
    first: Opener | None = (lambda progress, _: alone(progress)) if is_named else None
    try:
        launch(options, settings, LanOptions(), first)
    except NoScreenError:
        from game.workshop.snapshot import draw_instead

        draw_instead(request, options)
