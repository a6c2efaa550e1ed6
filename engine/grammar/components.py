"""comp: handing faces, edges or vertices to the first selector that fits."""

from engine.core.jit import helper
from engine.core.space import UP, Vec, cross3, dot3, load, unit3
from engine.grammar.program import COMPUTED, Component, Instruction, Program, Selector
from engine.grammar.solids.edges import list_edges, list_vertices, name_roof_edges
from engine.grammar.solids.geometry import (
    NO_ROLE,
    Geometry,
    ShapeEdge,
    add_face,
    add_like,
    add_point,
    count_work,
    gap,
    normal_of,
    position,
    since,
    span_of,
)
from engine.grammar.solids.outlines import UNCHOSEN
from engine.grammar.solids.selectors import is_selected
from engine.grammar.solids.shapes import (
    Shape,
    X,
    adopt_faces,
    faces_of,
    lay_scope_on_face,
    pivot_on_scope,
    polygon_at,
    polygon_count,
    scope_vector,
    stand_scope,
)
from engine.grammar.stack import is_array, item_of
from engine.grammar.state import CURRENT, INITIAL, Machine, spawn
from engine.grammar.texts import is_text, text_of

Traits = tuple[int, int, int]  # a component's role, what else it counts as, and its index


@helper
def part_at(machine: Machine, program: Program, k: int) -> Instruction:
    """Return a part of the operation that is being run."""
    return program.code[machine.address + 1 + k]


@helper
def _computed_selector(machine: Machine, program: Program, k: int, index: int) -> int:
    """A part's selector is a truth for each component, a selector's name, or an index."""
    value = machine.stack[machine.stack_count + k]
    if is_array(value):
        is_taken = item_of(machine, value, machine.first_component + index) != 0.0
        return Selector.ALL.value if is_taken else COMPUTED
    if is_text(value):
        return text_of(machine, program, value).meaning.selector
    wanted = int(value) % max(machine.component_count, 1) if value < 0.0 else int(value)
    return Selector.FIRST_INDEX.value + wanted


@helper
def first_match(machine: Machine, program: Program, parts: int, normal: Vec, traits: Traits) -> int:
    shape, lot = machine.shapes[CURRENT], machine.shapes[INITIAL]
    role, kind, index = traits
    for k in range(parts):
        selector = part_at(machine, program, k).b
        if selector == COMPUTED:
            selector = _computed_selector(machine, program, k, index)
        is_border = selector == Selector.BORDER and kind == Selector.EAVE
        is_inside = selector == Selector.INSIDE and kind > Selector.EAVE
        is_named = selector == kind or selector - Selector.FIRST_INDEX.value == index
        if is_named or is_border or is_inside or is_selected(selector, shape, lot, normal, role):
            return k
    return UNCHOSEN


@helper
def add_child(machine: Machine, part: Instruction, first_face: int) -> Shape:
    """Add a child shape, made of the faces added since there were `first_face`."""
    child = spawn(machine, part.a, 0)
    adopt_faces(machine.geometry, child, first_face)
    child.is_closed, child.is_inserted, child.comp_selector = False, False, part.number
    return child


@helper
def number_children(machine: Machine, first: int) -> None:
    for index in range(first, machine.waiting_count):
        child = machine.waiting[index].form
        child.comp_index, child.comp_total = index - first, machine.waiting_count - first


@helper
def _names_a_floor(selector: int) -> bool:
    is_own = selector == Selector.BOTTOM or selector == Selector.OBJECT_BOTTOM
    return is_own or selector == Selector.WORLD_DOWN


@helper
def _split_faces(machine: Machine, program: Program, k: int) -> None:
    geometry = machine.geometry
    part = part_at(machine, program, k)
    faces = faces_of(machine.shapes[CURRENT])
    first_face, number, index = geometry.face_count, 0, faces[0]
    while index < faces[1]:
        face, end = geometry.faces[index], max(polygon_at(geometry, faces, index)[1], index + 1)
        normal, traits = normal_of(geometry, span_of(face)), (face.role, -1, number)
        is_offered = not face.is_hidden or _names_a_floor(part.b)
        if is_offered and first_match(machine, program, k + 1, normal, traits) == k:
            for piece in range(index, end):
                copy = add_like(geometry, span_of(geometry.faces[piece]), geometry.faces[piece])
                copy.is_round, copy.is_hidden = False, False
            if part.key == 0 and not geometry.overflowed:
                child, first_face = add_child(machine, part, first_face), geometry.face_count
                child.trim_face, child.trim_first, child.trim_end = index, faces[0], faces[1]
                lay_scope_on_face(geometry, child)
                machine.waiting[machine.waiting_count - 1].component = (
                    -1 if face.is_hidden else number
                )
        number, index = number + (not face.is_hidden), end
    if geometry.face_count > first_face:
        child = add_child(machine, part, first_face)
        child.trim_end = child.trim_first
        lay_scope_on_face(geometry, child)


@helper
def _axes_of(geometry: Geometry, shape: Shape, edge: ShapeEdge, kind: int) -> tuple[Vec, Vec]:
    """Return the x and z axes of a component's scope."""
    along, normal = unit3(gap(geometry, edge.start, edge.end)), unit3(load(edge.normal, 0))
    if dot3(normal, normal) == 0.0:
        return scope_vector(shape, X), cross3(scope_vector(shape, X), load(shape.scope, 1))
    if kind == Component.FE:
        return along, cross3(along, normal)
    if kind == Component.V:
        level = cross3(UP, normal)
        along = unit3(level) if dot3(level, level) > 1e-12 else along
    return along, normal


@helper
def _split_edges(machine: Machine, program: Program, k: int, kind: int) -> None:
    """An edge or a vertex is held as a triangle of no area, so that operations can move it."""
    geometry, part, shape = machine.geometry, part_at(machine, program, k), machine.shapes[CURRENT]
    first_child = machine.waiting_count
    for index in range(
        geometry.edge_count if count_work(geometry, 5 * k * geometry.edge_count) else 0
    ):
        edge = geometry.edges[index]
        along, normal = _axes_of(geometry, shape, edge, kind)
        if first_match(machine, program, k + 1, normal, (edge.role, edge.kind, index)) != k:
            continue
        first, first_face = geometry.point_count, geometry.face_count
        for corner in range(3):
            point = edge.end if corner == 1 and kind != Component.V else edge.start
            add_point(geometry, position(geometry, point), point)
        add_face(geometry, since(geometry, first), NO_ROLE)
        if part.key == 0 or machine.waiting_count == first_child:
            child = add_child(machine, part, first_face)
            child.trim_end = child.trim_first
            machine.waiting[machine.waiting_count - 1].component = index
        else:
            child = machine.waiting[machine.waiting_count - 1].form
            adopt_faces(geometry, child, child.first_face)
        if count_work(geometry, 10 * child.face_count):
            stand_scope(geometry, child, along, unit3(cross3(normal, along)))
            pivot_on_scope(child, position(geometry, edge.start))


@helper
def split_components(machine: Machine, program: Program, kind: int, parts: int) -> None:
    geometry, shape = machine.geometry, machine.shapes[CURRENT]
    if kind == Component.V:
        list_vertices(geometry, shape)
    elif kind != Component.F:
        list_edges(geometry, shape, kind == Component.E)
        name_roof_edges(geometry, shape)
    machine.first_component = 0
    machine.component_count = (
        polygon_count(geometry, shape) if kind == Component.F else geometry.edge_count
    )
    for k in range(parts):
        first_child = machine.waiting_count
        if kind == Component.F:
            _split_faces(machine, program, k)
        else:
            _split_edges(machine, program, k, kind)
        number_children(machine, first_child)
