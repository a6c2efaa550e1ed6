"""What is in the streets at one reading of the clock, in metres from a flow's origin."""

from enum import IntEnum

from engine.core.jit import helper
from engine.core.structs import Struct

PERIOD_S = 48.0  # of every signal, and of the whole timetable
AMBER_S = 3.0
PERSON = -1
LAYER_M = 5.5  # from a street up to one that passes over it


class Activity(IntEnum):
    MOVING = 0  # or standing, at a speed of 0
    PARKED = 1
    AT_STOP = 2  # a bus, with its doors open
    SITTING = 3
    TALKING = 4


class Mover(Struct):
    """A vehicle or a person. Its key lasts as long as it is out of doors."""

    key: int
    kind: int  # the number of a `VehicleKind`, or PERSON
    looks: float  # from 0 to 1; it picks the colour, the clothes and the like
    activity: int
    settled: float  # from 0 to 1, as a person sits down or starts to talk
    at: complex  # its middle
    height_m: float  # of the ground or the water under it
    ahead: complex
    slope: float  # the rise in each metre ahead
    speed_m_s: float
    gone_m: float  # it turns wheels and moves legs
    bend: float  # one over the radius of its path; above 0 to the left
    is_braking: bool
    indicator: int  # 1 for left, -1 for right
    trip: int  # these two find it again in its timetable
    departure: int


class Light(IntEnum):
    RED = 0
    AMBER = 1
    GREEN = 2


class Signal(Struct):
    """The lights of one arm of a junction. Times are from the start of a period."""

    at: complex  # where the arm's crossing meets its centre line
    height_m: float
    outwards: complex  # along the arm, away from the junction
    half_width_m: float
    is_exit: bool  # no traffic arrives by it, so its lights are only for people
    green_from_s: float
    green_s: float  # amber follows
    walk_from_s: float
    walk_s: float  # people may step off the kerb; all arms stay red until they are over


class Stop(Struct):
    """A bus stop."""

    at: complex  # on the kerb, by the middle of a waiting bus
    height_m: float
    facing: complex  # the road


@helper
def light_at(signal: Signal, clock_s: float) -> int:
    since_s = (clock_s - signal.green_from_s) % PERIOD_S
    if since_s < signal.green_s:
        return Light.GREEN.value
    return Light.AMBER.value if since_s < signal.green_s + AMBER_S else Light.RED.value


@helper
def may_walk(signal: Signal, clock_s: float) -> bool:
    return (clock_s - signal.walk_from_s) % PERIOD_S < signal.walk_s
