"""What `play` does where there is no display: a picture of where the game would start."""

import argparse
import contextlib
import logging
import tempfile
from pathlib import Path

from engine.core.folders import is_writable, screenshot_folder
from game.core.output import dated_path, save_picture
from game.storage.worlds.opening import WorldRequest, open_world
from game.workshop.snapshot import draw_snapshot

_log = logging.getLogger(__name__)


def draw_instead(request: WorldRequest, options: argparse.Namespace) -> None:
    with contextlib.closing(open_world(request)) as opened:
        city, world, first_minute = opened.city(), opened.world, opened.store.minute()
        minute = city.design.day.minute(first_minute, opened.store.clock_ms() / 1000)
    _log.warning("there is no display to open a window on, so drawing the starting view instead")
    own = {"at": complex(world.start_x_cm, world.start_y_cm), "time": minute / 60}
    unset = {flag: value for flag, value in own.items() if getattr(options, flag) is None}
    picture = draw_snapshot(city, argparse.Namespace(**vars(options) | unset))
    has_folder = is_writable(screenshot_folder())
    path = dated_path(screenshot_folder() if has_folder else Path(tempfile.gettempdir()), ".png")
    save_picture(picture, path)
    print(f"The starting view is in {path}")
