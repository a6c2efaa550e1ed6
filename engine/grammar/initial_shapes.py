"""Laying out the shape that a start rule gets: a lot, a part of a building, or a square metre."""

import math

from engine.core.jit import helper
from engine.core.space import UP, moved, store
from engine.core.structs import Array
from engine.grammar.looks import use_plain_material
from engine.grammar.program import EMPTY_TEXT, PartFact
from engine.grammar.solids.filling import fill_loops
from engine.grammar.solids.geometry import (
    NO_ROLE,
    add_face,
    add_like,
    add_point,
    copied,
    drop_faces,
    edge_heading,
    join_faces,
    position,
    since,
    span_of,
)
from engine.grammar.solids.loops import add_loop
from engine.grammar.solids.shapes import adopt_faces, pivot_on_scope, stand_scope
from engine.grammar.state import (
    CITY_BUDGET,
    EFFORT_PER_STEP,
    INITIAL,
    STUDY_BUDGET,
    Machine,
    PlotCorner,
)

_FILLING_EFFORT = 100_000_000  # enough for the most corners that a part can have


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
def mark_waiting(machine: Machine, first: int) -> None:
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
def lay_lot(machine: Machine, corners: Array[PlotCorner]) -> None:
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
    add_face(machine.geometry, since(machine.geometry, 0), NO_ROLE)


@helper
def lay_square(machine: Machine, middle: complex, heading: complex) -> None:
    _reset(machine)
    for turn in (-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j):
        _add_corner(machine, middle + heading * turn * 0.5, NO_ROLE)
    add_face(machine.geometry, since(machine.geometry, 0), NO_ROLE)


@helper
def _raise_prism(machine: Machine, corners: Array[PlotCorner]) -> None:
    """Unlike `extrude`, this takes the walls from the corners, so it works on any outline."""
    geometry, part, flat_count = machine.geometry, machine.part, machine.geometry.face_count
    low_m, high_m = part.sizes[PartFact.BASE.value], part.sizes[PartFact.HEIGHT.value]
    for is_bottom in (False, True):
        first_face, shift = geometry.face_count, (0.0, 0.0, low_m if is_bottom else high_m)
        for k in range(flat_count):
            face = geometry.faces[k]
            add_like(geometry, copied(geometry, span_of(face), shift, is_bottom), face)
        join_faces(geometry, first_face, NO_ROLE)
    ring_start = 0
    for k in range(part.corner_count):
        corner, first = corners[part.first_corner + k], geometry.point_count
        after = ring_start if corner.ends_ring else k + 1
        for step in range(4):
            foot = k if step == 0 or step == 3 else after
            at = moved(position(geometry, foot), UP, low_m if step < 2 else high_m)
            add_point(geometry, at, foot).role = NO_ROLE
        add_face(geometry, since(geometry, first), corner.role)
        ring_start = k + 1 if corner.ends_ring else ring_start
    drop_faces(geometry, 0, flat_count)


@helper
def lay_part(machine: Machine, corners: Array[PlotCorner], is_prism: bool) -> None:
    geometry, part, first = machine.geometry, machine.part, 0
    _reset(machine)
    effort, geometry.effort_left, geometry.loop_count = geometry.effort_left, _FILLING_EFFORT, 0
    for index in range(part.first_corner, part.first_corner + part.corner_count):
        _add_corner(machine, corners[index].point, corners[index].role)
        if corners[index].ends_ring:
            add_loop(geometry, since(geometry, first))
            first = geometry.point_count
    for k in range(2):
        machine.front[k] = corners[part.first_corner + k].point
    fill_loops(geometry, UP, edge_heading(geometry, (0, 3), 0), NO_ROLE)
    if is_prism:
        _raise_prism(machine, corners)
    geometry.effort_left = effort


@helper
def start(machine: Machine, address: int) -> None:
    """Queue the faces so far. The first two points are the front."""
    geometry, plot, shape = machine.geometry, machine.plot, machine.shapes[INITIAL]
    adopt_faces(geometry, shape, 0)
    stand_scope(geometry, shape, edge_heading(geometry, (0, 3), 0), UP)
    pivot_on_scope(shape, position(geometry, 0))
    use_plain_material(shape)
    store(shape.projection, 0, (1.0, 0.0, 0.0))
    store(shape.projection, 1, (0.0, 1.0, 0.0))
    shape.address, shape.key, shape.trims_vertical = address, plot.key, True
    shape.comp_selector = EMPTY_TEXT
    machine.waiting[0].form, machine.waiting_count = shape, 1
    mark_waiting(machine, 0)
