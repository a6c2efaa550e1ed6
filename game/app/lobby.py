"""The main menu, over a city that is seen from the air and slowly turns."""

import contextlib
import logging
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TYPE_CHECKING

from engine.world.rules import GENERATOR_VERSION
from game.app.backdrop import Backdrop
from game.app.entering import Frontend, smooth_frames
from game.app.pacing import UNFOCUSED_FPS, Pacer
from game.core.kernels import BackgroundLoad
from game.core.seeds import DEFAULT_SEED
from game.network.lan import LanOptions
from game.storage.worlds.opening import saved_worlds
from game.ui.menu.choices import Choice, Quit, Sources
from game.ui.menu.main import MainMenu
from game.ui.overlay import Overlay

if TYPE_CHECKING:
    from netcode.transport.discovery import Finder, Game

_MENU_FPS, _COVERED_FPS = 60.0, 25.0  # while there is no city to see, making it needs the time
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
        self, frontend: Frontend, backdrop: Backdrop, menu: MainMenu, overlay: Overlay
    ) -> None:
        self.menu, self.backdrop = menu, backdrop
        self._frontend, self._overlay = frontend, overlay

    def choose(self) -> Choice:
        display, devices = self._frontend.display, self._frontend.devices
        last_s, pacer, is_first = time.perf_counter(), Pacer(), True
        while devices.is_open:
            usual_fps = _COVERED_FPS if self.backdrop.is_covered else _MENU_FPS
            fps = usual_fps if devices.has_focus else UNFOCUSED_FPS
            pacer.wait(fps, self.menu.settings.frame_cap_fps)
            now_s = time.perf_counter()
            elapsed_s, last_s = now_s - last_s, now_s
            self._overlay.fit(display.size)
            if choice := self.menu.frame(devices.poll(), elapsed_s):
                return choice
            self.backdrop.advance(elapsed_s)
            display.draw()
            if is_first:
                _log.debug("at the menu")
                is_first = False
        return Quit()


@contextlib.contextmanager
def open_lobby(frontend: Frontend, lan: LanOptions, kernels: BackgroundLoad) -> Iterator[Lobby]:
    """Open the main menu, over the city of the world that was last played."""
    frontend.devices.capture_mouse(captured=False)
    with contextlib.ExitStack() as stack:
        overlay = stack.enter_context(contextlib.closing(Overlay(frontend.display.output)))
        stack.enter_context(smooth_frames())
        finder = stack.enter_context(contextlib.closing(_GameFinder(lan)))
        sources = Sources(saved_worlds, finder.games, frontend.player_file)
        menu = MainMenu(overlay, frontend.devices, frontend.settings, sources)
        stack.callback(menu.close)
        seed = next((world.seed for world in saved_worlds()), DEFAULT_SEED)
        backdrop = Backdrop(frontend, overlay, menu, kernels, seed)
        stack.callback(backdrop.close)
        yield Lobby(frontend, backdrop, menu, overlay)
