"""The route that the benchmarks follow: along main streets, turning at most junctions."""

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.city import City
from engine.navigation.geometry import heading_of
from engine.sim.position import Position
from engine.world.region import Region
from engine.world.streets import main_streets, minor_streets
from engine.world.terrain import ground_height_m

_TURN_DEG = 35.0
_TOWN_CM, _LONG_STREET_CM = 60_000, 4000


class RoutePoint(NamedTuple):
    feet: Position
    heading_deg: float
    pitch_deg: float
    velocity: complex


def _turn_score(line: tuple[complex, ...], ahead: complex, start: complex) -> tuple[bool, float]:
    leads_away = abs(line[-1] - start) > abs(line[0] - start)
    return leads_away, abs(cmath.phase((line[1] - line[0]) / ahead))


class Route:
    def __init__(self, city: City, points: Sequence[complex]) -> None:
        self._points, self._rules = np.array(points), city.layout.rules
        steps = np.diff(self._points)
        self._distances_m = np.concatenate([[0.0], np.cumsum(np.abs(steps)) / 100])
        is_turn = np.abs(np.angle(steps[1:] / steps[:-1], deg=True)) > _TURN_DEG
        self.turns_m: list[float] = self._distances_m[1:-1][is_turn].tolist()

    def _point(self, distance_m: float) -> complex:
        return complex(np.interp(distance_m, self._distances_m, self._points))

    def pose(self, distance_m: float, speed_m_s: float, right_m: float) -> RoutePoint:
        """The pose keeps `right_m` from the centre line, and takes about a second over a corner."""
        span_m = max(speed_m_s / 2, 3.0)
        before, after = self._point(distance_m - span_m), self._point(distance_m + span_m)
        ahead = (after - before) / abs(after - before)
        feet = Position.at(self._point(distance_m)).moved(ahead * -1j * right_m)
        feet = feet.moved(0j, ground_height_m(self._rules, feet.world_cm))
        return RoutePoint(feet, heading_of(ahead), 4.0, ahead * speed_m_s)


class StreetRoute(Route):
    def __init__(self, city: City, length_m: float) -> None:
        outlines = city.layout.outlines_in(Region.around(0j, 0))
        first = next(main_streets(min(outlines, key=lambda one: abs(one.points[0].point))))
        points, key = list(first.points), first.key
        while np.abs(np.diff(points)).sum() < 100 * length_m:
            outlines = city.layout.outlines_in(Region.around(points[-1], 100))
            onward = {
                street.key: line
                for outline in outlines
                for street in main_streets(outline)
                for line in (street.points, street.points[::-1])
                if line[0] == points[-1] and street.key != key
            }
            ahead = points[-1] - points[-2]
            # The sharpest turn, from among those that lead away from the start.
            key = max(onward, key=lambda one: _turn_score(onward[one], ahead, points[0]))
            points += onward[key][1:]
        super().__init__(city, points)


def town_routes(city: City, count: int) -> list[Route]:
    """Return streets from the middle of a real town outwards, since its edge has less in view."""
    streets = {
        street.points
        for quarter in city.layout.quarters_in(Region.around(0j, _TOWN_CM))
        if quarter.mapped
        for street in minor_streets(quarter)
        if abs(street.points[-1] - street.points[0]) > _LONG_STREET_CM
    }
    ordered = sorted(streets, key=lambda one: (abs(one[0]), abs(one[-1])))
    inner = ordered[: len(ordered) // 2 + 1]
    if not inner:
        raise RuntimeError("the town has no street to walk along")
    return [Route(city, inner[len(inner) * k // count]) for k in range(count)]


def flight_pose(distance_m: float, speed_m_s: float, height_m: float) -> RoutePoint:
    """The flight goes eastwards in a slalom, swinging 50 degrees to either side."""
    amplitude_m, wavelength_m = 380.0, 2000.0
    east = np.linspace(0.0, distance_m + 1.0, int(distance_m / 25) + 2)
    line = east + 1j * amplitude_m * np.sin(east * (2 * math.pi / wavelength_m))
    along = np.concatenate([[0.0], np.cumsum(np.abs(np.diff(line)))])
    x = float(np.interp(distance_m, along, east))
    phase = x * 2 * math.pi / wavelength_m
    ahead = complex(1.0, amplitude_m * 2 * math.pi / wavelength_m * math.cos(phase))
    feet = Position.at(complex(x, amplitude_m * math.sin(phase)) * 100, height_m)
    return RoutePoint(feet, heading_of(ahead), -14.0, ahead / abs(ahead) * speed_m_s)
