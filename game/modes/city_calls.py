"""`city` in a script: questions about the city. Each docstring is that call's reference."""

import itertools
from collections.abc import Callable, Iterable
from typing import Annotated, Literal

from msgspec import Meta

from engine.core.plane import CM_PER_M, snap
from engine.dialogue.sites import Site
from engine.dialogue.viewpoints import PITCH_DEG
from engine.interiors.interior import lots_near
from engine.interiors.rooms import Role
from engine.navigation.geometry import ahead_of, heading_of
from engine.navigation.passages import Passages
from engine.navigation.routing import Route
from engine.sim.drivable import handling_of
from engine.sim.places import address_of, nearest_pavement
from engine.world.terrain import KERB_HEIGHT_M
from game.modes.geography import Geography, Record
from game.modes.sight import can_see
from game.modes.values import Place, Point, point_of
from netcode.protocol.quests import Premises

# A question's cost, in about milliseconds. It is counted and not timed, to be alike everywhere.
BUDGET, USUAL_COST = 600, 2
COSTS = {"places": 20, "buildings": 20, "route": 20, "road": 5, "address": 5, "view": 30}
COSTS |= {"can_see": 1, "room_at": 2, "rooms": 15, "height": 5, "keeper": 15}
_LONGEST_ROUTE_M = 3000.0


def _room(building: Passages, level: int, room: int) -> Record:
    shell, plan = building.shell, building.plan(level)
    at_cm, height_m = shell.to_world_cm(plan.hub_of(room)), shell.base_m + plan.storey.floor_m
    return point_of(at_cm, height_m, floor=level, kind=plan.rooms[room].kind.name)


class CityCalls:
    def __init__(
        self, geography: Geography, known_places: Callable[[], Iterable[complex]] = tuple
    ) -> None:
        self._geography, self._known_places = geography, known_places

    def pavement(self, near: Point) -> Record:
        """Return a clear point on the nearest pavement, with a heading along it."""
        feet, heading_deg = nearest_pavement(self._geography.city, near.at_cm)
        return point_of(feet.world_cm, feet.height_m, heading=heading_deg)

    def view(self, near: Point) -> Record:
        """Return the point on the nearest pavement, facing its best view, for a card's picture.

        Its `worth` grows with the buildings and landmarks in sight. `from_finds` is the distance
        to the nearest find in the players' journals, or nil if they have none.
        """
        worth, (feet, heading_deg) = self._geography.scout.best_view_from(near.at_cm)
        gaps_m = (abs(one - feet.world_cm) / CM_PER_M for one in self._known_places())
        view = point_of(feet.world_cm, feet.height_m, heading=heading_deg, pitch=PITCH_DEG)
        return view | {"worth": worth, "from_finds": min(gaps_m, default=None)}

    def road(self, near: Point) -> Record | None:
        """Return the middle of the nearest road, or nil if none is near.

        It has a `heading`, a `width`, and the `side` that traffic keeps to: 1 is right, -1 left.
        """
        if (found := self._geography.roads.nearest(near.at_cm)) is None:
            return None
        (stretch, at), keeps_left = found, self._geography.city.design.traffic.keeps_left
        shape = {"width": stretch.width_cm / CM_PER_M, "side": -1 if keeps_left else 1}
        return self._geography.point(snap(at), heading=heading_of(stretch.ahead), **shape)

    def address(self, at: Point) -> Record:
        """Return the names of the nearest `street` and of its `neighbourhood`."""
        return address_of(self._geography.city, at.at_cm)._asdict()

    def places(
        self,
        near: Point,
        radius: Annotated[float, Meta(ge=0, le=2000)] = 500.0,
        kinds: str | list[str] | None = None,
        most: Annotated[int, Meta(ge=1, le=40)] = 10,
    ) -> list[Record]:
        """List places, nearest first. `kinds` may name kinds and groups; nil means all of them."""
        geography, names = self._geography, [kinds] if isinstance(kinds, str) else kinds
        known = geography.city.design.places.kinds.values()
        wanted = [k.name for k in known if names is None or k.name in names or k.group in names]
        found = geography.finder.outwards(wanted, near.at_cm, radius)
        return [geography.place(one) for one in itertools.islice(found, most)]

    def keeper(self, place: Place) -> Record | None:
        """Return where a place's keeper stands, or nil if its ground floor has none."""
        return self._geography.keeper(place.at_cm, Premises(place.kind, place.name))

    def buildings(
        self, near: Point, radius: Annotated[float, Meta(ge=0, le=400)] = 100.0
    ) -> list[Record]:
        """List buildings, nearest first."""
        lots = lots_near(self._geography.city, near.at_cm, radius)
        return [self._geography.building(Site(*one)) for one in lots]

    def rooms(self, building: Point, floor: Annotated[int, Meta(ge=0)] = 0) -> list[Record]:
        """List a clear point in each room of a floor, with its `floor` and its `kind`.

        The ground floor is 0, and a floor that is too high means the top one. Stairs and lifts
        are left out, and so is any room that cannot be reached from the street.
        """
        anchor = self._geography.barriers.lot_at(building.at_cm)
        if anchor is None or (inside := self._geography.passages(anchor)) is None:
            return []
        top = len(inside.shell.storeys) - 1
        plan = inside.plan(level := min(floor, top - inside.shell.is_roof(top)))
        rooms = (k for k, one in enumerate(plan.rooms) if one.role not in (Role.STAIRS, Role.LIFT))
        return [
            _room(inside, level, k)
            for k in rooms
            if inside.entrance_for(inside.spot_in(level, k, 0j))
        ]

    def room_at(self, at: Point) -> Record | None:
        """Return the room that a point is in, as `rooms` does and with its `building`, or nil."""
        here = self._geography.locate(self._geography.spot_of(at))
        if not (here.building and here.within and here.is_in_a_room):
            return None
        building = self._geography.building_at(here.building.shell.anchor_cm)
        return _room(here.building, here.within.level, here.within.room) | {"building": building}

    def can_see(self, one: Point, other: Point) -> bool:
        """Return whether people at two points see each other past buildings, walls and floors.

        A doorway hides nobody and a window does. Trees, hills and furniture do not count.
        """
        return can_see(self._geography, *map(self._geography.spot_of, (one, other)))

    def height(self, at: Point, radius: Annotated[float, Meta(ge=1, le=100)] = 10.0) -> float:
        """Return the z of the highest roof within a radius, or with none, of the land."""
        return round(self._geography.rooftops.highest_m(at.at_cm, radius), 2)

    def vehicles(self) -> list[Record]:
        """List what can be driven here, each with its `name` and top `speed`. There may be none."""
        kinds = self._geography.vehicles
        return [{"name": one.name, "speed": handling_of(one).top_m_s} for one in kinds]

    def route(
        self, start: Point, goal: Point, by: Literal["foot", "car"] = "foot"
    ) -> Record | None:
        """Return the `length` and the `points` of a way, or nil if there is none within 3 km.

        By car it follows the middle of the roads, and prefers to set off by the start's heading.
        A point `is_on_bridge` if the way to it is on a footbridge.
        """
        if abs(goal.at_cm - start.at_cm) > _LONGEST_ROUTE_M * CM_PER_M:
            return None
        route = (
            self._geography.roads.route(start.at_cm, ahead_of(start.heading), goal.at_cm)
            if by == "car"
            else self._geography.walk(start.at_cm, goal.at_cm)
        )
        points = [self._geography.point(one) for one in route.points] if route else []
        lifts_m = route.lifts_m if isinstance(route, Route) else ()
        for point, lift_m in zip(points[1:], lifts_m, strict=False):
            if lift_m > KERB_HEIGHT_M:
                point.update(z=round(point["z"] + lift_m - KERB_HEIGHT_M, 2), is_on_bridge=True)
        return {"length": route.length_m, "points": points} if route else None
