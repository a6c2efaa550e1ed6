"""Sharing the player's own guide: that she is theirs, where she is, and what she says."""

from game.features.guide.cast import Guide
from game.features.guide.talk import Talk
from game.features.shared_guides.animations import animations_in
from netcode.client.client import Client
from netcode.protocol import limits
from netcode.protocol.commands import GuideSays
from netcode.protocol.poses import Pose
from netcode.protocol.values import Companion, plain

GREETER = 0  # in place of a post's key


class OwnGuide:
    """Everyone has a greeter, so she is shown to others only once the player has turned to her."""

    def __init__(self, client: Client, talk: Talk) -> None:
        self._client, self._talk = client, talk
        self._has_turned_to_the_greeter = False
        self._begun = talk.performer.begun

    def share(self, player: Pose, *, is_talking: bool, is_watched: bool) -> Pose | None:
        """Tell the host about the guide, and return her pose if others may see her."""
        client, talk = self._client, self._talk
        if (cast := talk.cast) is None:
            return None
        others = (one for one in client.players.values() if one.slot != client.slot)
        cast.taken = {one.companion.post for one in others if one.companion}
        cast.taken -= {cast.greeter.post.key}
        if cast.companion.post.key in cast.taken:
            talk.return_to_the_greeter()
        self._has_turned_to_the_greeter |= (
            is_talking or bool(talk.heard) or cast.companion.is_seated
        )
        before, self._begun = self._begun, talk.performer.begun
        guide = cast.companion
        is_greeter = guide is cast.greeter
        if (is_greeter and not self._has_turned_to_the_greeter) or _is_left(guide, player):
            client.accompany(None)
            return None
        is_chatting = guide.escort.mode == "stand" and (is_talking or talk.is_busy)
        post = GREETER if is_greeter else guide.post.key
        name = plain(guide.post.name, limits.LONGEST_NAME) or "Guide"
        mode, bearing = "talk" if is_chatting else guide.escort.mode, guide.mime.pointing
        pointing = bearing and (
            round(bearing.heading_deg * 256 / 360) % 256,
            round(bearing.pitch_deg),
        )
        client.accompany(Companion(post, name, "ride" if guide.is_seated else mode, pointing))
        feet = guide.escort.position
        # Sentence by sentence, so that she stops for everyone when she is interrupted.
        if before is not self._begun and is_watched:
            text = plain(self._begun.text, limits.LONGEST_LINE)
            animations = animations_in(self._begun)
            client.do(GuideSays(int(feet.world_cm.real), int(feet.world_cm.imag), text, animations))
        return Pose(feet.world_cm, feet.height_m, guide.escort.heading_deg)


def _is_left(guide: Guide, player: Pose) -> bool:
    """Say whether the player has left a guide behind, so that others may have her."""
    gap_m = abs(guide.escort.position.metres_from(player.at_cm))
    return guide.escort.mode == "stand" and gap_m > limits.GUIDE_REACH_M
