"""What `--debug` says of a running game, which the tests of the real window read."""

import logging

from game.core.interval import Interval
from game.features.base import Context, Feature, Frame
from game.features.guide.feature import Guides
from game.features.multiplayer.feature import Players

_EVERY_S = 0.4
_log = logging.getLogger(__name__)


class StateLog(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._interval = Interval(_EVERY_S)

    def show(self, frame: Frame) -> None:
        if not (self._interval.tick(frame.elapsed_s) and _log.isEnabledFor(logging.DEBUG)):
            return
        context, player = self.context, self.context.player
        feet = player.state.position
        _log.debug(
            "east=%.2f north=%.2f up=%.2f heading=%.2f pitch=%.2f paused=%d mouse=%s size=%dx%d"
            " riding=%d nose=%.2f speed=%.2f talking=%d chatting=%d players=%d",
            *(feet.world_cm.real / 100, feet.world_cm.imag / 100, feet.height_m),
            *(player.heading_deg, player.pitch_deg, frame.is_paused, context.devices.mouse_mode),
            *(*context.viewer.display.size, player.pose.is_riding, player.pose.heading_deg),
            *(abs(player.state.velocity), context.get(Guides).conversation.is_open),
            *(context.screen.is_prompting, len(context.client.players)),
        )
        for avatar in context.get(Players).avatars.friends.values():
            at = avatar.pose.at_cm / 100
            _log.debug("sees %s east=%.2f north=%.2f", avatar.player.name, at.real, at.imag)
