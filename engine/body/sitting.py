"""The pose of a body in a vehicle's seat."""

import functools
import math
from typing import Literal

from engine.body import joints
from engine.body.animations import Animation
from engine.body.posture import ROOT_PLACE
from engine.body.quaternions import pitched

Sitting = Literal["seat", "wheel", "saddle"]

_LOOKING = (joints.NECK, joints.SKULL)  # these stay free
# The lean back, and then the bends of the hips, knees, shoulders and elbows, in radians.
_ANGLES = {
    "seat": (0.3, 1.4, -0.55, -0.1, 0.6),
    "wheel": (0.3, 1.4, -0.55, 0.6, 0.6),
    "saddle": (-0.4, 1.3, -1.15, 1.15, 0.25),
}
_SUNK_M = 0.14  # into a seat, so that the tallest hair stays under a car's roof
_PEDALLING_FRAMES, _HIP_SWING, _KNEE_SWING = 16, 0.33, 0.55


@functools.cache
def sitting(how: Sitting) -> Animation:
    """The seat is at the body's origin. On a saddle, the frames are one turn of the pedals."""
    (lean, hip, knee, *arm), pedals = _ANGLES[how], how == "saddle"
    moved = [one for one in range(joints.JOINT_COUNT) if one not in _LOOKING]
    animation = Animation(1 + _PEDALLING_FRAMES * pedals, moved)
    limbs = joints.HIP, joints.KNEE, joints.SHOULDER, joints.ELBOW
    for frame, pose in enumerate(animation.poses):
        pose[joints.ROOT], pose[ROOT_PLACE, :3] = pitched(lean), (0, 0, 0 if pedals else -_SUNK_M)
        for side in (joints.RIGHT, joints.LEFT):
            turn, swing = math.tau * frame / _PEDALLING_FRAMES, side * pedals
            leg = (
                hip + swing * _HIP_SWING * math.cos(turn),
                knee - swing * _KNEE_SWING * math.cos(turn + 0.6),
            )
            for joint, angle in zip(limbs, (*leg, *arm), strict=True):
                pose[joints.on_side(joint, side)] = pitched(angle)
    return animation
