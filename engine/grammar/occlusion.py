"""inside, overlaps, touches, contextCount and minimumDistance, within one building.

As in CityEngine, the rules are first run with every answer false. The volumes that they draw,
take apart with `comp` or label are kept, and the second run is answered from those.
"""

import math

from engine.core.jit import helper
from engine.core.space import Vec, dot3, load, moved, scaled, store
from engine.grammar.program import LARGEST_NUMBER, Occlusion
from engine.grammar.solids.containment import Place, place_in
from engine.grammar.solids.geometry import (
    JOINT_M,
    NO_ROLE,
    Span,
    add_face,
    add_point,
    clip,
    count_work,
    drop_faces,
    extent,
    middle_of,
    normal_of,
    position,
    since,
    span_of,
)
from engine.grammar.solids.shapes import X, Y, Z, faces_of, run_extent, scope_vector
from engine.grammar.state import (
    CURRENT,
    INITIAL,
    MAX_OCCLUDERS,
    Fault,
    Machine,
    Occluder,
    Survey,
    fail,
)

NO_LABEL = 0
_BOXES_PER_EFFORT = 4


@helper
def _box_of(machine: Machine) -> tuple[Vec, Vec]:
    """Return the current shape's bounds along the lot's axes."""
    geometry, faces, lot = (
        machine.geometry,
        faces_of(machine.shapes[CURRENT]),
        machine.shapes[INITIAL],
    )
    x, y = (
        run_extent(geometry, faces, scope_vector(lot, X)),
        run_extent(geometry, faces, scope_vector(lot, Y)),
    )
    z = run_extent(geometry, faces, scope_vector(lot, Z))
    return (x[0], y[0], z[0]), (x[1], y[1], z[1])


@helper
def note_occluder(machine: Machine, label: int, first_child: int, end_child: int) -> None:
    geometry, kept, shape = machine.geometry, machine.occluder_geometry, machine.shapes[CURRENT]
    if machine.survey != Survey.RUNNING or (label == NO_LABEL and not shape.is_closed):
        return
    if machine.occluder_count == MAX_OCCLUDERS or kept.overflowed:
        fail(machine, Fault.OCCLUDERS)
        return
    occluder = machine.occluders[machine.occluder_count]
    machine.occluder_count += 1
    occluder.first_face, occluder.label, occluder.depth = kept.face_count, label, shape.depth
    for index in range(shape.first_face, shape.first_face + shape.face_count * shape.is_closed):
        face, first = geometry.faces[index], kept.point_count
        for point in range(face.first, face.first + face.count):
            add_point(kept, position(geometry, point), 0)
        add_face(kept, since(kept, first), NO_ROLE)
    occluder.end_face, occluder.first_child, occluder.end_child = (
        kept.face_count,
        first_child,
        end_child,
    )
    occluder.last_saved, (low, high) = machine.last_saved, _box_of(machine)
    store(occluder.box, 0, low)
    store(occluder.box, 1, high)
    for depth in range(shape.depth + 1):
        occluder.path[depth] = machine.path[depth]


@helper
def end_labels(machine: Machine) -> None:
    """After a ], later children do not come from what was labelled within it."""
    depth = machine.shapes[CURRENT].depth
    for index in range(machine.occluder_count - 1, -1, -1):
        occluder = machine.occluders[index]
        is_own = occluder.depth == depth and occluder.path[depth] == machine.path[depth]
        if not (is_own and occluder.last_saved > machine.last_saved):
            break
        occluder.end_child = min(occluder.end_child, machine.waiting_count)


@helper
def _is_related(machine: Machine, occluder: Occluder) -> bool:
    """Whether the current shape was cut from a volume, or went on to make it."""
    depth = machine.shapes[CURRENT].depth
    for k in range(min(depth, occluder.depth) + 1):
        if occluder.path[k] != machine.path[k]:
            return False
    child = machine.path[occluder.depth + 1]
    return occluder.depth >= depth or occluder.first_child <= child < occluder.end_child


@helper
def _gap_m(occluder: Occluder, low: Vec, high: Vec) -> float:
    least, most, total = load(occluder.box, 0), load(occluder.box, 1), 0.0
    for axis in range(3):
        gap = max(low[axis] - most[axis], least[axis] - high[axis], 0.0)
        total += gap * gap
    return math.sqrt(total)


@helper
def _add_pieces(machine: Machine, span: Span, occluder: Occluder) -> None:
    """Cut a face by the volume's planes, so that no piece is both within it and without."""
    geometry, kept, first = machine.geometry, machine.occluder_geometry, machine.geometry.face_count
    add_face(geometry, span, NO_ROLE)
    for index in range(occluder.first_face, occluder.end_face):
        wall, end = span_of(kept.faces[index]), geometry.face_count
        normal = normal_of(kept, wall)
        level = dot3(normal, position(kept, wall[0]))
        low, high = extent(geometry, span, normal)
        if (
            low < level - JOINT_M
            and high > level + JOINT_M
            and count_work(geometry, 8 * (end - first))
        ):
            for k in range(first, end):
                piece = span_of(geometry.faces[k])
                add_face(geometry, clip(geometry, piece, normal, level, NO_ROLE), NO_ROLE)
                add_face(
                    geometry, clip(geometry, piece, scaled(normal, -1.0), -level, NO_ROLE), NO_ROLE
                )
            drop_faces(geometry, first, end)


@helper
def _places_in(machine: Machine, occluder: Occluder, with_corners: bool) -> int:
    """Return a bit for each `Place` that some of the current shape has in a volume."""
    geometry, kept, shape = machine.geometry, machine.occluder_geometry, machine.shapes[CURRENT]
    walls, found = (occluder.first_face, occluder.end_face), 0
    for index in range(shape.first_face, shape.first_face + shape.face_count):
        marks, span = (geometry.point_count, geometry.face_count), span_of(geometry.faces[index])
        _add_pieces(machine, span, occluder)
        # A volume's face that lies on the other's surface is within it if what is behind it is.
        behind = scaled(normal_of(geometry, span), -3.0 * JOINT_M if shape.is_closed else 0.0)
        for k in range(marks[1], geometry.face_count):
            piece = span_of(geometry.faces[k])
            if not count_work(geometry, (walls[1] - walls[0]) * (2 + piece[1] * with_corners)):
                break
            found |= 1 << place_in(kept, walls, moved(middle_of(geometry, piece), behind, 1.0))
            for point in range(piece[0], piece[0] + piece[1] * with_corners):
                found |= 1 << place_in(kept, walls, position(geometry, point))
        geometry.point_count, geometry.face_count = marks
    if shape.is_closed and count_work(geometry, shape.face_count):
        corner = position(kept, kept.faces[walls[0]].first)
        if place_in(geometry, faces_of(shape), corner) == Place.INSIDE:
            found |= 1 << Place.INSIDE.value | 1 << Place.OUTSIDE.value
    return found


@helper
def _holds(machine: Machine, occluder: Occluder, question: int) -> bool:
    found = _places_in(machine, occluder, question == Occlusion.TOUCHES)
    is_out, is_in = found >> Place.OUTSIDE.value & 1 == 1, found >> Place.INSIDE.value & 1 == 1
    return (not is_out, is_in, found > 1 << Place.OUTSIDE.value)[question]


@helper
def answer(machine: Machine, question: int, label: int) -> float:
    if machine.survey == Survey.NOT_NEEDED:
        fail(machine, Fault.NEEDS_SURVEY)
    known = (
        machine.occluder_count if machine.survey == Survey.DONE and not machine.in_attribute else 0
    )
    (low, high), count, nearest = _box_of(machine), 0, LARGEST_NUMBER
    effort = known // _BOXES_PER_EFFORT + machine.shapes[CURRENT].face_count
    for index in range(known if count_work(machine.geometry, effort) else 0):
        occluder = machine.occluders[index]
        if occluder.label != label:
            continue
        gap, is_volume = _gap_m(occluder, low, high), occluder.end_face > occluder.first_face
        count += 1
        if question == Occlusion.DISTANCE and gap < nearest and not _is_related(machine, occluder):
            nearest = gap
        is_candidate = question <= Occlusion.TOUCHES and is_volume and gap < JOINT_M
        if (
            is_candidate
            and not _is_related(machine, occluder)
            and _holds(machine, occluder, question)
        ):
            return 1.0
    return (
        nearest if question == Occlusion.DISTANCE else float(count * (question == Occlusion.COUNT))
    )
