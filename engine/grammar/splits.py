"""split: cutting a shape into slices along one axis of its scope."""

import math

from engine.core.jit import helper
from engine.core.space import dot3, scaled
from engine.grammar.program import Program, Size
from engine.grammar.solids.cuts import keep_above
from engine.grammar.solids.geometry import EPSILON_M
from engine.grammar.solids.shapes import ORIGIN, Shape, X, Z, fit_scope, scope_vector
from engine.grammar.stack import as_number
from engine.grammar.state import CURRENT, MAX_WAITING_SHAPES, Fault, Machine, fail, spawn, spend

NO_GROUP = -1


@helper
def _slice(machine: Machine, address: int, axis: int, start: float, end: float) -> Shape:
    geometry, piece = machine.geometry, spawn(machine, address, 0)
    normal, along = scope_vector(piece, axis), scope_vector(piece, Z if axis == X else X)
    normal = scaled(normal, -1.0 if piece.sizes[axis] < 0.0 else 1.0)
    level = dot3(scope_vector(piece, ORIGIN), normal)
    if end < abs(piece.sizes[axis]) - EPSILON_M:
        keep_above(geometry, piece, scaled(normal, -1.0), -level - end, along)
    if start > EPSILON_M:
        keep_above(geometry, piece, normal, level + start, along)
    fit_scope(geometry, piece)
    return piece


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
def split(machine: Machine, program: Program, table: int, parts: int, axis: int) -> None:
    machine.stack_count -= parts
    shape = machine.shapes[CURRENT]
    total, face_count = abs(shape.sizes[axis]), shape.face_count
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
                piece = _slice(machine, part.a, axis, reached, end)
                piece.split_index, reached = machine.waiting_count - 1 - first_piece, end
        first = last
    for index in range(first_piece, machine.waiting_count):
        machine.waiting[index].form.split_total = machine.waiting_count - first_piece
