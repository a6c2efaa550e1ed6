"""Writing a finished shape into the mesh."""

from engine.core.hashing import chance
from engine.core.jit import helper
from engine.core.mesh import MeshBuilder, Palette, add_vertex, start_polygon
from engine.core.space import Vec, dot3, load, minus, moved, unit3
from engine.grammar.solids.geometry import EPSILON_M, Face, normal_of, position, span_of
from engine.grammar.solids.shapes import LAID_UVS, NO_UVS, Shape, scope_centre
from engine.grammar.solids.texturing import face_axes
from engine.grammar.state import CURRENT, MAX_REACH_M, Fault, Machine, fail

_FURTHEST_UV = 1e9  # what a vertex holds must stay finite


@helper
def channels(colour: int) -> Vec:
    return (colour >> 16 & 255) / 255.0, (colour >> 8 & 255) / 255.0, (colour & 255) / 255.0


@helper
def _times(a: Vec, b: Vec) -> Vec:
    return a[0] * b[0], a[1] * b[1], a[2] * b[2]


@helper
def _has_uvs(shape: Shape, face: Face) -> bool:
    shows_image = shape.shows_image if shape.has_material else face.material != 0
    return shape.uvs == LAID_UVS or (shape.uvs != NO_UVS and shows_image)


@helper
def emit(machine: Machine, palette: Palette, out: MeshBuilder) -> None:
    """A shape with no texture coordinates gets them in metres."""
    geometry, shape = machine.geometry, machine.shapes[CURRENT]
    anchor, tint = load(machine.plot.anchor, 0), channels(shape.tint)
    own_number, centre = chance(machine.plot.key, 0), scope_centre(shape)
    for k in range(shape.face_count):
        face = geometry.faces[shape.first_face + k]
        normal = normal_of(geometry, span_of(face))
        faces_the_soil = normal[2] < -0.99 and position(geometry, face.first)[2] < EPSILON_M
        is_unseen = face.is_hidden or (faces_the_soil and not machine.plot.is_study)
        if is_unseen or dot3(normal, normal) == 0.0:
            continue
        number = shape.material if shape.has_material else face.material
        material, has_uvs = palette.materials[number], _has_uvs(shape, face)
        part = out.parts[material.draw_pass]
        machine.triangles_left -= face.count - 2
        if machine.triangles_left < 0 or not start_polygon(part, face.count):
            fail(machine, Fault.TRIANGLES)
            return
        colour = load(shape.colour, 0) if shape.has_colour else channels(face.colour)
        colour = _times(_times(colour, tint), load(material.colour, 0))
        along, up = face_axes(geometry, span_of(face), normal)
        for index in range(face.first, face.first + face.count):
            point, at = geometry.points[index], position(geometry, index)
            u, v = (point.u, point.v) if has_uvs else (dot3(at, along), dot3(at, up))
            is_near = abs(at[0]) <= MAX_REACH_M and abs(at[1]) <= MAX_REACH_M
            if not (is_near and abs(at[2]) <= MAX_REACH_M):
                fail(machine, Fault.REACH)
                return
            if not abs(u) + abs(v) <= _FURTHEST_UV:
                fail(machine, Fault.NUMBER)
                return
            machine.height = max(machine.height, at[2])
            shading = unit3(minus(at, centre)) if face.is_round else normal
            add_vertex(part, moved(at, anchor, 1.0), (u, v, own_number), shading, colour, number)
