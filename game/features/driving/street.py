"""Every vehicle round the player: the timetable's and the other players'."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from engine.core.structs import table
from engine.render.vehicles import DrivenVehicles
from engine.sim.boxes import Box
from engine.sim.position import Position
from engine.traffic.movers import Activity, Mover
from game.features.driving.friends_vehicles import FriendsVehicles
from game.features.driving.giving_way import GivingWay, Rows
from game.features.driving.seen import Seen, seen_in_traffic
from game.scene.viewer import Viewer
from netcode.protocol.messages import Presence
from netcode.protocol.poses import BodyId, Pose
from netcode.protocol.vehicles import OnBus, Ride

_WALKER_M = 0.5
_IN_THE_WAY_M = 90.0  # further off, nobody sees whether traffic stops for a friend
_MOST_IN_THE_WAY = 12


def walker_box(feet: Position) -> Box:
    return Box(feet, 1 + 0j, _WALKER_M, _WALKER_M, 1.8)


class Street:
    def __init__(self, viewer: Viewer) -> None:
        self._viewer, self.traffic = viewer, viewer.city.design.traffic
        self.friends, self._giving_way = FriendsVehicles(), GivingWay(self.traffic)
        scene = viewer.scene
        self.models = DrivenVehicles(scene.root, self.traffic, shadows=scene.has_shadows)
        # The timetable's own drawing glides at full speed between steps, so it cannot brake.
        self._late = DrivenVehicles(
            scene.root, self.traffic, shadows=scene.has_shadows, has_drivers=True
        )
        self._origin, self._shown = 0j, (list[Seen](), 0j)
        self.taken: set[int] = set()  # the keys of parked vehicles that players have
        self.boarded: set[int] = set()  # and of buses that they are on

    @property
    def has_late(self) -> bool:
        return bool(self._giving_way.delays_s)

    def note(self, rides: Sequence[Ride]) -> None:
        vehicles = (one.vehicle for one in rides if one.vehicle)
        self.taken = {one.taken for one in vehicles if one.taken is not None}
        self.boarded = {one.seat.key for one in rides if isinstance(one.seat, OnBus)}

    def advance(
        self,
        feet: Position,
        own: Sequence[Box],
        others: Mapping[int, Presence],
        poses: Mapping[BodyId, Pose],
        elapsed_s: float,
        *,
        is_aloft: bool,
    ) -> None:
        """`own` is what the player has in the traffic's way."""
        self.friends.follow(self.traffic, others, poses, feet, elapsed_s)
        boxes = [one.box for one in self.friends.by_slot.values()]
        for pose in poses.values():
            is_near = abs(feet.metres_from(pose.at_cm)) < _IN_THE_WAY_M
            if is_near and not (pose.is_riding or pose.is_flying):
                boxes.append(walker_box(Position.at(pose.at_cm, pose.height_m)))
        boxes.sort(key=lambda box: abs(box.local(feet)))
        life, in_the_way = self._viewer.street_life, [*own, *boxes[:_MOST_IN_THE_WAY]]
        if is_aloft:
            self._giving_way.rest()
        else:
            self._giving_way.advance(life.flow, self._viewer.clock_s, feet, in_the_way, self.taken)
        self._origin, rows = life.flow.origin, self._giving_way.rows
        life.hidden = self.taken | set(self._drawn_here(rows)["key"].tolist())

    def timetabled(self, near: Position, reach_m: float) -> Iterator[tuple[int, int, Seen]]:
        """Yield each one's key and activity too."""
        if len(rows := self._giving_way.rows):
            is_near = np.abs(rows["at"] - near.metres_from(self._origin)) < reach_m
            yield from self._seen(rows[is_near])

    def with_key(self, key: int) -> Seen | None:
        rows = self._giving_way.rows
        return next((seen for _, _, seen in self._seen(rows[rows["key"] == key])), None)

    def boxes(self, near: Position, reach_m: float) -> list[Box]:
        friends = (one.box for one in self.friends.by_slot.values())
        boxes = [box for box in friends if abs(box.local(near)) < reach_m]
        return boxes + [seen.box for _, _, seen in self.timetabled(near, reach_m)]

    def show(self, own: Seen | None, cell: complex) -> None:
        vehicles = [*self.friends.by_slot.values(), *([own] if own else ())]
        if (vehicles, cell) != self._shown:
            self._shown = vehicles, cell
            self._show_players(vehicles, cell)
        if len(late := self._drawn_here(self._giving_way.rows)):
            late["at"] += (self._origin - cell) / 100
        self._late.show(late)

    def _show_players(self, vehicles: Sequence[Seen], cell: complex) -> None:
        rows = table(Mover.rows(len(vehicles)))
        for row, one in zip(rows, vehicles, strict=True):
            box = one.box
            row["kind"], row["looks"], row["slope"] = one.kind, one.looks, one.slope
            row["at"], row["height_m"] = box.position.metres_from(cell), box.position.height_m
            row["ahead"], row["speed_m_s"] = box.ahead, abs(box.velocity)
            row["gone_m"], row["bend"], row["is_braking"] = one.gone_m, one.bend, one.is_braking
            row["activity"] = Activity.PARKED if one.is_parked else Activity.MOVING
        self.models.show(rows)

    def close(self) -> None:
        self.models.close()
        self._late.close()

    def _drawn_here(self, rows: Rows) -> Rows:
        keys = [*self._giving_way.delays_s, *self.boarded]
        return rows[np.isin(rows["key"], keys)] if keys else rows[:0]

    def _seen(self, rows: Rows) -> Iterator[tuple[int, int, Seen]]:
        for row in rows:
            key, activity = int(row["key"]), int(row["activity"])
            if key not in self.taken:
                yield key, activity, seen_in_traffic(self.traffic, self._origin, row)
