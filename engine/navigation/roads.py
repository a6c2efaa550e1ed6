"""The streets as a driver needs them: the nearest place on one, and a route with its turns."""

import heapq
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from engine.city import City
from engine.core.plane import CM_PER_M, cross, dot, length, snap, unit
from engine.navigation.geometry import nearest_on_edges
from engine.world.quarters import Street
from engine.world.region import Region
from engine.world.streets import main_streets, minor_streets, width_cm

_CELL_CM = 25_600
_SEARCHES_CM = (3_000, 25_000)
_NARROWEST_CM = 300.0
_MINOR_COST, _TURN_COST_CM = 1.35, 4_000.0  # so that a route keeps to main streets, and turns less
_STRAIGHT_ON = 0.8  # the cosine of the widest bend at a junction that needs no word
_TURNING_ROUND_CM = 30_000.0
_MOST_STEPS = 200_000
_POCKET_POINTS, _POCKETS_TRIED = 400, 12


class Stretch(NamedTuple):
    """A straight piece of a street, in one direction, in world centimetres."""

    start: complex
    end: complex
    street: Street
    width_cm: float
    lifts_m: tuple[float, float] = (0.0, 0.0)  # of its ends above the land

    @property
    def ahead(self) -> complex:
        return unit(self.end - self.start)

    @property
    def is_one_way(self) -> bool:
        return self.street.mapped is not None and self.street.mapped.traffic == "one_way"

    def reversed(self) -> "Stretch":
        return self._replace(start=self.end, end=self.start, lifts_m=self.lifts_m[::-1])

    def lift_m(self, at: complex) -> float:
        first_m, last_m = self.lifts_m
        return first_m + (last_m - first_m) * length(at - self.start) / length(
            self.end - self.start
        )


class RoadTurn(NamedTuple):
    along_m: float
    is_left: bool
    street: Street


class RoadRoute(NamedTuple):
    points: tuple[complex, ...]
    turns: tuple[RoadTurn, ...]
    length_m: float


_Links = Mapping[complex, dict[complex, Stretch]]


class Roads:
    """It reads the layout as it needs it, which is too slow for the frame thread."""

    def __init__(self, city: City) -> None:
        self._layout = city.layout
        self._exits: defaultdict[complex, dict[complex, Stretch]] = defaultdict(dict)
        self._entries: defaultdict[complex, dict[complex, Stretch]] = defaultdict(dict)
        self._cells: set[tuple[int, int]] = set()
        self._quarters: set[int] = set()

    def nearest(
        self, point: complex, shunned: Container[complex] = ()
    ) -> tuple[Stretch, complex] | None:
        """Return the nearest stretch with no end that is shunned, and its nearest place."""
        for radius_cm in _SEARCHES_CM:
            self._read(Region.around(point, radius_cm))
            stretches = [one for exits in self._exits.values() for one in exits.values()]
            if shunned:
                stretches = [k for k in stretches if not (k.start in shunned or k.end in shunned)]
            if stretches:
                starts, ends = np.array([one[:2] for one in stretches]).T - point
                index, offset = nearest_on_edges(starts, ends, 0j)
                if length(offset) <= radius_cm:
                    return stretches[index], point + offset
        return None

    def onwards(self, stretch: Stretch, at: complex, step_cm: float) -> Iterator[Stretch]:
        """Yield places a step apart, going as straight as the streets do. Each is a `start`."""
        while True:
            lifts_m = stretch.lift_m(at), stretch.lift_m(at)
            yield stretch._replace(start=at, end=at + stretch.ahead * CM_PER_M, lifts_m=lifts_m)
            left_cm = step_cm
            while (to_end_cm := length(stretch.end - at)) < left_cm:
                left_cm, at, way = left_cm - to_end_cm, stretch.end, stretch.ahead
                if not (exits := self._from(at)):  # a one-way street that the map has cut off
                    return
                stretch = max(exits, key=lambda one: dot(one.ahead, way))
            at += stretch.ahead * left_cm

    def route(self, start: complex, ahead: complex, goal: complex) -> RoadRoute | None:
        """Find the way by A*, setting off `ahead` unless that is much longer."""
        last = self.nearest(goal)
        first = last and self._nearest_joined(start, self._exits, last[0].start)
        last = first and self._nearest_joined(goal, self._entries, first[0].end)
        if first is None or last is None:
            return None
        finish, order = {last[0].start, last[0].end}, count()
        queue: list[tuple[float, int, float, Stretch, Stretch | None]] = []
        is_past = first[0].is_one_way and dot(last[1] - first[1], first[0].ahead) < 0.0
        if is_past and first[0][:2] == last[0][:2]:  # the way is round the block
            first = first[0]._replace(start=first[1] - first[0].ahead * 0.001), first[1]
        for one in (first[0], first[0].reversed())[: 2 - first[0].is_one_way]:
            cost = length(one.end - first[1]) + _TURNING_ROUND_CM * (dot(one.ahead, ahead) < 0.0)
            heapq.heappush(queue, (cost + length(goal - one.end), next(order), cost, one, None))
        came: dict[tuple[complex, complex], Stretch | None] = {}
        while queue and len(came) < _MOST_STEPS:
            _, _, cost, here, before = heapq.heappop(queue)
            if here[:2] in came:
                continue
            came[here[:2]] = before
            if {here.start, here.end} == finish:
                path = [here]
                while previous := came[path[-1][:2]]:
                    path.append(previous)
                return self._route_along(path[::-1], first[1], last[1])
            for one in self._from(here.end):
                if one.end != here.start:
                    more = length(one.end - one.start) * (1 if one.street.is_main else _MINOR_COST)
                    more += cost + _TURN_COST_CM * (dot(one.ahead, here.ahead) < _STRAIGHT_ON)
                    rank = more + length(goal - one.end)
                    heapq.heappush(queue, (rank, next(order), more, one, here))
        return None

    def _nearest_joined(
        self, point: complex, links: _Links, other: complex
    ) -> tuple[Stretch, complex] | None:
        """Pass over one-way streets that lead nowhere, or with entries as links, from nowhere."""
        shunned: set[complex] = set()
        for _ in range(_POCKETS_TRIED):
            if (found := self.nearest(point, shunned)) is None or not found[0].street.mapped:
                return found
            pocket = [found[0].end if links is self._exits else found[0].start]
            for node in pocket:
                self._read(Region.around(node, 1))
                pocket += [one for one in links[node] if one not in pocket]
                if node == other or len(pocket) > _POCKET_POINTS:
                    return found
            shunned.update(pocket)
        return None

    def _route_along(self, path: list[Stretch], start: complex, end: complex) -> RoadRoute:
        points, turns, along_cm = [start], [], 0.0
        for before, after in pairwise(path):
            along_cm += length(before.end - points[-1])
            points.append(before.end)
            is_junction = len(self._exits[before.end] | self._entries[before.end]) > 2
            if is_junction and dot(before.ahead, after.ahead) < _STRAIGHT_ON:
                is_left = cross(before.ahead, after.ahead) > 0.0
                turns.append(RoadTurn(along_cm / CM_PER_M, is_left, after.street))
        length_m = (along_cm + length(end - points[-1])) / CM_PER_M
        return RoadRoute((*points, snap(end)), tuple(turns), length_m)

    def _from(self, point: complex) -> list[Stretch]:
        self._read(Region.around(point, 1))
        return list(self._exits[point].values())

    def _read(self, region: Region) -> None:
        rules = self._layout.rules
        for i, j in set(region.cells(_CELL_CM)) - self._cells:
            self._cells.add((i, j))
            middle = complex(i + 0.5, j + 0.5) * _CELL_CM
            for quarter in self._layout.quarters_in(Region.around(middle, _CELL_CM // 2)):
                if quarter.key in self._quarters:
                    continue
                self._quarters.add(quarter.key)
                for street in () if rules.main.canals else main_streets(quarter.outline):
                    self._add(street, float(rules.main.width_cm))
                for street in minor_streets(quarter):
                    self._add(street, width_cm(rules, street))

    def _add(self, street: Street, across_cm: float) -> None:
        mapped = street.mapped
        if street.is_canal or across_cm < _NARROWEST_CM or (mapped and mapped.traffic == "none"):
            return
        lifts_cm = (mapped and mapped.lifts_cm) or [0] * len(street.points)
        for (start, end), (low, high) in zip(
            pairwise(street.points), pairwise(lifts_cm), strict=True
        ):
            stretch = Stretch(start, end, street, across_cm, (low / CM_PER_M, high / CM_PER_M))
            for one in (stretch, stretch.reversed())[: (2 - stretch.is_one_way) * (start != end)]:
                self._exits[one.start][one.end] = self._entries[one.end][one.start] = one
