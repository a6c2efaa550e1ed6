"""The insides of a square's buildings, as plain data: what `everstreet inside` writes."""

from collections.abc import Iterator
from typing import Any

from engine.city import City
from engine.core.plane import CM_PER_M
from engine.interiors.doorways import OUTSIDE
from engine.interiors.interior import Interior, built_lots, interior_of
from engine.interiors.plans import furnish_room
from engine.interiors.polygons import Polygon
from engine.interiors.rooms import Role
from engine.places.doors import footprints_of
from engine.places.finder import building_id
from engine.world.region import Region

Record = dict[str, Any]


def record_of(interior: Interior, most_floors: int) -> Record:
    """A door to a roof is left out, since what it opens on is no room and no street."""
    shell, floors, links = interior.shell, [], []
    shafts: dict[Role, str] = {}

    def ring(polygon: Polygon) -> list[list[int]]:
        return [[int(one.real), int(one.imag)] for one in map(shell.to_world_cm, polygon)]

    for level in range(min(most_floors, len(shell.storeys))):
        plan = interior.plan(level)
        names = [f"{building_id(shell.lot_key)}-{level}-{k}" for k in range(len(plan.rooms))]
        rooms = [
            {"id": name, "kind": room.kind.name, "polygon": ring(room.polygon)}
            for name, room in zip(names, plan.rooms, strict=True)
        ]
        doors = [
            {
                "between": [None if k == OUTSIDE else names[k] for k in door.rooms],
                "at_cm": ring((door.at,))[0],
                "width_cm": round(door.width_m * CM_PER_M),
            }
            for door in plan.doors
            if level == 0 or OUTSIDE not in door.rooms
        ]
        furniture = [
            {"kind": piece.kind.name, "room": name, "polygon": ring(piece.polygon)}
            for number, name in enumerate(names)
            for piece in furnish_room(plan, number)[0]
            if piece.blocks
        ]
        floors.append({"level": level, "rooms": rooms, "doors": doors, "furniture": furniture})
        for role in (Role.STAIRS, Role.LIFT):
            if (number := plan.room_with(role)) is not None:
                links += [[shafts[role], names[number]]] if role in shafts else []
                shafts[role] = names[number]
    return {"id": building_id(shell.lot_key), "links": links, "floors": floors}


def insides_of(
    city: City, centre_cm: complex, radius_cm: int, most_floors: int
) -> Iterator[Record]:
    """Yield each building of the square's plan. One that cannot be entered has no floors."""
    square = Region.around(centre_cm, radius_cm)
    for quarter in city.layout.quarters_in(square):
        found = footprints_of(city.mesher, quarter)
        corners = found.corners[: found.corner_count] + quarter.origin
        rows = found.items[: found.count][["lot_key", "first_corner", "corner_count"]].tolist()
        keys = {
            key
            for key, first, count in rows
            if square.touches(Region.bounding(corners[first : first + count]))
        }
        for lot in built_lots(quarter):
            if (key := int(quarter.lots[lot].key)) in keys:
                interior = interior_of(city, quarter, lot)
                empty = {"id": building_id(key), "links": [], "floors": []}
                yield record_of(interior, most_floors) if interior else empty
