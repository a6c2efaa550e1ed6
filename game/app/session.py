"""The game loop."""

import logging
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING

from engine.core.heap import trim_heap
from engine.render.ambience import Ambience, Levels, levels_at
from engine.streaming.view import View
from game.features.guide.controls import TalkControls
from game.features.guide.panel import TalkPanel
from game.features.guide.talk import Talk
from game.features.hunt.feature import Hunting
from game.features.map.feature import Maps
from game.features.multiplayer.company import Company
from game.features.pause import Pause
from game.features.readout import Readout
from game.features.screenshots import Screenshots
from game.features.state_log import log_state
from game.features.tutorial import Tutor
from game.input.devices import Devices
from game.input.keys import Keys
from game.scene.local_player import LocalPlayer
from game.scene.preferences import apply_settings
from game.scene.viewer import Viewer
from game.storage.notebook import Notebook
from game.storage.settings import Settings, face_of
from game.storage.worlds.request import Mods
from game.ui.hud import Hud
from game.ui.panels import Input
from netcode.client.client import Client, News

if TYPE_CHECKING:
    from game.features.reloading.city_switch import CitySwitch
    from game.features.reloading.host_edits import Following
    from game.features.reloading.own_edits import Reloading
    from game.network.sharing.pack_sync import PackSync

_PAUSED_FRAME_S = 1 / 30
_TRIM_EVERY_S = 15.0
_log = logging.getLogger(__name__)


def rest_out(start_s: float) -> None:
    """What is left of a paused frame, so that an editor beside the game gets the processor."""
    time.sleep(max(start_s + _PAUSED_FRAME_S - time.perf_counter(), 0.0))


class Session:
    def __init__(
        self,
        viewer: Viewer,
        pilot: LocalPlayer,
        hud: Hud,
        devices: Devices,
        talk: Talk,
        client: Client,
        news: list[News],
        settings: Settings,
    ) -> None:
        """`news` is from while the game was loading."""
        self.viewer, self.pilot, self.hud, self.devices = viewer, pilot, hud, devices
        self.talk, self.client = talk, client
        self._errands = ThreadPoolExecutor(1, "errands")
        self.company = Company(client, news, viewer, pilot, hud, talk, self._errands)
        assert client.offer
        notebook = Notebook(client.offer.world.probe, self._errands, talk.notify)
        self.atlas = Maps(client, viewer, hud, talk, self.company, notebook)
        self.hunting = Hunting(client, viewer, pilot, hud, talk, notebook, self._errands)
        self.tutor: Tutor | None = None
        self._ambience = Ambience(self._errands)
        self.panel = TalkPanel(hud.overlay, viewer.display.output)
        self.conversation = TalkControls(talk, self.panel, devices, pilot)
        self.pause = Pause(hud.overlay, devices, talk, settings, self._use)
        self.is_paused = self.is_over = self.wants_menu = False
        self.reloading: Reloading | None = None
        self.following: Following | None = None
        self._invitation, self._untrimmed_s = "", 0.0
        self._wants_help = self._had_focus = self._has_begun = False
        self._readout = Readout(hud, viewer, pilot, self._errands)
        self._screenshots = Screenshots(self._errands)
        self._window_actions: dict[str, Callable[[], None]] = {
            "full_screen": devices.toggle_full_screen,
            "screenshot": lambda: self._screenshots.save(viewer.display.picture()),
        }
        self._game_actions: dict[str, Callable[[], None]] = {
            "fly": self._toggle_flying,
            "help": self._toggle_help,
            "talk": self.conversation.open,
            "map": self.atlas.open_map,
            "bookmark": self.atlas.bookmark,
            "hunt": self._open_hunt,
        }
        self._use(settings)
        devices.capture_mouse(captured=True)

    def follow(self, mods: Mods) -> None:
        from game.features.reloading.own_edits import Reloading  # here, since few games have mods

        self.reloading = Reloading(mods, self._city_switch(), self.hud)

    def follow_host(self, pack_sync: "PackSync", folders: Sequence[Path]) -> None:
        from game.features.reloading.host_edits import Following

        screen = self.hud, self.pause
        self.following = Following(pack_sync, folders, self.client, self._city_switch(), *screen)

    def _city_switch(self) -> "CitySwitch":
        from game.features.reloading.city_switch import CitySwitch

        return CitySwitch(self.viewer, self.pilot, self.talk, self.client)

    def run(self) -> None:
        self.frame(0.0)
        _log.debug("first frame")
        last_s = time.perf_counter()
        while not self.is_over:
            now_s = time.perf_counter()
            self.frame(now_s - last_s)
            last_s = now_s
            if self.is_paused:
                rest_out(now_s)

    def frame(self, elapsed_s: float, view: View | None = None) -> float:
        """Play one frame and draw it, from the player's eye or `view`. Returns the time to draw."""
        pressed = self._handle_input(elapsed_s)
        self.hud.overlay.fit(self.viewer.display.size)
        if not self.is_paused:
            self.pilot.turn(self.devices.turn())
            keys = () if self._is_typing else self.devices.held.union(pressed)
            self.pilot.stick = 0j if self._is_typing else self.devices.stick
            self.pilot.advance(elapsed_s, actions := self.keys.actions(keys))
            if self.tutor and not self.tutor.is_done:
                is_free = not (self._is_typing or self.pilot.is_flying)
                self.tutor.advance(elapsed_s, actions, self.keys, is_free=is_free)
        self.company.exchange(is_talking=self.conversation.is_open)
        self.is_over |= self.client.status == "ended"
        if not self.is_paused:
            self.conversation.advance(elapsed_s, self.keys)
        for edits in (self.reloading, self.following):
            if edits:
                edits.advance(view or self.view())
        view = view or self.view()
        self.viewer.update(view, elapsed_s)
        self.company.show(view, elapsed_s, self.panel.top)
        self.atlas.advance(elapsed_s, abs(view.velocity))
        is_covered = self.is_paused or self._wants_help or self.company.needs_pointer
        self.hunting.advance(is_covered=is_covered)
        self._update_hud(elapsed_s)
        self._untrimmed_s += elapsed_s
        if self._untrimmed_s > _TRIM_EVERY_S:
            self._untrimmed_s = 0.0
            self._errands.submit(trim_heap)
        return self.viewer.display.draw()

    def view(self) -> View:
        pilot = self.pilot
        return self.viewer.view(
            pilot.eye, pilot.heading_deg, pilot.pitch_deg, pilot.player.velocity
        )

    def close(self) -> None:
        self._errands.shutdown()  # which waits for a screenshot to be written
        for edits in (self.reloading, self.following):
            if edits:
                edits.close()
        self.panel.close()
        self.atlas.close()
        self.hunting.close()
        self._ambience.close()
        self.company.close()
        self.pause.close()

    @property
    def _is_typing(self) -> bool:
        """Or in some other way giving every key to a panel."""
        return self.conversation.is_open or self.company.dialog is not None

    def _handle_input(self, elapsed_s: float) -> list[str]:
        pressed = self.devices.poll()
        self.is_over |= not self.devices.is_open
        if self._had_focus and not self.devices.has_focus:
            self._set_paused(paused=True)
        self._had_focus = self.devices.has_focus
        # While the player types, a letter is only a letter.
        free = [key for key in pressed if key[1:] or not self._is_typing]
        for action in self.keys.actions(() if self.pause.menu.wants_keys else free):
            if action in self._window_actions:
                self._window_actions[action]()
        if self.is_paused:
            self._handle_pause(pressed, elapsed_s)
            return []
        was_typing, had_pointer = self._is_typing, self.company.needs_pointer
        devices, actions = self.devices, self.keys.actions
        is_dragging = "mouse1" in devices.held and "mouse1" not in pressed
        held = actions(devices.held), is_dragging, elapsed_s
        given = Input(pressed, actions(pressed), devices.typed, devices.position(), *held)
        self.conversation.handle(pressed, () if was_typing else actions(devices.held))
        self.company.handle(given)
        if not was_typing:
            self._act(given)
        if self.company.needs_pointer != had_pointer:
            down = set(devices.held)  # or the repeats of a key that is held would count as presses
            devices.capture_mouse(captured=had_pointer)
            devices.held |= down
        if "escape" in pressed and not was_typing:
            self._set_paused(paused=True)
            self._handle_pause(pressed[pressed.index("escape") + 1 :], 0.0)  # in a slow frame
        return [] if was_typing else pressed

    def _act(self, given: Input) -> None:
        is_clicked = "mouse1" in given.pressed and self.devices.mouse_mode != "drag"
        for action in (*given.actions, *["inspect"] * is_clicked):
            if action in self._game_actions:
                self._game_actions[action]()
            else:
                self.company.act(action, self.view())
            if self.company.is_chatting:
                # In a slow frame, the first letters come with the key that opened the line.
                name = self.keys.name(action).lower()
                typed = given.typed.partition("\r" if name == "enter" else name)[2]
                self.company.handle(Input((), (), typed, None))
            if self._is_typing:
                return

    def _set_paused(self, *, paused: bool) -> None:
        self.is_paused = paused
        self.pause.menu.show() if paused else self.pause.menu.hide()
        self.talk.loudspeaker.pause(paused=paused)
        self.conversation.suspend()
        self.company.suspend()
        self.devices.capture_mouse(captured=not paused)

    def _handle_pause(self, pressed: Sequence[str], elapsed_s: float) -> None:
        answer = self.pause.menu.frame(pressed, elapsed_s)
        if answer == "resume":
            self._set_paused(paused=False)
        elif answer:
            self.is_over, self.wants_menu = True, answer == "leave"

    def _use(self, settings: Settings) -> None:
        apply_settings(settings, self.viewer, self.devices)
        self.keys = Keys(settings.keys, self.devices.key_labels())
        self.company.speak_chat, self.company.face = settings.speak_chat, face_of(settings).data

    def _update_hud(self, elapsed_s: float) -> None:
        hud, name = self.hud, self.keys.name
        hud.keys = self.keys
        hud.update(elapsed_s, is_paused=self.is_paused, wants_help=self._wants_help)
        if not self._has_begun:
            self._has_begun = True
            hud.tell(
                f"{hud.move_keys} to walk  ·  {name('fly')} to fly  ·  {name('help')} for help"
            )
        if saved := self._screenshots.outcome():
            hud.tell(saved)
        if not hud.has_notice and not self.talk.notices.empty():
            hud.tell(self.talk.notices.get())
        if self._readout.advance(elapsed_s):
            invited, self._invitation = self._invitation, self.conversation.invitation(self.keys)
            if self._invitation not in ("", invited):
                hud.tell(self._invitation)
            self._ambience.set(self._sound_levels())
            log_state(self)

    def _sound_levels(self) -> Levels:
        viewer, eye = self.viewer, self.pilot.eye
        altitude_m = eye.height_m - self.pilot.surroundings.ground_m(eye)
        cars = viewer.street_life.cars_in_earshot()
        return levels_at(altitude_m, cars, viewer.trees.count, viewer.scene.lighting.night)

    def _open_hunt(self) -> None:
        self.company.dialog = self.hunting.open_panel()

    def _toggle_flying(self) -> None:
        self.pilot.is_flying = not self.pilot.is_flying
        up, down, run, fly = map(self.keys.name, ("up", "down", "run", "fly"))
        flying = f"Flying  ·  {up} up  ·  {down} down  ·  {run} faster  ·  {fly} to land"
        self.hud.tell(flying if self.pilot.is_flying else "On foot")

    def _toggle_help(self) -> None:
        self._wants_help = not self._wants_help
