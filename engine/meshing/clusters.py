"""Cutting a mesh into small runs of triangles, each with a box, for hiding them one by one."""

import math

from engine.core.jit import helper, short_kernel
from engine.core.mesh import MeshBuilder, PartBuilder, Pass
from engine.core.structs import Array, Struct, array

QUADRANTS = 4
MAX_CLUSTERS = 16384
_MOST_INDICES = 3 * 64
_STARTS = QUADRANTS + 1  # for each pass
_PASSES = len(Pass)


class Bounds(Struct):
    west: float
    south: float
    east: float
    north: float
    bottom: float
    top: float


class Cluster(Struct):
    box: Bounds
    draw_pass: int
    quadrant: int
    first: int  # in its pass's indices
    end: int


class Clusters(Struct):
    quadrants: Array[Bounds] = array(QUADRANTS)
    count: int
    items: Array[Cluster] = array(MAX_CLUSTERS)


@helper
def _empty(box: Bounds) -> None:
    box.west = box.south = box.bottom = math.inf
    box.east = box.north = box.top = -math.inf


@helper
def _enclose(box: Bounds, x: float, y: float, z: float) -> None:
    box.west, box.east = min(box.west, x), max(box.east, x)
    box.south, box.north = min(box.south, y), max(box.north, y)
    box.bottom, box.top = min(box.bottom, z), max(box.top, z)


@helper
def _fill(cluster: Cluster, part: PartBuilder, end: int, span_m: float) -> None:
    """Take triangles until one strays, which is seldom, as rules go building by building."""
    start = part.vertices[part.indices[cluster.first]]
    cluster.end = cluster.first
    while cluster.end < end:
        vertex = part.vertices[part.indices[cluster.end]]
        if max(abs(vertex.x - start.x), abs(vertex.y - start.y)) > span_m:
            return
        for k in range(3):
            vertex = part.vertices[part.indices[cluster.end + k]]
            _enclose(cluster.box, float(vertex.x), float(vertex.y), float(vertex.z))
        cluster.end += 3


@short_kernel
def find_clusters(mesh: MeshBuilder, starts: Array[int], span_m: float, out: Clusters) -> None:
    """`starts` says where each quadrant's indices begin, pass by pass."""
    out.count = 0
    for quadrant in range(QUADRANTS):
        whole = out.quadrants[quadrant]
        _empty(whole)
        for draw_pass in range(_PASSES):
            first = starts[draw_pass * _STARTS + quadrant]
            end = starts[draw_pass * _STARTS + quadrant + 1]
            while first < end:
                cluster, part = out.items[out.count], mesh.parts[draw_pass]
                cluster.draw_pass, cluster.quadrant, cluster.first = draw_pass, quadrant, first
                box = cluster.box
                _empty(box)
                # With room running out, what is left of each quadrant and pass is one cluster.
                has_room = out.count < MAX_CLUSTERS - QUADRANTS * _PASSES
                limit = min(end, first + _MOST_INDICES) if has_room else end
                _fill(cluster, part, limit, span_m if has_room else math.inf)
                _enclose(whole, box.west, box.south, box.bottom)
                _enclose(whole, box.east, box.north, box.top)
                first, out.count = cluster.end, out.count + 1
