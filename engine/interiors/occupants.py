"""Who is in a room at an hour: a place's keeper, its customers, and those who work there."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from engine.city import Design
from engine.core.hashing import chance, mix, text_key
from engine.core.plane import length, unit
from engine.core.trig import direction
from engine.interiors import polygons
from engine.interiors.floors import Floor
from engine.interiors.plans import Placed
from engine.interiors.rooms import Role
from engine.interiors.shell import Shell
from engine.world.kinds import Kind

MOST_CUSTOMERS = 8
_KEEPER, _HOME = text_key("keeper"), "home"
_M2_EACH, _STAY_HOURS, _FULLEST = 14.0, 3.0, 0.6
_ELBOW_M, _FROM_WALLS_M, _FROM_DOORS_M = 0.35, 0.6, 1.2
_COUNTER_M = 2.2
_BEST_GAP_M, _TRIES_A_WALL = 4.0, 6  # for a keeper with no spot; the gap is from the way in


class Occupant(NamedTuple):
    """The place and the facing are in the building's frame."""

    key: int
    role: str  # as a spot's
    at: complex
    facing: complex

    @property
    def is_keeper(self) -> bool:
        return self.role == "keeper"


def keeper_key(shell: Shell, tenant: int) -> int:
    return mix(mix(shell.key, _KEEPER), tenant)


def kind_of(floor: Floor, room: int, design: Design) -> Kind | None:
    """Return the kind of place that a room belongs to: its own, or the whole building's.

    Rooms over shops go by a kind that has the same interior, so offices there keep office hours.
    """
    own, tenants, kinds = floor.plan.rooms[room], floor.shell.tenants, design.places.kinds
    if own.tenant >= 0:
        return kinds.get(tenants[own.tenant].kind)
    if own.role != Role.ROOM or own.unit or own.kind.is_private:
        return None
    if tenants and tenants[0].is_whole:
        return kinds.get(tenants[0].kind)
    for name, claims in design.interiors.by_place.items():
        if any(one is floor.shell.kind for one in claims):
            return kinds.get(name)
    return None


def occupants_of(floor: Floor, room: int, hour: float, design: Design) -> list[Occupant]:
    """A keeper comes first, and stays after hours. Nobody visits homes."""
    if (kind := kind_of(floor, room, design)) is None:
        return []
    spots, is_home = list(_spots(floor, room)), kind.group == _HOME
    keeper = _keeper(floor, room, spots, needs_spot=is_home)
    found = [keeper] if keeper else []
    if is_home or not kind.hours.is_open(hour):
        return found
    stay = mix(mix(floor.plan.key, room), int(hour % 24 / _STAY_HOURS))
    free = [one._replace(key=mix(stay, one.key)) for one in spots if not one.is_keeper]
    free = [one for one in free if not (keeper and _hides(one, keeper))]
    most = min(polygons.area(floor.plan.rooms[room].polygon) / _M2_EACH, _FULLEST * len(free))
    count = len(found) + math.ceil(min(most, MOST_CUSTOMERS) * (0.4 + 0.6 * chance(stay, 0)))
    for one in sorted(free):
        if len(found) < count and all(length(one.at - other.at) > _ELBOW_M for other in found):
            found.append(one)
    return found


def _hides(customer: Occupant, keeper: Occupant) -> bool:
    """The place straight in front of a keeper is left for the player."""
    offset = (customer.at - keeper.at) * keeper.facing.conjugate()
    return 0.0 < offset.real < _COUNTER_M and abs(offset.imag) < 2 * _ELBOW_M


def _spots(floor: Floor, room: int) -> Iterator[Occupant]:
    """Each has its number for a key."""
    polygon = floor.plan.rooms[room].polygon
    spots = ((piece, spot) for piece in floor.furniture[room] for spot in piece.kind.spots)
    for number, (piece, spot) in enumerate(spots):
        at = piece.at + piece.facing * complex(spot.at_m.imag, spot.at_m.real)
        if polygons.contains(polygon, at):
            facing = piece.facing * direction(spot.turn_deg)
            yield Occupant(number, spot.role, at, facing)


def _keeper(floor: Floor, room: int, spots: list[Occupant], *, needs_spot: bool) -> Occupant | None:
    rooms = floor.plan.rooms
    tenant = rooms[room].tenant
    if tenant < 0 or any(one.tenant == tenant for one in rooms[:room]):
        return None
    keeper = next((one for one in spots if one.is_keeper), None)
    keeper = keeper or (None if needs_spot else _at_a_free_place(floor, room))
    return keeper and keeper._replace(key=keeper_key(floor.shell, tenant))


def _is_beside(piece: Placed, point: complex) -> bool:
    offset = (point - piece.at) * piece.facing.conjugate()
    return (
        abs(offset.real) < piece.kind.depth_m / 2 + _ELBOW_M
        and abs(offset.imag) < piece.kind.width_m / 2 + _ELBOW_M
    )


def _at_a_free_place(floor: Floor, room: int) -> Occupant | None:
    """Stand clear of the furniture and the doors, a few steps from the way in, and facing it."""
    plan, polygon = floor.plan, floor.plan.rooms[room].polygon
    middle = polygons.centroid(polygon)
    doors = [plan.doors[one].at for one in plan.doors_of[room]] or [polygon[0]]
    edges = polygons.edges(polygons.inset(polygon, _FROM_WALLS_M))
    ring = [a + (b - a) * (k / _TRIES_A_WALL) for a, b in edges for k in range(_TRIES_A_WALL)]
    places = [middle + (one - middle) * share for share in (1.0, 0.7, 0.35) for one in ring]
    pieces = [one for one in floor.furniture[room] if one.blocks]
    for at in sorted(places, key=lambda one: round(abs(length(one - doors[0]) - _BEST_GAP_M), 2)):
        is_in_the_way = any(length(at - one) < _FROM_DOORS_M for one in doors)
        if not (is_in_the_way or any(_is_beside(one, at) for one in pieces)):
            return Occupant(0, "keeper", at, unit(doors[0] - at))
    return None
