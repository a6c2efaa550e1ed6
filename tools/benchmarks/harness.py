"""The real game loop, with its player carried along a route."""

import argparse
import contextlib
import multiprocessing
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import psutil

from content.design import load_design
from engine.city import City
from engine.render.display import Display
from engine.sim.movement import EYE_HEIGHT_M, Player
from engine.streaming.view import View
from game.app.entering import Frontend, open_session
from game.app.feature_list import FEATURES
from game.app.session import Session
from game.core.quality import Quality, choose_quality
from game.features.tutorial import Tutorial
from game.input.devices import Devices
from game.network.open_game import OpenGame
from game.storage.settings import Settings
from game.storage.worlds.request import Mods
from netcode.transport.hosting import Hosting
from tools.benchmarks.report import Figures
from tools.benchmarks.route import RoutePoint
from tools.benchmarks.unsaved import local_client, unsaved_hosting

SIZE = (1280, 720)


class Rig:
    """Everything runs as in play, collision and the HUD too; only the eye is set from outside."""

    def __init__(self, session: Session, hosting: Hosting) -> None:
        self.session, self.hosting = session, hosting
        self.context, self.viewer = session.context, session.context.viewer

    def view(self, pose: RoutePoint) -> View:
        eye = pose.feet.moved(0j, EYE_HEIGHT_M)
        return self.viewer.view(eye, pose.heading_deg, pose.pitch_deg, pose.velocity)

    def frame(self, pose: RoutePoint, elapsed_s: float) -> float:
        player = self.context.player
        player.state, player.heading_deg = Player(pose.feet, pose.velocity), pose.heading_deg
        return self.session.frame(elapsed_s, self.view(pose))


@contextlib.contextmanager
def open_rig(
    options: argparse.Namespace,
    quality: Quality | str | None,
    voice: str = "silent",
    packs: Sequence[Path] = (),
    mods: Mods | None = None,
) -> Iterator[Rig]:
    city = City(options.seed, load_design(packs))
    with contextlib.closing(Display(for_window=options.window, is_timed=True)) as display:
        if not isinstance(quality, Quality):
            quality = choose_quality(quality, display.driver)
        display.open(SIZE, quality.samples, "Everstreet benchmark")
        frontend = Frontend(
            display, Devices(), quality, Settings(voice=voice, resolution_scale=1.0)
        )
        features = [one for one in FEATURES if one is not Tutorial]  # it runs only once in a world
        with unsaved_hosting(city) as hosting:
            game = OpenGame(city, (), local_client(hosting), hosting, mods=mods)
            with open_session(game, frontend, features=features) as session:
                yield Rig(session, hosting)


def in_new_process(measure: Callable[..., Figures], *arguments: object) -> Figures:
    """Run a measurement in a new process, so that its memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measure, *arguments).result()


def resident_mb() -> float:
    return round(float(psutil.Process().memory_info().rss) / (1 << 20), 1)
