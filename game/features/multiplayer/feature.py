"""The other players: their avatars in the city, and the list of them."""

import math
from collections.abc import Mapping

from engine.body.sitting import Sitting
from engine.city import City
from engine.sim.movement import EYE_HEIGHT_M
from engine.sim.position import Position
from game.features.base import Context, Feature, Frame
from game.features.indoors.feature import Indoors
from game.features.multiplayer.avatars import Avatars
from game.features.multiplayer.moderation import Moderator
from game.features.multiplayer.player_list import PlayerList
from netcode.protocol.poses import BodyId, Pose
from netcode.transport.mailbox import now_s

_DOORS_M = 40.0  # no door is drawn for a friend who is further off


class Players(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"players": self._open_list}
        viewer = context.viewer
        self.avatars = Avatars(viewer.scene.root, viewer.quality, viewer.city.design.wardrobe)
        hosting = context.game.hosting
        self.moderator = Moderator(hosting, context.notices.post) if hosting else None
        self.poses: Mapping[BodyId, Pose] = {}  # of players and their guides, in this frame
        self.time_s, self.elapsed_s = now_s(), 0.0  # poses go by the wall clock, so speeds must too
        self.sitting: Mapping[BodyId, Sitting] = {}
        self.shows_own_body = False
        self._own_seat: Pose | None = None
        self._indoors, self._turn = context.get(Indoors), 0

    def change_city(self, before: City) -> None:
        self.avatars.dress(self.context.viewer.city.design.wardrobe)

    def advance(self, frame: Frame) -> None:
        client, before_s, self.time_s = self.context.client, self.time_s, now_s()
        self.poses, self.elapsed_s = client.bodies(self.time_s), self.time_s - before_s
        near = (one for one in self.avatars.friends.values() if one.distance_m < _DOORS_M)
        self._indoors.visitors["players"] = [one.feet for one in near if not one.pose.is_riding]

    def seat(self, seats: Mapping[BodyId, tuple[Pose, Sitting]]) -> None:
        """Put bodies in seats for this frame. Their own poses would lag behind the vehicle's."""
        own = seats.get(BodyId(self.context.client.slot))
        self._own_seat = own[0] if own else None
        self.sitting = {body: how for body, (_, how) in seats.items()}
        if seats:
            self.poses = {
                body: seats[body][0] if body in seats else pose for body, pose in self.poses.items()
            }

    def show(self, frame: Frame) -> None:
        client, eye = self.context.client, frame.view.eye
        self.avatars.sitting = self.sitting
        self.avatars.expressions = client.expressions.at(self.time_s)
        if client.controls:
            self.avatars.expressions[client.slot] = client.controls
        self.avatars.show(self.poses, client.players, eye, self.elapsed_s)
        self._look_for_a_friend(eye)
        own = client.players.get(client.slot) if self.shows_own_body else None
        self.avatars.show_own(own, self._own_seat or self.context.player.pose, eye, frame.elapsed_s)

    def close(self) -> None:
        self.avatars.close()

    def _look_for_a_friend(self, eye: Position) -> None:
        """Friends take turns, so that a crowd costs no more rays than one of them."""
        if friends := list(self.avatars.friends.values()):
            self._turn = (self._turn + 1) % len(friends)
            friend = friends[self._turn]
            head = friend.feet.moved(0j, EYE_HEIGHT_M)
            friend.is_walled_off = self.context.viewer.is_walled_off(eye, head)

    def _open_list(self) -> None:
        screen, client = self.context.screen, self.context.client
        screen.panels.open(PlayerList(screen.overlay, client, self._distance_m, self.moderator))

    def _distance_m(self, slot: int) -> float | None:
        if (avatar := self.avatars.friends.get(slot)) is None:
            return None
        feet, pose = self.context.player.feet, avatar.pose
        return math.hypot(abs(feet.metres_from(pose.at_cm)), pose.height_m - feet.height_m)
