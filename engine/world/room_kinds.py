"""What a pack says about the insides of its buildings."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from engine.core.materials import Colour


class Placement(IntEnum):
    """Where a piece of furniture goes. Those before `HUNG` block the way."""

    WALL = 0
    BACK = 1  # in the middle of the wall that is furthest from the way in
    OPPOSITE = 2  # against the wall that the piece before it faces
    CORNER = 3
    MIDDLE = 4
    ROWS = 5
    HUNG = 6
    RUG = 7
    CEILING = 8


class Spot(NamedTuple):
    """Where someone may be at a piece of furniture: to its rules' x + i z, from its middle."""

    role: str  # "keeper", "sitting" or "standing"
    at_m: complex
    turn_deg: float  # from facing its front, anticlockwise from above


@dataclass(frozen=True)
class Furniture:
    name: str
    address: int  # of its start rule, or -1 if that is broken
    width_m: float
    depth_m: float
    placement: Placement = Placement.WALL
    clear_m: float = 0.6  # kept free in front of it, or all round one that stands free
    apart_m: float = 0.0  # between copies, along a wall or in rows
    is_tall: bool = False  # so it keeps clear of windows
    spots: tuple[Spot, ...] = ()


class Finish(NamedTuple):
    material: int = 0
    colours: tuple[Colour, ...] = ((0.85, 0.84, 0.8),)  # each room takes one


@dataclass(frozen=True, eq=False)
class RoomKind:
    name: str
    label: str = ""
    area_m2: float = 30.0
    floor: Finish = Finish(0, ((0.55, 0.52, 0.48),))  # noqa: RUF009 - a tuple
    walls: Finish = Finish()  # noqa: RUF009
    ceiling: Finish = Finish()  # noqa: RUF009
    dado: Finish = Finish()  # noqa: RUF009 - the lower part of the walls
    dado_m: float = 0.1
    door_colours: tuple[Colour, ...] = ((0.55, 0.4, 0.27),)
    light: Colour = (1.0, 0.93, 0.8)
    is_private: bool = False  # so other rooms are not reached through it, if that can be helped
    furniture: tuple[tuple[Furniture, int], ...] = ()  # with the most copies of each


PLAIN_ROOM, COURT = RoomKind("room", "Room"), RoomKind("courtyard", "Courtyard")


@dataclass(frozen=True)
class InteriorKind:
    """How a building is divided into rooms."""

    name: str = "plain"
    rooms: tuple[RoomKind, ...] = (PLAIN_ROOM,)
    ground_rooms: tuple[RoomKind, ...] = ()  # if they differ
    entrance: RoomKind = PLAIN_ROOM
    corridor: RoomKind = RoomKind("corridor", "Corridor")
    stairs: RoomKind = RoomKind("stairs", "Stairs")
    lift: RoomKind | None = None
    has_units: bool = False  # such as flats: each has `rooms`, and one door to the corridor
    is_hall: bool = False  # each mass is one room, as high as its walls


@dataclass(frozen=True)
class InteriorDesign:
    """Where several kinds of interior claim a building, its key picks one."""

    usual: InteriorKind = InteriorKind()
    by_district: Mapping[str, tuple[InteriorKind, ...]] = field(default_factory=dict)
    by_place: Mapping[str, tuple[InteriorKind, ...]] = field(default_factory=dict)  # or landmark
    place_rooms: Mapping[str, RoomKind] = field(default_factory=dict)  # behind a place's door
