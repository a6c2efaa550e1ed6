"""The game loop. It knows a list of features, and none of them by name."""

import logging
import time
from collections.abc import Callable, Iterable

from engine.core.heap import trim_heap
from engine.streaming.view import View
from game.app.pacing import PAUSED_FPS, UNFOCUSED_FPS, Pacer
from game.core.interval import Interval
from game.features.base import Context, Feature, Frame
from game.input.snapshot import Input
from netcode.client.client import News
from netcode.transport.mailbox import now_s

_TRIM_EVERY_S = 15.0
_log = logging.getLogger(__name__)


class Session:
    def __init__(self, context: Context, early_news: Iterable[News]) -> None:
        """Start the loop's work, with what the host said while the game was loading."""
        self.context, self.features = context, context.features
        self.clock_s: Callable[[float], float] = context.client.clock_s  # from the machine's own
        self._actions = {k: run for one in self.features for k, run in one.actions.items()}
        self._global_actions = {
            name: run for one in self.features for name, run in one.global_actions.items()
        }
        self._advancing, self._showing = self._with_hook("advance"), self._with_hook("show")
        self._trimming, self._pacer = Interval(_TRIM_EVERY_S), Pacer()
        self._deliver(early_news)

    def run(self) -> None:
        self.frame(0.0)
        _log.debug("first frame")
        last_s = time.perf_counter()
        while not self.context.is_over:
            start_s = time.perf_counter()
            self.frame(start_s - last_s)
            last_s = start_s
            self.pace()

    def pace(self) -> None:
        """Wait for the next frame. A paused game leaves the processor to an editor beside it."""
        context = self.context
        is_idle = not (context.devices.has_focus or context.viewer.is_changing)
        paused_fps = UNFOCUSED_FPS if is_idle else PAUSED_FPS
        self._pacer.wait(context.settings.frame_cap_fps, paused_fps * context.screen.panels.pauses)

    def frame(self, elapsed_s: float, view: View | None = None) -> float:
        """Play one frame and draw it, from the player's eye or `view`. Returns the time to draw."""
        context = self.context
        viewer, panels, city = context.viewer, context.screen.panels, context.city
        (times := context.frame_times).start()
        given = self._handle_input(elapsed_s)
        context.screen.advance(elapsed_s)
        if not panels.pauses:
            self._move_player(given, elapsed_s)
        times.lap("Player")
        self._deliver(context.client.advance(time_s := now_s()))
        times.lap("Network")
        viewer.clock_s = self.clock_s(time_s)
        context.is_over |= context.client.status == "ended" or not context.devices.is_open
        frame = Frame(elapsed_s, view or context.view(), given, panels.pauses)
        for feature in self._advancing:
            feature.advance(frame)
        if context.city is not city:
            for feature in self.features:
                feature.change_city(city)
        frame = frame._replace(view=view or context.view())  # a vehicle may have moved the eye
        times.lap("Features")
        viewer.street_life.movers.people.shy_of = context.player.eye
        viewer.update(frame.view, elapsed_s)
        times.lap("City")
        for feature in self._showing:
            feature.show(frame)
        if self._trimming.tick(elapsed_s):
            context.worker.submit(trim_heap)
        times.lap("Features")
        drawing_s = viewer.display.draw()
        times.lap("Drawing")
        times.finish()
        return drawing_s

    def _with_hook(self, hook: str) -> list[Feature]:
        idle = getattr(Feature, hook)
        return [one for one in self.features if getattr(type(one), hook) is not idle]

    def _deliver(self, news: Iterable[News]) -> None:
        for item in news:
            for feature in self.features:
                feature.receive(item)

    def _handle_input(self, elapsed_s: float) -> Input:
        """Run the actions of the pressed keys. Returns the input, unless a panel took it."""
        keys, panels = self.context.keys, self.context.screen.panels
        given, top = Input.poll(self.context.devices, keys, elapsed_s), panels.top
        for action in keys.actions(key for key in given.pressed if not (top and top.takes(key))):
            if action in self._global_actions:
                self._global_actions[action]()
        if top:
            panels.handle(given)
            return Input()
        for index, key in enumerate(given.pressed):
            for action in self._actions.keys() & keys.actions([key]):
                self._actions[action]()
            if panels.top:
                if (rest := given.after(index, keys)).pressed or rest.typed:
                    panels.handle(rest)
                pressed = given.pressed[: index + 1]
                return given._replace(pressed=pressed, actions=keys.actions(pressed))
        return given

    def _move_player(self, given: Input, elapsed_s: float) -> None:
        player, devices = self.context.player, self.context.devices
        is_free = self.context.screen.panels.top is None
        (player.free_camera or player).turn(devices.turn())
        player.stick, player.pedal = (devices.stick, devices.pedal) if is_free else (0j, 0.0)
        player.advance(elapsed_s, (*given.actions, *given.held_actions) if is_free else ())
