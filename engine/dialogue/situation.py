"""What the game tells a guide of the moment, and the things that she can lead to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.dialogue.variables import Variables
from engine.places.listing import NO_LOT, Place
from engine.sim.position import Position
from engine.world.quarters import Outline

PIN_KINDS = ("friend", "marker", "bookmark")
STREET, DISTRICT, BUILDING = "street", "district", "building"
TALLEST, ROOFTOP, POSTCARD = "tallest", "rooftop", "postcard"
COUNTER, ROOF, OUT = "counter", "roof", "out"  # the parts of a building that she leads to


class Pin(NamedTuple):
    """A pin is something that players have put in the city, or another player."""

    kind: str  # one of PIN_KINDS
    name: str  # which may be empty
    point: complex


@dataclass(frozen=True)
class Situation:
    """A situation is where the player is, in world centimetres, and which way they face."""

    at: complex
    heading_deg: float
    building: complex | None = None  # the anchor of one that they are looking straight at
    hour: float = 12.0
    pins: Sequence[Pin] = ()
    keys: Mapping[str, str] = field(default_factory=dict)  # the name of each action's key
    buttons: Sequence[str] = ()  # the names of those on the cards that scripts show to them
    # With these she can tell who is indoors. Without them, both are in the street.
    feet: Position | None = None
    guide: Position | None = None
    variables: Variables = field(default_factory=dict)


@dataclass(frozen=True)
class Destination:
    kind: str  # a kind of place or of pin, or one of the names above
    key: int
    name: str
    point: complex  # its door, if it has one
    block: tuple[Outline, int] | None = None  # whose pavement leads to it; else the nearest does
    height_m: float = 0.0
    place: Place | None = None
    lot: int = NO_LOT  # of a building that is no place
    part: str = ""  # one of the parts above; or none, for its door
