"""The instructions that act on the current shape: taking their arguments, and passing them on."""

from engine.core.hashing import mix
from engine.core.jit import helper
from engine.core.space import load, store
from engine.grammar.components import split_components
from engine.grammar.gathering import start_array
from engine.grammar.lettering import write_text
from engine.grammar.looks import (
    lay_uvs,
    note_stand_in,
    paint,
    set_up_projection,
    use_material,
    use_plain_material,
)
from engine.grammar.occlusion import NO_LABEL, end_labels, note_occluder
from engine.grammar.places import mark_entrance, show_goods
from engine.grammar.program import Fit, Instruction, Op, Primitive, Program, Setting
from engine.grammar.scattering import scatter
from engine.grammar.setbacks import NO_WINGS, inscribe, set_back
from engine.grammar.solids.alignment import (
    align_to_axes,
    align_to_geometry,
    mirror_scope,
    set_pivot,
    turn_scope,
)
from engine.grammar.solids.borders import offset
from engine.grammar.solids.envelopes import raise_envelope
from engine.grammar.solids.filling import delete_holes
from engine.grammar.solids.frames import frame_of, load_frame
from engine.grammar.solids.geometry import NO_GROUP, ZERO, add_like, span_of
from engine.grammar.solids.inserts import add_model, flat_axis, insert, stretch
from engine.grammar.solids.normals import soften
from engine.grammar.solids.primitives import MOST_SIDES, add_primitive
from engine.grammar.solids.rectangles import shrink_to_rectangles
from engine.grammar.solids.roofs import raise_roof
from engine.grammar.solids.shapes import MODEL_UVS, NO_UVS, PRIMITIVE_UVS, Y, adopt_faces
from engine.grammar.solids.transforms import (
    carry_geometry,
    centre_scope,
    mirror,
    reverse_normals,
    rotate_scope,
    translate_scope,
)
from engine.grammar.solids.trimming import trim
from engine.grammar.solids.volumes import extrude, taper
from engine.grammar.splits import split
from engine.grammar.stack import as_number, pop, pop_number, pop_numbers, pop_pair, pop_vector
from engine.grammar.state import (
    CURRENT,
    INITIAL,
    MAX_OVERRIDES,
    MAX_WAITING_SHAPES,
    Fault,
    Machine,
    Survey,
    fail,
    spawn,
    spend,
)
from engine.grammar.text_functions import meaning_in
from engine.grammar.texts import text_of

_ENVELOPE_ARGUMENTS = 9
_WINGS = 4


@helper
def cost_of(instruction: Instruction, face_count: int) -> int:
    """Count an operation's steps. Each face counts, or a large shape could stall a worker."""
    if instruction.op < Op.EMIT:
        return 1
    return face_count * (instruction.b if Op.COMP <= instruction.op <= Op.WINGS else 1)


@helper
def _set(machine: Machine, setting: int, index: int) -> None:
    shape, value = machine.shapes[CURRENT], pop(machine)
    if setting == Setting.ATTRIBUTE and machine.override_count == MAX_OVERRIDES:
        fail(machine, Fault.SHAPES)
    elif setting == Setting.ATTRIBUTE:
        override = machine.overrides[machine.override_count]
        override.slot, override.value, override.previous = index, value, shape.last_override
        shape.last_override = machine.override_count
        machine.override_count += 1
    elif setting == Setting.COLOUR:
        shape.colour[index], shape.has_colour = as_number(machine, value), True
    elif setting == Setting.SEED:
        machine.random = shape.key = mix(0, int(as_number(machine, value)))
        shape.children = 0
    elif setting == Setting.TRIMS_HORIZONTAL:
        shape.trims_horizontal = value != 0.0
    elif setting == Setting.TRIMS_VERTICAL:
        shape.trims_vertical = value != 0.0
    elif setting == Setting.OPACITY:
        shape.clearness = 1.0 - max(0.0, min(as_number(machine, value), 1.0))
    else:
        use_plain_material(shape)


@helper
def _direct(machine: Machine, program: Program, instruction: Instruction) -> None:
    """Run one of the operations that leave the faces alone."""
    op, shape = instruction.op, machine.shapes[CURRENT]
    if op == Op.SPAWN:
        child = spawn(machine, instruction.a, instruction.key)
        for k in range(instruction.b - 1, -1, -1):
            child.parameters[k] = pop(machine)
    elif op == Op.COLOUR:
        paint(machine, program, instruction.b)
    elif op == Op.TEXTURE:
        use_material(machine, program, instruction.key)
    elif op == Op.SAVE:
        machine.last_saved += 1
        machine.shapes[machine.last_saved] = shape
        machine.shapes[machine.last_saved].address = instruction.a
    elif op == Op.RESTORE:
        machine.shapes[machine.last_saved].children = shape.children  # or keys would repeat
        machine.shapes[CURRENT] = machine.shapes[machine.last_saved]
        machine.last_saved -= 1
        if machine.survey == Survey.RUNNING:
            end_labels(machine)
    elif op == Op.SET:
        _set(machine, instruction.a, instruction.b)
    elif op == Op.PROJECTION:
        set_up_projection(machine, instruction)
    elif op == Op.SET_PIVOT:
        set_pivot(shape, instruction.a, int(pop_number(machine)) % 8)
    elif op == Op.ENTRANCE:
        mark_entrance(machine)
    elif op == Op.MIRROR_SCOPE:
        mirror_scope(shape, pop_vector(machine))


@helper
def _move(machine: Machine, instruction: Instruction) -> None:
    op, shape = instruction.op, machine.shapes[CURRENT]
    before, sizes = load_frame(shape.scope), load(shape.sizes, 0)
    if op == Op.CENTER:
        centre_scope(shape, machine.shapes[machine.last_saved], instruction.a)
    elif op == Op.SCALE:
        store(shape.sizes, 0, pop_vector(machine))
    else:
        system = frame_of(instruction.a, shape, machine.shapes[INITIAL])
        amounts, is_absolute = pop_vector(machine), instruction.b != 0
        if op == Op.TRANSLATE:
            translate_scope(shape, system, amounts, is_absolute)
        else:
            rotate_scope(shape, system, amounts, is_absolute, instruction.key != 0)
    carry_geometry(machine.geometry, shape, before, sizes)


@helper
def _add_primitive(machine: Machine, instruction: Instruction) -> int:
    """Add a primitive, and return the axis of the scope that it stands along."""
    geometry, shape, kind = machine.geometry, machine.shapes[CURRENT], instruction.a
    sizes, first = pop_vector(machine), geometry.point_count
    counts = pop_pair(machine)
    if not (3.0 <= counts.real <= MOST_SIDES and 2.0 <= counts.imag <= MOST_SIDES):
        fail(machine, Fault.SIDES)
        return Y
    add_primitive(geometry, kind, int(counts.real), int(counts.imag))
    up_axis = flat_axis(shape) if kind <= Primitive.DISK else Y
    if instruction.b == Fit.KEEP_SIZE or up_axis != Y:
        stretch(geometry, first, sizes, up_axis)
    shape.is_closed, shape.uvs = kind > Primitive.DISK, PRIMITIVE_UVS
    return up_axis


@helper
def _add_model(machine: Machine, program: Program, instruction: Instruction) -> None:
    """Add a model's faces, or a box if the model is missing."""
    shape, name = machine.shapes[CURRENT], text_of(machine, program, pop(machine))
    model = meaning_in(program, name, instruction.key)
    if model.first_face < 0:
        note_stand_in(machine)
    if model.face_count == 0:
        add_primitive(machine.geometry, Primitive.CUBE.value, 4, 2)
        shape.is_closed, shape.uvs = True, PRIMITIVE_UVS
    else:
        add_model(machine.geometry, program, model, instruction.a != 0)
        shape.is_closed = model.is_closed
        shape.uvs = MODEL_UVS if model.has_texture_coordinates else NO_UVS


@helper
def _insert(machine: Machine, program: Program, instruction: Instruction) -> None:
    geometry, shape, up_axis = machine.geometry, machine.shapes[CURRENT], Y
    first, first_face = geometry.point_count, geometry.face_count
    if instruction.op == Op.PRIMITIVE:
        up_axis = _add_primitive(machine, instruction)
    else:
        _add_model(machine, program, instruction)
    if spend(machine, geometry.face_count - first_face):
        insert(geometry, shape, first, first_face, instruction.b, up_axis)
        trim(geometry, shape)
        shape.is_inserted = True


@helper
def _convexify(machine: Machine) -> None:
    geometry, shape = machine.geometry, machine.shapes[CURRENT]
    first_face = geometry.face_count
    for k in range(shape.face_count):
        face = geometry.faces[shape.first_face + k]
        add_like(geometry, span_of(face), face).group = NO_GROUP
    adopt_faces(geometry, shape, first_face)


@helper
def _reshape(machine: Machine, instruction: Instruction) -> None:
    geometry, shape = machine.geometry, machine.shapes[CURRENT]
    op, a, b = instruction.op, instruction.a, instruction.b
    if op == Op.EXTRUDE:
        way = ZERO if a < 0 else frame_of(b, shape, machine.shapes[INITIAL])[a]
        extrude(geometry, shape, pop_number(machine), way)
    elif op == Op.OFFSET:
        offset(geometry, shape, pop_number(machine), a)
    elif op == Op.ROOF:
        index = int(pop_number(machine))
        raise_roof(geometry, shape, a, b != 0, pop_vector(machine), index)
    elif op == Op.TAPER:
        taper(geometry, shape, pop_number(machine))
    else:
        at = pop_numbers(machine, _ENVELOPE_ARGUMENTS)
        raise_envelope(geometry, shape, machine.shapes[INITIAL], a != 0, machine.stack, at)
    shape.is_inserted = False


@helper
def _align(machine: Machine, instruction: Instruction) -> None:
    geometry, shape = machine.geometry, machine.shapes[CURRENT]
    op, a, b = instruction.op, instruction.a, instruction.b
    if op == Op.MIRROR:
        mirror(geometry, shape, pop_vector(machine))
    elif op == Op.TURN_SCOPE:
        turn_scope(geometry, shape, pop_vector(machine))
    elif op == Op.ALIGN_TO_AXES:
        align_to_axes(geometry, shape, a)
    else:
        indexes = pop_pair(machine)
        align_to_geometry(
            geometry, shape, instruction.key, (a, b), (int(indexes.real), int(indexes.imag))
        )


@helper
def _mend(machine: Machine, op: int) -> None:
    geometry, shape = machine.geometry, machine.shapes[CURRENT]
    if op == Op.REVERSE:
        reverse_normals(geometry, shape)
    elif op == Op.CONVEXIFY:
        _convexify(machine)
    elif op == Op.DELETE_HOLES:
        delete_holes(geometry, shape)
    elif op == Op.INNER_RECT:
        shrink_to_rectangles(geometry, shape)
    elif op == Op.SOFTEN:
        soften(geometry, shape, pop_number(machine))
    else:
        trim(geometry, shape)


@helper
def _divide(machine: Machine, program: Program, instruction: Instruction) -> None:
    op, first_child = instruction.op, machine.waiting_count
    if op == Op.SPLIT:
        split(machine, program, instruction)
    elif op == Op.COMP or op == Op.GATHER:
        machine.stack_count -= instruction.key
        split_components(machine, program, instruction.a, instruction.b)
        if op == Op.COMP:
            note_occluder(machine, NO_LABEL, first_child, machine.waiting_count)
        else:
            start_array(machine)
    elif op == Op.SETBACK or op == Op.WINGS:
        widths = pop_numbers(machine, _WINGS) if op == Op.WINGS else NO_WINGS
        depth = pop(machine) if op == Op.SETBACK else 0.0
        machine.stack_count -= instruction.key
        set_back(machine, program, instruction.b, depth, widths)
    elif op == Op.INSCRIBE:
        inscribe(machine, program, instruction.b, instruction.a != 0)
    else:
        scatter(machine, program, instruction)


@helper
def operate(machine: Machine, program: Program, instruction: Instruction) -> None:
    op = instruction.op
    if op < Op.EMIT:
        _direct(machine, program, instruction)
    elif op == Op.LABEL:
        label = text_of(machine, program, pop(machine)).path_key
        note_occluder(machine, label, machine.waiting_count, MAX_WAITING_SHAPES)
    elif op == Op.LETTER:
        write_text(machine, program)
    elif op == Op.GOODS:
        show_goods(machine, program)
    elif op <= Op.WINGS:
        _divide(machine, program, instruction)
    elif op <= Op.CENTER:
        _move(machine, instruction)
    elif op <= Op.ALIGN_TO_GEOMETRY:
        _align(machine, instruction)
    elif op <= Op.ENVELOPE:
        _reshape(machine, instruction)
    elif op <= Op.TRIM:
        _mend(machine, op)
    elif op <= Op.PRIMITIVE:
        _insert(machine, program, instruction)
    else:
        lay_uvs(machine, instruction)
