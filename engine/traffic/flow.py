"""Where the cars and people of an area are, at any reading of the clock."""

from collections.abc import Iterable
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from engine.core.plane import CM_PER_M
from engine.core.structs import Array
from engine.traffic.lanes import Lane, Points
from engine.world.rules import Rules
from engine.world.terrain import KERB_HEIGHT_M, ground_heights_m

Floats = NDArray[np.float64]
_HALF_WHEELBASE_M, _HALF_STRIDE_M = 1.35, 0.4
_BETWEEN_LANES_M = 1.0


class Placements(NamedTuple):
    at: Points  # metres from the flow's origin
    height_m: Floats
    ahead: Points
    slope: Floats


class Flow:
    """All the lanes are laid end to end, so that one interpolation places everybody."""

    def __init__(
        self, rules: Rules, origin: complex, lanes: Iterable[tuple[complex, Lane]]
    ) -> None:
        """Each lane comes with its quarter's origin."""
        self.origin, self._rules = origin, rules
        rings = [np.zeros(1, complex)]
        alongs_m = [np.zeros(1)]
        rows = [np.zeros((0, 8))]
        first_m = 1.0
        for quarter_origin, lane in lanes:
            rings.append(lane.ring + (quarter_origin - origin) / CM_PER_M)
            alongs_m.append(lane.along_m + first_m)
            own = first_m, lane.along_m[-1], lane.speed_m_s, lane.is_road
            shared = np.broadcast_to(own, (len(lane.draws), len(own)))
            rows.append(np.column_stack([shared, lane.starts_m, lane.draws]))
            first_m += lane.along_m[-1] + _BETWEEN_LANES_M
        self._points, self._along_m = np.concatenate(rings), np.concatenate(alongs_m)
        columns = np.concatenate(rows).T.copy()
        self._first_m, self._length_m, self.speed_m_s, is_road, self._start_m = columns[:5]
        self.is_car: NDArray[np.bool_] = is_road > 0
        self.draws: Floats = columns[5:].T

    def near(self, clock_s: float, at: complex, cars_m: float, people_m: float) -> NDArray[np.intp]:
        gaps_m = np.abs(self._at(slice(None), clock_s, 0.0) - at)
        return (gaps_m < np.where(self.is_car, cars_m, people_m)).nonzero()[0]

    def poses(self, chosen: NDArray[np.intp], clock_s: float) -> Placements:
        """Put both ends of each on its lane, which rounds off corners and tilts a car on a hill."""
        is_car = self.is_car[chosen]
        half_m = np.where(is_car, _HALF_WHEELBASE_M, _HALF_STRIDE_M)
        back, front = ends = self._at(chosen, clock_s, np.stack([-half_m, half_m]))
        heights_m, points = np.empty(ends.shape), ends.ravel() * CM_PER_M + self.origin
        ground_heights_m(
            self._rules, cast("Array[complex]", points), cast("Array[float]", heights_m.ravel())
        )
        span_m = np.maximum(np.abs(front - back), 1e-6)
        return Placements(
            (back + front) / 2,
            heights_m.mean(axis=0) + KERB_HEIGHT_M * ~is_car,
            (front - back) / span_m,
            (heights_m[1] - heights_m[0]) / span_m,
        )

    def _at(
        self, chosen: NDArray[np.intp] | slice, clock_s: float, ahead_m: Floats | float
    ) -> Points:
        gone_m = self._start_m[chosen] + self.speed_m_s[chosen] * clock_s + ahead_m
        along_m = self._first_m[chosen] + gone_m % self._length_m[chosen]
        return cast("Points", np.interp(along_m, self._along_m, self._points))
