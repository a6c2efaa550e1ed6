"""The line to walk round one block, and the crossings that leave it. In world centimetres."""

from bisect import bisect_right
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from engine.world.quarters import Outline, Street

Streets = dict[tuple[complex, complex], Street]  # by the ends of each piece, both ways round


class Crossing(NamedTuple):
    """A crossing is named by its piece of street, as the block on the left sees that."""

    start: complex
    end: complex
    is_after_junction: bool
    is_marked: bool

    @property
    def opposite(self) -> "Crossing":
        return Crossing(self.end, self.start, not self.is_after_junction, self.is_marked)


class Gate(NamedTuple):
    """A gate is where a crossing leaves a loop."""

    along_cm: float
    point: complex
    kerb: complex
    middle: complex  # the middle of the road
    crossing: Crossing
    is_junction: bool  # as far as this side of the road knows
    bridge_cm: float  # half the span of its footbridge, or 0 if it has none


@dataclass(eq=False)
class Loop:
    """A loop runs anticlockwise round one block, or along its streets' middle if it has no kerb."""

    outline: Outline
    streets: Streets
    points: list[complex]  # the first is repeated at the end, as in the next two
    kerbs: list[complex]
    centres: list[complex]
    along_cm: list[float]
    has_kerb: bool
    lifts_m: list[float]  # of each point above the land; or none, if all are on it
    gates: list[Gate] = field(default_factory=list)  # in order

    @property
    def length_cm(self) -> float:
        return self.along_cm[-1]

    def is_same(self, other: "Loop") -> bool:
        """A loop may have been forgotten, and made again, in the course of a search."""
        return self.centres == other.centres

    def side_at(self, along_cm: float) -> int:
        index = bisect_right(self.along_cm, along_cm % self.length_cm) - 1
        return min(index, len(self.points) - 2)

    def point_at(self, along_cm: float) -> complex:
        side = self.side_at(along_cm)
        start, end = self.along_cm[side : side + 2]
        share = (along_cm % self.length_cm - start) / max(end - start, 1e-9)
        return self.points[side] + (self.points[side + 1] - self.points[side]) * share

    def lift_m(self, along_cm: float) -> float:
        if not self.lifts_m:
            return 0.0
        return float(np.interp(along_cm % self.length_cm, self.along_cm, self.lifts_m))

    def street_at(self, along_cm: float) -> Street:
        side = self.side_at(along_cm)
        while self.centres[side] == self.centres[side + 1]:  # it only rounds off a corner
            side = (side + 1) % (len(self.centres) - 1)
        return self.streets[self.centres[side], self.centres[side + 1]]

    def stretch(self, from_cm: float, by_cm: float) -> list[complex]:
        """Return the points of a walk round the loop. A negative distance is clockwise."""
        low = min(from_cm, from_cm + by_cm)
        corners = sorted(
            (gone_cm, side)
            for side, along_cm in enumerate(self.along_cm[:-1])
            if 0.0 < (gone_cm := (along_cm - low) % self.length_cm) < abs(by_cm)
        )
        inner = (self.points[side] for _, side in corners)
        points = [self.point_at(low), *inner, self.point_at(low + abs(by_cm))]
        return points if by_cm >= 0.0 else points[::-1]


class LoopPoint(NamedTuple):
    loop: Loop
    along_cm: float

    @property
    def point(self) -> complex:
        return self.loop.point_at(self.along_cm)

    @property
    def street(self) -> Street:
        return self.loop.street_at(self.along_cm)
