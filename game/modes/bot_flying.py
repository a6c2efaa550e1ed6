"""A bot's way through the air: straight if it can be, or else round or over the buildings."""

from itertools import pairwise

from game.modes.rooftops import CELL_CM, Rooftops

Waypoint = tuple[complex, float]  # world centimetres, and a height in metres
_CLEARANCE_M = 3.0
_DETOURS_CM = (0.0, 3000.0, -3000.0, 7000.0, -7000.0)
_GOOD_ENOUGH = 1.1  # of the straight line's length
_LONGEST_PLANNED_CM = 200_000.0  # Looking further would hold up the other scripts.


def _length_m(way: list[Waypoint]) -> float:
    return sum(abs(complex(abs(b[0] - a[0]) / 100, b[1] - a[1])) for a, b in pairwise(way))


def _over_roofs(rooftops: Rooftops, start: Waypoint, end: Waypoint) -> list[Waypoint]:
    """Follow the upper convex hull of the roofs on the way."""
    span = end[0] - start[0]
    steps = int(abs(span) / CELL_CM) + 1
    hull = [(0, start[1])]
    for step in range(1, steps + 1):
        at = start[0] + span * step / steps
        height_m = end[1] if step == steps else rooftops.of_cell_m(at) + _CLEARANCE_M
        while len(hull) > 1:
            (first, first_m), (second, second_m) = hull[-2:]
            if (second_m - first_m) * (step - first) > (height_m - first_m) * (second - first):
                break
            hull.pop()
        hull.append((step, height_m))
    return [(start[0] + span * step / steps, height_m) for step, height_m in hull]


def flight(rooftops: Rooftops, start: Waypoint, end: Waypoint) -> list[Waypoint]:
    """The way begins with the first point after `start`."""
    span = end[0] - start[0]
    if not CELL_CM < abs(span) < _LONGEST_PLANNED_CM:
        return [end]
    ways = []
    for aside_cm in _DETOURS_CM:
        at = start[0] + span / 2 + 1j * span / abs(span) * aside_cm
        middle = at, max((start[1] + end[1]) / 2, rooftops.of_cell_m(at) + _CLEARANCE_M)
        ways.append(_over_roofs(rooftops, start, middle) + _over_roofs(rooftops, middle, end)[1:])
        if _length_m(ways[-1]) < _GOOD_ENOUGH * _length_m([start, end]):
            break
    return min(ways, key=_length_m)[1:]
