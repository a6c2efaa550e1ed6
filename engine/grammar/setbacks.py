"""setback, shapeL, U and O, and innerRectangle: handing on parts of faces, and what is left."""

from engine.core.jit import helper
from engine.core.space import cross3, dot3, load, scaled
from engine.grammar.components import add_child, first_match, number_children, part_at
from engine.grammar.program import Instruction, Program, Selector
from engine.grammar.solids.borders import add_cell, add_inset, swap_for_the_rest
from engine.grammar.solids.frames import into, load_frame
from engine.grammar.solids.geometry import NO_ROLE, edge_heading, normal_of
from engine.grammar.solids.outlines import UNCHOSEN, inwards_of, role_of, trace
from engine.grammar.solids.rectangles import add_inner_rectangle
from engine.grammar.solids.shapes import (
    NO_UVS,
    Z,
    face_span,
    faces_of,
    fit_scope,
    polygon_at,
    scope_vector,
    stand_scope,
)
from engine.grammar.stack import as_number, is_array, item_of
from engine.grammar.state import CURRENT, Machine

NO_WINGS = -1
_FRONT, _RIGHT, _BACK, _LEFT = 0, 1, 2, 3


@helper
def _hand_over(machine: Machine, part: Instruction, first_face: int) -> None:
    """Make one shape, or one for each polygon, of the faces from `first_face` on."""
    geometry, first_child = machine.geometry, machine.waiting_count
    faces = first_face, geometry.face_count
    for index in range(faces[0], min(faces[1], faces[0] + 1) if part.key else faces[1]):
        end = faces[1] if part.key else polygon_at(geometry, faces, index)[1]
        if end > index:
            child = add_child(machine, part, index)
            child.face_count = end - index
            fit_scope(geometry, child)
    number_children(machine, first_child)


@helper
def _choose_by_selectors(machine: Machine, program: Program, parts: int, depth: float) -> None:
    """`depth` is a number, or an array with one for each edge of each face."""
    geometry = machine.geometry
    machine.component_count = geometry.outline.count
    for k in range(geometry.outline.count):
        edge, outwards = geometry.outline.edges[k], scaled(inwards_of(geometry, k), -1.0)
        traits = role_of(geometry, k), -1, k
        edge.depth = as_number(machine, item_of(machine, depth, machine.first_component + k))
        edge.chosen = first_match(machine, program, parts, outwards, traits)
        edge.chosen = UNCHOSEN if is_array(depth) and edge.depth <= 0.0 else edge.chosen
    machine.first_component += geometry.outline.count


@helper
def _choose_by_sides(machine: Machine, widths: int) -> None:
    """On a face from `comp`, where z is the normal, the front is the side of the first edge."""
    geometry, shape = machine.geometry, machine.shapes[CURRENT]
    is_upright = abs(dot3(load(geometry.outline.normal, 0), scope_vector(shape, Z))) > 0.7
    for k in range(geometry.outline.count):
        x, y, z = into(load_frame(shape.scope), inwards_of(geometry, k))
        backwards, edge = y if is_upright else -z, geometry.outline.edges[k]
        side = _RIGHT if x < 0.0 else _LEFT
        if abs(backwards) >= abs(x):
            side = _FRONT if backwards > 0.0 else _BACK
        edge.depth = machine.stack[widths + side]
        edge.chosen = 0 if edge.depth > 0.0 else UNCHOSEN


@helper
def set_back(machine: Machine, program: Program, parts: int, depth: float, widths: int) -> None:
    """Run a setback. `widths` is where the four wings' widths lie on the stack, or `NO_WINGS`."""
    geometry, faces = machine.geometry, faces_of(machine.shapes[CURRENT])
    for k in range(parts):
        part, first_face, machine.first_component = (
            part_at(machine, program, k),
            geometry.face_count,
            0,
        )
        for index in range(faces[0], faces[1]):
            if not trace(geometry, polygon_at(geometry, faces, index)):
                continue
            if widths == NO_WINGS:
                _choose_by_selectors(machine, program, parts, depth)
            else:
                _choose_by_sides(machine, widths)
            if part.b == Selector.REMAINDER:
                add_inset(geometry, NO_ROLE)
            elif part.b == Selector.SHAPE:
                mark = geometry.face_count
                add_inset(geometry, NO_ROLE)
                swap_for_the_rest(geometry, mark)
            else:
                for edge in range(geometry.outline.count):
                    if geometry.outline.edges[edge].chosen == k:
                        add_cell(geometry, edge, NO_ROLE)
        _hand_over(machine, part, first_face)


@helper
def inscribe(machine: Machine, program: Program, parts: int, along_an_edge: bool) -> None:
    geometry, shape = machine.geometry, machine.shapes[CURRENT]
    for k in range(parts):
        part, first_face, faces = part_at(machine, program, k), geometry.face_count, faces_of(shape)
        for index in range(faces[0], faces[1]):
            if trace(geometry, polygon_at(geometry, faces, index)):
                mark = geometry.face_count
                add_inner_rectangle(geometry, shape, along_an_edge)
                if part.b == Selector.REMAINDER:
                    swap_for_the_rest(geometry, mark)
        first_child = machine.waiting_count
        _hand_over(machine, part, first_face)
        for index in range(first_child, machine.waiting_count):
            child = machine.waiting[index].form
            child.uvs, span = NO_UVS, face_span(geometry, child, 0)
            if along_an_edge and part.b == Selector.SHAPE:
                along, normal = edge_heading(geometry, span, 0), normal_of(geometry, span)
                is_upright = abs(dot3(normal, scope_vector(shape, Z))) > 0.7
                stand_scope(geometry, child, along, cross3(normal, along) if is_upright else normal)
