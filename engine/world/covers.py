"""Ground that is given as shapes: all of a real town's, and a river's water and walls."""

from collections.abc import Iterable, Sequence
from enum import IntEnum, auto
from typing import NamedTuple, cast

import numpy as np

from engine.core.structs import Array, Struct, table


class Cover(IntEnum):
    """The first are areas, anticlockwise. From `KERB` on are lines, with the high side at left."""

    ASPHALT = 0
    PAVEMENT = auto()
    YARD = auto()
    SQUARE = auto()
    PARKING = auto()
    LAWN = auto()
    PATH = auto()
    SAND = auto()
    BALLAST = auto()
    WATER = auto()
    SOFFIT = auto()  # the underside of a bridge
    KERB = auto()
    QUAY = auto()
    PARAPET = auto()  # the edge of a bridge
    WALL = auto()  # from its lifts down to the ground
    RAILS = auto()
    HEDGE = auto()


class Shown(IntEnum):
    ALWAYS = 0
    NEAR = 1  # at the near and middle levels of detail
    FAR = 2


class Shape(Struct):
    cover: int
    shown: int
    first_corner: int
    corner_count: int
    low: complex  # its bounds
    high: complex


class ShapeCorner(Struct):
    point: complex
    lift_m: float


class Ground(NamedTuple):
    shapes: Array[Shape]
    corners: Array[ShapeCorner]

    def outlines(self, cover: Cover, *, is_far: bool = False) -> list[list[complex]]:
        """Return the points of each shape of one cover, from the quarter's origin."""
        rows, points = table(self.shapes), table(self.corners)["point"]
        hidden = Shown.NEAR if is_far else Shown.FAR
        rows = rows[(rows["cover"] == cover) & (rows["shown"] != hidden)]
        spans = rows[["first_corner", "corner_count"]].tolist()
        return [points[first : first + count].tolist() for first, count in spans]


class Drawn(NamedTuple):
    cover: Cover
    points: Sequence[complex]
    shown: Shown = Shown.ALWAYS
    lifts_m: Sequence[float] = ()


def ground_of(drawn: Iterable[Drawn]) -> Ground:
    listed = list(drawn)
    counts = np.array([len(one.points) for one in listed], np.int64)
    shapes, corners = table(Shape.rows(len(listed))), table(ShapeCorner.rows(int(counts.sum())))
    if listed:
        shapes["cover"], shapes["shown"] = np.array([one[:3:2] for one in listed]).T
        shapes["first_corner"], shapes["corner_count"] = counts.cumsum() - counts, counts
        corners["point"] = points = np.concatenate([one.points for one in listed])
        for name, extreme in (("low", np.minimum), ("high", np.maximum)):
            east, north = (
                extreme.reduceat(one, shapes["first_corner"]) for one in (points.real, points.imag)
            )
            shapes[name] = east + 1j * north
    for one, first in zip(listed, shapes["first_corner"].tolist(), strict=True):
        if one.lifts_m:
            corners["lift_m"][first : first + len(one.points)] = one.lifts_m
    return Ground(cast("Array[Shape]", shapes), cast("Array[ShapeCorner]", corners))


NO_GROUND = ground_of(())
