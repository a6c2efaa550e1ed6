"""From flags to a running game: the window, the loading screen, and the case of no display."""

import argparse
import contextlib
import logging
import tempfile
from pathlib import Path

from content.finding import folders_of
from engine.city import City
from engine.core.folders import is_writable, screenshot_folder
from engine.render.display import Display, NoScreenError
from game.devices import WindowDevices
from game.entering import Stage, open_session
from game.guide.talk import GuideSettings
from game.loading import WindowClosedError
from game.output import dated_path
from game.quality import choose_quality
from game.snapshot import draw_snapshot, save_picture
from game.startup import load_city
from game.worlds.unsaved import local_client, unsaved_hosting

_log = logging.getLogger(__name__)


def _draw_instead(city: City, options: argparse.Namespace) -> None:
    _log.warning("there is no display to open a window on, so drawing the starting view instead")
    picture = draw_snapshot(city, options)
    has_folder = is_writable(screenshot_folder())
    path = dated_path(screenshot_folder() if has_folder else Path(tempfile.gettempdir()), ".png")
    save_picture(picture, path)
    print(f"The starting view is in {path}")


def launch(options: argparse.Namespace) -> None:
    city = load_city(options)
    try:
        display = Display(for_window=True, verbose=options.debug)
    except NoScreenError:
        _draw_instead(city, options)
        return
    with contextlib.closing(display), contextlib.suppress(WindowClosedError):
        quality = choose_quality(options.quality, display.driver)
        _log.debug("%s quality on %s", quality.name, display.driver.renderer)
        display.open(options.size, quality.samples, "Everstreet")
        devices = WindowDevices(display.output, options.mouse)
        guide = GuideSettings(
            folders_of(options.pack), options.voice, options.recogniser, options.dialogue_server
        )
        with (
            unsaved_hosting(city) as hosting,
            open_session(
                city, local_client(hosting), Stage(display, devices, quality, guide), options.at
            ) as session,
        ):
            session.run()
