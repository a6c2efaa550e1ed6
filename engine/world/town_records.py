"""The lines of a town's files. docs/towns.md explains each.

Points are whole centimetres east and north of the town's middle, as x, y, x, y, and so on.
"""

from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np
from msgspec import Meta, Struct

TOWN_FORMAT = 1
MOST_CM = 3_000_000
MOST_CORNERS = 500  # of an area of ground, or a building's ring
MOST_RINGS, MOST_PARTS = 64, 200  # of a building
MOST_OTHER_NAMES = 8  # that a place is also asked for by

Coordinate = Annotated[int, Meta(ge=-MOST_CM, le=MOST_CM)]
Point = tuple[Coordinate, Coordinate]
Line = Annotated[list[Coordinate], Meta(min_length=4, max_length=20_000)]
Ring = Annotated[list[Coordinate], Meta(min_length=6, max_length=2 * MOST_CORNERS)]
Id = Annotated[str, Meta(min_length=1, max_length=40)]
Name = Annotated[str, Meta(max_length=120)]
Word = Annotated[str, Meta(pattern=r"^[a-z0-9_]{0,40}$")]
Colour = Annotated[str, Meta(pattern=r"^(#[0-9a-fA-F]{6})?$")]
Number = Annotated[int, Meta(ge=0, le=1_000_000)]
Width = Annotated[int, Meta(ge=0, le=6000)]
Height = Annotated[float, Meta(ge=0, le=1000)]
Address = tuple[Name, Name]  # a street and a house number
Neighbourhood = tuple[Name, Point]  # each reaches half way to the next
NO_ADDRESS = "", ""
Roof = Literal["flat", "gabled", "hipped", "pyramidal", "dome", "mansard", "skillion", "round"]
Traffic = Literal["both", "one_way", "none"]


class Record(Struct, omit_defaults=True, forbid_unknown_fields=True, tag_field="is"):
    pass


class Border(Record, tag="border"):
    """The ring road, anticlockwise. It is the one line of the town's own file."""

    format: Annotated[int, Meta(ge=1)]
    points: Annotated[list[Coordinate], Meta(min_length=6, max_length=20_000)]
    marked: list[Number]  # the ports that have crossings
    neighbourhoods: Annotated[list[Neighbourhood], Meta(max_length=10_000)] = []


class Street(Record, tag="street"):
    """A street runs from one junction to the next, the way of its traffic if it is one-way."""

    id: Id
    kind: Word  # its `highway` in OpenStreetMap
    points: Line
    width_cm: Width
    name: Name = ""
    is_main: bool = False
    traffic: Traffic = "both"
    reach_cm: tuple[Coordinate, Coordinate] = (0, 0)  # from each end to its crossing
    lifts_cm: list[Width] = []  # of each point over the ground, where it passes over another
    is_bridge: bool = False


class Path(Record, tag="path"):
    """A way for those on foot, or a drive. The ground shows it; this is for plans."""

    id: Id
    kind: Word
    points: Line
    width_cm: Width
    name: Name = ""


class Block(Record, tag="block"):
    """A block is the walk round one piece of land, with that land on its left."""

    streets: Annotated[list[int], Meta(min_length=1)]  # each one's number, or ~number if against it
    kerbs: Line  # a point for each of theirs but the last
    fronts: Line
    has_kerb: bool = True


class Part(Record, tag="part"):
    """One volume of a building. Its first ring is anticlockwise; the others are courtyards."""

    rings: Annotated[list[Ring], Meta(min_length=1, max_length=MOST_RINGS)]
    height_m: Height  # to the top of its roof
    levels: Annotated[int, Meta(ge=1, le=250)] = 1
    base_m: Height = 0.0
    roof: Roof = "flat"
    roof_m: Height = 0.0
    colour: Colour = ""
    roof_colour: Colour = ""
    material: Word = ""
    is_surely_flat: bool = False  # or else the map has no shape for a roof that is "flat"


class Building(Record, tag="building"):
    id: Id
    whole: Part  # its footprint, whose first edge is its front
    anchor: Point  # inside it
    block: Number = 0
    kind: Word = ""  # its `building` in OpenStreetMap
    name: Name = ""
    parts: Annotated[list[Part], Meta(max_length=MOST_PARTS)] = []  # drawn instead, if enough
    has_street: bool = True  # whether its front is on one
    address: Address = NO_ADDRESS


class Place(Record, tag="place"):
    """Of those in one building, the first four have signs and entrances."""

    id: Id
    kind: Word  # one of the pack's kinds of place
    name: Name
    at: Point  # on its building's wall, or where its land is entered
    building: str = ""
    block: Number = 0
    address: Address = NO_ADDRESS
    other_names: Annotated[list[Name], Meta(max_length=MOST_OTHER_NAMES)] = []
    land: Ring | None = None  # the outline of one that is in no building, such as a park


class Fixture(Record, tag="fixture"):
    kind: Literal["spot", "bench", "garage", "tree", "lamp", "statue", "fountain"]
    at: Point
    inwards: Point = (0, 100)
    block: Number = 0
    side: Annotated[int, Meta(ge=-1, le=1_000_000)] = -1  # within its block
    building: str = ""


class Ground(Record, tag="ground"):
    cover: Word  # a `Cover`, in lower case
    points: Line
    shown: Literal["always", "near", "far"] = "always"
    lifts_cm: list[Width] = []


AnyRecord = Border | Street | Path | Block | Building | Place | Fixture | Ground


def points_in(flat: Sequence[int]) -> list[complex]:
    return [*np.array(flat, float).view(complex).tolist()]


def flattened(points: Sequence[complex]) -> list[int]:
    return [*np.rint(np.array(points, complex).view(float)).astype(int).tolist()]
