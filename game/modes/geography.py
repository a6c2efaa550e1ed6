"""What scripts and bots need to know of the city. All of it is slow in a new area."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

from msgspec.structs import astuple

from engine.city import City
from engine.core.hashing import key_id
from engine.core.memo import Memo
from engine.core.plane import snap, unit
from engine.dialogue.sites import Site, lot_ring, site_of
from engine.dialogue.viewpoints import Scout
from engine.interiors.doorways import OUTSIDE
from engine.interiors.interior import Interior, interior_of
from engine.interiors.occupants import occupants_of
from engine.navigation import passages
from engine.navigation.barriers import Barriers
from engine.navigation.geometry import following, nearest_on_edges
from engine.navigation.passages import Passages
from engine.navigation.pavements import Pavements
from engine.navigation.roads import Roads
from engine.navigation.routing import Goal, Route, find_route
from engine.places.finder import Finder, building_id
from engine.places.listing import NO_LOT, Place
from engine.sim.drivable import kinds_to_drive
from engine.sim.indoors import in_world
from engine.sim.position import Position
from engine.traffic.design import VehicleKind
from engine.world.terrain import KERB_HEIGHT_M, ground_height_m
from game.modes.rooftops import Rooftops
from game.modes.values import Point, point_of
from netcode.protocol.poses import Pose
from netcode.protocol.quests import Premises
from netcode.protocol.values import Spot

_DEEPEST_PLACE_M, _DOORSTEP_CM = 120.0, 40.0
_LONGEST_WALK_CM = 300_000.0
_REMEMBERED_INTERIORS, _REMEMBERED_LOCATIONS = 128, 256
Record = dict[str, Any]


class Location(NamedTuple):
    """A spot, with the building on whose lot it is, and its place in that."""

    feet: Position
    building: Passages | None = None
    within: passages.Spot | None = None

    @property
    def is_in_a_room(self) -> bool:
        return self.within is not None and self.within.room != OUTSIDE


class Geography:
    """The city is made when it is first needed, so a server where nobody plays does without it."""

    def __init__(self, make_city: Callable[[], City]) -> None:
        self._make_city = make_city
        self.interior: Memo[complex, Interior | None] = Memo(self._interior, _REMEMBERED_INTERIORS)
        self.passages: Memo[complex, Passages | None] = Memo(self._passages, _REMEMBERED_INTERIORS)
        self.locate: Memo[Spot, Location] = Memo(self._locate, _REMEMBERED_LOCATIONS)

    @functools.cached_property
    def city(self) -> City:
        return self._make_city()

    @functools.cached_property
    def pavements(self) -> Pavements:
        return Pavements(self.city)

    @functools.cached_property
    def barriers(self) -> Barriers:
        return Barriers(self.city)

    @functools.cached_property
    def roads(self) -> Roads:
        return Roads(self.city)

    @functools.cached_property
    def finder(self) -> Finder:
        return Finder.of(self.city)

    @functools.cached_property
    def scout(self) -> Scout:
        return Scout(self.city)

    @functools.cached_property
    def rooftops(self) -> Rooftops:
        return Rooftops(self.city)

    @property
    def vehicles(self) -> list[VehicleKind]:
        traffic = self.city.design.traffic
        return [traffic.vehicles[kind] for kind in kinds_to_drive(traffic)]

    def ground_m(self, at_cm: complex) -> float:
        return float(ground_height_m(self.city.layout.rules, at_cm)) + KERB_HEIGHT_M

    def spot_of(self, point: Point) -> Spot:
        height_m = self.ground_m(point.at_cm) if point.z is None else point.z
        return Pose(point.at_cm, height_m, point.heading, point.pitch).quantised()

    def point(self, at_cm: complex, **more: object) -> Record:
        return point_of(at_cm, self.ground_m(at_cm), **more)

    def walk(self, start_cm: complex, goal_cm: complex) -> Route | None:
        """Find the way between the pavements that are nearest two points."""
        if abs(goal_cm - start_cm) > _LONGEST_WALK_CM:  # The search would take seconds to fail.
            return None
        start, goal = self.pavements.nearest(start_cm), Goal("", self.pavements.nearest(goal_cm))
        return find_route(self.city, self.pavements, start, goal, lambda _turn, _street: "")

    def building(self, site: Site) -> Record:
        lot = site.quarter.lots[site.lot]
        anchor = site.quarter.origin + complex(lot.anchor)
        return self.point(anchor, id=building_id(int(lot.key)), front=self.point(site.door))

    def building_at(self, anchor: complex) -> Record | None:
        site = site_of(self.city, anchor)
        return site and self.building(site)

    def place(self, place: Place) -> Record:
        kind = self.city.design.places.kinds[place.kind]
        door = self.finder.door(place)
        if place.mapped and place.lot != NO_LOT:
            # Its door is on its lot's very edge, where no straight way may end.
            starts = lot_ring(self.city.layout.quarter(place.outline), place.lot)
            wall, _ = nearest_on_edges(starts, ends := following(starts), door)
            door = snap(door + unit(complex(ends[wall] - starts[wall])) * -1j * _DOORSTEP_CM)
        return self.point(
            door,
            id=key_id(place.key),
            kind=place.kind,
            group=kind.group,
            label={"wording": kind.label, "fields": [], "kind": place.kind},
            name=place.name,
            building=None if place.lot == NO_LOT else self.building_at(place.anchor),
        )

    def premises(self, near: Spot, wanted: Premises) -> Record | None:
        """Find the place of a keeper whom somebody at a spot talks to."""
        place = self._named(Pose.of(near).at_cm, wanted)
        return self.place(place) if place else None

    def keeper(self, door_cm: complex, wanted: Premises) -> Record | None:
        place = self._named(door_cm, wanted)
        if not (place and place.lot != NO_LOT and (interior := self.interior(place.anchor))):
            return None
        floor, tenants = interior.floor(0), interior.shell.tenants
        for number, room in enumerate(floor.plan.rooms):
            for one in occupants_of(floor, number, 0.0, self.city.design)[:1]:
                if one.is_keeper and tenants[room.tenant][:2] == astuple(wanted):
                    feet = in_world(floor.shell, one.at, floor.plan.storey.floor_m)
                    return point_of(feet.world_cm, feet.height_m)
        return None

    def _named(self, at: complex, wanted: Premises) -> Place | None:
        found = self.finder.around(at, _DEEPEST_PLACE_M)
        own = (one for one in found if (one.kind, one.name) == astuple(wanted))
        return min(own, key=lambda one: abs(self.finder.door(one) - at), default=None)

    def _interior(self, anchor: complex) -> Interior | None:
        site = site_of(self.city, anchor)
        return site and interior_of(self.city, *site)

    def _passages(self, anchor: complex) -> Passages | None:
        interior = self.interior(anchor)
        return Passages(interior) if interior and interior.plan(0).outer_doors else None

    def _locate(self, spot: Spot) -> Location:
        at_cm = complex(spot.x_cm, spot.y_cm)
        feet, anchor = Position.at(at_cm, spot.z_cm / 100), self.barriers.lot_at(at_cm)
        building = None if anchor is None else self.passages(anchor)
        if building is None:
            return Location(feet)
        # On a slope, a point on the ground may be under the ground floor.
        lifted = feet.moved(0j, max(building.shell.base_m - feet.height_m, 0.0))
        return Location(feet, building, building.spot_of(lifted))
