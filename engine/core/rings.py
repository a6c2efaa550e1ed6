"""Polygons on the ground plane, anticlockwise, with a tag on each edge."""

import math

from engine.core.jit import helper
from engine.core.plane import cross, distance_to_segment, length, segments_cross, snap, unit
from engine.core.structs import Array, Struct, array

MAX_RING_POINTS = 512
# Further than rounding to centimetres can move a point.
_ROUNDING_CM = 0.75


class Ring(Struct):
    count: int
    points: Array[complex] = array(MAX_RING_POINTS)
    tags: Array[int] = array(MAX_RING_POINTS)  # of the edge that leaves each point


@helper
def append(ring: Ring, point: complex, tag: int) -> None:
    if ring.count < MAX_RING_POINTS:
        ring.points[ring.count] = point
        ring.tags[ring.count] = tag
        ring.count += 1


@helper
def remove(ring: Ring, index: int) -> None:
    ring.count -= 1
    for k in range(index, ring.count):
        ring.points[k] = ring.points[k + 1]
        ring.tags[k] = ring.tags[k + 1]


@helper
def copy_ring(source: Ring, target: Ring) -> None:
    target.count = 0
    for k in range(source.count):
        append(target, source.points[k], source.tags[k])


@helper
def corner(ring: Ring, index: int) -> complex:
    """The point at an index that may have run off either end."""
    return ring.points[index % ring.count]


@helper
def edge(ring: Ring, index: int) -> complex:
    return corner(ring, index + 1) - corner(ring, index)


@helper
def bulge(ring: Ring, index: int) -> float:
    """How far a corner stands out from the line between its neighbours; negative if reflex."""
    before = corner(ring, index - 1)
    return cross(corner(ring, index) - before, unit(corner(ring, index + 1) - before))


@helper
def area(ring: Ring) -> float:
    twice = 0.0
    for k in range(1, ring.count - 1):
        twice += cross(ring.points[k] - ring.points[0], edge(ring, k))
    return twice / 2.0


@helper
def middle(ring: Ring) -> complex:
    """The centre of the perimeter, which is inside any convex ring."""
    total, perimeter = 0j, 0.0
    for k in range(ring.count):
        side = edge(ring, k)
        total += (ring.points[k] - ring.points[0] + side * 0.5) * length(side)
        perimeter += length(side)
    return ring.points[0] + total * (1.0 / perimeter if perimeter > 0.0 else 0.0)


@helper
def contains(ring: Ring, point: complex) -> bool:
    inside = False
    for k in range(ring.count):
        start, end = ring.points[k] - point, corner(ring, k + 1) - point
        rises = end.imag > 0.0
        if (start.imag > 0.0) != rises and (cross(start, end) > 0.0) == rises:
            inside = not inside
    return inside


@helper
def distance_to_ring(ring: Ring, point: complex) -> float:
    nearest = math.inf
    for k in range(ring.count):
        nearest = min(nearest, distance_to_segment(point, ring.points[k], corner(ring, k + 1)))
    return nearest


@helper
def crosses_itself(ring: Ring) -> bool:
    for k in range(ring.count):
        for other in range(k + 2, ring.count):
            far_end = corner(ring, other + 1)
            if segments_cross(ring.points[k], ring.points[k + 1], ring.points[other], far_end):
                return True
    return False


@helper
def cast_ray(ring: Ring, start: complex, heading: complex) -> tuple[int, float]:
    """The edge by which a ray leaves the ring, or -1, and the distance to it."""
    found, nearest = -1, math.inf
    for k in range(ring.count):
        first, second = ring.points[k] - start, corner(ring, k + 1) - start
        first_side, second_side = cross(heading, first), cross(heading, second)
        if first_side <= 0.0 < second_side:
            distance = cross(first, second - first) / (second_side - first_side)
            if 0.0 < distance < nearest:
                found, nearest = k, distance
    return found, nearest


@helper
def straighten(ring: Ring, tolerance: float) -> None:
    """Drop the corners that are within `tolerance` of no corner at all."""
    for k in range(ring.count - 1, -1, -1):
        if ring.count > 3 and abs(bulge(ring, k)) <= tolerance:
            if length(edge(ring, k)) > length(edge(ring, k - 1)):
                ring.tags[(k - 1) % ring.count] = ring.tags[k]
            remove(ring, k)


@helper
def snapped_inwards(ring: Ring, index: int) -> complex:
    """A corner in whole centimetres that has not moved out of a convex ring."""
    inwards = (unit(edge(ring, index - 1)) + unit(edge(ring, index))) * 1j
    return snap(ring.points[index] + inwards * _ROUNDING_CM)
