"""The guides who are with other players: seen walking, heard, and subtitled."""

from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

from panda3d.core import NodePath

from engine.body.miming import Bearing
from engine.body.outfits import colour_of
from engine.body.wardrobe import Wardrobe
from engine.dialogue.escort import FASTEST_M_S
from engine.dialogue.posts import Post
from engine.face.acting import AT_REST
from engine.face.appearance import pitch_of
from engine.face.figure import Figure
from engine.sim.movement import EYE_HEIGHT_M
from engine.sim.position import Position
from game.core.language import _
from game.features.guide.cast import Cast, Guide
from game.features.guide.remote_voice import RemoteVoice, Saying
from game.features.guide.talk import Talk
from game.features.shared_guides.animations import line_of
from game.features.shared_guides.own_guide import GREETER
from game.ui.overlay import Overlay
from game.ui.subtitle import Subtitle
from netcode.protocol.commands import GuideSays
from netcode.protocol.messages import Presence
from netcode.protocol.poses import BodyId, Pose
from netcode.protocol.values import Companion

EARSHOT_M = 25.0
# A guide costs as much to draw as ten players. One comes among the nearest few, and stays longer.
_MOST_COMING, _MOST_STAYING = 3, 4
_STANDING_M_S = 0.2


class Pair(NamedTuple):
    key: bytes  # of the player
    post: int

    def figure(self, cast: Cast) -> Figure:
        """Make the guide's figure. Another player's greeter wears that player's colour."""
        if self.post != GREETER:
            return cast.factory.figure(self.post)
        coat = "#" + bytes(int(part * 200) for part in colour_of(self.key)).hex()
        return cast.factory.figure(cast.greeter.post.key, coat)


class _Sighting(NamedTuple):
    her: Companion
    pose: Pose
    player: Pose | None


class OtherGuides:
    def __init__(self, scene: NodePath, overlay: Overlay, talk: Talk, wardrobe: Wardrobe) -> None:
        self._wardrobe = wardrobe
        self.guides: dict[Pair, Guide] = {}
        self.voice, self.subtitle = RemoteVoice(talk.speaker), Subtitle(overlay, is_at_top=True)
        self._talk = talk
        self._pointing: dict[Pair, tuple[int, int] | None] = {}
        self._scene, self._worker = scene, ThreadPoolExecutor(1, "figures")
        self._building: tuple[Pair, Future[Figure]] | None = None

    def dress(self, wardrobe: Wardrobe) -> None:
        self._wardrobe = wardrobe
        for guide in self.guides.values():
            guide.node.dress(wardrobe)

    def hear(
        self, author: bytes, line: GuideSays, players: Mapping[int, Presence], eye: Position
    ) -> None:
        if abs(eye.metres_from(complex(line.x_cm, line.y_cm))) <= EARSHOT_M:
            her = next((one.companion for one in players.values() if one.key == author), None)
            greeter = self._talk.cast.greeter.post.key if self._talk.cast else GREETER
            pitch = pitch_of(her.post if her and her.post != GREETER else greeter)
            known = self._talk.words.dialogue.animations if self._talk.cast else {}
            self.voice.waiting.append(Saying(author, line.text, pitch, line_of(line, known)))

    def show(
        self,
        poses: Mapping[BodyId, Pose],
        players: Mapping[int, Presence],
        eye: Position,
        elapsed_s: float,
    ) -> None:
        seen = {
            Pair(players[slot].key, her.post): _Sighting(her, pose, poses.get(BodyId(slot)))
            for (slot, is_guide), pose in poses.items()
            if is_guide and (her := players[slot].companion)
        }
        if seen or self.guides:
            self._come_and_go(seen, eye)
        for pair, guide in self.guides.items():
            her, pose, player = seen[pair]
            if her.pointing and her.pointing != self._pointing.get(pair):
                guide.mime.point(Bearing(her.pointing[0] * 360 / 256, her.pointing[1]))
            self._pointing[pair] = her.pointing
            guide.is_seated = pose.is_riding
            _follow(guide, pose, elapsed_s)
            listener = player and Position.at(player.at_cm, player.height_m + EYE_HEIGHT_M)
            delivery = self.voice.delivery if pair.key == self.voice.key else AT_REST
            guide.show(elapsed_s, eye, delivery, is_close_up=False, listener=listener)

    def speak(
        self,
        poses: Mapping[BodyId, Pose],
        players: Mapping[int, Presence],
        eye: Position,
        heading_deg: float,
        elapsed_s: float,
    ) -> None:
        voice = self.voice
        if not (voice.key or voice.waiting):
            return
        voice.advance(elapsed_s)
        player = next((one for one in players.values() if one.key == voice.key), None)
        pose = poses.get(BodyId(player.slot, is_guide=True)) if player else None
        voice.place(pose, eye, heading_deg)
        who = _("A guide")
        if player and player.companion:
            who = _("{guide}, to {player}", guide=player.companion.name, player=player.name)
        self.subtitle.set(who, voice.subtitle)

    def close(self) -> None:
        self._worker.shutdown(cancel_futures=True)
        self.voice.close()

    def _come_and_go(self, seen: Mapping[Pair, _Sighting], eye: Position) -> None:
        nearest = sorted(seen, key=lambda pair: abs(eye.metres_from(seen[pair].pose.at_cm)))
        if self._building and self._building[1].done():
            (pair, figure), self._building = self._building, None
            if pair in seen:
                her, pose, _ = seen[pair]
                post = Post(pair.post, her.name, Position.at(pose.at_cm, pose.height_m), 0.0)
                self.guides[pair] = Guide(post, figure.result(), self._scene, self._wardrobe)
        for pair in self.guides.keys() - nearest[:_MOST_STAYING]:
            self.guides.pop(pair).node.path.remove_node()
            self._pointing.pop(pair, None)
        coming = [pair for pair in nearest[:_MOST_COMING] if pair not in self.guides]
        if coming and not self._building and self._talk.cast:
            self._building = coming[0], self._worker.submit(coming[0].figure, self._talk.cast)


def _follow(guide: Guide, pose: Pose, elapsed_s: float) -> None:
    escort = guide.escort
    speed_m_s = abs(escort.position.metres_from(pose.at_cm)) / elapsed_s if elapsed_s else 0.0
    escort.speed_m_s = min(speed_m_s, FASTEST_M_S) if speed_m_s > _STANDING_M_S else 0.0
    escort.position, escort.heading_deg = Position.at(pose.at_cm, pose.height_m), pose.heading_deg
