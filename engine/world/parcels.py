"""Cutting a piece of land in two, and finding which street it faces."""

from enum import IntEnum

from engine.core.jit import helper
from engine.core.plane import dot, length, unit
from engine.core.rings import Ring, append, cast_ray, contains, corner, edge

_SAME_POINT_CM = 0.01
_ONE_FRONT_COSINE = 0.9  # edges this near to parallel make one street front
_MAIN_STREET_WORTH = 2.0


class Boundary(IntEnum):
    """This tags a lot's edge with what lies beyond it."""

    NEIGHBOUR = 0
    MINOR_STREET = 1
    MAIN_STREET = 2


@helper
def _copy_between(
    ring: Ring, start: complex, first: int, end: complex, last: int, out: Ring
) -> None:
    """Copy the boundary from `start` on edge `first` to `end` on edge `last`, closed by a chord."""
    out.count = 0
    append(out, start, ring.tags[first])
    for step in range(1, (last - first) % ring.count + 2):
        index = (first + step) % ring.count
        is_end = step > (last - first) % ring.count
        point = end if is_end else ring.points[index]
        if length(point - out.points[out.count - 1]) < _SAME_POINT_CM:
            out.count -= 1
        append(out, point, Boundary.NEIGHBOUR.value if is_end else ring.tags[index])


@helper
def cut(ring: Ring, inside: complex, heading: complex, left: Ring, right: Ring) -> bool:
    """Cut along the chord through an inner point. The ring need not be convex."""
    if not contains(ring, inside):  # the middle of a bent piece may be outside it
        return False
    ahead, ahead_cm = cast_ray(ring, inside, heading)
    behind, behind_cm = cast_ray(ring, inside, -heading)
    if ahead < 0 or behind < 0 or ahead == behind:
        return False
    start, end = inside - heading * behind_cm, inside + heading * ahead_cm
    _copy_between(ring, end, ahead, start, behind, left)
    _copy_between(ring, start, behind, end, ahead, right)
    return left.count >= 3 and right.count >= 3


@helper
def best_front(ring: Ring) -> tuple[int, int, float]:
    """Return the most valuable run of street edges: its first edge, how many, and its length."""
    best_first, best_count, best_cm, best_worth = 0, 0, 0.0, 0.0
    for first in range(ring.count):
        count, run_cm, worth = 0, 0.0, 0.0
        while count < ring.count and ring.tags[(first + count) % ring.count] != Boundary.NEIGHBOUR:
            side = edge(ring, first + count)
            if dot(unit(side), unit(edge(ring, first))) < _ONE_FRONT_COSINE:
                break
            on_main = ring.tags[(first + count) % ring.count] == Boundary.MAIN_STREET
            run_cm += length(side)
            worth += length(side) * (_MAIN_STREET_WORTH if on_main else 1.0)
            count += 1
        if worth > best_worth:
            best_first, best_count, best_cm, best_worth = first, count, run_cm, worth
    return best_first, best_count, best_cm


@helper
def along_front(ring: Ring, first: int, distance_cm: float) -> tuple[int, complex]:
    """Return the edge and the point at a distance along the boundary from corner `first`."""
    index = first
    while distance_cm > length(edge(ring, index)):
        distance_cm -= length(edge(ring, index))
        index += 1
    return index, corner(ring, index) + unit(edge(ring, index)) * distance_cm


@helper
def inward_at(ring: Ring, index: int) -> complex:
    return unit((unit(edge(ring, index - 1)) + unit(edge(ring, index))) * 1j)


@helper
def thickness(ring: Ring) -> float:
    narrowest = -1.0
    for k in range(ring.count):
        inwards, widest = unit(edge(ring, k)) * 1j, 0.0
        for other in range(ring.count):
            widest = max(widest, dot(ring.points[other] - ring.points[k], inwards))
        narrowest = widest if narrowest < 0.0 else min(narrowest, widest)
    return narrowest
