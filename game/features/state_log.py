"""What `--debug` says of a running game, which the tests of the real window read."""

import logging
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from game.app.session import Session

_log = logging.getLogger(__name__)


def log_state(session: "Session") -> None:
    if not _log.isEnabledFor(logging.DEBUG):
        return
    pilot, feet = session.pilot, session.pilot.player.position
    _log.debug(
        "east=%.2f north=%.2f up=%.2f heading=%.2f pitch=%.2f paused=%d mouse=%s size=%dx%d"
        " talking=%d chatting=%d players=%d",
        *(feet.world_cm.real / 100, feet.world_cm.imag / 100, feet.height_m),
        *(pilot.heading_deg, pilot.pitch_deg, session.is_paused, session.devices.mouse_mode),
        *(*session.viewer.display.size, session.conversation.is_open),
        *(session.company.is_chatting, len(session.client.players)),
    )
    for friend in session.company.crowd.friends.values():
        at = friend.pose.at_cm / 100
        _log.debug("sees %s east=%.2f north=%.2f", friend.player.name, at.real, at.imag)
