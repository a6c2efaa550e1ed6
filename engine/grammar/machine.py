"""The kernel that runs a program over a batch of plots."""

import math
from enum import IntEnum, auto

from engine.core.jit import helper, kernel
from engine.core.mesh import BUILDING_PASS_COUNT, MeshBuilder, Palette
from engine.core.structs import Array
from engine.grammar.expressions import compute
from engine.grammar.initial_shapes import lay_lot, lay_part, lay_square, mark_waiting, start
from engine.grammar.occlusion import NO_LABEL, note_occluder
from engine.grammar.operations import cost_of, operate
from engine.grammar.places import front_of, heading_at
from engine.grammar.program import Op, Program
from engine.grammar.simplifying import MOST_SIMPLIFICATION, draw_likeness, finish_samples
from engine.grammar.state import (
    CITY_BUDGET,
    CURRENT,
    FIRST_SAVED,
    INITIAL,
    MAX_OVERRUNS,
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
_FAR_LOD = 2
_PLAIN_CORNERS = 40  # an outline with no more is never too intricate


class _Attempt(IntEnum):
    FULL = 0
    FAR = auto()  # the same rule at far detail
    STAND_BY = auto()
    BARE = auto()  # the prism that the stand-by rule gets, as it is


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
            mark_waiting(machine, first_child)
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
    plot = machine.plot
    for number in range(
        plot.tenant_count if plot.signboard_address >= 0 and not plot.is_undrawn else 0
    ):
        if plot.tenants[number].door_gap_m == math.inf and machine.fault == Fault.NONE:
            lay_square(machine, front_of(machine, number), heading_at(machine, number))
            machine.survey, machine.occluder_count, machine.simplification = Survey.DONE.value, 0, 0
            start(machine, plot.signboard_address)
            _derive(machine, program, palette, out)


@helper
def _mark_mesh(machine: Machine, out: MeshBuilder) -> None:
    for k in range(BUILDING_PASS_COUNT):
        machine.vertex_marks[k] = out.parts[k].vertex_count
        machine.index_marks[k] = out.parts[k].index_count


@helper
def _try_rule(
    machine: Machine,
    program: Program,
    palette: Palette,
    corners: Array[PlotCorner],
    address: int,
    is_stand_by: bool,
    out: MeshBuilder,
) -> bool:
    """Run a start rule on the lot, or on the current part. If it fails, it leaves nothing."""
    machine.survey, is_pending = Survey.NOT_NEEDED.value, True
    machine.simplification = 0 if is_stand_by else machine.plot.simplification
    while is_pending:
        _erase(machine, out)
        if machine.plot.part_count > 0:
            lay_part(machine, corners, is_stand_by)
        else:
            lay_lot(machine, corners)
        start(machine, address)
        if address >= 0:
            _derive(machine, program, palette, out)
        elif not machine.plot.is_undrawn:
            machine.shapes[CURRENT] = machine.shapes[INITIAL]
            emit(machine, palette, out)
        is_pending = _must_start_again(machine)
    if machine.fault != Fault.NONE:
        _erase(machine, out)
    return machine.fault == Fault.NONE


@helper
def _note_outcome(machine: Machine, program: Program, plot: Plot, index: int) -> None:
    """A plot keeps its first fault."""
    if plot.fault == Fault.NONE and machine.fault != Fault.NONE:
        plot.fault, plot.fault_address = machine.fault, _blamed_address(machine, program)
        _note_overrun(machine, index)
    elif plot.fault == Fault.NONE and machine.stand_in_address >= 0:
        plot.fault, plot.fault_address = Fault.STAND_IN.value, machine.stand_in_address


@helper
def _build(
    machine: Machine,
    program: Program,
    palette: Palette,
    corners: Array[PlotCorner],
    plots: Array[Plot],
    index: int,
    out: MeshBuilder,
) -> None:
    """A lot has its rule and its stand-by. A part has all the `_Attempt`s, so keeps its size."""
    plot, lod, height, triangles = plots[index], machine.lod, 0.0, 0
    is_mapped, first = plot.part_count > 0, _Attempt.STAND_BY.value if plot.fault else 0
    for number in range(max(plot.part_count, 1)):
        machine.part = machine.parts[plot.first_part + number if is_mapped else 0]
        _mark_mesh(machine, out)
        attempt = max(first, int(triangles > CITY_BUDGET.triangles))
        while attempt <= _Attempt.BARE:
            is_stand_by = attempt >= _Attempt.STAND_BY
            address = plot.stand_by_address if is_stand_by else plot.address
            address = -1 if attempt == _Attempt.BARE else address
            if address < 0 and not is_mapped:
                break
            is_stand_by |= address < 0
            machine.lod = _FAR_LOD if attempt == _Attempt.FAR else lod
            is_built = _try_rule(machine, program, palette, corners, address, is_stand_by, out)
            # An outline that is too intricate to work on is not the fault of the rules.
            is_intricate = is_mapped and machine.part.corner_count > _PLAIN_CORNERS
            if not (is_intricate and machine.geometry.overflowed):
                _note_outcome(machine, program, plot, index)
                if _has_overrun(machine):  # or each of hundreds of parts would take as long
                    first = max(first, min(attempt + 1, _Attempt.BARE.value))
            if is_built:
                break
            attempt += 1 if is_mapped else _Attempt.STAND_BY.value
            if attempt == _Attempt.FAR and machine.geometry.overflowed and is_intricate:
                attempt += 1
        height = max(height, machine.height)
        triangles += CITY_BUDGET.triangles - machine.triangles_left
    machine.lod, machine.height = lod, height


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
        for number in range(plot.tenant_count):
            plot.tenants[number].door_gap_m = math.inf
        machine.plot, machine.height = plot, 0.0
        _give_up_if_hopeless(machine, plots, plot)
        _build(machine, program, palette, corners, plots, index, out)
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
