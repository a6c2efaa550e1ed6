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
from game.backdrop import Backdrop
from game.entering import Stage, smooth_frames
from game.lan import Door
from game.loading import Loading
from game.menu.choices import Choice, Quit, Sources
from game.menu.main import MainMenu
from game.options import DEFAULT_SEED
from game.overlay import Overlay
from game.startup import COMPILING, load_kernels
from game.viewer import Viewer
from game.worlds.opening import saved_worlds

if TYPE_CHECKING:
    from netcode.transport.discovery import Finder, Game

_AT_CM, _HEIGHT_M = -25_000 - 100_000j, 210.0  # with the towers round the origin ahead
_FIRST_HEADING_DEG, _PITCH_DEG, _HOURS = 5.0, -14.0, 17.0
_TURN_DEG_S = 1.2
_SHORTEST_FRAME_S = 1 / 60
_log = logging.getLogger(__name__)


class _Lookout:
    """The network is left alone until the player asks who is on it."""

    def __init__(self, door: Door) -> None:
        self._door = door
        self._worker = ThreadPoolExecutor(1, "lookout")
        self._finder: Future[Finder] | None = None
        self._games: list[Game] = []

    def games(self) -> Sequence["Game"]:
        if not self._door.is_announced:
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

        return Finder(GENERATOR_VERSION, self._door.bind)


class Lobby:
    def __init__(self, stage: Stage, viewer: Viewer, menu: MainMenu, overlay: Overlay) -> None:
        self.menu, self.backdrop = menu, Backdrop(viewer, menu)
        self._stage, self._viewer, self._overlay = stage, viewer, overlay
        self._heading_deg = _FIRST_HEADING_DEG

    def choose(self) -> Choice:
        display, devices = self._stage.display, self._stage.devices
        _log.debug("at the menu")
        last_s = time.perf_counter()
        while devices.is_open:
            time.sleep(max(last_s + _SHORTEST_FRAME_S - time.perf_counter(), 0.0))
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
def open_lobby(stage: Stage, door: Door) -> Iterator[Lobby]:
    """The city has the seed of the world that was last played."""
    stage.devices.capture_mouse(captured=False)
    with contextlib.ExitStack() as stack:
        with contextlib.closing(Loading(stage.display, stage.devices)) as loading:
            load_kernels(loading.reporter(COMPILING))
            seed = next((world.seed for world in saved_worlds()), DEFAULT_SEED)
            viewer = stage.viewer_of(City(seed, load_design()), _HOURS)
            stack.callback(viewer.close)
            viewer.load(_view(viewer, _FIRST_HEADING_DEG), loading.reporter("Building the city"))
        overlay = stack.enter_context(contextlib.closing(Overlay(stage.display.output)))
        stack.enter_context(smooth_frames())
        lookout = stack.enter_context(contextlib.closing(_Lookout(door)))
        sources = Sources(saved_worlds, lookout.games)
        menu = MainMenu(overlay, stage.devices, stage.settings, sources)
        lobby = Lobby(stage, viewer, stack.enter_context(contextlib.closing(menu)), overlay)
        stack.callback(lobby.backdrop.close)
        yield lobby
