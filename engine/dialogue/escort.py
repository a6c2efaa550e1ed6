"""The guide's body: leading along a route, following the player, or standing."""

import math
from bisect import bisect_right
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Literal

from engine.core.plane import CM_PER_M, clamp, dot, length, offset_from_segment, unit
from engine.navigation.geometry import heading_of, turn_between
from engine.navigation.routing import Route
from engine.sim.position import Position

LEAD_M, BRISK_LEAD_M = 4.5, 8.0
FOLLOW_M = 2.5
ARRIVAL_M = 9.0  # how near the end the player has to be
FASTEST_M_S = 10.0
_STRAYED_M = 28.0  # further from the route than the far pavement of an avenue
_JOIN_WITHIN_M = 15.0
_CATCH_UP_PER_S = 1.2  # the share of a wrong gap that is made up in a second
_ACCELERATION_M_S2 = 12.0
_SLOWEST_M_S = 0.4  # below this, it stands instead of creeping
_TURN_DEG_S = 300.0
_CLIMB_M_S = 1.5
_PACE_OVER_S = 0.25
_LONGEST_STEP_S = 0.25
_FOOTSTEP_M = 0.4
_FOOTSTEPS = 1024
_STRIDE_UP_M = 0.35  # a footstep higher than this above the last is in the air
_STEEPEST = 0.36  # the steepest slope of streets and footbridges
_LONGEST_JUMP_M, _HIGHEST_BRIDGE_M = 6.0, 3.0


@dataclass(frozen=True, slots=True)
class Direction:
    sentence: str


@dataclass(frozen=True, slots=True)
class Arrival:
    destination: str


Event = Direction | Arrival


class _Journey:
    """A journey is a route in metres from the guide's start, with how far both have come."""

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


class Escort:
    def __init__(self, position: Position, heading_deg: float) -> None:
        self.position = position  # where the feet are
        self.heading_deg = heading_deg
        self.speed_m_s = 0.0
        self.is_brisk = False  # she then leads from further ahead
        self._journey: _Journey | None = None
        self._trail: deque[Position] | None = None
        self._trail_m = 0.0  # from its first footstep to its last
        self._land_m: Callable[[complex], float] = lambda _: 0.0
        self._player: Position | None = None
        self._pace = 0j
        self._is_level = True  # the player is neither jumping nor falling
        self._aloft_m = 0.0  # how far they have gone since a footstep on the ground

    @property
    def mode(self) -> Literal["lead", "follow", "stand"]:
        return "lead" if self._journey else "stand" if self._trail is None else "follow"

    def lead(self, route: Route) -> None:
        self._journey, self._trail = _Journey(route, self.position), None

    @property
    def route(self) -> tuple[complex, ...]:
        """Return the route in world centimetres, or nothing unless the guide is leading."""
        return self._journey.route if self._journey else ()

    def follow(self, land_m: Callable[[complex], float] = lambda _: 0.0) -> None:
        self._journey, self._trail, self._trail_m, self._land_m = None, deque(), 0.0, land_m

    def stop(self) -> None:
        self._journey, self._trail, self.speed_m_s = None, None, 0.0

    def advance(self, elapsed_s: float, player: Position) -> list[Event]:
        if elapsed_s <= 0.0:
            return []
        if self._player:
            velocity = _between(self._player, player) * (1.0 / elapsed_s)
            velocity = unit(velocity) * min(length(velocity), FASTEST_M_S)
            self._pace += (velocity - self._pace) * min(elapsed_s / _PACE_OVER_S, 1.0)
            gone_m = length(_between(self._player, player))
            rise_m = player.height_m - self._player.height_m
            self._is_level = abs(rise_m) < 1e-3 + _STEEPEST * gone_m
        self._player, elapsed_s = player, min(elapsed_s, _LONGEST_STEP_S)
        before, events = self.position, []
        if self._journey:
            events = self._lead(self._journey, elapsed_s, player)
        elif self._trail is not None:
            self._follow(self._trail, elapsed_s, player)
        facing = _between(before, self.position) or _between(self.position, player)
        if facing:
            most_deg = _TURN_DEG_S * elapsed_s
            turn_deg = turn_between(self.heading_deg, heading_of(facing))
            self.heading_deg = (self.heading_deg + clamp(turn_deg, -most_deg, most_deg)) % 360.0
        return events

    def _stride_m(self, wish_m_s: float, left_m: float, elapsed_s: float) -> float:
        # It takes more to start than to keep going, so that the guide does not dither.
        least_m_s = _SLOWEST_M_S * (1.0 if self.speed_m_s else 2.0)
        wish_m_s = min(wish_m_s, FASTEST_M_S) if wish_m_s >= least_m_s else 0.0
        wish_m_s = min(wish_m_s, math.sqrt(_ACCELERATION_M_S2 * max(left_m, 0.0)))
        most = _ACCELERATION_M_S2 * elapsed_s
        speed_m_s = clamp(wish_m_s, self.speed_m_s - most, self.speed_m_s + most)
        self.speed_m_s = clamp(speed_m_s, 0.0, max(left_m, 0.0) / elapsed_s)
        return self.speed_m_s * elapsed_s

    def _move(self, by_m: complex, ground_m: float, elapsed_s: float) -> None:
        most_m = _CLIMB_M_S * elapsed_s + length(by_m)
        climb_m = clamp(ground_m - self.position.height_m, -most_m, most_m)
        self.position = self.position.moved(by_m, climb_m)

    def _lead(self, journey: _Journey, elapsed_s: float, player: Position) -> list[Event]:
        at = player.metres_from(journey.origin)
        off_m, player_m = journey.track(at)
        gap_m, lead_m = journey.walked_m - player_m, BRISK_LEAD_M if self.is_brisk else LEAD_M
        # A hedge may keep the player from a door, so she goes up to it alone.
        if journey.walked_m > journey.length_m - journey.approach_m:
            lead_m += journey.approach_m
        towards = unit(journey.locate(min(player_m + LEAD_M, journey.length_m))[0] - at)
        is_coming = dot(self._pace, towards) > 0.5 * length(self._pace)
        pace_m_s = length(self._pace) if is_coming else 0.0
        wish_m_s = pace_m_s + (lead_m - gap_m) * _CATCH_UP_PER_S if off_m < _STRAYED_M else 0.0
        left_m = journey.length_m - journey.walked_m
        journey.walked_m += self._stride_m(wish_m_s, left_m, elapsed_s)
        point, leg = journey.locate(journey.walked_m)
        step = point - self.position.metres_from(journey.origin) if self.speed_m_s else 0j
        self._move(step, journey.height_m(point, leg), elapsed_s)
        events: list[Event] = []
        while journey.turns and journey.turns[0][0] <= journey.walked_m:
            events.append(Direction(journey.turns.popleft()[1]))
        if left_m < 0.001 and length(at - journey.points[-1]) <= ARRIVAL_M + journey.approach_m:
            self.stop()
            events.append(Arrival(journey.destination))
        return events

    def _follow(self, trail: deque[Position], elapsed_s: float, player: Position) -> None:
        last = trail[-1] if trail else self.position
        gone_m = length(_between(last, player))
        if gone_m >= _FOOTSTEP_M and len(trail) < _FOOTSTEPS:
            self._aloft_m += gone_m
            climb_m = clamp(_STEEPEST * (self._aloft_m - _LONGEST_JUMP_M), 0.0, _HIGHEST_BRIDGE_M)
            ground_m = last.height_m + self._land_m(player.world_cm) - self._land_m(last.world_cm)
            is_aloft = not self._is_level or player.height_m > ground_m + _STRIDE_UP_M + climb_m
            self._aloft_m *= is_aloft
            self._trail_m += gone_m if trail else 0.0
            trail.append(replace(player, height_m=ground_m) if is_aloft else player)
        if not trail:
            self.speed_m_s = 0.0
            return
        gap_m = length(_between(self.position, trail[0])) + self._trail_m
        # A player who comes back is waited for; then the guide does not retrace their detour.
        is_beside = length(_between(self.position, player)) < FOLLOW_M
        if is_beside and gap_m > 2 * FOLLOW_M:
            self.follow(self._land_m)
            return
        wish_m_s = 0.0 if is_beside else length(self._pace) + (gap_m - FOLLOW_M) * _CATCH_UP_PER_S
        stride_m, moved = self._stride_m(wish_m_s, gap_m, elapsed_s), 0j
        onwards = _between(self.position, trail[0])
        while length(onwards) <= stride_m and len(trail) > 1:
            stride_m, moved = stride_m - length(onwards), moved + onwards
            onwards = _between(trail.popleft(), trail[0])
            self._trail_m -= length(onwards)
        self._move(moved + unit(onwards) * stride_m, trail[0].height_m, elapsed_s)


def _between(start: Position, end: Position) -> complex:
    return end.metres_from(start.cell) - start.offset
