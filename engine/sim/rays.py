"""A ray against boxes, and against the triangles within the boxes that it crosses."""

import math

import numpy as np

from engine.core.jit import helper, short_kernel
from engine.core.mesh import Palette, Vertex
from engine.core.space import Vec, cross3, dot3, load, minus
from engine.core.structs import Array, Struct, UInt32, array
from engine.meshing.clusters import Bounds, Cluster

_SLACK = 1e-6  # so that no ray slips between two triangles, or past a flat box
_EDGE_ON = 1e-12


class Ray(Struct):
    """A ray is cut short at each triangle that it meets, which rules out all that lies behind."""

    start: Array[float] = array(3)
    way: Array[float] = array(3)
    length_m: float
    triangle: int
    u: float  # the weights of that triangle's second and third corners
    v: float


@helper
def _narrow(span: tuple[float, float], low: float, high: float, way: float) -> tuple[float, float]:
    """Narrow a span of the ray to the part that lies between two parallel planes."""
    low, high = low - _SLACK, high + _SLACK
    if way == 0.0:
        return span if low <= 0.0 <= high else (math.inf, 0.0)
    enters, leaves = (low / way, high / way) if way > 0.0 else (high / way, low / way)
    return max(span[0], enters), min(span[1], leaves)


@helper
def _enters_m(ray: Ray, box: Bounds) -> float:
    """Return how far along the ray a box starts, or infinity if the ray misses it."""
    x, y, z = load(ray.start, 0)
    span = _narrow((0.0, ray.length_m), box.west - x, box.east - x, ray.way[0])
    span = _narrow(span, box.south - y, box.north - y, ray.way[1])
    span = _narrow(span, box.bottom - z, box.top - z, ray.way[2])
    return span[0] if span[0] <= span[1] else math.inf


@helper
def _place_of(vertex: Vertex) -> Vec:
    """Return a position in double precision, which Numba's `float` would not give."""
    return np.float64(vertex.x), np.float64(vertex.y), np.float64(vertex.z)


@helper
def _stop_at(ray: Ray, first: Vec, second: Vec, third: Vec) -> bool:
    """Stop the ray at a triangle's front, by Möller and Trumbore's method."""
    way, along, across = load(ray.way, 0), minus(second, first), minus(third, first)
    sideways = cross3(way, across)
    facing = dot3(along, sideways)
    if facing <= _EDGE_ON:
        return False
    offset = minus(load(ray.start, 0), first)
    upwards = cross3(offset, along)
    u, v = dot3(offset, sideways) / facing, dot3(way, upwards) / facing
    distance_m = dot3(across, upwards) / facing
    if min(u, v, 1.0 - u - v) < -_SLACK or not 0.0 < distance_m < ray.length_m:
        return False
    ray.length_m, ray.u, ray.v = distance_m, u, v
    return True


@short_kernel
def cross_boxes(ray: Ray, boxes: Array[Bounds], enters_m: Array[float]) -> None:
    for index in range(len(boxes)):
        enters_m[index] = _enters_m(ray, boxes[index])


@short_kernel
def cross_clusters(
    ray: Ray,
    clusters: Array[Cluster],
    vertices: Array[Vertex],
    indices: Array[UInt32],
    palette: Palette,
) -> bool:
    """Return whether the ray was cut short. The clusters must all be of one pass."""
    has_met = False
    for index in range(len(clusters)):
        cluster = clusters[index]
        if _enters_m(ray, cluster.box) == math.inf:
            continue
        for at in range(cluster.first, cluster.end, 3):
            first = vertices[indices[at]]
            second, third = vertices[indices[at + 1]], vertices[indices[at + 2]]
            if palette.materials[first.material].is_solid and _stop_at(
                ray, _place_of(first), _place_of(second), _place_of(third)
            ):
                ray.triangle, has_met = at // 3, True
    return has_met
