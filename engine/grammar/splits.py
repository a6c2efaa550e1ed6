"""split: cutting a shape into slices along an axis of its scope or its texture."""

import math

from engine.core.jit import helper
from engine.core.space import dot3, moved, scaled, store
from engine.grammar.program import Cut, Instruction, Program, Selector, Size
from engine.grammar.solids.cuts import keep_above, level_with_area
from engine.grammar.solids.geometry import EPSILON_M, Geometry
from engine.grammar.solids.measures import selected_area
from engine.grammar.solids.shapes import ORIGIN, Shape, X, Z, fit_scope, scope_vector
from engine.grammar.solids.texture_cuts import keep_between, texture_extent
from engine.grammar.solids.texturing import lay_metres
from engine.grammar.stack import as_number
from engine.grammar.state import CURRENT, MAX_WAITING_SHAPES, Fault, Machine, fail, spawn, spend

NO_GROUP = -1


@helper
def _slice(geometry: Geometry, piece: Shape, axis: int, cut: int, start: float, end: float) -> None:
    normal, along = scope_vector(piece, axis), scope_vector(piece, Z if axis == X else X)
    sign = -1.0 if piece.sizes[axis] < 0.0 else 1.0
    normal = scaled(normal, sign)
    level = dot3(scope_vector(piece, ORIGIN), normal)
    if cut == Cut.AREA:
        start = level_with_area(geometry, piece, normal, start) - level
        end = level_with_area(geometry, piece, normal, end) - level
    if end < abs(piece.sizes[axis]) - EPSILON_M:
        keep_above(geometry, piece, scaled(normal, -1.0), -level - end, along)
    if start > EPSILON_M:
        keep_above(geometry, piece, normal, level + start, along)
    if cut == Cut.LENGTH_KEEPING_SCOPE:
        store(piece.scope, ORIGIN, moved(scope_vector(piece, ORIGIN), normal, start))
        piece.sizes[axis] = (end - start) * sign
    else:
        fit_scope(geometry, piece)


@helper
def _measure(machine: Machine, axis: int, cut: int) -> tuple[float, float, float]:
    """Return the size to divide; and for a texture, its first coordinate and a unit's size."""
    geometry, shape = machine.geometry, machine.shapes[CURRENT]
    if cut < Cut.AREA:
        return abs(shape.sizes[axis]), 0.0, 1.0
    if cut == Cut.AREA:
        return selected_area(geometry, shape, shape, Selector.ALL.value), 0.0, 1.0
    lay_metres(geometry, shape)
    least, most, metres = texture_extent(geometry, shape, axis)
    unit = metres if cut == Cut.TEXTURE_IN_METRES else 1.0
    return as_number(machine, (most - least) * unit), least, unit


@helper
def _sum_sizes(
    machine: Machine, program: Program, table: int, parts: int, group: int
) -> tuple[float, float]:
    """The fixed and the floating length of one pass through a repeat group."""
    fixed, floating = 0.0, 0.0
    for k in range(parts):
        part = program.code[table + k]
        if part.b == group:
            size = max(as_number(machine, machine.stack[machine.stack_count + k]), 0.0)
            if part.key == Size.FLOATING:
                floating += size
            else:
                fixed += size
    return fixed, floating


@helper
def _plan_repeats(
    machine: Machine, program: Program, table: int, parts: int, total: float
) -> float:
    """Count each group's repeats, and return how much floating sizes stretch to fill the rest."""
    fixed, floating = _sum_sizes(machine, program, table, parts, NO_GROUP)
    can_stretch, groups = floating > 0.0, 0
    for k in range(parts):
        groups = max(groups, program.code[table + k].b + 1)
    room = max(total - fixed - floating, 0.0) / max(groups, 1)
    for group in range(groups):
        own_fixed, own_floating = _sum_sizes(machine, program, table, parts, group)
        fits = room / (own_fixed + own_floating) if own_fixed + own_floating > 0.0 else 0.0
        if fits > MAX_WAITING_SHAPES + 1.0:
            fail(machine, Fault.SHAPES)
            fits = 0.0
        if own_floating > 0.0:
            repeats = max(int(fits + 0.5), 0 if can_stretch else 1)
        else:  # with nothing to take up the slack, the last repeat is cut short
            repeats = int(fits + 1e-9) if can_stretch else math.ceil(fits - 1e-9)
        machine.repeats[group] = repeats if own_fixed + own_floating > 0.0 else 0
        fixed, floating = fixed + repeats * own_fixed, floating + repeats * own_floating
    return max(total - fixed, 0.0) / floating if floating > 0.0 else 0.0


@helper
def split(machine: Machine, program: Program, instruction: Instruction) -> None:
    table, axis, parts, cut = machine.address + 1, instruction.a, instruction.b, instruction.key
    machine.stack_count -= parts
    total, least, unit = _measure(machine, axis, cut)
    geometry, face_count = machine.geometry, machine.shapes[CURRENT].face_count
    stretch = _plan_repeats(machine, program, table, parts, total)
    first_piece, reached, first = machine.waiting_count, 0.0, 0
    while first < parts:
        group, last = program.code[table + first].b, first + 1
        while group != NO_GROUP and last < parts and program.code[table + last].b == group:
            last += 1
        for step in range((last - first) * (1 if group == NO_GROUP else machine.repeats[group])):
            if not spend(machine, face_count):
                return
            k = first + step % (last - first)
            part, size = program.code[table + k], machine.stack[machine.stack_count + k]
            end = min(reached + size * (stretch if part.key == Size.FLOATING else 1.0), total)
            if end - reached > EPSILON_M:
                piece = spawn(machine, part.a, 0)
                piece.is_inserted = False
                if cut < Cut.TEXTURE:
                    _slice(geometry, piece, axis, cut, reached, end)
                else:
                    keep_between(geometry, piece, axis, least + reached / unit, least + end / unit)
                    fit_scope(geometry, piece)
                piece.split_index, reached = machine.waiting_count - 1 - first_piece, end
        first = last
    for index in range(first_piece, machine.waiting_count):
        machine.waiting[index].form.split_total = machine.waiting_count - first_piece
