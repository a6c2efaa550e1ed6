"""What a layout is made of: outlines, the quarters within them, and whole streets."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import engine.world.town_records as records
from engine.core.structs import Array
from engine.world.blocks import Block, Side
from engine.world.covers import NO_GROUND, Ground
from engine.world.fixtures import Fixture
from engine.world.graph import Link, Node
from engine.world.lots import Lot, LotCorner
from engine.world.outlines import OutlinePoint, Role
from engine.world.region import Cell, Region


@dataclass(frozen=True)
class Street:
    """A street runs from one junction to the next."""

    key: int
    points: tuple[complex, ...]  # world centimetres
    is_main: bool
    # Minor streets that share this share a name. Main streets are named by `names.py`.
    name_key: int = 0
    district: int = 0
    is_canal: bool = False  # for minor streets only; main streets are canals all or none
    role: Role = Role.STREET
    mapped: records.Street | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Outline:
    """An outline is the main streets round one quarter, in world centimetres.

    A reserve numbers its own below 0. Those of a real town have bounds, and no points.
    """

    owner: Cell
    index: int
    bounds: Region = field(compare=False)
    points: Array[OutlinePoint] = field(compare=False)


@dataclass(frozen=True, eq=False)
class Mapped:
    """What a quarter of a real town has that others work out for themselves."""

    streets: Sequence[Street]  # all that its blocks lie on
    paths: Sequence[records.Path]
    buildings: Sequence[records.Building]  # one for each lot
    places: Sequence[records.Place]
    fixtures: Array[Fixture]


@dataclass(frozen=True, eq=False)
class Quarter:
    """A quarter is all that lies within an outline, in centimetres from `origin`."""

    key: int
    outline: Outline
    origin: complex
    district: int
    nodes: Array[Node]
    links: Array[Link]
    blocks: Array[Block]
    sides: Array[Side]
    lots: Array[Lot]
    lot_corners: Array[LotCorner]
    ground: Ground = NO_GROUND  # what its blocks do not say
    mapped: Mapped | None = None
