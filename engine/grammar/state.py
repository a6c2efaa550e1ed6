"""The state of the machine that derives one building, and the budget that it works within."""

from enum import IntEnum, auto

from engine.core.hashing import mix
from engine.core.jit import helper
from engine.core.mesh import BUILDING_PASS_COUNT
from engine.core.structs import Array, Struct, array
from engine.grammar.geometry import Geometry
from engine.grammar.program import MAX_ATTRIBUTES, MAX_PARTS
from engine.grammar.shapes import Shape

MAX_STEPS = 200_000
MAX_DEPTH = 128  # of rules, and of function calls
MAX_WAITING_SHAPES = 4096
MAX_TRIANGLES = 30_000
MAX_STACK = 2048
MAX_REACH_M = 5000.0  # from the anchor, along any axis


class Fault(IntEnum):
    NONE = 0
    STEPS = auto()
    DEPTH = auto()
    SHAPES = auto()
    TRIANGLES = auto()
    NUMBER = auto()
    TEXT = auto()
    REACH = auto()
    TILE = auto()


FAULT_CAUSES = {
    Fault.STEPS: f"the building takes more than {MAX_STEPS:,} steps",
    Fault.DEPTH: f"rules or functions are nested more than {MAX_DEPTH} deep",
    Fault.SHAPES: f"more than {MAX_WAITING_SHAPES:,} shapes at once",
    Fault.TRIANGLES: f"too much geometry (the limit is {MAX_TRIANGLES:,} triangles)",
    Fault.NUMBER: "not a usable number (text, a division by zero, or far too large)",
    Fault.TEXT: "not a colour, material or asset that this operation knows",
    Fault.REACH: f"the shape reaches more than {MAX_REACH_M:,.0f} m from its lot",
    Fault.TILE: "a tile's width and height must be more than 0",
}


class Plot(Struct):
    """An initial shape. Its corners are in metres from its anchor, the front edge first."""

    address: int  # of its start rule
    stand_by_address: int  # of the rule to use if that fails, or -1
    key: int
    anchor: Array[float] = array(3)  # in the mesh
    first_corner: int
    corner_count: int
    intensity: float
    block_random: float
    on_main_street: bool
    # What came of it.
    fault: int
    fault_address: int
    height: float
    vertex_ends: Array[int] = array(BUILDING_PASS_COUNT)  # one past its last vertex in each


class PlotCorner(Struct):
    point: complex
    role: int


class Call(Struct):
    return_address: int
    stack_base: int
    attribute: int  # the slot to remember the result in, or -1
    outer_random: int
    outer_in_attribute: bool


# The roles of `Machine.shapes`.
CURRENT, PARENT, INITIAL, BEFORE = 0, 1, 2, 3


class Machine(Struct):
    plot: Plot
    lod: int
    fault: int
    steps: int
    triangles: int
    height: float
    geometry: Geometry
    shapes: Array[Shape] = array(4)
    waiting_count: int
    waiting: Array[Shape] = array(MAX_WAITING_SHAPES)
    # Expressions.
    random: int
    in_attribute: bool
    stack_count: int
    stack: Array[float] = array(MAX_STACK)
    call_count: int
    calls: Array[Call] = array(MAX_DEPTH)
    building: int  # counts derivations, so that attributes need no clearing
    attribute_building: Array[int] = array(MAX_ATTRIBUTES)
    attributes: Array[float] = array(MAX_ATTRIBUTES)
    # The mesh, as it was before this building.
    vertex_marks: Array[int] = array(BUILDING_PASS_COUNT)
    index_marks: Array[int] = array(BUILDING_PASS_COUNT)
    # Splits.
    repeats: Array[int] = array(MAX_PARTS)


@helper
def fail(machine: Machine, fault: Fault) -> None:
    if machine.fault == Fault.NONE:
        machine.fault = fault.value


@helper
def spend(machine: Machine, steps: int) -> bool:
    """Count work against the budget, and tell whether the building may go on."""
    machine.steps += steps
    if machine.steps > MAX_STEPS:
        fail(machine, Fault.STEPS)
    if machine.geometry.overflowed:
        fail(machine, Fault.TRIANGLES)
    return machine.fault == Fault.NONE


@helper
def spawn(machine: Machine, address: int, salt: int) -> Shape:
    """Queue a copy of the current shape, to go on at `address` with randomness of its own."""
    parent = machine.shapes[CURRENT]
    if parent.depth == MAX_DEPTH:
        fail(machine, Fault.DEPTH)
    if machine.waiting_count == MAX_WAITING_SHAPES:
        fail(machine, Fault.SHAPES)
    else:
        machine.waiting_count += 1
    machine.waiting[machine.waiting_count - 1] = parent
    child = machine.waiting[machine.waiting_count - 1]
    child.address, child.depth, child.children = address, parent.depth + 1, 0
    child.key = mix(parent.key, salt ^ parent.children)
    parent.children += 1
    return child
