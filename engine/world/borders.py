"""Borders: fixed main streets at which the generated ones stop.

Behind a border lies a reserve, such as a river or a real town, which makes its own quarters.
Generated streets join a border only at its corners, the ports, so neither side need know the other.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple, Protocol, cast

import numpy as np

from engine.core.hashing import mix_point, text_key
from engine.core.plane import length, precedes
from engine.core.structs import Array, dtype_of
from engine.world.graph import NO_CROSSING
from engine.world.outlines import OutlinePoint, Role
from engine.world.quarters import Outline, Quarter
from engine.world.region import Region

LONGEST_PIECE_CM = 6000.0  # from one port to the next
JUNCTION_REACH_CM = 800.0  # from a marked port to where its crossings begin
UNMARKED_CM = 100_000.0  # puts the next crossing out of sight
_BORDER = text_key("border")


class Row(NamedTuple):
    """A row is an `OutlinePoint`, as a tuple."""

    point: complex
    street: int
    forwards: bool
    starts_street: bool
    takes_mouths: bool
    crossing_cm: float
    since_cm: float
    until_cm: float
    role: int
    name_key: int


class Course(NamedTuple):
    """A course is one street of an outline, in the direction in which the outline runs."""

    rows: tuple[Row, ...]
    end: complex

    @property
    def start(self) -> complex:
        return self.rows[0].point

    @property
    def points(self) -> list[complex]:
        return [*(row.point for row in self.rows), self.end]


class Port(NamedTuple):
    point: complex
    is_marked: bool = False  # with crossings, since a street is sure to join here


class Reserve(Protocol):
    def border_in(self, region: Region) -> Iterable[Course]:
        """Yield at least the pieces that touch a region, each with generated land on its left."""

    def covers(self, point: complex) -> bool:
        """Return whether a point is behind the border. It is asked only well away from that."""

    def outlines_in(self, region: Region) -> Iterable[Outline]:
        """Yield its own outlines whose bounds touch a region."""

    def quarter(self, outline: Outline) -> Quarter | None:
        """Return None for an outline that is not its own."""


def key_between(first: complex, second: complex) -> int:
    low, high = (first, second) if precedes(first, second) else (second, first)
    return mix_point(mix_point(_BORDER, low), high)


def course_between(start: Port, end: Port, role: Role = Role.STREET, name_key: int = 0) -> Course:
    """Each straight piece is a street of its own, since the two sides have different junctions."""
    reach_cm = JUNCTION_REACH_CM
    row = Row(
        start.point,
        key_between(start.point, end.point),
        forwards=precedes(start.point, end.point),
        starts_street=True,
        takes_mouths=True,
        crossing_cm=reach_cm if start.is_marked else NO_CROSSING,
        since_cm=-reach_cm if start.is_marked else UNMARKED_CM,
        until_cm=length(end.point - start.point) + (-reach_cm if end.is_marked else UNMARKED_CM),
        role=role,
        name_key=name_key,
    )
    return Course((row,), end.point)


def courses_along(
    ports: Sequence[Port], role: Role = Role.STREET, name_key: int = 0
) -> list[Course]:
    return [course_between(*ends, role, name_key) for ends in pairwise(ports)]


def points_of(courses: Iterable[Course]) -> Array[OutlinePoint]:
    rows = [tuple(row) for course in courses for row in course.rows]
    return cast("Array[OutlinePoint]", np.array(rows, dtype_of(OutlinePoint)))
