"""scatter: handing on random points of a shape."""

from engine.core.hashing import chance, mix, text_key
from engine.core.jit import helper
from engine.core.space import Vec, cross3, dot3, length3, load, minus, moved
from engine.grammar.maths import unary
from engine.grammar.program import Domain, Instruction, Maths, Program, Selector
from engine.grammar.solids.containment import Place, place_in
from engine.grammar.solids.frames import into, load_frame
from engine.grammar.solids.geometry import (
    EPSILON_M,
    NO_ROLE,
    ZERO,
    Geometry,
    add_face,
    add_point,
    normal_of,
    position,
    since,
    span_of,
)
from engine.grammar.solids.measures import selected_area
from engine.grammar.solids.shapes import (
    ORIGIN,
    Shape,
    X,
    Y,
    adopt_faces,
    faces_of,
    scope_point,
    scope_vector,
    stand_scope,
)
from engine.grammar.stack import pop_number, pop_vector
from engine.grammar.state import CURRENT, Machine, spawn, spend

_SCATTER = text_key("scatter")
_MOST_TRIES = 200  # for one point; after those, the likeliest is taken


@helper
def _on_surface(geometry: Geometry, shape: Shape, area: float, key: int) -> tuple[Vec, Vec]:
    """Return a point, with the same chance anywhere, and the normal there."""
    left, s, t = area * chance(key, 0), chance(key, 1), chance(key, 2)
    s, t = (1.0 - s, 1.0 - t) if s + t > 1.0 else (s, t)
    for k in range(shape.face_count):
        face = geometry.faces[shape.first_face + k]
        start = position(geometry, face.first)
        for index in range(face.first + 1, face.first + (0 if face.is_hidden else face.count - 1)):
            a, b = (
                minus(position(geometry, index), start),
                minus(position(geometry, index + 1), start),
            )
            left -= length3(cross3(a, b)) / 2.0
            if left < 0.0:
                return moved(moved(start, a, s), b, t), normal_of(geometry, span_of(face))
    return position(geometry, geometry.faces[shape.first_face].first), scope_vector(shape, Y)


@helper
def _likelihood(shape: Shape, point: Vec, mean: int, deviations: Vec) -> float:
    """A bell curve about the middle of the scope, or of one of its sides."""
    local, total = into(load_frame(shape.scope), minus(point, scope_vector(shape, ORIGIN))), 0.0
    side = mean - Selector.RIGHT.value
    for axis in range(3):
        share = 1.0 - side % 2 if side // 2 == axis else 0.5
        if abs(shape.sizes[axis]) > EPSILON_M:
            distance = (local[axis] - share * shape.sizes[axis]) / max(
                abs(deviations[axis]), EPSILON_M
            )
            total += distance * distance
    return unary(Maths.EXP.value, -min(total, 1000.0) / 2.0)


@helper
def _draw(
    machine: Machine, instruction: Instruction, area: float, deviations: Vec
) -> tuple[Vec, Vec]:
    geometry, shape, domain = machine.geometry, machine.shapes[CURRENT], instruction.a
    best, most = (ZERO, scope_vector(shape, Y)), -1.0
    for _ in range(_MOST_TRIES):
        key = machine.random = mix(machine.random, _SCATTER)
        if domain == Domain.SURFACE or (domain == Domain.VOLUME and not shape.is_closed):
            point, up = _on_surface(geometry, shape, area, key)
            likelihood = 1.0
        else:
            x, y, z = load(shape.sizes, 0)
            point = scope_point(shape, (x * chance(key, 0), y * chance(key, 1), z * chance(key, 2)))
            is_out = (
                domain == Domain.VOLUME
                and place_in(geometry, faces_of(shape), point) == Place.OUTSIDE
            )
            up, likelihood = scope_vector(shape, Y), 0.0 if is_out else 1.0
        if instruction.b >= 0:
            likelihood *= _likelihood(shape, point, instruction.b, deviations)
        if likelihood > chance(key, 3) or not spend(machine, shape.face_count):
            return point, up
        if likelihood > most:
            best, most = (point, up), likelihood
    return best


@helper
def scatter(machine: Machine, program: Program, instruction: Instruction) -> None:
    """A point is held as a triangle of no area, so that operations can move it."""
    geometry, shape, deviations = machine.geometry, machine.shapes[CURRENT], pop_vector(machine)
    area = selected_area(geometry, shape, shape, Selector.ALL.value)
    for _ in range(int(pop_number(machine))):
        if not spend(machine, shape.face_count):
            return
        point, up = _draw(machine, instruction, area, deviations)
        first, first_face = geometry.point_count, geometry.face_count
        for _corner in range(3):
            add_point(geometry, point, 0).role = NO_ROLE
        add_face(geometry, since(geometry, first), NO_ROLE)
        child = spawn(machine, program.code[machine.address + 1].a, 0)
        adopt_faces(geometry, child, first_face)
        child.is_closed, child.is_inserted, child.trim_end = False, False, child.trim_first
        along = scope_vector(shape, X)
        stand_scope(
            geometry, child, along if abs(dot3(along, up)) < 0.999 else scope_vector(shape, Y), up
        )
