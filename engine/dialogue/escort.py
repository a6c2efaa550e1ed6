"""The guide's body: leading along a route, following the player, or standing."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from typing import Literal, NamedTuple

from engine.core.plane import clamp, dot, length, unit
from engine.dialogue.indoor_journey import IndoorJourney
from engine.dialogue.journey import Journey
from engine.navigation.geometry import heading_of, turn_between
from engine.navigation.routing import Route
from engine.sim.position import Position

LEAD_M, BRISK_LEAD_M = 4.5, 8.0
FOLLOW_M = 2.5
ARRIVAL_M = 9.0  # how near the end the player has to be
FASTEST_M_S = 10.0
_STRAYED_M = 28.0  # further from the route than the far pavement of an avenue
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
# Indoors she keeps close, so as not to be lost behind a door.
_INDOOR_LEAD_M, _INDOOR_FOLLOW_M, _INDOOR_ARRIVAL_M, _INDOOR_STRAYED_M = 2.4, 1.8, 3.0, 8.0
_INDOOR_FOOTSTEP_M, _STROLL_M_S = 0.2, 1.3
_SAME_PLACE_M, _FOOTSTEPS_COMPARED = 0.6, 40  # no wall fits between two bodies that are so near


@dataclass(frozen=True, slots=True)
class Direction:
    sentence: str


@dataclass(frozen=True, slots=True)
class Arrival:
    destination: str


Event = Direction | Arrival


class Footing(NamedTuple):
    """What the game knows of where the player stands."""

    is_firm: bool = False  # they are neither in the air nor flying
    is_indoors: bool = False  # they are, or the guide is
    berth: Position | None = None  # her place in the lift that they are in


class Escort:
    def __init__(self, position: Position, heading_deg: float) -> None:
        self.position = position  # where the feet are
        self.heading_deg = heading_deg
        self.speed_m_s = 0.0
        self.is_brisk = False  # she then leads from further ahead
        self.footing = Footing()
        self._journey: Journey | IndoorJourney | None = None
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
        self._trail = None
        if route.passage:
            self._journey = IndoorJourney(route.passage, self.position, route.destination)
        else:
            self._journey = Journey(route, self.position)

    @property
    def is_in_passage(self) -> bool:
        return isinstance(self._journey, IndoorJourney)

    @property
    def route(self) -> tuple[complex, ...]:
        """Return the route in world centimetres, or nothing unless she leads out of doors."""
        return self._journey.route if isinstance(self._journey, Journey) else ()

    def follow(
        self, land_m: Callable[[complex], float] = lambda _: 0.0, approach: Sequence[Position] = ()
    ) -> None:
        """`approach` is her way to where the player now is."""
        self._journey, self._land_m = None, land_m
        self._lay_trail(
            [
                start.towards(end, (k + 1) / count)
                for start, end in pairwise(approach)
                for count in [math.ceil(length(_between(start, end)) / _INDOOR_FOOTSTEP_M)]
                for k in range(count)
            ]
        )

    def appear_at(self, feet: Position) -> None:
        """If she was leading, she waits there for a new route."""
        self.position, self.speed_m_s, self._player, self._pace = feet, 0.0, None, 0j
        if isinstance(self._journey, IndoorJourney):
            self._journey.has_ended = True
        elif self._trail is not None:
            self.follow(self._land_m)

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
        if isinstance(self._journey, IndoorJourney):
            events = self._lead_indoors(self._journey, elapsed_s, player)
        elif self._journey:
            events = self._lead(self._journey, elapsed_s, player)
        elif self._trail is not None:
            self._follow(elapsed_s, player)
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

    def _lead(self, journey: Journey, elapsed_s: float, player: Position) -> list[Event]:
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

    def _lead_indoors(
        self, journey: IndoorJourney, elapsed_s: float, player: Position
    ) -> list[Event]:
        if journey.has_ended:
            self._make_way(elapsed_s)
            return []
        off_m, player_m = journey.track(player)
        gap_m, left_m = journey.walked_m - player_m, journey.length_m - journey.walked_m
        pace_m_s = length(self._pace) if gap_m < 2 * _INDOOR_LEAD_M else 0.0
        wish_m_s = pace_m_s + (_INDOOR_LEAD_M - gap_m) * 2 * _CATCH_UP_PER_S
        if left_m < _INDOOR_LEAD_M:  # or she would wait in the door of a lift
            wish_m_s = max(wish_m_s, _STROLL_M_S)
        journey.walked_m += self._stride_m(
            wish_m_s * (off_m < _INDOOR_STRAYED_M), left_m, elapsed_s
        )
        if self.speed_m_s:
            self.position = journey.locate(journey.walked_m)
        is_with_her = bool(self.footing.berth) or not journey.ends_in_lift
        if left_m > 0.001 or max(gap_m, off_m) > _INDOOR_ARRIVAL_M or not is_with_her:
            return []
        journey.has_ended, self.speed_m_s = True, 0.0
        if not journey.ends_in_lift:  # where she waits for the ride
            self.stop()
        return [Arrival(journey.destination)]

    def _make_way(self, elapsed_s: float) -> None:
        """In the lift, she keeps to whichever corner the player leaves free."""
        way = _between(self.position, self.footing.berth or self.position)
        gap_m = length(way) * (length(way) > _INDOOR_FOOTSTEP_M / 4)
        self.position = self.position.moved(
            unit(way) * self._stride_m(_STROLL_M_S, gap_m, elapsed_s)
        )

    def _lay_trail(self, footsteps: Sequence[Position]) -> None:
        self._trail = deque(footsteps)
        self._trail_m = sum(length(_between(*pair)) for pair in pairwise(footsteps))

    def _cut_loop(self, trail: deque[Position], player: Position) -> None:
        """A player who crosses their own trail is not followed round the detour."""
        earlier = [self.position, *islice(trail, _FOOTSTEPS_COMPARED)]
        detour = math.ceil(2 * _SAME_PLACE_M / _INDOOR_FOOTSTEP_M)
        for count, one in enumerate(earlier[: max(len(trail) - detour, 0)]):
            if length(_between(one, player)) + abs(one.height_m - player.height_m) < _SAME_PLACE_M:
                self._lay_trail(earlier[1 : count + 1])
                return

    def _add_footstep(self, trail: deque[Position], player: Position) -> None:
        last, (is_firm, is_indoors, _) = trail[-1] if trail else self.position, self.footing
        gone_m = length(_between(last, player))
        if (
            gone_m >= (_INDOOR_FOOTSTEP_M if is_indoors else _FOOTSTEP_M)
            and len(trail) < _FOOTSTEPS
        ):
            self._aloft_m += gone_m
            climb_m = clamp(_STEEPEST * (self._aloft_m - _LONGEST_JUMP_M), 0.0, _HIGHEST_BRIDGE_M)
            ground_m = last.height_m + self._land_m(player.world_cm) - self._land_m(last.world_cm)
            is_aloft = not self._is_level or player.height_m > ground_m + _STRIDE_UP_M + climb_m
            if is_firm and (
                is_indoors or abs(player.height_m - last.height_m) < gone_m + _STRIDE_UP_M
            ):
                is_aloft = False  # Stairs are steeper than any street.
            self._aloft_m *= is_aloft
            self._trail_m += gone_m if trail else 0.0
            trail.append(replace(player, height_m=ground_m) if is_aloft else player)

    def _follow(self, elapsed_s: float, player: Position) -> None:
        _, is_indoors, berth = self.footing
        if is_indoors and self._trail and not berth:
            self._cut_loop(self._trail, player)
        trail = self._trail
        assert trail is not None
        self._add_footstep(trail, berth or player)
        if not trail:
            self.speed_m_s = 0.0
            return
        gap_m = length(_between(self.position, trail[0])) + self._trail_m
        # A player who comes back is waited for; then the guide does not retrace their detour.
        # Indoors, there may be a wall or a floor between them.
        is_beside = length(_between(self.position, player)) < FOLLOW_M and not is_indoors
        if is_beside and gap_m > 2 * FOLLOW_M:
            self.follow(self._land_m)
            return
        behind_m = _INDOOR_FOLLOW_M if is_indoors else FOLLOW_M
        wish_m_s = 0.0 if is_beside else length(self._pace) + (gap_m - behind_m) * _CATCH_UP_PER_S
        if berth:  # She hurries in before the door shuts.
            wish_m_s = _STROLL_M_S + gap_m if gap_m > 0.01 else 0.0
        elif is_indoors and gap_m < behind_m / 2:
            wish_m_s = 0.0
        stride_m, moved = self._stride_m(wish_m_s, gap_m, elapsed_s), 0j
        onwards = _between(self.position, trail[0])
        while length(onwards) <= stride_m and len(trail) > 1:
            stride_m, moved = stride_m - length(onwards), moved + onwards
            onwards = _between(trail.popleft(), trail[0])
            self._trail_m -= length(onwards)
        self._move(moved + unit(onwards) * stride_m, trail[0].height_m, elapsed_s)


def _between(start: Position, end: Position) -> complex:
    return end.metres_from(start.cell) - start.offset
