"""The kernel that runs a program over a batch of plots."""

from engine.core.jit import helper, kernel
from engine.core.mesh import BUILDING_PASS_COUNT, MeshBuilder, Palette
from engine.core.space import UP, Vec, store
from engine.core.structs import Array
from engine.grammar.borders import offset
from engine.grammar.components import set_back, split_faces
from engine.grammar.expressions import compute, pop, pop_number
from engine.grammar.geometry import NO_ROLE, add_face, add_point, edge_heading, since
from engine.grammar.program import FIRST_TEXT, NO_TEXT, Instruction, Op, Program, Text
from engine.grammar.roofs import raise_roof
from engine.grammar.shapes import adopt_faces, stand_scope
from engine.grammar.splits import split
from engine.grammar.state import (
    BEFORE,
    CURRENT,
    INITIAL,
    PARENT,
    Fault,
    Machine,
    Plot,
    PlotCorner,
    fail,
    spawn,
    spend,
)
from engine.grammar.surfaces import emit, tile
from engine.grammar.transforms import carry_geometry, centre_scope, rotate_scope, translate_scope
from engine.grammar.volumes import extrude, insert, reverse_normals


@helper
def _pop_vector(machine: Machine) -> Vec:
    z = pop_number(machine)
    y = pop_number(machine)
    return pop_number(machine), y, z


@helper
def _pop_text(machine: Machine, program: Program) -> Text:
    value = pop(machine)
    return program.texts[int(value - FIRST_TEXT) if value >= FIRST_TEXT else NO_TEXT]


@helper
def _transform(machine: Machine, instruction: Instruction) -> None:
    shape = machine.shapes[CURRENT]
    machine.shapes[BEFORE] = shape
    if instruction.op == Op.CENTER:
        centre_scope(shape, machine.shapes[PARENT], instruction.a)
    elif instruction.op == Op.TRANSLATE:
        translate_scope(shape, _pop_vector(machine))
    elif instruction.op == Op.SCALE:
        store(shape.sizes, 0, _pop_vector(machine))
    else:
        rotate_scope(shape, _pop_vector(machine), instruction.a != 0)
    carry_geometry(machine.geometry, shape, machine.shapes[BEFORE])


@helper
def _apply_text(machine: Machine, program: Program, op: int) -> None:
    shape, text = machine.shapes[CURRENT], _pop_text(machine, program)
    if op == Op.COLOUR and text.colour >= 0:
        for channel in range(3):
            shape.colour[channel] = (text.colour >> (16 - 8 * channel) & 255) / 255.0
    elif op == Op.TEXTURE and text.material >= 0:
        shape.material = text.material
    elif op == Op.INSERT and text.first_face >= 0:
        insert(machine.geometry, shape, program, text)
    else:
        fail(machine, Fault.TEXT)


@helper
def _operate(machine: Machine, program: Program, address: int) -> None:
    geometry, shape, instruction = machine.geometry, machine.shapes[CURRENT], program.code[address]
    op, a, b = instruction.op, instruction.a, instruction.b
    if op == Op.SPAWN:
        child = spawn(machine, a, instruction.key)
        for k in range(b - 1, -1, -1):
            child.parameters[k] = pop(machine)
    elif op == Op.SPLIT:
        split(machine, program, address + 1, b, a)
    elif op == Op.COMP:
        split_faces(machine, program, address + 1, b)
    elif op == Op.SETBACK:
        set_back(machine, program, address + 1, b, pop_number(machine))
    elif op == Op.EXTRUDE:
        extrude(geometry, shape, pop_number(machine), a != 0)
    elif op == Op.OFFSET:
        offset(geometry, shape, pop_number(machine), a)
    elif op == Op.ROOF:
        index = int(pop_number(machine))
        raise_roof(geometry, shape, a, b != 0, _pop_vector(machine), index)
    elif Op.TRANSLATE <= op <= Op.CENTER:
        _transform(machine, instruction)
    elif op == Op.REVERSE:
        reverse_normals(geometry, shape)
    elif op == Op.TILE:
        height = pop_number(machine)
        tile(machine, (pop_number(machine), height), (a, b))
    elif op == Op.COLOUR and b == 3:
        store(shape.colour, 0, _pop_vector(machine))
    elif op != Op.PART:
        _apply_text(machine, program, op)


@helper
def _cost(instruction: Instruction, face_count: int) -> int:
    """In steps. Work on faces counts each of them, or a large shape could stall a worker."""
    op = instruction.op
    if op <= Op.SPAWN or op == Op.PART or op == Op.COLOUR or op == Op.TEXTURE:
        return 1
    return face_count * (instruction.b if op == Op.COMP or op == Op.SETBACK else 1)


@helper
def _start(machine: Machine, corners: Array[PlotCorner], address: int) -> None:
    geometry, plot, shape = machine.geometry, machine.plot, machine.shapes[INITIAL]
    geometry.overflowed, geometry.point_count, geometry.face_count = False, 0, 0
    machine.fault = machine.steps = machine.triangles = machine.stack_count = machine.call_count = 0
    machine.building, machine.in_attribute = machine.building + 1, False
    for index in range(plot.first_corner, plot.first_corner + plot.corner_count):
        point = add_point(geometry, (corners[index].point.real, corners[index].point.imag, 0.0), 0)
        point.u, point.v, point.role = 0.0, 0.0, corners[index].role
    add_face(geometry, since(geometry, 0), NO_ROLE, False)
    adopt_faces(geometry, shape, 0)
    stand_scope(geometry, shape, edge_heading(geometry, since(geometry, 0), 0), UP)
    store(shape.colour, 0, (1.0, 1.0, 1.0))
    shape.address, shape.key = address, plot.key
    machine.waiting[0], machine.waiting_count = shape, 1


@helper
def _derive(machine: Machine, program: Program, palette: Palette, out: MeshBuilder) -> int:
    """Run until no shape is waiting. Returns the address of the instruction that failed, or -1."""
    while machine.waiting_count > 0:
        machine.waiting_count -= 1
        machine.shapes[CURRENT] = machine.shapes[PARENT] = machine.waiting[machine.waiting_count]
        address, machine.random = machine.shapes[CURRENT].address, machine.shapes[CURRENT].key
        # A shape with no faces has no place either, so it ends at once.
        while program.code[address].op != Op.END and machine.shapes[CURRENT].face_count > 0:
            instruction, following = program.code[address], address + 1
            if not spend(machine, _cost(instruction, machine.shapes[CURRENT].face_count)):
                return address
            if instruction.op < Op.END:
                following = compute(machine, instruction, following)
            elif instruction.op == Op.EMIT:
                emit(machine, palette, out)
            else:
                _operate(machine, program, address)
            if machine.fault != Fault.NONE or machine.geometry.overflowed:
                fail(machine, Fault.TRIANGLES)  # unless it has another fault already
                return address
            address = following
    return -1


@kernel
def run_rules(
    program: Program,
    palette: Palette,
    plots: Array[Plot],
    corners: Array[PlotCorner],
    lod: int,
    machine: Machine,
    out: MeshBuilder,
) -> None:
    """Add each plot's building to the mesh; or, if its rules fail, its stand-by building."""
    machine.lod = lod
    for index in range(len(plots)):
        plot = plots[index]
        machine.plot, plot.fault, machine.height = plot, 0, 0.0
        for k in range(BUILDING_PASS_COUNT):
            machine.vertex_marks[k] = out.parts[k].vertex_count
            machine.index_marks[k] = out.parts[k].index_count
        for address in (plot.address, plot.stand_by_address):
            if address < 0:
                break
            _start(machine, corners, address)
            failed_at = _derive(machine, program, palette, out)
            if failed_at < 0:
                break
            if plot.fault == Fault.NONE:
                plot.fault, plot.fault_address = machine.fault, failed_at
            for k in range(BUILDING_PASS_COUNT):
                out.parts[k].vertex_count = machine.vertex_marks[k]
                out.parts[k].index_count = machine.index_marks[k]
            machine.height = 0.0
        plot.height = machine.height
        for k in range(BUILDING_PASS_COUNT):
            plot.vertex_ends[k] = out.parts[k].vertex_count
