"""Writing a finished shape into the mesh."""

import math

from engine.core.hashing import chance
from engine.core.jit import helper
from engine.core.mesh import MeshBuilder, Palette, Pass, add_vertex, start_polygon
from engine.core.plane import dot
from engine.core.slopes import Cells, cells_under, facet_count, facet_side, height_at, normal_at
from engine.core.space import UP, Vec, dot3, load, minus, moved, scaled, unit3
from engine.grammar.solids.geometry import (
    EPSILON_M,
    NO_ROLE,
    Face,
    Geometry,
    Span,
    add_point,
    clip,
    count_work,
    extent,
    normal_of,
    position,
    since,
    span_of,
)
from engine.grammar.solids.normals import chain_corners, soft_normal
from engine.grammar.solids.shapes import LAID_UVS, NO_UVS, Shape, scope_centre
from engine.grammar.solids.texturing import face_axes
from engine.grammar.state import CURRENT, MAX_REACH_M, Fault, Footing, Machine, fail

_FURTHEST_UV = 1e9  # what a vertex holds must stay finite
_FOOT_M = 0.2  # on stilts, what is lower than this goes down to the land: lawns, too
_SMALL_M, _LARGE_M = 6.0, 600.0  # only faces between these sizes are worth cutting to the land
_LEAST_CLEARNESS = 0.02
_CELLS_M = (0.0, 0.1, 0.3, 0.8, 1.6)  # that a model's corners are moved to, by simplification
_FEW_FACES = 64  # a model with no more is never simplified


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
def _flat(at: Vec) -> complex:
    return complex(at[0], at[1])


@helper
def _land_rise_m(machine: Machine, at: Vec) -> float:
    """Return how far the pavement's level at a point of the plot is above the plot's own."""
    anchor = load(machine.plot.anchor, 0)
    return height_at(machine.slopes, _flat(anchor) + _flat(at)) + machine.plot.kerb_m - anchor[2]


@helper
def _write(machine: Machine, palette: Palette, face: Face, span: Span, out: MeshBuilder) -> None:
    """Write a face or a piece of it. A shape with no texture coordinates gets them in metres."""
    geometry, shape, plot = machine.geometry, machine.shapes[CURRENT], machine.plot
    number = shape.material if shape.has_material else face.material
    material, has_uvs = palette.materials[number], _has_uvs(shape, face)
    opacity = (1.0 - shape.clearness) * (1.0 - face.clearness)
    is_clear = opacity < 1.0 - _LEAST_CLEARNESS and material.draw_pass != Pass.WATER
    part = out.parts[Pass.GLASS.value if is_clear else material.draw_pass]
    normal = normal_of(geometry, span_of(face))
    machine.triangles_left -= span[1] - 2
    if machine.triangles_left < 0 or not start_polygon(part, span[1]):
        fail(machine, Fault.TRIANGLES)
        return
    colour = load(shape.colour, 0) if shape.has_colour else channels(face.colour)
    colour = _times(_times(colour, channels(shape.tint)), load(material.colour, 0))
    along, up = face_axes(geometry, span_of(face), normal)
    own_number = chance(plot.key, 0)
    for index in range(span[0], span[0] + span[1]):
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
        shading = unit3(minus(at, scope_centre(shape))) if face.is_round else normal
        if face.softness > 0.0:
            shading = soft_normal(geometry, at, normal, face.softness)
        placed = moved(at, load(plot.anchor, 0), 1.0)
        is_foot = plot.footing == Footing.STILTS and at[2] < _FOOT_M
        if is_foot or plot.footing == Footing.DRAPED:
            placed = moved(placed, UP, _land_rise_m(machine, at))
            shading = normal_at(machine.slopes, _flat(placed)) if shading[2] > 0.999 else shading
        vertex = add_vertex(part, placed, (u, v, own_number), shading, colour, number)
        vertex.rise = at[2]
        if is_clear:
            vertex.colour[3] = int(opacity * 255.0 + 0.5)


@helper
def _beyond(machine: Machine, span: Span, normal: complex, level: float) -> Span:
    """The part of a polygon on one side of a line of the mesh."""
    level -= dot(normal, _flat(load(machine.plot.anchor, 0)))
    return clip(machine.geometry, span, (normal.real, normal.imag, 0.0), level, NO_ROLE)


@helper
def _cells_under(machine: Machine, span: Span, normal: Vec) -> Cells:
    """Return the cells whose facets a polygon has to be cut by, to lie on the land."""
    footing, geometry = machine.plot.footing, machine.geometry
    is_low = footing == Footing.STILTS and normal[2] > 0.999
    if not (footing == Footing.DRAPED or (is_low and position(geometry, span[0])[2] < _FOOT_M)):
        return 0, 0, 0, 0
    west, east = extent(geometry, span, (1.0, 0.0, 0.0))
    south, north = extent(geometry, span, (0.0, 1.0, 0.0))
    if not _SMALL_M < max(east - west, north - south) < _LARGE_M:
        return 0, 0, 0, 0
    anchor = _flat(load(machine.plot.anchor, 0))
    return cells_under(machine.slopes, anchor + complex(west, south), anchor + complex(east, north))


@helper
def _snapped(geometry: Geometry, span: Span, cell_m: float) -> Span:
    """Move a face's corners to a grid. Small faces vanish, and their neighbours close the gaps."""
    first = geometry.point_count
    for index in range(span[0], span[0] + span[1]):
        x, y, z = scaled(position(geometry, index), 1.0 / cell_m)
        cell = math.floor(x + 0.5) * 1.0, math.floor(y + 0.5) * 1.0, math.floor(z + 0.5) * 1.0
        at, last = scaled(cell, cell_m), geometry.point_count - 1
        if last < first or (at != position(geometry, last) and at != position(geometry, first)):
            add_point(geometry, at, index)
    return since(geometry, first)


@helper
def emit(machine: Machine, palette: Palette, out: MeshBuilder) -> None:
    geometry, shape, is_chained = machine.geometry, machine.shapes[CURRENT], False
    cell_m = _CELLS_M[
        machine.simplification if shape.face_count > _FEW_FACES and shape.is_inserted else 0
    ]
    for k in range(shape.face_count):
        face, mark = geometry.faces[shape.first_face + k], geometry.point_count
        span = span_of(face)
        normal = normal_of(geometry, span)
        faces_the_soil = normal[2] < -0.99 and position(geometry, face.first)[2] < EPSILON_M
        is_unseen = face.is_hidden or (faces_the_soil and not machine.plot.is_study)
        if is_unseen or dot3(normal, normal) == 0.0 or machine.fault != Fault.NONE:
            continue
        if face.softness > 0.0 and not is_chained:
            chain_corners(geometry, shape)
            is_chained = True
        span = _snapped(geometry, span, cell_m) if cell_m > 0.0 else span
        for side in range(4 if machine.plot.is_clipped else 0):
            inwards = (1j if side % 2 else 1 + 0j) * (1.0 - 2.0 * (side // 2))
            span = _beyond(machine, span, inwards, dot(inwards, machine.square[side // 2]))
        cells = _cells_under(machine, span, normal) if span[1] >= 3 else (0, 0, 0, 0)
        for facet in range(max(facet_count(cells), 1)):
            piece = span
            for side in range(3 if facet_count(cells) and count_work(geometry, 3 * span[1]) else 0):
                inwards, level = facet_side(machine.slopes, cells, facet, side)
                piece = _beyond(machine, piece, inwards, level)
            if piece[1] >= 3 and not geometry.overflowed:
                _write(machine, palette, face, piece, out)
        geometry.point_count = mark
