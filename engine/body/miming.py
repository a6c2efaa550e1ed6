"""What a body does while its owner speaks: the line's own gestures, and else talking hands."""

import math
from typing import NamedTuple

from engine.body import joints
from engine.body.animator import Animator
from engine.body.gestures import EMOTES, OF_SPEECH, gesture
from engine.core.performing import Act
from engine.face.acting import Delivery

_PAUSE_S = 0.5  # between one movement of the hands and the next
_STEEPEST_DEG, _LEVEL_DEG = 55.0, 6.0


class Bearing(NamedTuple):
    heading_deg: float
    pitch_deg: float


def bearing_of(target: tuple[complex, float], at_cm: complex) -> Bearing:
    """Aim at least a little upwards, so that the pavement is not taken for the target."""
    offset = (target[0] - at_cm) / 100
    pitch_deg = math.degrees(math.atan2(target[1], abs(offset)))
    heading_deg = math.degrees(math.atan2(offset.real, offset.imag)) % 360.0
    return Bearing(heading_deg, min(max(pitch_deg, _LEVEL_DEG), _STEEPEST_DEG))


class Mime:
    def __init__(self, animator: Animator) -> None:
        self._animator = animator
        self._act: Act | None = None
        self._pointing: Bearing | None = None
        self._turn, self._still_s = 0, _PAUSE_S

    @property
    def pointing(self) -> Bearing | None:
        is_pointing = self._animator.animation in (gesture("point"), gesture("point left"))
        return self._pointing if self._pointing and is_pointing else None

    def point(self, bearing: Bearing) -> None:
        side = self._animator.side_towards(bearing.heading_deg)
        self._animator.play(gesture("point" if side == joints.RIGHT else "point left"))
        self._animator.aim(side, *bearing)
        self._pointing = bearing

    def advance(self, elapsed_s: float, delivery: Delivery, at_cm: complex) -> None:
        """A gesture that has begun is finished, even if the line is over."""
        animator, time_s = self._animator, delivery.time_s
        due = [one for one in delivery.acts if one.name in EMOTES and one.start_s < time_s]
        act, self._act = self._act, due[-1] if due else None
        if self._act and self._act is not act:
            if self._act.target:
                self.point(bearing_of(self._act.target, at_cm))
            else:
                animator.play(gesture(self._act.name))
        self._still_s = 0.0 if animator.animation else self._still_s + elapsed_s
        if self._still_s >= _PAUSE_S and delivery.visemes[0] < 0.5:
            self._turn += 1
            animator.play(gesture(OF_SPEECH[self._turn % len(OF_SPEECH)]))
