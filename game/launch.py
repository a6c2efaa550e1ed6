"""From flags to a running game: the window, the loading screen, and the case of no display."""

import argparse
import contextlib
import gc
import logging
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from engine.city import City
from engine.core.folders import is_writable, screenshot_folder
from engine.render.display import Display, NoScreenError
from engine.sim.places import nearest_pavement
from engine.sim.surroundings import Surroundings
from game.devices import Devices, WindowDevices
from game.guide.talk import GuideSettings, Talk
from game.hud import Hud, LoadingScreen
from game.output import dated_path
from game.overlay import Overlay
from game.pilot import Pilot
from game.quality import Quality, choose_quality
from game.session import Session
from game.snapshot import draw_snapshot, save_picture
from game.startup import COMPILING, load_city, load_kernels
from game.viewer import Viewer

_REDRAW_EVERY_S = 0.2  # while loading, when the workers can use the processor better
# A worker that is between kernels gives the GIL back this soon after the frame thread asks.
_GIL_PATIENCE_S = 0.0003
_log = logging.getLogger(__name__)


class _WindowClosedError(Exception):
    """The player closed the window while the game was loading."""


@contextlib.contextmanager
def open_session(
    city: City,
    display: Display,
    devices: Devices,
    quality: Quality,
    at: complex,
    hours: float,
    guide: GuideSettings,
) -> Iterator[Session]:
    """Load a city behind a progress bar, until the view from the nearest pavement is complete."""
    with contextlib.ExitStack() as stack:
        overlay = stack.enter_context(contextlib.closing(Overlay(display.output)))
        screen, drawn_s = LoadingScreen(overlay), 0.0

        def reporter(task: str) -> Callable[[float], None]:
            def report(share: float) -> None:
                nonlocal drawn_s
                if time.perf_counter() - drawn_s > _REDRAW_EVERY_S:
                    screen.show(task, share)
                    overlay.fit(display.size)
                    display.draw()
                    devices.poll()
                    drawn_s = time.perf_counter()
                if not devices.is_open:
                    raise _WindowClosedError

            return report

        reporter("Starting")(0.0)
        load_kernels(reporter(COMPILING))
        viewer = stack.enter_context(contextlib.closing(Viewer(display, city, quality, hours)))
        surroundings = Surroundings(city.mesher, lambda _: viewer.streamer.pieces())
        pilot = Pilot(nearest_pavement(city, at), surroundings)
        talk = stack.enter_context(contextlib.closing(Talk(viewer, pilot, guide)))
        viewer.load(
            viewer.view(pilot.eye, pilot.heading_deg, pilot.pitch_deg),
            reporter("Building the city"),
        )
        screen.close()
        sys.setswitchinterval(_GIL_PATIENCE_S)
        gc.freeze()  # a full collection through Numba's objects would cost several frames
        gc.enable()
        yield stack.enter_context(
            contextlib.closing(Session(viewer, pilot, Hud(overlay, city.seed), devices, talk))
        )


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
    with contextlib.closing(display), contextlib.suppress(_WindowClosedError):
        quality = choose_quality(options.quality, display.driver)
        _log.debug("%s quality on %s", quality.name, display.driver.renderer)
        display.open(options.size, quality.samples, "Everstreet")
        devices = WindowDevices(display.output, options.mouse)
        guide = GuideSettings(
            options.pack, options.voice, options.recogniser, options.dialogue_server
        )
        with open_session(
            city, display, devices, quality, options.at, options.time, guide
        ) as session:
            session.run()
