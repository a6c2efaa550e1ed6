"""The kernel that runs a program over a batch of plots."""

import math

from engine.core.jit import helper, kernel
from engine.core.mesh import BUILDING_PASS_COUNT, MeshBuilder, Palette
from engine.core.plane import unit
from engine.core.space import UP, store
from engine.core.structs import Array
from engine.grammar.expressions import compute
from engine.grammar.looks import use_plain_material
from engine.grammar.occlusion import NO_LABEL, note_occluder
from engine.grammar.operations import cost_of, operate
from engine.grammar.places import front_of
from engine.grammar.program import EMPTY_TEXT, Op, Program
from engine.grammar.simplifying import MOST_SIMPLIFICATION, draw_likeness, finish_samples
from engine.grammar.solids.geometry import (
    NO_ROLE,
    add_face,
    add_point,
    edge_heading,
    position,
    since,
)
from engine.grammar.solids.shapes import adopt_faces, pivot_on_scope, stand_scope
from engine.grammar.state import (
    CITY_BUDGET,
    CURRENT,
    EFFORT_PER_STEP,
    FIRST_SAVED,
    INITIAL,
    MAX_OVERRUNS,
    STUDY_BUDGET,
    Fault,
    Machine,
    Plot,
    PlotCorner,
    Survey,
    fail,
    spend,
)
from engine.grammar.surfaces import emit

_LOWEST_BUILDING_M = 2.0
_OVERRUNS_BORNE = 2  # of one start rule in a batch; a far tile has thousands of lots to stall on


@helper
def _reset(machine: Machine) -> None:
    geometry = machine.geometry
    budget = STUDY_BUDGET if machine.plot.is_study else CITY_BUDGET
    machine.steps_left, machine.triangles_left = budget.steps, budget.triangles
    geometry.effort_left, geometry.overflowed = EFFORT_PER_STEP * budget.steps, False
    geometry.point_count = geometry.face_count = 0
    machine.fault = machine.stack_count = machine.call_count = machine.log_count = 0
    machine.text_count = machine.character_count = machine.array_count = machine.item_count = 0
    machine.sample_count = 0
    machine.building, machine.in_attribute = machine.building + 1, False
    machine.override_count, machine.stand_in_address = 1, -1


@helper
def _mark_waiting(machine: Machine, first: int) -> None:
    for index in range(first, machine.waiting_count):
        waiting = machine.waiting[index]
        waiting.point_count = machine.geometry.point_count
        waiting.face_count = machine.geometry.face_count
        waiting.override_count = machine.override_count


@helper
def _add_corner(machine: Machine, at: complex, role: int) -> None:
    point = add_point(machine.geometry, (at.real, at.imag, 0.0), 0)
    point.u, point.v, point.role = 0.0, 0.0, role


@helper
def _lay_lot(machine: Machine, corners: Array[PlotCorner]) -> None:
    plot = machine.plot
    _reset(machine)
    for index in range(plot.first_corner, plot.first_corner + plot.corner_count):
        _add_corner(machine, corners[index].point, corners[index].role)
    machine.front[0], machine.front[1] = (
        corners[plot.first_corner].point,
        corners[plot.first_corner + 1].point,
    )
    for number in range(plot.tenant_count):
        plot.tenants[number].door_gap_m = math.inf


@helper
def _start(machine: Machine, address: int) -> None:
    """Queue the polygon of the points so far."""
    geometry, plot, shape = machine.geometry, machine.plot, machine.shapes[INITIAL]
    add_face(geometry, since(geometry, 0), NO_ROLE)
    adopt_faces(geometry, shape, 0)
    stand_scope(geometry, shape, edge_heading(geometry, since(geometry, 0), 0), UP)
    pivot_on_scope(shape, position(geometry, 0))
    use_plain_material(shape)
    store(shape.projection, 0, (1.0, 0.0, 0.0))
    store(shape.projection, 1, (0.0, 1.0, 0.0))
    shape.address, shape.key, shape.trims_vertical = address, plot.key, True
    shape.comp_selector = EMPTY_TEXT
    machine.waiting[0].form, machine.waiting_count = shape, 1
    _mark_waiting(machine, 0)


@helper
def _run_shape(machine: Machine, program: Program, palette: Palette, out: MeshBuilder) -> None:
    shape = machine.shapes[CURRENT]
    address = shape.address
    while program.code[address].op != Op.END:
        if shape.face_count == 0:  # it has no place either, so it is skipped to its end
            if machine.last_saved == FIRST_SAVED:
                return
            address = machine.shapes[machine.last_saved].address
        instruction, machine.address, address = program.code[address], address, address + 1
        if not spend(machine, cost_of(instruction, shape.face_count)):
            return
        if instruction.op < Op.END:
            address = compute(machine, program, instruction, address)
        elif instruction.op == Op.EMIT:
            if machine.survey == Survey.RUNNING:
                note_occluder(machine, NO_LABEL, 0, 0)
            if not machine.plot.is_undrawn:
                emit(machine, palette, out)
        else:
            first_child = machine.waiting_count
            operate(machine, program, instruction)
            _mark_waiting(machine, first_child)
        if machine.fault != Fault.NONE or machine.geometry.overflowed:
            fail(machine, Fault.TRIANGLES)  # unless it has another fault already
            return


@helper
def _derive(machine: Machine, program: Program, palette: Palette, out: MeshBuilder) -> None:
    """Run until no shape is waiting, or one fails."""
    geometry = machine.geometry
    while machine.waiting_count > 0 and machine.fault == Fault.NONE:
        machine.waiting_count -= 1
        waiting = machine.waiting[machine.waiting_count]
        geometry.point_count, geometry.face_count = waiting.point_count, waiting.face_count
        machine.shapes[CURRENT] = machine.shapes[FIRST_SAVED] = waiting.form
        machine.override_count, machine.last_saved = waiting.override_count, FIRST_SAVED
        machine.random = waiting.form.key
        machine.path[waiting.form.depth] = machine.waiting_count
        if machine.simplification == 0 or not draw_likeness(machine, palette, out):
            _run_shape(machine, program, palette, out)
        if machine.sample_count > 0 and machine.fault == Fault.NONE:
            finish_samples(machine, palette, out)


@helper
def _erase(machine: Machine, out: MeshBuilder) -> None:
    for k in range(BUILDING_PASS_COUNT):
        out.parts[k].vertex_count = machine.vertex_marks[k]
        out.parts[k].index_count = machine.index_marks[k]
    machine.height = 0.0


@helper
def _has_overrun(machine: Machine) -> bool:
    return Fault.STEPS <= machine.fault <= Fault.TRIANGLES


@helper
def _must_start_again(machine: Machine) -> bool:
    """After a derivation, set up another if it was only a survey, or can be made simpler."""
    if machine.fault == Fault.NEEDS_SURVEY:
        kept = machine.occluder_geometry
        machine.occluder_count = kept.point_count = kept.face_count = 0
        machine.survey, kept.overflowed = Survey.RUNNING.value, False
        return True
    if machine.survey == Survey.RUNNING and machine.fault == Fault.NONE:
        machine.survey = Survey.DONE.value
        return True
    plot, is_too_heavy = machine.plot, _has_overrun(machine) or machine.fault == Fault.OCCLUDERS
    may_simplify = not (plot.is_study or plot.has_own_levels)
    if is_too_heavy and may_simplify and machine.simplification < MOST_SIMPLIFICATION:
        machine.simplification, machine.survey = machine.simplification + 1, Survey.NOT_NEEDED.value
        return True
    return False


@helper
def _blamed_address(machine: Machine, program: Program) -> int:
    """A fault in the library belongs to the place that called it."""
    address, depth = machine.address, machine.call_count
    while depth > 0 and program.is_library[address]:
        depth -= 1
        address = machine.calls[depth].return_address - 1
    return address


@helper
def _give_up_if_hopeless(machine: Machine, plots: Array[Plot], plot: Plot) -> None:
    count = 0
    for k in range(machine.overrun_count):
        earlier = plots[machine.overruns[k]]
        count += earlier.address == plot.address
        if count == _OVERRUNS_BORNE:
            plot.fault, plot.fault_address = earlier.fault, earlier.fault_address
            return


@helper
def _note_overrun(machine: Machine, index: int) -> None:
    if _has_overrun(machine) and machine.overrun_count < MAX_OVERRUNS:
        machine.overruns[machine.overrun_count] = index
        machine.overrun_count += 1


@helper
def _put_up_signboards(
    machine: Machine, program: Program, palette: Palette, out: MeshBuilder
) -> None:
    """A place that the rules gave no entrance gets a square metre in front, for its name."""
    plot, heading = machine.plot, unit(machine.front[1] - machine.front[0])
    for number in range(
        plot.tenant_count if plot.signboard_address >= 0 and not plot.is_undrawn else 0
    ):
        if plot.tenants[number].door_gap_m == math.inf and machine.fault == Fault.NONE:
            _reset(machine)
            for turn in (-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j):
                _add_corner(machine, front_of(machine, number) + heading * turn * 0.5, NO_ROLE)
            machine.survey, machine.occluder_count, machine.simplification = Survey.DONE.value, 0, 0
            _start(machine, plot.signboard_address)
            _derive(machine, program, palette, out)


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
    """Add each plot's building to the mesh; or, if its rules fail, its stand-by building.

    A plot that comes with a fault gets its stand-by building at once.
    """
    machine.lod, machine.overrun_count = lod, 0
    for index in range(len(plots)):
        plot = plots[index]
        plot.has_own_levels = False
        machine.plot, machine.height = plot, 0.0
        for k in range(BUILDING_PASS_COUNT):
            machine.vertex_marks[k] = out.parts[k].vertex_count
            machine.index_marks[k] = out.parts[k].index_count
        _give_up_if_hopeless(machine, plots, plot)
        for attempt in range(1 if plot.fault else 0, 2):
            address = plot.stand_by_address if attempt else plot.address
            if address < 0:
                break
            machine.survey, is_pending = Survey.NOT_NEEDED.value, True
            machine.simplification = 0 if attempt else plot.simplification
            while is_pending:
                _erase(machine, out)
                _lay_lot(machine, corners)
                _start(machine, address)
                _derive(machine, program, palette, out)
                is_pending = _must_start_again(machine)
            if machine.fault == Fault.NONE:
                if plot.fault == Fault.NONE and machine.stand_in_address >= 0:
                    plot.fault, plot.fault_address = Fault.STAND_IN.value, machine.stand_in_address
                break
            if plot.fault == Fault.NONE:
                plot.fault, plot.fault_address = machine.fault, _blamed_address(machine, program)
                _note_overrun(machine, index)
            _erase(machine, out)
        plot.simplification_used = machine.simplification
        plot.height, plot.has_own_levels = machine.height, machine.plot.has_own_levels
        for number in range(plot.tenant_count):
            plot.tenants[number] = machine.plot.tenants[number]
        if (
            plot.tenant_count > 0
            and plot.height > _LOWEST_BUILDING_M
            and machine.fault == Fault.NONE
        ):
            _put_up_signboards(machine, program, palette, out)
            if plot.fault == Fault.NONE and machine.fault != Fault.NONE:
                plot.fault, plot.fault_address = machine.fault, _blamed_address(machine, program)
        for k in range(BUILDING_PASS_COUNT):
            plot.vertex_ends[k] = out.parts[k].vertex_count
