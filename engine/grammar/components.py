"""comp and setback: handing faces, or strips along edges, to the first selector that fits."""

from engine.core.jit import helper
from engine.core.space import Vec, load, scaled
from engine.grammar.borders import UNCHOSEN, edge_cell, inner_part, measure_edges
from engine.grammar.geometry import NO_ROLE, add_face, normal_of, span_of
from engine.grammar.program import Program, Selector
from engine.grammar.shapes import (
    adopt_faces,
    face_span,
    fit_scope,
    is_selected,
    lay_scope_on_face,
)
from engine.grammar.state import CURRENT, Machine, spawn


@helper
def _first_match(
    machine: Machine, program: Program, table: tuple[int, int], normal: Vec, role: int, index: int
) -> int:
    for k in range(table[1]):
        selector = program.code[table[0] + k].b
        if is_selected(selector, machine.shapes[CURRENT], normal, role, index):
            return k
    return UNCHOSEN


@helper
def _hand_over(
    machine: Machine, address: int, first_face: int, combined: bool, as_components: bool
) -> None:
    """Make a shape of the faces added since `first_face`, or one of each."""
    geometry = machine.geometry
    count = geometry.face_count - first_face
    total = min(count, 1) if combined else count
    for k in range(total):
        child = spawn(machine, address, 0)
        adopt_faces(geometry, child, first_face + k)
        child.face_count, child.is_closed = count if combined else 1, False
        child.comp_index, child.comp_total = k, total
        if as_components:
            lay_scope_on_face(geometry, child)
        else:
            fit_scope(geometry, child)


@helper
def split_faces(machine: Machine, program: Program, table: int, parts: int) -> None:
    geometry, shape = machine.geometry, machine.shapes[CURRENT]
    for k in range(parts):
        part, first_face = program.code[table + k], geometry.face_count
        for index in range(shape.face_count):
            face = geometry.faces[shape.first_face + index]
            normal = normal_of(geometry, span_of(face))
            if _first_match(machine, program, (table, k + 1), normal, face.role, index) == k:
                add_face(geometry, span_of(face), face.role, False)
        _hand_over(machine, part.a, first_face, part.key != 0, True)


@helper
def set_back(machine: Machine, program: Program, table: int, parts: int, depth: float) -> None:
    geometry, shape = machine.geometry, machine.shapes[CURRENT]
    for k in range(parts):
        part, first_face = program.code[table + k], geometry.face_count
        for index in range(shape.face_count):
            span = face_span(geometry, shape, index)
            measure_edges(geometry, span)
            for edge in range(span[1]):
                outwards = scaled(load(geometry.inwards, edge), -1.0)
                role = geometry.points[span[0] + edge].role
                geometry.chosen[edge] = _first_match(
                    machine, program, (table, parts), outwards, role, edge
                )
            if part.b == Selector.REMAINDER:
                add_face(geometry, inner_part(geometry, span, depth), NO_ROLE, False)
            for edge in range(span[1]):
                if geometry.chosen[edge] == k:
                    add_face(geometry, edge_cell(geometry, span, edge, depth), NO_ROLE, False)
        _hand_over(machine, part.a, first_face, part.key != 0, False)
