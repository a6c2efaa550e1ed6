"""The other players who are in sight: their bodies, their names, and what they have just said."""

from collections.abc import Mapping

from panda3d.core import NodePath

from engine.face.walker import HEIGHT_M
from engine.render.walkers import WalkerNode
from engine.sim.position import Position
from engine.sim.speeds import FAST_FLY_M_S
from game.company.signs import add_sign, sign_layer
from game.company.text import ink_of, wrapped
from game.overlay import PANEL
from netcode.protocol.messages import Presence
from netcode.protocol.poses import Body, Pose

_BEFORE_THE_CITY = -1
_NEWCOMERS_A_FRAME = 3
_IN_THE_WAY_M = 0.45  # players pass through each other, and nobody wants to see a head from inside
_SMOOTH_M, _FAR_ANIMATION_S = 30.0, 0.09  # further off, limbs move less often
_TAG_M = HEIGHT_M + 0.1
_TAG_SIZE, _BUBBLE_SIZE, _BUBBLE_EMS, _BUBBLE_ROWS, _BUBBLE_LIFT = 19.0, 18.0, 15.0, 4, 35.0
_BUBBLE_S, _BUBBLE_LETTER_S = 4.0, 0.06
_PAPER, _INK = (0.98, 0.97, 0.93, 0.94), (0.08, 0.09, 0.13, 1.0)


class Friend:
    def __init__(self, player: Presence, pose: Pose, bodies: NodePath, signs: NodePath) -> None:
        self.player, self.pose = player, pose
        self.body = WalkerNode(player.key)
        self.body.path.reparent_to(bodies)
        self.bubble: NodePath | None = None
        self._signs = signs.attach_new_node("friend")
        add_sign(self._signs, [(player.name, ink_of(player.key))], _TAG_SIZE, PANEL, 0.0)
        self._animated_at_cm, self._unanimated_s = pose.at_cm, 0.0
        self._bubble_left_s = 0.0
        self._is_in_the_way = False

    def say(self, text: str) -> None:
        rows = wrapped(text, _BUBBLE_EMS)
        if len(rows) > _BUBBLE_ROWS:
            rows[_BUBBLE_ROWS - 1 :] = [f"{rows[_BUBBLE_ROWS - 1]}…"]
        self._burst_bubble()
        inked = [(row, _INK) for row in rows]
        self.bubble = add_sign(self._signs, inked, _BUBBLE_SIZE, _PAPER, _BUBBLE_LIFT)
        self._bubble_left_s = _BUBBLE_S + _BUBBLE_LETTER_S * sum(map(len, rows))

    def show(self, pose: Pose, eye: Position, elapsed_s: float) -> None:
        self.pose = pose
        at_cm, height_m, heading_deg, pitch_deg, is_flying = pose
        at = (at_cm - eye.cell) / 100  # the eye's cell is the scene's origin
        self.body.path.set_pos_hpr(at.real, at.imag, height_m, -heading_deg, 0.0, 0.0)
        self._signs.set_pos(at.real, at.imag, height_m + _TAG_M)
        distance_m = abs(at - eye.offset)
        self._unanimated_s += elapsed_s
        if self._unanimated_s > (0.0 if distance_m < _SMOOTH_M else _FAR_ANIMATION_S):
            spell_s, self._unanimated_s = self._unanimated_s, 0.0
            speed_m_s = min(abs(at_cm - self._animated_at_cm) / 100 / spell_s, FAST_FLY_M_S)
            self.body.animate(spell_s, speed_m_s, pitch_deg, is_flying=is_flying)
            self._animated_at_cm = at_cm
        is_in_the_way = distance_m < _IN_THE_WAY_M and 0.0 < eye.height_m - height_m < _TAG_M
        if is_in_the_way != self._is_in_the_way:
            self._is_in_the_way = is_in_the_way
            for path in (self.body.path, self._signs):
                path.hide() if is_in_the_way else path.show()
        if self.bubble:
            self._bubble_left_s -= elapsed_s
            if self._bubble_left_s < 0.0:
                self._burst_bubble()

    def remove(self) -> None:
        self.body.path.remove_node()
        self._signs.remove_node()

    def _burst_bubble(self) -> None:
        if self.bubble:
            self.bubble.remove_node()
        self.bubble = None


class Crowd:
    def __init__(self, scene: NodePath) -> None:
        self.friends: dict[int, Friend] = {}  # by slot
        self._bodies = scene.attach_new_node("players", _BEFORE_THE_CITY)
        self._signs = sign_layer(scene)

    def friend_with(self, key: bytes) -> Friend | None:
        return next((one for one in self.friends.values() if one.player.key == key), None)

    def show(
        self,
        poses: Mapping[Body, Pose],
        players: Mapping[int, Presence],
        eye: Position,
        elapsed_s: float,
    ) -> None:
        before, self.friends, room = self.friends, {}, _NEWCOMERS_A_FRAME
        for (slot, is_guide), pose in poses.items():
            if is_guide:
                continue
            if slot in before and before[slot].player.key == players[slot].key:
                friend = before.pop(slot)
            elif room:
                friend, room = Friend(players[slot], pose, self._bodies, self._signs), room - 1
            else:
                continue
            friend.show(pose, eye, elapsed_s)
            self.friends[slot] = friend
        for friend in before.values():
            friend.remove()
