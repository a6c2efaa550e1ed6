"""The game loop."""

import functools
import logging
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

from PIL import Image

from engine.core.folders import screenshot_folder
from engine.sim.places import address_of
from engine.streaming.view import View
from game.devices import Devices
from game.guide.controls import TalkControls
from game.guide.downloads import offers
from game.guide.panel import TalkPanel
from game.guide.talk import Talk
from game.hud import Hud
from game.keys import Keys
from game.output import dated_path
from game.pilot import Pilot
from game.snapshot import save_picture
from game.viewer import Viewer
from netcode.client.client import Client, News

_READOUT_EVERY_S = 0.4
_PAUSED_FRAME_S = 1 / 30
_KEYS_OF_THE_WINDOW = ("f11", "f12")
_log = logging.getLogger(__name__)


def _save_screenshot(picture: Image.Image) -> str:
    try:
        screenshot_folder().mkdir(parents=True, exist_ok=True)
        path = dated_path(screenshot_folder(), ".png")
        save_picture(picture, path)
    except OSError as error:
        return f"The screenshot was not saved: {error}"
    return f"Saved {path}"


class Session:
    def __init__(
        self,
        viewer: Viewer,
        pilot: Pilot,
        hud: Hud,
        devices: Devices,
        talk: Talk,
        client: Client,
        news: list[News],
    ) -> None:
        self.client, self.keys = client, Keys()
        self._news = news  # from while the game was loading
        self.viewer = viewer
        self.pilot = pilot
        self.hud = hud
        self.devices = devices
        self.talk = talk
        self.panel = TalkPanel(hud.overlay, viewer.display.output)
        self.conversation = TalkControls(talk, self.panel, devices, pilot)
        self.is_paused = False
        self.is_over = False
        self._offers = offers(talk.speaker, talk.notify)
        self._invitation = ""
        self._wants_help = False
        self._had_focus = False
        self._errands = ThreadPoolExecutor(1, "errands")
        self._address = address_of(viewer.city, pilot.eye.world_cm)
        self._next_address = self._errands.submit(lambda: self._address)
        self._screenshots: list[Future[str]] = []
        self._frames, self._since_readout_s = 0, 0.0
        self._actions: dict[str, Callable[[], None]] = {
            "escape": lambda: self._set_paused(paused=not self.is_paused),
            "mouse1": self._click,
            "q": self._quit_if_paused,
            "f": self._toggle_flying,
            "h": self._toggle_help,
            "f1": self._toggle_help,
            "t": self._pass_an_hour,
            "f11": devices.toggle_full_screen,
            "f12": self._take_screenshot,
        }
        self._actions |= {key: functools.partial(self._accept, key) for key in self._offers}
        devices.capture_mouse(captured=True)
        hud.show_place(self._address, pilot.player.position, pilot.heading_deg)
        hud.tell("W A S D to walk  ·  F to fly  ·  H for help")

    def run(self) -> None:
        self.frame(0.0)
        _log.debug("first frame")
        last_s = time.perf_counter()
        while not self.is_over:
            now_s = time.perf_counter()
            self.frame(now_s - last_s)
            last_s = now_s
            if self.is_paused:
                time.sleep(_PAUSED_FRAME_S)

    def frame(self, elapsed_s: float, view: View | None = None) -> float:
        """Play one frame and draw it, from the player's eye or `view`. Returns the time to draw."""
        pressed = self._handle_input()
        self.hud.overlay.fit(self.viewer.display.size)
        if not self.is_paused:
            self.pilot.turn(self.devices.turn())
            keys = () if self.conversation.is_open else self.devices.held.union(pressed)
            self.pilot.advance(elapsed_s, self.keys.actions(keys))
            self.conversation.advance(elapsed_s)
        self.viewer.update(view or self.view(), elapsed_s)
        self._update_hud(elapsed_s)
        return self.viewer.display.draw()

    def view(self) -> View:
        pilot = self.pilot
        return self.viewer.view(
            pilot.eye, pilot.heading_deg, pilot.pitch_deg, pilot.player.velocity
        )

    def close(self) -> None:
        self._errands.shutdown()  # which waits for a screenshot to be written
        self.panel.close()
        for download in self._offers.values():
            download.close()

    def _handle_input(self) -> list[str]:
        pressed = self.devices.poll()
        self.is_over |= not self.devices.is_open
        if self._had_focus and not self.devices.has_focus:
            self._set_paused(paused=True)
        self._had_focus = self.devices.has_focus
        is_talking = self.conversation.is_open
        if not self.is_paused:
            self.conversation.handle(pressed)
        for key in pressed:
            if key in self._actions and (not is_talking or key in _KEYS_OF_THE_WINDOW):
                self._actions[key]()
        return pressed

    def _update_hud(self, elapsed_s: float) -> None:
        hud, pilot = self.hud, self.pilot
        hud.update(elapsed_s, is_paused=self.is_paused, wants_help=self._wants_help)
        while self._screenshots and self._screenshots[0].done():
            hud.tell(self._screenshots.pop(0).result())
        if not hud.has_notice and not self.talk.notices.empty():
            hud.tell(self.talk.notices.get())
        if self.is_paused:
            hud.show_offers([one.caption(key.upper()) for key, one in self._offers.items()])
        self._frames += 1
        self._since_readout_s += elapsed_s
        if self._since_readout_s < _READOUT_EVERY_S:
            return
        position = pilot.player.position
        if self._next_address.done():
            self._address = self._next_address.result()
            self._next_address = self._errands.submit(
                address_of, self.viewer.city, position.world_cm
            )
        hud.show_place(self._address, position, pilot.heading_deg)
        invited, self._invitation = self._invitation, self.conversation.invitation()
        if self._invitation not in ("", invited):
            hud.tell(self._invitation)
        hud.frame_rate.set(f"{self._frames / self._since_readout_s:.0f} FPS")
        self._frames, self._since_readout_s = 0, 0.0
        _log.debug(
            "east=%.2f north=%.2f up=%.2f heading=%.2f pitch=%.2f paused=%d mouse=%s size=%dx%d"
            " talking=%d",
            *(position.world_cm.real / 100, position.world_cm.imag / 100, position.height_m),
            *(pilot.heading_deg, pilot.pitch_deg, self.is_paused, self.devices.mouse_mode),
            *(*self.viewer.display.size, self.conversation.is_open),
        )

    def _set_paused(self, *, paused: bool) -> None:
        self.is_paused = paused
        self.devices.capture_mouse(captured=not paused)
        self.talk.loudspeaker.pause(paused=paused)
        self.conversation.suspend()

    def _click(self) -> None:
        if self.is_paused:
            offer = self.hud.offer_at(self.devices.position())
            if offer is None:
                self._set_paused(paused=False)
            else:
                self._accept(list(self._offers)[offer])

    def _accept(self, key: str) -> None:
        if self.is_paused:
            self._offers[key].start()

    def _quit_if_paused(self) -> None:
        self.is_over |= self.is_paused

    def _toggle_flying(self) -> None:
        self.pilot.is_flying = not self.pilot.is_flying
        flying = "Flying  ·  Space up  ·  C down  ·  Shift faster  ·  F to land"
        self.hud.tell(flying if self.pilot.is_flying else "On foot")

    def _toggle_help(self) -> None:
        self._wants_help = not self._wants_help

    def _pass_an_hour(self) -> None:
        lighting = self.viewer.scene.lighting
        lighting.set_time((lighting.hours + 1.0) % 24.0)
        self.hud.tell("{:02}:{:02}".format(*divmod(round(lighting.hours * 60), 60)))

    def _take_screenshot(self) -> None:
        picture = self.viewer.display.picture()
        self._screenshots.append(self._errands.submit(_save_screenshot, picture))
