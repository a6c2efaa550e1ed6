"""The main menu, over a city that is seen from the air and slowly turns."""

import contextlib
import logging
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TYPE_CHECKING

from content.design import load_design
from engine.city import City
from engine.sim.position import Position
from engine.streaming.view import View
from engine.world.rules import GENERATOR_VERSION
from engine.world.terrain import ground_height_m
from game.app.backdrop import Backdrop
from game.app.entering import Frontend, smooth_frames
from game.app.loading import Loading
from game.app.pacing import UNFOCUSED_FPS, Pacer
from game.core.kernels import COMPILING, load_kernels
from game.core.seeds import DEFAULT_SEED
from game.network.lan import LanOptions
from game.scene.viewer import Viewer
from game.storage.worlds.opening import saved_worlds
from game.ui.menu.choices import Choice, Quit, Sources
from game.ui.menu.main import MainMenu
from game.ui.overlay import Overlay

if TYPE_CHECKING:
    from netcode.transport.discovery import Finder, Game

_AT_CM, _HEIGHT_M = -25_000 - 100_000j, 210.0  # with the towers round the origin ahead
_FIRST_HEADING_DEG, _PITCH_DEG, _HOURS = 5.0, -14.0, 17.0
_TURN_DEG_S = 1.2
_MENU_FPS = 60.0
_log = logging.getLogger(__name__)


class _GameFinder:
    """The network is left alone until the player asks who is on it."""

    def __init__(self, lan: LanOptions) -> None:
        self._lan = lan
        self._worker = ThreadPoolExecutor(1, "finder")
        self._finder: Future[Finder] | None = None
        self._games: list[Game] = []

    def games(self) -> Sequence["Game"]:
        if not self._lan.is_announced:
            return ()
        self._finder = self._finder or self._worker.submit(self._start)
        games = self._finder.result().games() if self._finder.done() else []
        if games != self._games:
            self._games = games
            _log.debug("games: %s", ", ".join(game.world for game in games))
        return games

    def close(self) -> None:
        if self._finder and not self._finder.exception():
            self._finder.result().close()
        self._worker.shutdown()

    def _start(self) -> "Finder":
        from netcode.transport.discovery import Finder

        return Finder(GENERATOR_VERSION, self._lan.bind)


class Lobby:
    def __init__(
        self, frontend: Frontend, viewer: Viewer, menu: MainMenu, overlay: Overlay
    ) -> None:
        self.menu, self.backdrop = menu, Backdrop(viewer, menu)
        self._frontend, self._viewer, self._overlay = frontend, viewer, overlay
        self._heading_deg = _FIRST_HEADING_DEG

    def choose(self) -> Choice:
        display, devices = self._frontend.display, self._frontend.devices
        _log.debug("at the menu")
        last_s, pacer = time.perf_counter(), Pacer()
        while devices.is_open:
            usual_fps = _MENU_FPS if devices.has_focus else UNFOCUSED_FPS
            pacer.wait(usual_fps, self.menu.settings.frame_cap_fps)
            now_s = time.perf_counter()
            elapsed_s, last_s = now_s - last_s, now_s
            self._overlay.fit(display.size)
            if choice := self.menu.frame(devices.poll(), elapsed_s):
                return choice
            self._heading_deg += _TURN_DEG_S * min(elapsed_s, 0.25)
            self.backdrop.advance(view := _view(self._viewer, self._heading_deg))
            self._viewer.update(view, elapsed_s)
            display.draw()
        return Quit()


def _view(viewer: Viewer, heading_deg: float) -> View:
    eye = Position.at(_AT_CM, ground_height_m(viewer.city.layout.rules, _AT_CM) + _HEIGHT_M)
    return viewer.view(eye, heading_deg % 360.0, _PITCH_DEG)


@contextlib.contextmanager
def open_lobby(frontend: Frontend, lan: LanOptions) -> Iterator[Lobby]:
    """Open the main menu, over the city of the world that was last played."""
    frontend.devices.capture_mouse(captured=False)
    with contextlib.ExitStack() as stack:
        with contextlib.closing(Loading(frontend.display, frontend.devices)) as loading:
            load_kernels(loading.reporter(COMPILING))
            seed = next((world.seed for world in saved_worlds()), DEFAULT_SEED)
            viewer = frontend.viewer_of(City(seed, load_design()), _HOURS)
            stack.callback(viewer.close)
            viewer.load_nearer(
                _view(viewer, _FIRST_HEADING_DEG), loading.reporter("Building the city")
            )
        overlay = stack.enter_context(contextlib.closing(Overlay(frontend.display.output)))
        stack.enter_context(smooth_frames())
        finder = stack.enter_context(contextlib.closing(_GameFinder(lan)))
        sources = Sources(saved_worlds, finder.games, frontend.player_file)
        menu = MainMenu(overlay, frontend.devices, frontend.settings, sources)
        lobby = Lobby(frontend, viewer, stack.enter_context(contextlib.closing(menu)), overlay)
        stack.callback(lobby.backdrop.close)
        yield lobby
