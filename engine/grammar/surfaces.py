"""Texture coordinates, and writing a finished shape into the mesh."""

from engine.core.hashing import chance
from engine.core.jit import helper
from engine.core.mesh import MeshBuilder, Palette, add_vertex, start_polygon
from engine.core.space import Vec, cross3, dot3, load, minus, moved, unit3
from engine.grammar.geometry import (
    EPSILON_M,
    Geometry,
    Span,
    add_face,
    copied,
    edge_heading,
    extent,
    normal_of,
    position,
    span_of,
)
from engine.grammar.program import Size
from engine.grammar.shapes import adopt_faces, scope_centre
from engine.grammar.state import CURRENT, MAX_REACH_M, MAX_TRIANGLES, Fault, Machine, fail


@helper
def _face_axes(geometry: Geometry, span: Span, normal: Vec) -> tuple[Vec, Vec]:
    along = edge_heading(geometry, span, 0)
    return along, cross3(normal, along)


@helper
def _tile_size(size: float, kind: int, whole: float) -> float:
    if kind == Size.RELATIVE:
        size *= whole
    elif kind == Size.FLOATING:
        size = whole / max(int(whole / max(size, EPSILON_M) + 0.5), 1)
    return max(size, EPSILON_M)


@helper
def tile(machine: Machine, sizes: tuple[float, float], kinds: tuple[int, int]) -> None:
    """Lay tiles on each face, in rows along its first edge."""
    geometry, shape = machine.geometry, machine.shapes[CURRENT]
    if min(sizes[0], sizes[1]) <= 0.0:
        fail(machine, Fault.TILE)
    first_face = geometry.face_count
    for k in range(shape.face_count):
        face = geometry.faces[shape.first_face + k]
        span = copied(geometry, span_of(face), (0.0, 0.0, 0.0), False)
        along, up = _face_axes(geometry, span, normal_of(geometry, span))
        left, right = extent(geometry, span, along)
        bottom, top = extent(geometry, span, up)
        width = _tile_size(sizes[0], kinds[0], right - left)
        height = _tile_size(sizes[1], kinds[1], top - bottom)
        for index in range(span[0], span[0] + span[1]):
            point, at = geometry.points[index], position(geometry, index)
            point.u, point.v = (dot3(at, along) - left) / width, (dot3(at, up) - bottom) / height
        add_face(geometry, span, face.role, face.is_round)
    adopt_faces(geometry, shape, first_face)
    shape.has_texture_coordinates = True


@helper
def emit(machine: Machine, palette: Palette, out: MeshBuilder) -> None:
    """A shape with no texture coordinates gets them in metres."""
    geometry, shape = machine.geometry, machine.shapes[CURRENT]
    material = palette.materials[shape.material]
    part, anchor = out.parts[material.draw_pass], load(machine.plot.anchor, 0)
    tint, base = load(shape.colour, 0), load(material.colour, 0)
    colour = tint[0] * base[0], tint[1] * base[1], tint[2] * base[2]
    own_number, centre = chance(machine.plot.key, 0), scope_centre(shape)
    for k in range(shape.face_count):
        face = geometry.faces[shape.first_face + k]
        normal = normal_of(geometry, span_of(face))
        faces_the_soil = normal[2] < -0.99 and position(geometry, face.first)[2] < EPSILON_M
        if faces_the_soil or dot3(normal, normal) == 0.0:
            continue
        machine.triangles += face.count - 2
        if machine.triangles > MAX_TRIANGLES or not start_polygon(part, face.count):
            fail(machine, Fault.TRIANGLES)
            return
        along, up = _face_axes(geometry, span_of(face), normal)
        for index in range(face.first, face.first + face.count):
            point, at = geometry.points[index], position(geometry, index)
            if not max(abs(at[0]), abs(at[1]), abs(at[2])) <= MAX_REACH_M:
                fail(machine, Fault.REACH)
                return
            texture = point.u, point.v, own_number
            if not shape.has_texture_coordinates:
                texture = dot3(at, along), dot3(at, up), own_number
            machine.height = max(machine.height, at[2])
            shading = unit3(minus(at, centre)) if face.is_round else normal
            add_vertex(part, moved(at, anchor, 1.0), texture, shading, colour, shape.material)
