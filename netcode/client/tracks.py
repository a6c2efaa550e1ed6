"""Showing other bodies a little in the past, on the line through the poses that they sent.

Poses are stamped by their sender's clock, and no clocks are synchronised: each track learns how far
behind it must play for the next pose to be there in time. A body that runs out of poses slows and
stops. It is never extrapolated, so it never walks through a wall and jumps back.
"""

import bisect
import math

from engine.sim.speeds import FAST_FLY_M_S
from netcode.protocol.poses import Pose, unwrapped

_MARGIN_S = 0.07  # so that one lost pose does not show
_RELAXING_S = 8.0  # how long spare lag lasts, once poses are punctual again
_LARGEST_RISE_S = 0.25  # the most that the lag grows at once, so that one stall is not the rule
_SETTLING_S = 1.0
_SLOWEST, _FASTEST = 0.85, 1.15  # limits of the playing speed
_BRAKING_S = 0.03
_HOPELESS_S = 0.75  # a track that is further behind than this jumps
_FORGET_AFTER_S = 3.0
_MOST_POSES = 64
_LEAP_M = 10.0


class Track:
    def __init__(self, stamp_ms: int, pose: Pose, now_s: float) -> None:
        self._stamps_ms, self._poses = [stamp_ms], [pose]
        self._heard_s = self._played_s = now_s
        self._lag_s = now_s - stamp_ms / 1000 + _MARGIN_S
        self.playhead_s = stamp_ms / 1000 - 2 * _MARGIN_S  # on the sender's clock

    def is_stale(self, now_s: float) -> bool:
        return now_s - self._heard_s > _FORGET_AFTER_S

    def add(self, stamp_ms: int, pose: Pose, now_s: float) -> None:
        stamps = self._stamps_ms
        stamp_ms = unwrapped(stamp_ms, stamps[-1])
        index = bisect.bisect(stamps, stamp_ms)
        if index == 0 or stamps[index - 1] == stamp_ms:
            return
        if index == len(stamps):
            # This pose was needed as soon as the playhead reached the one before it.
            lacking_s = now_s - stamps[-1] / 1000 - self._lag_s
            relaxing_s = lacking_s * (now_s - self._heard_s) / _RELAXING_S
            self._lag_s += min(lacking_s, _LARGEST_RISE_S) if lacking_s > 0.0 else relaxing_s
            self._heard_s = now_s
        stamps.insert(index, stamp_ms)
        self._poses.insert(index, pose)
        del stamps[:-_MOST_POSES], self._poses[:-_MOST_POSES]

    def pose(self, now_s: float) -> Pose:
        self._play(now_s)
        stamps, poses, playhead_ms = self._stamps_ms, self._poses, self.playhead_s * 1000
        passed = max(bisect.bisect(stamps, playhead_ms) - 1, 0)
        del stamps[:passed], poses[:passed]
        if len(stamps) == 1 or playhead_ms <= stamps[0] or poses[0] == poses[1]:
            return poses[0]
        span_ms = stamps[1] - stamps[0]
        if abs(poses[1].at_cm - poses[0].at_cm) / 100 > _LEAP_M + FAST_FLY_M_S * span_ms / 1000:
            return poses[0]  # a teleport
        return poses[0].towards(poses[1], (playhead_ms - stamps[0]) / span_ms)

    def _play(self, now_s: float) -> None:
        elapsed_s, self._played_s = max(now_s - self._played_s, 0.0), now_s
        behind_s = now_s - self._lag_s - _MARGIN_S - (self.playhead_s + elapsed_s)
        speed = min(max(1.0 + behind_s / _SETTLING_S, _SLOWEST), _FASTEST)
        step_s = elapsed_s * speed + (behind_s if behind_s > _HOPELESS_S else 0.0)
        left_s = self._stamps_ms[-1] / 1000 - self.playhead_s
        free_s = min(step_s, max(left_s - _BRAKING_S, 0.0))
        braking_s = (left_s - free_s) * -math.expm1((free_s - step_s) / _BRAKING_S)
        self.playhead_s += free_s + braking_s
