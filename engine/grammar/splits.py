"""split: cutting a shape into slices along one axis of its scope."""

import math

from engine.core.jit import helper
from engine.core.space import Vec, dot3, length3, minus, scaled, unit3
from engine.grammar.expressions import as_number
from engine.grammar.geometry import (
    EPSILON_M,
    FRESH_CUT,
    MAX_EDGES,
    NO_ROLE,
    Geometry,
    add_face,
    add_point,
    clip,
    position,
    since,
    span_of,
)
from engine.grammar.program import Program, Size
from engine.grammar.shapes import ORIGIN, Shape, X, Z, adopt_faces, fit_scope, scope_vector
from engine.grammar.state import CURRENT, MAX_WAITING_SHAPES, Fault, Machine, spawn

NO_GROUP = -1
_JOINT_M = 1e-3


@helper
def _collect_cut_edges(geometry: Geometry, first_face: int) -> int:
    """List the fresh edges in `geometry.chosen` as pairs of points, each run backwards."""
    count = 0
    for index in range(first_face, geometry.face_count):
        face = geometry.faces[index]
        for k in range(face.count):
            point = geometry.points[face.first + k]
            if point.role == FRESH_CUT and count < MAX_EDGES:
                point.role = face.role
                geometry.chosen[count] = face.first + (k + 1) % face.count
                geometry.chosen[count + 1] = face.first + k
                count += 2
    return count


@helper
def _add_caps(geometry: Geometry, first_face: int, along: Vec) -> None:
    """Close a cut volume, by chaining its fresh edges into loops that start along `along`."""
    ends, count = geometry.chosen, _collect_cut_edges(geometry, first_face)
    first = geometry.point_count
    tip = along
    while count > 0:
        best, least = 0, math.inf
        for slot in range(0, count, 2):
            start, end = position(geometry, ends[slot]), position(geometry, ends[slot + 1])
            is_new_loop = geometry.point_count == first
            misfit = (
                -dot3(unit3(minus(end, start)), along)
                if is_new_loop
                else length3(minus(start, tip))
            )
            if misfit < least:
                best, least = slot, misfit
        role = geometry.points[ends[best + 1]].role
        add_point(geometry, position(geometry, ends[best]), ends[best]).role = role
        tip = position(geometry, ends[best + 1])
        count -= 2
        ends[best], ends[best + 1] = ends[count], ends[count + 1]
        if length3(minus(tip, position(geometry, min(first, geometry.point_count - 1)))) < _JOINT_M:
            add_face(geometry, since(geometry, first), NO_ROLE, False)
            first = geometry.point_count


@helper
def _keep_above(geometry: Geometry, shape: Shape, normal: Vec, level: float, along: Vec) -> None:
    first_face = geometry.face_count
    role = FRESH_CUT if shape.is_closed else NO_ROLE
    for k in range(shape.face_count):
        face = geometry.faces[shape.first_face + k]
        add_face(geometry, clip(geometry, span_of(face), normal, level, role), face.role, False)
    if shape.is_closed:
        _add_caps(geometry, first_face, along)
    adopt_faces(geometry, shape, first_face)


@helper
def _slice(machine: Machine, address: int, axis: int, start: float, end: float) -> Shape:
    geometry, piece = machine.geometry, spawn(machine, address, 0)
    normal, along = scope_vector(piece, axis), scope_vector(piece, Z if axis == X else X)
    level = dot3(scope_vector(piece, ORIGIN), normal)
    if end < piece.size[axis] - EPSILON_M:
        _keep_above(geometry, piece, scaled(normal, -1.0), -level - end, along)
    if start > EPSILON_M:
        _keep_above(geometry, piece, normal, level + start, along)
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
        fits = min(room / max(own_fixed + own_floating, EPSILON_M), MAX_WAITING_SHAPES + 1.0)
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
    total = machine.shapes[CURRENT].size[axis]
    stretch = _plan_repeats(machine, program, table, parts, total)
    first_piece, reached, first = machine.waiting_count, 0.0, 0
    while first < parts:
        group, last = program.code[table + first].b, first + 1
        while group != NO_GROUP and last < parts and program.code[table + last].b == group:
            last += 1
        for step in range((last - first) * (1 if group == NO_GROUP else machine.repeats[group])):
            k = first + step % (last - first)
            part, size = program.code[table + k], machine.stack[machine.stack_count + k]
            end = min(reached + size * (stretch if part.key == Size.FLOATING else 1.0), total)
            if end - reached > EPSILON_M and machine.fault == Fault.NONE:
                piece = _slice(machine, part.a, axis, reached, end)
                piece.split_index, reached = machine.waiting_count - 1 - first_piece, end
        first = last
    for index in range(first_piece, machine.waiting_count):
        machine.waiting[index].split_total = machine.waiting_count - first_piece
