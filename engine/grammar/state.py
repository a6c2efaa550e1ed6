"""The state of the machine that derives one building, and the budget that it works within."""

from enum import IntEnum, auto
from typing import NamedTuple

from engine.core.hashing import mix
from engine.core.jit import helper
from engine.core.mesh import BUILDING_PASS_COUNT
from engine.core.slopes import Slopes
from engine.core.structs import Array, Struct, UInt32, array
from engine.grammar.program import MAX_ATTRIBUTES, MAX_BRACKETS, MAX_PARTS, PartFact, Text
from engine.grammar.solids.geometry import Geometry
from engine.grammar.solids.shapes import Shape

MAX_DEPTH = 128  # of rules, and of function calls
MAX_WAITING_SHAPES = 4096
MAX_OVERRIDES = 1 << 14
MAX_STACK = 2048
MAX_REACH_M = 5000.0  # from the anchor, along any axis
MAX_MADE_TEXTS = 4096
MAX_MADE_CHARACTERS = 1 << 18
MAX_LOG = 1 << 16
MAX_OVERRUNS = 64
MAX_ARRAYS = 1 << 15
MAX_ITEMS = 1 << 18
MAX_OCCLUDERS = 8192
MAX_LIKENESSES = 1024
MAX_TENANTS = 4
MAX_PLOT_PARTS = 1 << 14  # of all the plots of a batch
NO_WORD = -1


class Budget(NamedTuple):
    steps: int
    triangles: int


CITY_BUDGET = Budget(200_000, 30_000)
STUDY_BUDGET = Budget(4_000_000, 250_000)
EFFORT_PER_STEP = 10


class Fault(IntEnum):
    NONE = 0
    STEPS = auto()  # this and the next two take long to find
    SHAPES = auto()
    TRIANGLES = auto()
    DEPTH = auto()
    NUMBER = auto()
    TEXT = auto()
    REACH = auto()
    TEXTS = auto()
    SIDES = auto()
    ARRAY = auto()
    ARRAYS = auto()
    OCCLUDERS = auto()
    NEEDS_SURVEY = auto()  # the machine deals with this itself, by starting again
    STAND_IN = auto()  # the one that a building survives


def cause_of(fault: int, budget: Budget) -> str:
    return {
        Fault.STEPS: f"the building takes more than {budget.steps:,} steps",
        Fault.DEPTH: f"rules or functions are nested more than {MAX_DEPTH} deep",
        Fault.SHAPES: f"more than {MAX_WAITING_SHAPES:,} shapes at once",
        Fault.TRIANGLES: f"too much geometry (the limit is {budget.triangles:,} triangles)",
        Fault.NUMBER: "not a usable number (text, a division by zero, or far too large)",
        Fault.TEXT: "not a colour, a name or a text that can be used here",
        Fault.REACH: f"the shape reaches more than {MAX_REACH_M:,.0f} m from its lot",
        Fault.TEXTS: f"more than {MAX_MADE_TEXTS:,} texts or {MAX_MADE_CHARACTERS:,} letters made",
        Fault.SIDES: "sides must be from 3 to 64, and divisions from 2 to 64",
        Fault.ARRAY: "not an array that can be used here",
        Fault.ARRAYS: f"more than {MAX_ARRAYS:,} arrays or {MAX_ITEMS:,} items made",
        Fault.OCCLUDERS: f"more than {MAX_OCCLUDERS:,} volumes for inside, overlaps or touches",
        Fault.STAND_IN: "the name that is made here is not in the pack, so a stand-in is used",
    }[Fault(fault)]


class Footing(IntEnum):
    """How what is built on a plot meets land that slopes."""

    TERRACE = 0  # it stands level, on a terrace that others draw
    STILTS = 1  # it stands level, and its walls go on down to the land
    DRAPED = 2  # each point rises with the land


class Tenant(Struct):
    """A place in a plot's building."""

    trade: int
    form: int  # these three are numbers of words
    stem: int
    second_stem: int
    door: complex  # what came of it: where rules put its entrance, from the anchor
    door_gap_m: float  # from where it was expected; or infinite, if they made none


class Doorway(Struct):
    """Where a real town's building has a door, from its anchor."""

    point: complex
    heading: complex  # of its wall; or 0, if there is no such door
    part: int  # whose wall that is, among all the building's


class PlotPart(Struct):
    """One volume of a real town's building. Its corners are those of all its rings."""

    number: int
    first_corner: int
    corner_count: int
    sizes: Array[float] = array(PartFact.ROOF.value)  # by `PartFact`
    words: Array[int] = array(PartFact.DOOR - PartFact.ROOF)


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
    on_canal: bool
    footing: int
    kerb_m: float  # how far above the land its own ground is
    is_clipped: bool  # to the machine's square, since it is too large for one tile to own
    is_study: bool  # built alone: with a larger budget, its underside, and a log
    simplification: int  # how much detail to leave out, from 0
    is_mass_only: bool  # if it is simplified, leave out its walls: only its height is wanted
    is_undrawn: bool  # only its doors are wanted
    signboard_address: int  # of the rule for a place that has got no entrance, or -1
    tenant_count: int
    tenants: Array[Tenant] = array(MAX_TENANTS)
    first_part: int  # among the machine's
    part_count: int  # if it has any, its rule runs on each of them, and not on its own corners
    doorways: Array[Doorway] = array(MAX_TENANTS + 1)  # with parts: each tenant's; its own is last
    # What came of it.
    simplification_used: int  # more, if it would have overrun its budget
    has_own_levels: bool  # of detail: its rules have asked for `lod`
    fault: int
    fault_address: int
    height: float
    vertex_ends: Array[int] = array(BUILDING_PASS_COUNT)  # one past its last vertex in each


class PlotCorner(Struct):
    point: complex
    role: int
    ends_ring: bool  # of a part


class Call(Struct):
    return_address: int
    stack_base: int
    attribute: int  # the slot to remember the result in, or -1
    outer_random: int
    outer_in_attribute: bool


class Override(Struct):
    """What `set` gave an attribute. A shape's overrides form a chain that its children extend."""

    slot: int
    value: float
    previous: int


class Waiting(Struct):
    """A queued shape, and the storage in use when it was made. All since is free by its turn."""

    form: Shape
    point_count: int
    face_count: int
    override_count: int
    component: int  # which of its parent's it is, if it comes from `comp`


class ValueArray(Struct):
    first: int  # item
    count: int
    row_count: int
    blank: float  # what lies beyond its ends


class Survey(IntEnum):
    """Rules that ask about occlusion are run twice: the first run finds the volumes."""

    NOT_NEEDED = 0
    RUNNING = auto()
    DONE = auto()


class Occluder(Struct):
    first_face: int
    end_face: int
    label: int
    box: Array[float] = array(6)  # its least corner, and its greatest
    depth: int
    path: Array[int] = array(MAX_DEPTH + 1)  # of the shape that it was
    first_child: int  # the places in the queue of the shapes that were cut from it
    end_child: int
    last_saved: int  # as the machine's was


class Likeness(Struct):
    """What a rule made of a shape, as a coat of paint that can stand in for it."""

    key: int
    building: int
    is_usable: bool
    is_blank: bool
    lift_m: float
    material: int  # one with windows, or 0
    colour: Array[float] = array(3)


class Sample(Struct):
    """A shape whose likeness is being found, and how things stood when its turn came."""

    start: Waiting
    key: int
    place: int  # in the queue
    triangles_left: int
    sign_count: int
    vertex_marks: Array[int] = array(BUILDING_PASS_COUNT)
    index_marks: Array[int] = array(BUILDING_PASS_COUNT)


class LogEntry(Struct):
    key: float  # a text for `report`, or 0 for `print`
    value: float


# The roles of `Machine.shapes`. The shape that the rule began with is the first that is saved.
CURRENT, INITIAL, FIRST_SAVED = 0, 1, 2


class Machine(Struct):
    plot: Plot
    front: Array[complex] = array(2)  # the ends of its first edge
    part: PlotPart
    parts: Array[PlotPart] = array(MAX_PLOT_PARTS)
    lod: int
    slopes: Slopes
    square: Array[complex] = array(2)  # its south-west and north-east corners, in the mesh
    fault: int
    address: int  # of the instruction that is being run
    stand_in_address: int  # of the first that needed one, or -1
    steps_left: int
    triangles_left: int
    height: float
    geometry: Geometry
    last_saved: int
    shapes: Array[Shape] = array(FIRST_SAVED + 1 + MAX_BRACKETS)
    waiting_count: int
    waiting: Array[Waiting] = array(MAX_WAITING_SHAPES)
    override_count: int  # the first is not used, so that 0 can end a chain
    overrides: Array[Override] = array(MAX_OVERRIDES)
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
    text_count: int
    texts: Array[Text] = array(MAX_MADE_TEXTS)
    character_count: int
    characters: Array[UInt32] = array(MAX_MADE_CHARACTERS)
    array_count: int
    arrays: Array[ValueArray] = array(MAX_ARRAYS)
    item_count: int
    items: Array[float] = array(MAX_ITEMS)
    log_count: int  # goes on past what there is room for
    log: Array[LogEntry] = array(MAX_LOG)
    # The plots of this batch that have used up their budget.
    overrun_count: int
    overruns: Array[int] = array(MAX_OVERRUNS)
    # The mesh, as it was before this building.
    vertex_marks: Array[int] = array(BUILDING_PASS_COUNT)
    index_marks: Array[int] = array(BUILDING_PASS_COUNT)
    # Divisions.
    repeats: Array[int] = array(MAX_PARTS)
    component_count: int
    first_component: int  # of the polygon that a setback has come to
    # Occlusion.
    survey: int
    path: Array[int] = array(MAX_DEPTH + 2)  # the current shape's and its parents' queue places
    occluder_count: int
    occluders: Array[Occluder] = array(MAX_OCCLUDERS)
    occluder_geometry: Geometry
    # Simplification.
    simplification: int
    sample_count: int
    sign_count: int  # of the texts and windows so far, which are never simplified away
    samples: Array[Sample] = array(MAX_DEPTH + 1)
    likenesses: Array[Likeness] = array(MAX_LIKENESSES)


@helper
def fail(machine: Machine, fault: Fault) -> None:
    if machine.fault == Fault.NONE:
        machine.fault = fault.value


@helper
def spend(machine: Machine, steps: int) -> bool:
    """Count work against the budget, and tell whether the building may go on."""
    machine.steps_left -= steps
    if machine.steps_left < 0:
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
    machine.waiting[machine.waiting_count - 1].form = parent
    child = machine.waiting[machine.waiting_count - 1].form
    child.address, child.depth, child.children = address, parent.depth + 1, 0
    child.key = mix(parent.key, salt ^ parent.children)
    parent.children += 1
    return child
