"""The faces of one building while its rules run.

Faces are flat and convex, and are never changed once made: an operation adds new ones, so shapes
share geometry freely. A concave polygon, or one with holes, is a run of faces of one group.
"""

from engine.core.jit import helper
from engine.core.space import Vec, cross3, dot3, length3, minus, moved, unit3
from engine.core.structs import Array, Struct, array
from engine.grammar.program import WHITE

MAX_POINTS = 1 << 17
MAX_FACES = 1 << 15
MAX_EDGES = 128  # of one polygon
MAX_SEGMENTS = 512  # that are chained into loops at once
MAX_SHAPE_EDGES = 4096
NO_ROLE = 0
NO_GROUP = 0
EPSILON_M = 1e-5
JOINT_M = 1e-3  # ends of edges that are this near count as meeting
ZERO = (0.0, 0.0, 0.0)

Span = tuple[int, int]  # a polygon: its first point, and how many
Run = tuple[int, int]  # of faces: the first, and one past the last
Plane = tuple[Vec, float]  # a normal, and a level along it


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
    group: int
    is_round: bool  # shaded as part of a ball
    is_hidden: bool  # the floor of a roof, which is there only to close it
    softness: float  # shaded as one with neighbours, up to an angle of which this is 1 - cosine
    colour: int  # these three come with a model
    material: int
    clearness: float


class Segment(Struct):
    """An edge on its own, between two points."""

    start: int
    end: int
    role: int


class Loop(Struct):
    first: int
    count: int


class Strip(Struct):
    """A trapezium between two segments."""

    left: int
    right: int
    low: float
    high: float


class Edge(Struct):
    """An edge of a polygon's outline."""

    start: int  # points
    end: int
    before: int  # edges
    after: int
    inwards: Array[float] = array(3)
    level: float  # along `inwards`
    chosen: int
    depth: float


class Outline(Struct):
    first_face: int
    end_face: int
    is_convex: bool
    normal: Array[float] = array(3)
    count: int
    edges: Array[Edge] = array(MAX_EDGES)


class ShapeEdge(Struct):
    start: int
    end: int
    role: int
    kind: int  # on a roof
    is_shared: bool
    normal: Array[float] = array(3)


class Corner(Struct):
    """A corner of a soft face, in a chain of those whose places have the same hash."""

    point: int
    following: int
    weight: float
    normal: Array[float] = array(3)


class Geometry(Struct):
    overflowed: bool
    effort_left: int  # for work that grows faster than the number of faces
    point_count: int
    face_count: int
    group_count: int
    points: Array[Point] = array(MAX_POINTS + 1)  # after an overflow, empty spans start at the last
    faces: Array[Face] = array(MAX_FACES)
    # Working space.
    outline: Outline
    segment_count: int
    segments: Array[Segment] = array(MAX_SEGMENTS)
    loop_count: int
    loops: Array[Loop] = array(MAX_SEGMENTS)
    strips: Array[Strip] = array(MAX_SEGMENTS)
    crossings: Array[complex] = array(MAX_SEGMENTS)
    edge_count: int
    edges: Array[ShapeEdge] = array(MAX_SHAPE_EDGES)
    chain_count: int
    chains: Array[int] = array(MAX_FACES)  # the first corner of each
    corners: Array[Corner] = array(MAX_POINTS)


@helper
def count_work(geometry: Geometry, effort: int) -> bool:
    """Count work, and tell whether it may go on."""
    geometry.effort_left -= effort
    if geometry.effort_left < 0:
        geometry.overflowed = True
    return not geometry.overflowed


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
def add_between(geometry: Geometry, start: int, end: int, share: float) -> Point:
    here, share = position(geometry, start), max(0.0, min(share, 1.0))
    point = add_point(geometry, moved(here, minus(position(geometry, end), here), share), start)
    point.u += (geometry.points[end].u - point.u) * share
    point.v += (geometry.points[end].v - point.v) * share
    return point


@helper
def add_face(geometry: Geometry, span: Span, role: int) -> Face:
    """With under three points there is no face, and changes to what is returned are lost."""
    face = geometry.faces[geometry.face_count]
    face.first, face.count = span
    face.role, face.group, face.is_round, face.is_hidden = role, NO_GROUP, False, False
    face.colour, face.material, face.softness, face.clearness = WHITE, 0, 0.0, 0.0
    if geometry.face_count == MAX_FACES - 1 or span[1] > MAX_EDGES:
        geometry.overflowed = True
    elif span[1] >= 3:
        geometry.face_count += 1
    return face


@helper
def add_like(geometry: Geometry, span: Span, like: Face) -> Face:
    face = add_face(geometry, span, like.role)
    face.group, face.is_round, face.is_hidden = like.group, like.is_round, like.is_hidden
    face.colour, face.material = like.colour, like.material
    face.softness, face.clearness = like.softness, like.clearness
    return face


@helper
def join_faces(geometry: Geometry, first: int, role: int) -> None:
    """Make one polygon of the faces added since there were `first`."""
    geometry.group_count += 1
    for index in range(first, geometry.face_count):
        geometry.faces[index].group, geometry.faces[index].role = geometry.group_count, role


@helper
def drop_faces(geometry: Geometry, first: int, end: int) -> None:
    """Close up over faces that were only a step towards those after them."""
    for index in range(end, geometry.face_count):
        geometry.faces[first + index - end] = geometry.faces[index]
    geometry.face_count -= end - first


@helper
def is_joined(geometry: Geometry, index: int) -> bool:
    """Whether a face goes on with the polygon of the one before it."""
    group = geometry.faces[index].group
    return group != NO_GROUP and group == geometry.faces[index - 1].group


@helper
def span_of(face: Face) -> Span:
    return face.first, face.count


@helper
def vertex(geometry: Geometry, span: Span, k: int) -> Vec:
    return position(geometry, span[0] + k % max(span[1], 1))


@helper
def gap(geometry: Geometry, start: int, end: int) -> Vec:
    return minus(position(geometry, end), position(geometry, start))


@helper
def meet(geometry: Geometry, one: int, other: int) -> bool:
    between = gap(geometry, one, other)
    return dot3(between, between) < JOINT_M * JOINT_M


@helper
def edge_heading(geometry: Geometry, span: Span, k: int) -> Vec:
    return unit3(minus(vertex(geometry, span, k + 1), vertex(geometry, span, k)))


@helper
def area_vector(geometry: Geometry, span: Span) -> Vec:
    """Return a vector along a polygon's normal, whose length is its area."""
    total, start = (0.0, 0.0, 0.0), position(geometry, span[0])
    for index in range(span[0] + 1, span[0] + span[1] - 1):
        first = minus(position(geometry, index), start)
        total = moved(total, cross3(first, minus(position(geometry, index + 1), start)), 0.5)
    return total


@helper
def normal_of(geometry: Geometry, span: Span) -> Vec:
    return unit3(area_vector(geometry, span))


@helper
def middle_of(geometry: Geometry, span: Span) -> Vec:
    total = ZERO
    for index in range(span[0], span[0] + span[1]):
        total = moved(total, position(geometry, index), 1.0 / span[1])
    return total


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
        while start > -span[1] and dot3(vertex(geometry, span, start), normal) <= level + EPSILON_M:
            start -= 1
    for step in range(span[1]):
        index, after = span[0] + (start + step) % span[1], span[0] + (start + step + 1) % span[1]
        here, there = position(geometry, index), position(geometry, after)
        height, next_height = dot3(here, normal) - level, dot3(there, normal) - level
        is_kept = height > EPSILON_M
        if is_kept and not (step == 0 and start != 0):
            add_point(geometry, here, index)
        if is_kept != (next_height > EPSILON_M):
            point = add_between(geometry, index, after, height / (height - next_height))
            point.role = role if is_kept else point.role
    if start != 0:
        add_point(geometry, vertex(geometry, span, start), span[0] + start % span[1])
    return since(geometry, first)
