"""An animated body, which is told where it is and works out its pose."""

import math

import numpy as np

from engine.body import joints
from engine.body.animations import FPS, Animation
from engine.body.footwork import wrapped
from engine.body.posing import ON_FOOT, SKIN_NUMBERS, PosedBody, pose_body
from engine.core.structs import table
from engine.motion.clips import Floats

_NO_ANIMATION = np.zeros(0, np.float32)
_FADE_OUT_S = 0.15  # before an animation's end
_SETTLED_S = 10.0
_HELD_CYCLE_M = 7.0  # a held pose with several frames goes through them once in this far


class Animator:
    """An animator's arrays are in the body's metres, from the ground under it, with y north."""

    def __init__(self, seed: int = 0, scale: float = 1.0, skin: Floats | None = None) -> None:
        """`skin` is where to write the joints' dual quaternions."""
        self.skin = np.zeros(SKIN_NUMBERS, np.float32) if skin is None else skin
        self.animation: Animation | None = None
        self.animation_s = 0.0
        self._alone, self._scale = PosedBody.rows(1), scale
        self._body = self._alone[0]
        self._body.posture.age_s = seed % 251  # so that a crowd does not breathe as one
        self.places = table(self._body.places).reshape(-1, 3)
        self.facings = table(self._body.facings).reshape(-1, 4)
        self._at_cm: complex | None = None
        self._height_m = 0.0
        self._side, self._pointing = 0, 0j
        self._held: Animation | None = None
        self._held_turns = 0.0

    def play(self, animation: Animation | None, from_s: float = 0.0) -> None:
        self.animation, self.animation_s, self._side, self._body.shown_s = animation, from_s, 0, 0.0

    def hold(self, pose: Animation | None) -> None:
        """Take a pose at once, and keep it wherever the body is carried. None lets go of it."""
        if pose is not self._held:
            self._held, self._at_cm, self._body.shown_s = pose, None, _SETTLED_S
            table(self._body.shares)[:] = pose.numbers[: 4 * joints.JOINT_COUNT : 4] if pose else 0

    def aim(self, side: int, heading_deg: float, pitch_deg: float) -> None:
        """Point one arm in a direction for the rest of the animation."""
        self._side = side
        self._pointing = complex(-math.radians(heading_deg), math.radians(pitch_deg))

    def side_towards(self, heading_deg: float) -> int:
        is_left = wrapped(-math.radians(heading_deg) - self._body.posture.work.yaw) > 0.15
        return joints.LEFT if is_left else joints.RIGHT

    def advance(
        self,
        elapsed_s: float,
        at_cm: complex,
        height_m: float,
        heading_deg: float,
        pitch_deg: float = 0.0,
        how: int = ON_FOOT,
    ) -> None:
        travel = 0j if self._at_cm is None else (at_cm - self._at_cm) / (100 * self._scale)
        rise_m = (height_m - self._height_m) / self._scale
        self._at_cm, self._height_m, numbers = at_cm, height_m, _NO_ANIMATION
        if animation := self.animation:
            self.animation_s += elapsed_s
            end_s = max(animation.duration_s - _FADE_OUT_S, 1.0)  # a still pose is held
            if self.animation_s > end_s:
                self.animation = None
            elif self.animation_s < animation.ready_s or animation.ready_s == animation.duration_s:
                numbers = animation.numbers
        frame = self.animation_s * FPS
        if self._held:
            self._held_turns = (self._held_turns + abs(travel) / _HELD_CYCLE_M) % 1.0
            frame = self._held_turns * (len(self._held.poses) - 1)
            travel, rise_m, numbers, self._side = 0j, 0.0, self._held.numbers, 0
            self._body.posture.work.yaw, self._body.shown_s = -math.radians(heading_deg), _SETTLED_S
        pose_body(
            self._alone, elapsed_s, travel, rise_m, heading_deg, pitch_deg, how,
            numbers, frame, self._side, self._pointing, self.skin,
        )  # fmt: skip
