"""Good places to stand in a building."""

from engine.core.plane import dot, length, unit
from engine.interiors import polygons
from engine.interiors.floors import Floor
from engine.interiors.rooms import Role

_PASSAGES = (Role.CORRIDOR, Role.STAIRS, Role.LIFT)
_FROM_WALLS_M, _FROM_FURNITURE_M, _FROM_PEOPLE_M = 0.55, 0.45, 1.6


def largest_room(floor: Floor) -> int:
    """A corridor counts only where there is nothing else."""
    rooms = floor.plan.rooms
    return max(
        range(len(rooms)),
        key=lambda k: (rooms[k].role not in _PASSAGES, polygons.area(rooms[k].polygon)),
    )


def view_into(floor: Floor, room: int) -> tuple[complex, complex]:
    """Return a free place near a room's way in, and the way to look to see most of it."""
    plan, polygon = floor.plan, floor.plan.rooms[room].polygon
    door, middle = plan.doors[plan.doors_of[room][0]].step_into(room), polygons.centroid(polygon)
    pieces = [one for one in floor.furniture[room] if one.blocks]
    corners = polygons.inset(polygon, _FROM_WALLS_M) or (middle,)
    places = [a + (b - a) * (k / 8) for a, b in polygons.edges(corners) for k in range(8)]
    free = [
        at
        for at in places
        if all(polygons.distance(one.polygon, at) > _FROM_FURNITURE_M for one in pieces)
    ]
    people = [
        one.at + one.facing * 1j * spot.at_m.conjugate()
        for one in pieces
        for spot in one.kind.spots
    ]
    windows = [one.opening.middle for one in plan.gaps[room] if one.opening]

    def merit(at: complex) -> float:
        ahead = unit(middle - at)
        in_view = sum(dot(unit(one.at - at), ahead) > 0.75 for one in pieces) / max(len(pieces), 1)
        has_window = any(dot(unit(one - at), ahead) > 0.75 for one in windows)
        near = at + 0.8 * ahead
        is_crowded = any(
            polygons.distance(one.polygon, near) < 0.3 + 0.6 * one.kind.is_tall for one in pieces
        )
        is_crowded |= any(length(one - near) < _FROM_PEOPLE_M for one in people)
        return (
            6 * in_view
            + has_window
            - 3 * is_crowded
            + 0.3 * min(length(middle - at), 6.0)
            - 0.1 * length(door - at)
        )

    best = max([door, *free], key=merit)
    return best, unit(middle - best) or 1j
