"""Where a player is, as far as the host believes it.

The host checks speed and not walls, so it never has to generate the city. A driver's limit rises
by the function that moves their vehicle.
"""

import math
from collections import deque

from engine.sim.handling import FASTEST_TOP_M_S, fastest_after
from engine.sim.speeds import FAST_FLY_M_S, RUN_M_S
from netcode.protocol.messages import Move
from netcode.protocol.poses import unwrapped
from netcode.protocol.values import Spot
from netcode.protocol.vehicles import Ride

_TOLERANCE = 1.25
_SAVED_UP_S = 2.0  # poses that were held up arrive in a bunch
_GLIDE_S = 3.0  # a flight's speed outlasts the flight
_UNSEEN_S = 1.0  # in a longer gap, a player may have flown and landed
_STAMPS_COMPARE_S = 20.0  # they wrap round after 65
_TRAIL_S = 60  # a command may arrive long after the poses that were sent with it


class TrackedPosition:
    def __init__(self, spot: Spot, now_s: float) -> None:
        self.spot, self.placing = spot, 0
        self._stamp_ms: int | None = None
        self._heard_s, self._flew_s, self._trailed_s = now_s, -math.inf, now_s
        self._spare_m = RUN_M_S * _SAVED_UP_S
        self._ride_m_s, self._rode_s = 0.0, -math.inf
        self._trail = deque([spot], maxlen=_TRAIL_S)

    def is_news(self, move: Move, now_s: float) -> bool:
        if self._stamp_ms is None or now_s - self._heard_s > _STAMPS_COMPARE_S:
            return move.placing == self.placing
        is_later = unwrapped(move.stamp_ms, self._stamp_ms) > self._stamp_ms
        return move.placing == self.placing and is_later

    def follow(self, move: Move, ride: Ride, now_s: float, *, is_trusted: bool) -> bool:
        """Return False, and change nothing, if nobody could have got there in the time."""
        spot, elapsed_s = move.spot, now_s - self._heard_s
        if spot.is_flying or elapsed_s > _UNSEEN_S:
            self._flew_s = now_s
        self._follow_ride(ride, now_s)
        has_flown = now_s - self._flew_s < _GLIDE_S
        top_m_s = _TOLERANCE * (FAST_FLY_M_S if has_flown else max(RUN_M_S, self._ride_m_s))
        climb_m = abs(spot.z_cm - self.spot.z_cm) / 100 * top_m_s / (_TOLERANCE * FAST_FLY_M_S)
        gone_m = max(self.spot.metres_to(spot.x_cm, spot.y_cm), climb_m)
        spare_m = self._spare_m + top_m_s * elapsed_s - gone_m
        if spare_m < 0.0 and not is_trusted:
            return False
        self.spot, self._stamp_ms, self._heard_s = spot, move.stamp_ms, now_s
        self._spare_m = min(spare_m, top_m_s * _SAVED_UP_S)
        if now_s - self._trailed_s >= 1.0:
            self._trail.append(spot)
            self._trailed_s = now_s
        return True

    def _follow_ride(self, ride: Ride, now_s: float) -> None:
        """The limit never falls during a drive, since a player may pause the game at any speed."""
        if ride.seat:
            self._ride_m_s, self._rode_s = FASTEST_TOP_M_S, now_s
        elif ride.is_driving:
            was_unseen = now_s - self._flew_s < _GLIDE_S or self._stamp_ms is None
            speed_m_s = FASTEST_TOP_M_S if was_unseen else max(self._ride_m_s, RUN_M_S)
            self._ride_m_s = fastest_after(speed_m_s, now_s - max(self._rode_s, self._heard_s))
            self._rode_s = now_s
        elif now_s - self._rode_s > _GLIDE_S:
            self._ride_m_s = 0.0

    def place(self, spot: Spot) -> None:
        self._trail.append(self.spot)
        self.spot, self.placing = spot, (self.placing + 1) % 256

    def has_been_near(self, x_cm: int, y_cm: int, reach_m: float) -> bool:
        return any(spot.metres_to(x_cm, y_cm) <= reach_m for spot in (self.spot, *self._trail))
