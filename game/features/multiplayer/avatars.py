"""The other players who are in sight: their bodies, their names, and what they have just said."""

import math
from collections.abc import Callable, Mapping

from panda3d.core import NodePath

from engine.body.joints import HEIGHT_M
from engine.body.posing import FLYING, JUMPING, ON_FOOT
from engine.body.sitting import Sitting, sitting
from engine.body.wardrobe import Garment, Wardrobe
from engine.face.cloning import Controls
from engine.render.instances import BEFORE_THE_CITY
from engine.render.walkers import WalkerNode
from engine.sim.position import Position
from game.core.quality import Quality
from game.features.multiplayer.name_tag import Tag, TagStyle
from game.features.multiplayer.near_faces import NearFaces, face_of
from game.scene.signs import sign_layer
from netcode.protocol.emotes import Acting
from netcode.protocol.messages import Presence
from netcode.protocol.poses import BodyId, Pose

MOST_TAGS = 16  # for those who have just spoken, and then the nearest; more would hide each other
_NEWCOMERS_A_FRAME = 4
_TAG_EVERY_S = 0.15
_IN_THE_WAY_M = 0.45  # players pass through each other, and nobody wants to see a head from inside
_SMOOTH_M, _FAR_ANIMATION_S = 45.0, 0.06  # further off, limbs move less often
_TAG_M = HEIGHT_M + 0.1
_PLAIN = TagStyle()


class Avatar:
    def __init__(self, player: Presence, pose: Pose, bodies: NodePath, wardrobe: Wardrobe) -> None:
        self.player, self.pose, self.distance_m = player, pose, 0.0
        self.body, self.tag = WalkerNode(player.key, face_of(player), wardrobe), Tag(player)
        self.body.path.reparent_to(bodies)
        self.place, self.is_in_the_way = (0.0, 0.0, 0.0), False  # in the scene
        self.is_walled_off = False  # a tag is drawn nearer than its place, so would show through
        self.acting: Acting | None = None  # what its body has been told to play
        self.is_awaiting_clip = self.is_pointing = False
        self._unanimated_s = _FAR_ANIMATION_S  # so that it is posed at once

    @property
    def feet(self) -> Position:
        return Position.at(self.pose.at_cm, self.pose.height_m)

    def show(
        self, pose: Pose, eye: Position, elapsed_s: float, seat: Sitting | None = None
    ) -> None:
        self.pose = pose
        at_cm, height_m, heading_deg, pitch_deg, is_flying, is_jumping, is_riding = pose
        self.body.animator.hold(sitting(seat or "seat") if is_riding else None)
        at = (at_cm - eye.cell) / 100  # the eye's cell is the scene's origin
        if (place := (at.real, at.imag, height_m)) != self.place:
            self.place = place
            self.body.path.set_pos(place)
        self.distance_m = distance_m = abs(at - eye.offset)
        self._unanimated_s += elapsed_s
        if self._unanimated_s >= (0.0 if distance_m < _SMOOTH_M else _FAR_ANIMATION_S):
            spell_s, self._unanimated_s = self._unanimated_s, 0.0
            how = FLYING if is_flying else JUMPING if is_jumping else ON_FOOT
            self.body.animate(spell_s, at_cm, height_m, heading_deg, pitch_deg, how)
        is_in_the_way = distance_m < _IN_THE_WAY_M and 0.0 < eye.height_m - height_m < _TAG_M
        if is_in_the_way != self.is_in_the_way:
            self.is_in_the_way = is_in_the_way
            self.body.path.hide() if is_in_the_way else self.body.path.show()


class Avatars:
    def __init__(self, scene: NodePath, quality: Quality, wardrobe: Wardrobe) -> None:
        self._wardrobe = wardrobe
        self.friends: dict[int, Avatar] = {}  # by slot
        self.tagged: list[Avatar] = []
        self.own: Avatar | None = None  # while the camera is behind the player
        self.sitting: Mapping[BodyId, Sitting] = {}
        self.expressions: dict[int, Controls] = {}  # of the faces that are tracked, by slot
        self.is_own_tracked = False  # then the player's own body has its full head
        self.styles: Mapping[bytes, TagStyle] = {}  # by key
        self._bodies = scene.attach_new_node("players", BEFORE_THE_CITY)
        self._signs = sign_layer(scene)
        self._untagged_s = 0.0
        self._faces, self._own_face = NearFaces(quality), NearFaces(quality)

    def close(self) -> None:
        self._faces.close()
        self._own_face.close()

    def dress(self, wardrobe: Wardrobe) -> None:
        self._wardrobe = wardrobe
        for friend in filter(None, (*self.friends.values(), self.own)):
            friend.body.dress(wardrobe)

    @property
    def unhidden(self) -> list[Avatar]:
        """List the friends whose places a game does not keep secret."""
        return [one for one in self.friends.values() if not self.style_of(one).is_hidden]

    def style_of(self, friend: Avatar) -> TagStyle:
        return self.styles.get(friend.player.key, _PLAIN)

    def dress_up(self, costume_of: Callable[[Presence], Garment | None]) -> None:
        for one in filter(None, (*self.friends.values(), self.own)):
            if (costume := costume_of(one.player)) != one.body.costume:
                one.body.dress(self._wardrobe, costume)

    def friend_with(self, key: bytes) -> Avatar | None:
        return next((one for one in self.friends.values() if one.player.key == key), None)

    def show(
        self,
        poses: Mapping[BodyId, Pose],
        players: Mapping[int, Presence],
        eye: Position,
        elapsed_s: float,
    ) -> None:
        if not (self.friends or (poses and self._faces.has_bodies(self._wardrobe))):
            return
        before, self.friends, room = self.friends, {}, _NEWCOMERS_A_FRAME
        for (slot, is_guide), pose in poses.items():
            if is_guide:
                continue
            if slot in before and before[slot].player.key == players[slot].key:
                friend = before.pop(slot)
            elif room:
                friend, room = Avatar(players[slot], pose, self._bodies, self._wardrobe), room - 1
            else:
                continue
            if friend.player is not players[slot]:
                friend.player = players[slot]
                friend.body.look_like(face_of(friend.player))
            friend.body.controls = self.expressions.get(slot)
            friend.show(pose, eye, elapsed_s, self.sitting.get(BodyId(slot)))
            self.friends[slot] = friend
        for friend in before.values():
            friend.body.path.remove_node()
        self._untagged_s += elapsed_s
        if before or self._untagged_s > _TAG_EVERY_S:
            self._choose_tags()
            self._faces.share_among({one.body: one.distance_m for one in self.friends.values()})
        for friend in self.tagged:
            friend.tag.put(friend.place, _TAG_M)

    def show_own(
        self, player: Presence | None, pose: Pose, eye: Position, elapsed_s: float
    ) -> None:
        if self.own and (player is None or player.face != self.own.player.face):
            self.own.body.path.remove_node()
            self.own = None
        if player and (self.own or self._faces.has_bodies(self._wardrobe)):
            self.own = self.own or Avatar(player, pose, self._bodies, self._wardrobe)
            self.own.player, body = player, self.own.body
            body.controls = self.expressions.get(player.slot)
            if self.is_own_tracked or body.worn_face:
                self._own_face.share_among({body: 0.0 if self.is_own_tracked else math.inf})
            self.own.show(pose, eye, elapsed_s, self.sitting.get(BodyId(player.slot)))

    def _choose_tags(self) -> None:
        for friend in self.friends.values():
            friend.tag.age(self._untagged_s)
        self._untagged_s = 0.0
        seen = (one for one in self.unhidden if not (one.is_in_the_way or one.is_walled_off))
        self.tagged = sorted(
            seen, key=lambda one: (not (one.tag.said or self.style_of(one).mark), one.distance_m)
        )[:MOST_TAGS]
        self._signs.node().remove_all_children()
        for friend in self.tagged:
            friend.tag.hang(self._signs, self.style_of(friend))
