"""Walk and fly through the city. With no world named, it starts at the menu."""

import argparse
import functools
import gc

from game.lan import Door
from game.place_codes import add_place_flag
from game.player_flags import add_player_flags
from game.worlds.flags import add_saved_world_flags, request_of

EXAMPLE = "everstreet play --seed lisbon --quality medium"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_saved_world_flags(parser)
    add_player_flags(parser)
    add_place_flag(parser)


def run(options: argparse.Namespace) -> int:
    gc.disable()  # until the city has loaded: collecting would be a tenth of the wait
    from engine.render.display import NoScreenError
    from game.launch import launch, settings_for
    from game.venues import own_venue

    if options.place:
        options.seed, options.at = options.place.seed, options.place.at_cm
    settings, request = settings_for(options), request_of(options)
    is_named = request != type(request)() or options.time is not None
    alone = functools.partial(own_venue, request, settings.name, None)
    try:
        launch(
            options, settings, Door(), (lambda progress, _: alone(progress)) if is_named else None
        )
    except NoScreenError:
        from game.screenless import draw_instead

        draw_instead(request, options)
    return 0
