"""A progress bar in the window, which keeps answering while the game loads."""

import contextlib
import logging
import time
from collections.abc import Callable, Sequence

from engine.core.translatable import message
from engine.render.display import Display
from game.input.devices import Devices
from game.network.waiting import DeclinedError, is_stoppable
from game.ui.labels import CENTRE, Label
from game.ui.overlay import Overlay
from game.ui.shapes import ACCENT, MUTED, PANEL, WHITE, add_panel

_REDRAW_EVERY_S = 0.2  # the workers can use the processor better
_ASKING_FRAME_S = 1 / 30
_log = logging.getLogger(__name__)


class WindowClosedError(Exception):
    """The player closed the window while the game was loading."""


class Loading:
    def __init__(self, display: Display, devices: Devices) -> None:
        self._display, self._devices = display, devices
        self._overlay, self._drawn_s = Overlay(display.output), 0.0
        root = self._overlay.anchor(0, 0)
        add_panel(root, (-1e4, 1e4, -1e4, 1e4), (*PANEL[:3], 1.0))
        self._front = front = root.attach_new_node("front")
        Label(front, (0, 40), 64, WHITE, CENTRE, "Everstreet")
        self._task = Label(front, (0, -62), 18, MUTED, CENTRE)
        add_panel(front, (-220, 220, -22, -16), (1.0, 1.0, 1.0, 0.15))
        self._bar = add_panel(front, (0, 440, -22, -16), ACCENT)
        self._bar.set_x(-220)

    def reporter(self, task: str) -> Callable[[float], None]:
        def report(share: float) -> None:
            if time.perf_counter() - self._drawn_s > _REDRAW_EVERY_S:
                self._task.set(task)
                self._bar.set_sx(max(share, 0.01))
                self._front.show()
                self._overlay.fit(self._display.size)
                self._display.draw()
                if "escape" in self._devices.poll() and is_stoppable(task):
                    raise DeclinedError(message("Joining was stopped."))
                self._drawn_s = time.perf_counter()
            if not self._devices.is_open:
                raise WindowClosedError

        return report

    def ask(self, world: str, packs: Sequence[str], size: str) -> bool:
        """Ask whether to download these packs."""
        from game.ui.menu.consent import ConsentMenu

        self._front.hide()
        menu = ConsentMenu(self._overlay, self._devices, world, packs, size)
        self._devices.poll()  # so that a key from before the question does not answer it
        _log.debug("asking whether to download")
        with contextlib.closing(menu):
            while (answer := menu.frame(self._devices.poll(), _ASKING_FRAME_S)) is None:
                if not self._devices.is_open:
                    raise WindowClosedError
                self._overlay.fit(self._display.size)
                self._display.draw()
                time.sleep(_ASKING_FRAME_S)
        return answer

    def close(self) -> None:
        self._overlay.close()
