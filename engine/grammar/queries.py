"""What rules can ask of the current shape and its lot."""

import math

from engine.core.jit import helper
from engine.core.space import minus, moved
from engine.grammar.maths import atan2_deg
from engine.grammar.program import Cut, Instruction, Query
from engine.grammar.solids.frames import Frame, frame_of, into, load_frame, out_of, turned_frame
from engine.grammar.solids.measures import measure, selected_area
from engine.grammar.solids.shapes import ORIGIN, Shape, X, Y, Z, scope_vector
from engine.grammar.solids.texture_cuts import texture_extent
from engine.grammar.stack import as_number, pop_number, pop_vector
from engine.grammar.state import CURRENT, INITIAL, Machine, spend

SEEDS = 714_025  # as many as CityEngine has


@helper
def _euler_angle(frame: Frame, within: Frame, axis: int) -> float:
    """Return one of the angles of turns about x, then y, then z."""
    x, y, z = into(within, frame[X]), into(within, frame[Y]), into(within, frame[Z])
    level = math.sqrt(x[0] * x[0] + x[1] * x[1])
    if axis == Y:
        return atan2_deg(-x[2], level)
    if level < 1e-9:  # x lies along z, so the first and last turns are about the same line
        return atan2_deg(-z[1], y[1]) if axis == X else 0.0
    return atan2_deg(y[2], z[2]) if axis == X else atan2_deg(x[1], x[0])


@helper
def _along_axis(shape: Shape, lot: Shape, kind: int, axis: int) -> float:
    if kind == Query.SIZE:
        return shape.sizes[axis]
    if kind == Query.COLOUR:
        return shape.colour[axis]
    is_scope = kind < Query.PIVOT_PLACE
    frame = load_frame(shape.scope if is_scope else shape.pivot)
    within = load_frame(shape.pivot if is_scope else lot.pivot)
    if kind == Query.TURN or kind == Query.PIVOT_TURN:
        return _euler_angle(frame, within, axis)
    return into(within, minus(frame[ORIGIN], within[ORIGIN]))[axis]


@helper
def _recorded(machine: Machine, shape: Shape, which: int) -> float:
    plot = machine.plot
    values = (
        scope_vector(shape, ORIGIN)[2] + plot.anchor[2],
        float(shape.split_index),
        float(shape.split_total),
        float(shape.comp_index),
        float(shape.comp_total),
        shape.comp_selector,
        shape.texture_name,
        1.0 - shape.clearness,
        1.0 if shape.is_inserted else 0.0,
        float(shape.key % SEEDS),
        1.0 if shape.trims_horizontal else 0.0,
        1.0 if shape.trims_vertical else 0.0,
        float(machine.lod),
        plot.intensity,
        plot.block_random,
        1.0 if plot.on_main_street else 0.0,
        1.0 if plot.on_canal else 0.0,
    )
    return values[which - Query.ELEVATION.value]


@helper
def query(machine: Machine, which: int, selector: int) -> float:
    lot = machine.shapes[INITIAL]
    shape = machine.shapes[INITIAL if machine.in_attribute else CURRENT]
    if which == Query.COMP_SELECTOR or which == Query.TEXTURE:
        return _recorded(machine, shape, which)
    if which == Query.LOD:
        machine.plot.has_own_levels = True
    if which < Query.ELEVATION:
        value = _along_axis(shape, lot, which - which % 3, which % 3)
    elif which < Query.AREA:
        value = _recorded(machine, shape, which)
    elif which <= Query.IS_ORIENTED:
        spend(machine, shape.face_count)
        value = selected_area(machine.geometry, shape, lot, selector)
        value = value if which == Query.AREA else 1.0 if value > 0.0 else 0.0
    elif which <= Query.WIDTH_V:
        spend(machine, shape.face_count)
        least, most, metres = texture_extent(
            machine.geometry, shape, (which - Query.LEAST_U.value) % 2
        )
        value = (most - least) * (metres if selector == Cut.TEXTURE_IN_METRES else 1.0)
        value = least if which <= Query.LEAST_V else value
    else:
        spend(machine, shape.face_count)
        tolerance = pop_number(machine) if which == Query.IS_RECTANGULAR else 0.0
        value = measure(machine.geometry, shape, which, tolerance)
    return as_number(machine, value)  # or it could pass for a text


@helper
def convert(machine: Machine, instruction: Instruction) -> float:
    lot, given = machine.shapes[INITIAL], pop_vector(machine)
    shape = machine.shapes[INITIAL if machine.in_attribute else CURRENT]
    source, target = (
        frame_of(instruction.a % 4, shape, lot),
        frame_of(instruction.a // 4, shape, lot),
    )
    if instruction.key != 0:
        return _euler_angle(turned_frame(source, source, given), target, instruction.b)
    point = moved(source[ORIGIN], out_of(source, given), 1.0)
    return as_number(machine, into(target, minus(point, target[ORIGIN]))[instruction.b])
