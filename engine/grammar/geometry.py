"""The faces of one building while its rules run.

Faces are flat and convex, and are never changed once made: an operation adds new ones. So shapes
share geometry freely, and all of it is dropped at once when the building is done.
"""

from engine.core.jit import helper
from engine.core.space import Vec, cross3, dot3, length3, minus, moved, unit3
from engine.core.structs import Array, Struct, array

MAX_POINTS = 1 << 17
MAX_FACES = 1 << 15
MAX_EDGES = 128  # of one face
MAX_CUT_EDGES = 512  # that one cut through a volume leaves open
NO_ROLE = 0
EPSILON_M = 1e-5

Span = tuple[int, int]  # a polygon: its first point, and how many


class Point(Struct):
    x: float
    y: float
    z: float
    u: float
    v: float
    role: int  # of the edge that leaves it


class Face(Struct):
    first: int
    count: int
    role: int
    is_round: bool  # shaded as part of a ball


class Geometry(Struct):
    overflowed: bool
    point_count: int
    face_count: int
    points: Array[Point] = array(MAX_POINTS + 1)  # after an overflow, empty spans start at the last
    faces: Array[Face] = array(MAX_FACES)
    # Working space, an entry for each edge of a face.
    inwards: Array[float] = array(3 * MAX_EDGES)
    levels: Array[float] = array(MAX_EDGES)
    chosen: Array[int] = array(MAX_EDGES)
    cut_ends: Array[int] = array(2 * MAX_CUT_EDGES)


@helper
def position(geometry: Geometry, index: int) -> Vec:
    point = geometry.points[index]
    return point.x, point.y, point.z


@helper
def add_point(geometry: Geometry, at: Vec, like: int) -> Point:
    """Add a point with the texture coordinates and the edge role of point `like`."""
    if geometry.point_count < MAX_POINTS:
        geometry.point_count += 1
    else:
        geometry.overflowed = True
    point, model = geometry.points[geometry.point_count - 1], geometry.points[like]
    point.x, point.y, point.z = at
    point.u, point.v, point.role = model.u, model.v, model.role
    return point


@helper
def since(geometry: Geometry, first: int) -> Span:
    """The polygon of the points added since there were `first` of them."""
    return first, geometry.point_count - first


@helper
def add_face(geometry: Geometry, span: Span, role: int, is_round: bool) -> None:
    if geometry.face_count == MAX_FACES or span[1] > MAX_EDGES:
        geometry.overflowed = True
    elif span[1] >= 3:
        face = geometry.faces[geometry.face_count]
        face.first, face.count = span
        face.role, face.is_round = role, is_round
        geometry.face_count += 1


@helper
def span_of(face: Face) -> Span:
    return face.first, face.count


@helper
def vertex(geometry: Geometry, span: Span, k: int) -> Vec:
    return position(geometry, span[0] + k % max(span[1], 1))


@helper
def edge_heading(geometry: Geometry, span: Span, k: int) -> Vec:
    return unit3(minus(vertex(geometry, span, k + 1), vertex(geometry, span, k)))


@helper
def area_vector(geometry: Geometry, span: Span) -> Vec:
    """Along the normal, and as long as the polygon is large."""
    total, start = (0.0, 0.0, 0.0), position(geometry, span[0])
    for index in range(span[0] + 1, span[0] + span[1] - 1):
        first = minus(position(geometry, index), start)
        total = moved(total, cross3(first, minus(position(geometry, index + 1), start)), 0.5)
    return total


@helper
def normal_of(geometry: Geometry, span: Span) -> Vec:
    return unit3(area_vector(geometry, span))


@helper
def area_of(geometry: Geometry, span: Span) -> float:
    return length3(area_vector(geometry, span))


@helper
def extent(geometry: Geometry, span: Span, axis: Vec) -> tuple[float, float]:
    low = high = dot3(position(geometry, span[0]), axis)
    for index in range(span[0] + 1, span[0] + span[1]):
        level = dot3(position(geometry, index), axis)
        low, high = min(low, level), max(high, level)
    return low, high


@helper
def copied(geometry: Geometry, span: Span, shift: Vec, flip: bool) -> Span:
    """A moved copy. Flipped, it faces the other way and still starts with the same edge."""
    first = geometry.point_count
    for step in range(span[1]):
        index = span[0] + ((1 - step) % span[1] if flip else step)
        point = add_point(geometry, moved(position(geometry, index), shift, 1.0), index)
        if flip:
            point.role = geometry.points[span[0] + -step % span[1]].role
    return since(geometry, first)


@helper
def clip(geometry: Geometry, span: Span, normal: Vec, level: float, role: int) -> Span:
    """The part of a polygon at or above `level` along `normal`. The new edge gets `role`.

    What is left of the first edge stays first; if nothing is, the new edge takes its place.
    """
    if span[1] < 3:
        return span
    low, high = extent(geometry, span, normal)
    if low >= level - EPSILON_M:
        return span
    first = geometry.point_count
    if high <= level + EPSILON_M:
        return first, 0
    start = 0
    if dot3(vertex(geometry, span, 1), normal) <= level + EPSILON_M:
        while dot3(vertex(geometry, span, start), normal) <= level + EPSILON_M:
            start -= 1
    for step in range(span[1]):
        index, after = span[0] + (start + step) % span[1], span[0] + (start + step + 1) % span[1]
        here, there = position(geometry, index), position(geometry, after)
        height, next_height = dot3(here, normal) - level, dot3(there, normal) - level
        is_kept = height > EPSILON_M
        if is_kept and not (step == 0 and start != 0):
            add_point(geometry, here, index)
        if is_kept != (next_height > EPSILON_M):
            share = max(0.0, min(height / (height - next_height), 1.0))
            point = add_point(geometry, moved(here, minus(there, here), share), index)
            point.u += (geometry.points[after].u - point.u) * share
            point.v += (geometry.points[after].v - point.v) * share
            point.role = role if is_kept else point.role
    if start != 0:
        add_point(geometry, vertex(geometry, span, start), span[0] + start % span[1])
    return since(geometry, first)
