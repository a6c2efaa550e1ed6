"""A progress bar in the window, which keeps answering while the game loads."""

import time
from collections.abc import Callable

from engine.render.display import Display
from game.devices import Devices
from game.hud import LoadingScreen
from game.overlay import Overlay

_REDRAW_EVERY_S = 0.2  # the workers can use the processor better


# Given a task, something to call often with the share of it that is done.
Progress = Callable[[str], Callable[[float], None]]


def unseen(_task: str) -> Callable[[float], None]:
    return lambda _: None


class WindowClosedError(Exception):
    """The player closed the window while the game was loading."""


class Loading:
    def __init__(self, display: Display, devices: Devices) -> None:
        self._display, self._devices = display, devices
        self._overlay = Overlay(display.output)
        self._screen, self._drawn_s = LoadingScreen(self._overlay), 0.0

    def reporter(self, task: str) -> Callable[[float], None]:
        def report(share: float) -> None:
            if time.perf_counter() - self._drawn_s > _REDRAW_EVERY_S:
                self._screen.show(task, share)
                self._overlay.fit(self._display.size)
                self._display.draw()
                self._devices.poll()
                self._drawn_s = time.perf_counter()
            if not self._devices.is_open:
                raise WindowClosedError

        return report

    def close(self) -> None:
        self._screen.close()
        self._overlay.close()
