"""A route along the streets, with how far along it the guide and the player have come."""

from bisect import bisect_right
from collections import deque
from itertools import accumulate, pairwise

from engine.core.plane import CM_PER_M, length, offset_from_segment, unit
from engine.navigation.routing import Route
from engine.sim.position import Position

_JOIN_WITHIN_M = 15.0


class Journey:
    """Its points are in metres from the guide's start."""

    def __init__(self, route: Route, start: Position) -> None:
        self.origin, self.destination = start.world_cm, route.destination
        self.route, self.approach_m = route.points, route.approach_m
        points = [(point - self.origin) * (1.0 / CM_PER_M) for point in route.points]
        lifts_m, skipped_m = list(route.lifts_m), 0.0
        if len(points) > 1:  # join it where it passes, and do not walk back to its start
            self._measure(points)
            first = range(max(bisect_right(self._along_m, _JOIN_WITHIN_M), 1))[: len(points) - 1]
            _, skipped_m, leg = min(self._beside(0j, leg) for leg in first)
            points, lifts_m = [self.locate(skipped_m)[0], *points[leg + 1 :]], lifts_m[leg:]
        self._measure([start.metres_from(self.origin), *points])
        self._land_m = route.land_m
        self._lifts_m = [start.height_m - route.land_m(self.origin), *lifts_m]
        shift_m = self._along_m[1] - skipped_m
        self.turns = deque((along_m + shift_m, sentence) for along_m, sentence in route.turns)
        self.walked_m, self._player_leg, self._glance = 0.0, 0, 0

    def _measure(self, points: list[complex]) -> None:
        self.points = points
        self._along_m = [0.0, *accumulate(length(b - a) for a, b in pairwise(points))]
        self.length_m = self._along_m[-1]

    def _beside(self, point: complex, leg: int) -> tuple[float, float, int]:
        offset = offset_from_segment(point, *self.points[leg : leg + 2])
        return length(offset), self._along_m[leg] + length(point - offset - self.points[leg]), leg

    def locate(self, along_m: float) -> tuple[complex, int]:
        """Return the point at a distance along the route, and its leg."""
        leg = min(bisect_right(self._along_m, along_m), len(self.points) - 1) - 1
        onwards = unit(self.points[leg + 1] - self.points[leg])
        return self.points[leg] + onwards * (along_m - self._along_m[leg]), leg

    def height_m(self, point: complex, leg: int) -> float:
        return self._land_m(self.origin + point * CM_PER_M) + self._lifts_m[leg]

    def track(self, player: complex) -> tuple[float, float]:
        """Return how far off the route the player is, and how far along it.

        Besides the legs round the player's last, one more is tried each time, to find a short cut.
        """
        legs = len(self.points) - 1
        self._glance = (self._glance + 1) % legs
        near = range(max(self._player_leg - 1, 0), min(self._player_leg + 3, legs))
        off_m, along_m, self._player_leg = min(
            self._beside(player, leg) for leg in (*near, self._glance)
        )
        return off_m, along_m
