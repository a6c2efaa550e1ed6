"""Fixed streets as a reserve that covers nothing: its border is each street, both ways."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from engine.core.plane import length, segments_within, snap
from engine.world.borders import LONGEST_PIECE_CM, Course, Port, Reserve, courses_along
from engine.world.outlines import Role
from engine.world.quarters import Outline, Quarter
from engine.world.region import Region
from engine.world.rules import Rules

MAX_FIXED_STREETS = 64
# Trimming drops a street between two borders that are any nearer, and so would join two quarters.
APART_CM = 20_000
_PIECES_PER_CROSSING = 3


class FixedStreet(NamedTuple):
    key: int  # the hash of its table's name
    start: complex
    end: complex

    @property
    def bounds(self) -> Region:
        return Region.bounding([self.start, self.end])

    def is_near(self, start: complex, end: complex) -> bool:
        return segments_within(self.start, self.end, start, end, APART_CM)


class MainCanals:
    """These are in every fixed street's way, since only roads can join a road."""


Obstacle = MainCanals | Reserve | FixedStreet


def _border_of(street: FixedStreet) -> list[Course]:
    along = street.end - street.start
    pieces = math.ceil(length(along) / LONGEST_PIECE_CM)
    crossings = math.ceil(pieces / _PIECES_PER_CROSSING)
    marked = {number * pieces // crossings for number in range(crossings + 1)}
    ports = [
        Port(street.start + snap(along * (k / pieces)), k in marked) for k in range(pieces + 1)
    ]
    return [
        one for way in (ports, ports[::-1]) for one in courses_along(way, Role.FIXED, street.key)
    ]


class FixedStreets:
    """A street is left out if one of the `others`, or an earlier street, is in its way."""

    def __init__(
        self, rules: Rules, wanted: Sequence[FixedStreet], others: Sequence[Reserve]
    ) -> None:
        self._rules, self.wanted, self._others = rules, wanted, others

    @cached_property
    def obstacles(self) -> dict[FixedStreet, Obstacle | None]:
        found: dict[FixedStreet, Obstacle | None] = {}
        for street in self.wanted:
            laid = [one for one, obstacle in found.items() if obstacle is None]
            found[street] = self.obstacle_to(street, laid)
        return found

    def obstacle_to(self, street: FixedStreet, laid: Sequence[FixedStreet]) -> Obstacle | None:
        if self._rules.main.canals:
            return MainCanals()
        for other in self._others:
            border = other.border_in(street.bounds.widened(APART_CM))
            if any(street.is_near(x.start, x.end) for x in border) or other.covers(street.start):
                return other
        return next((one for one in laid if street.is_near(one.start, one.end)), None)

    def border_in(self, region: Region) -> Iterator[Course]:
        for bounds, pieces in self._borders:
            if bounds.touches(region):
                yield from (one for own, one in pieces if own.touches(region))

    def covers(self, point: complex) -> bool:  # noqa: ARG002
        return False

    def outlines_in(self, region: Region) -> Sequence[Outline]:  # noqa: ARG002
        return ()

    def quarter(self, outline: Outline) -> Quarter | None:  # noqa: ARG002
        return None

    @cached_property
    def _borders(self) -> list[tuple[Region, list[tuple[Region, Course]]]]:
        return [
            (street.bounds, [(Region.bounding(one.points), one) for one in _border_of(street)])
            for street, obstacle in self.obstacles.items()
            if obstacle is None
        ]
