"""Rivers as a reserve: an embankment on each bank, and one quarter from each bridge to the next."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count, pairwise
from typing import NamedTuple, cast

import numpy as np

from engine.core.hashing import mix, spread
from engine.core.memo import Memo
from engine.core.plane import length, snap
from engine.core.structs import Array
from engine.world.borders import (
    LONGEST_PIECE_CM,
    Course,
    Port,
    course_between,
    courses_along,
    points_of,
)
from engine.world.outlines import Role
from engine.world.quarters import Outline, Quarter
from engine.world.region import Cell, Region
from engine.world.river_banks import (
    FIRST_LAKE_CM,
    LEFT,
    RIGHT,
    along_lake,
    nearest_river,
    river_axis,
    river_key,
    trace_bank,
)
from engine.world.rules import Rules
from engine.world.waterfronts import waterfront

RIVER_INDEX = -1
_STEP_CM = 4500.0  # between stations, which are numbered along the bearing
_BRIDGE_JITTER, _MOST_SKEW_STEPS = 0.2, 2
_FIRST_BRIDGE_STEPS = 3  # from the origin
_HARBOUR_CM = 150_000.0  # how far into a lake there may be piers
_FAIRWAY_CM = 6000.0  # from the middle of the water to any pier
_DECK_CM = 4000  # how far a reach's bridge may stand out past its outline
_REMEMBERED = 32


class _Reach(NamedTuple):
    outline: Outline
    border: list[Course]


class Rivers:
    """A reach is named by its river, and the number of the bridge at its start."""

    def __init__(self, rules: Rules, fill: Callable[[Outline], Quarter]) -> None:
        self._rules, self._fill, self._axis = rules, fill, river_axis(rules)
        self._bridge_steps = round(rules.water.bridge_spacing_cm / _STEP_CM)
        self._station = Memo(self._find_station, 16 * _REMEMBERED)
        self._reach = Memo(self._trace_reach, _REMEMBERED)

    def border_in(self, region: Region) -> Iterator[Course]:
        return (one for reach in self._reaches_in(region) for one in reach.border)

    def covers(self, point: complex) -> bool:
        return self.water_at(point) is not None

    def water_at(self, point: complex) -> tuple[int, int | None] | None:
        """Return the number of the river at a point, and of its lake if it is one there."""
        place = point * self._axis.conjugate()
        river = nearest_river(self._rules, place)
        right_cm, left_cm = (self._bank(river, side, [place.real])[0] for side in (RIGHT, LEFT))
        if not right_cm < place.imag < left_cm:
            return None
        if not 0.0 < along_lake(self._rules, river, place.real) < 1.0:
            return river, None
        return river, math.floor((place.real - FIRST_LAKE_CM) / self._rules.water.lake_spacing_cm)

    def outlines_in(self, region: Region) -> Iterator[Outline]:
        return (reach.outline for reach in self._reaches_in(region))

    def quarter(self, outline: Outline) -> Quarter | None:
        if outline.index != RIVER_INDEX:
            return None
        quarter, (river, number) = self._fill(outline), outline.owner

        def is_harbour(side: int, point: complex) -> bool:
            place = (quarter.origin + point) * self._axis.conjugate()
            into_cm = along_lake(self._rules, river, place.real) * self._rules.water.lake_length_cm
            if not 0.0 < into_cm < min(_HARBOUR_CM, self._rules.water.lake_length_cm / 2.0):
                return False
            right_cm, left_cm = (self._bank(river, one, [place.real])[0] for one in (RIGHT, LEFT))
            half_cm, middle_cm = (left_cm - right_cm) / 2.0, (left_cm + right_cm) / 2.0
            return _FAIRWAY_CM < side * (place.imag - middle_cm) < half_cm

        behind = [
            self._ports(river, side, station - 1, station)[-2].point - quarter.origin
            for side, station in zip((RIGHT, LEFT), self._landings(river, number), strict=True)
        ]
        lots, corners, ground = waterfront(self._rules, quarter, behind, is_harbour)
        return replace(quarter, lots=lots, lot_corners=corners, ground=ground)

    def _bank(self, river: int, side: int, along_cm: list[float]) -> list[float]:
        out = np.zeros(len(along_cm))
        along = cast("Array[float]", np.array(along_cm, float))
        trace_bank(self._rules, river, side, along, cast("Array[float]", out))
        return [*out.tolist()]

    def _find_station(self, bridge: Cell) -> int | None:
        """Return where a bridge leaves the right bank, or None if a lake is in its way."""
        river, number = bridge
        draw = spread(mix(river_key(self._rules, river), -1), number) if bridge != (0, 0) else 0.0
        station = round((number + _BRIDGE_JITTER * draw) * self._bridge_steps) + _FIRST_BRIDGE_STEPS
        ends = (station - _MOST_SKEW_STEPS, station + _MOST_SKEW_STEPS)
        is_wide = any(0.0 < along_lake(self._rules, river, one * _STEP_CM) < 1.0 for one in ends)
        return None if is_wide else station

    def _next_bridge(self, river: int, number: int, step: int) -> int:
        return next(one for one in count(number, step) if self._station((river, one)) is not None)

    def _landings(self, river: int, number: int) -> tuple[int, int]:
        """Return a bridge's stations on the right and the left bank: it takes the shortest way."""
        right = cast("int", self._station((river, number)))
        (right_cm,) = self._bank(river, RIGHT, [right * _STEP_CM])
        stations = range(right - _MOST_SKEW_STEPS, right + _MOST_SKEW_STEPS + 1)
        banks_cm = self._bank(river, LEFT, [one * _STEP_CM for one in stations])
        spans = (
            (length(complex((one - right) * _STEP_CM, left_cm - right_cm)), one)
            for one, left_cm in zip(stations, banks_cm, strict=True)
        )
        return right, min(spans)[1]

    def _ports(self, river: int, side: int, first: int, last: int) -> list[Port]:
        def places(along_cm: list[float]) -> list[complex]:
            return [*map(complex, along_cm, self._bank(river, side, along_cm))]

        along_cm = []
        for a, b in pairwise(places([one * _STEP_CM for one in range(first, last + 1)])):
            parts = math.ceil(length(b - a) / (0.95 * LONGEST_PIECE_CM))
            along_cm += [a.real + _STEP_CM * part / parts for part in range(parts)]
        points = [snap(one * self._axis) for one in places([*along_cm, last * _STEP_CM])]
        return [Port(one, k in (0, len(points) - 1)) for k, one in enumerate(points)]

    def _trace_reach(self, reach: Cell) -> _Reach:
        river, number = reach
        following, key = self._next_bridge(river, number + 1, 1), river_key(self._rules, river)
        ends = zip(self._landings(river, number), self._landings(river, following), strict=True)
        right, left = (
            self._ports(river, side, *own) for side, own in zip((RIGHT, LEFT), ends, strict=True)
        )
        right_name, left_name = (mix(mix(key, number), side) for side in (RIGHT, LEFT))
        courses = [
            *courses_along(right, Role.EMBANKMENT, right_name),
            course_between(right[-1], left[-1], Role.BRIDGE, mix(key, following)),
            *courses_along(left[::-1], Role.EMBANKMENT, left_name),
            course_between(left[0], right[0], Role.BRIDGE, mix(key, number)),
        ]
        bounds = Region.bounding([one.start for one in courses]).widened(_DECK_CM)
        border = [
            *courses_along(right[::-1], Role.EMBANKMENT, right_name),
            *courses_along(left, Role.EMBANKMENT, left_name),
        ]
        return _Reach(Outline(reach, RIVER_INDEX, bounds, points_of(courses)), border)

    def _reaches_in(self, region: Region) -> Iterator[_Reach]:
        water = self._rules.water
        corners = [complex(x, y) for x in region[::2] for y in region[1::2]]
        places = [one * self._axis.conjugate() for one in corners]
        along, aside = [one.real for one in places], [one.imag for one in places]
        widest_cm = 2.0 * (water.meander_cm + water.river_width_cm) + water.lake_width_cm / 2.0
        low, high = (min(aside) - widest_cm, max(aside) + widest_cm)
        spacing_cm, bridge_cm = water.river_spacing_cm, self._bridge_steps * _STEP_CM
        for river in range(math.ceil(low / spacing_cm), math.floor(high / spacing_cm) + 1):
            number = self._next_bridge(river, math.floor(min(along) / bridge_cm) - 2, -1)
            while number <= max(along) / bridge_cm + 1:
                if (reach := self._reach((river, number))).outline.bounds.touches(region):
                    yield reach
                number = self._next_bridge(river, number + 1, 1)
