"""Making an animation from a few key poses."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, cast

import numpy as np

from engine.body import joints, posture
from engine.body.animations import FPS, Animation
from engine.body.joints import LEFT, RIGHT, on_side
from engine.body.posture import DOWN, RELAXED_GRIP
from engine.body.quaternions import (
    arc,
    pitched,
    put_turn,
    rolled,
    rotated,
    times,
    turn_of,
    undone,
    yawed,
)
from engine.core.space import Vec, cross3, dot3, minus, moved, unit3
from engine.motion.clips import Floats


class Arm(NamedTuple):
    """Directions are outwards, ahead and up from the chest, of any length, for either side."""

    upper: Vec = (0.13, -0.04, -1.0)
    fore: Vec = (0.08, 0.2, -1.0)
    palm: Vec = (-1.0, -0.2, 0.0)
    grip: float = RELAXED_GRIP
    index_grip: float = RELAXED_GRIP
    wrist_deg: float = 0.0  # towards the palm


class Leg(NamedTuple):
    out_m: float = 0.105
    ahead_m: float = 0.0
    up_m: float = 0.0
    heel_deg: float = 0.0


Keys = Sequence[tuple[float, Any]]  # seconds, and a value
# `hips` is a shift in metres. Turns are degrees to the left, up, and leaning to the right.
_AT_REST: dict[str, Any] = {
    **{"hips": (0.0, 0.0, -0.006), "right_arm": Arm(), "left_arm": Arm()},
    **{"right_leg": Leg(), "left_leg": Leg()},
    **dict.fromkeys(("pelvis", "spine", "head"), (0.0, 0.0, 0.0)),
}
_SIDES = {"right": RIGHT, "left": LEFT}


def _track(keys: Keys, frames: int) -> Floats:
    """Interpolate by a cubic that never overshoots a key, so a foot that is down stays down."""
    times_s, rows = np.array([at_s for at_s, _ in keys]), np.array([np.hstack(v) for _, v in keys])
    if len(keys) == 1:
        return rows.repeat(frames, axis=0)
    spans_s = np.diff(times_s)[:, None]
    rates, slopes = np.diff(rows, axis=0) / spans_s, np.zeros_like(rows, float)
    products = rates[:-1] * rates[1:]
    np.divide(2 * products, rates[:-1] + rates[1:], out=slopes[1:-1], where=products > 0)
    at = np.interp(np.arange(frames) / FPS, times_s, np.arange(len(keys)))
    span = np.minimum(at.astype(int), len(keys) - 2)
    t = (at - span)[:, None]
    bulge = (slopes[span] * (1 - t) - slopes[span + 1] * t) * t * (1 - t) * spans_s[span]
    return np.asarray(rows[span] + (rows[span + 1] - rows[span]) * t * t * (3 - 2 * t) + bulge)


def _way(side: int, out: float, ahead: float, up: float) -> Vec:
    """Return a unit direction. Between opposite keys it bends, so the arm goes round the front."""
    return unit3((side * out, ahead + max(1.0 - math.hypot(out, ahead, up), 0.0), up))


def _pose_arm(pose: Any, side: int, numbers: Sequence[float]) -> None:
    upper, fore, palm = (_way(side, *numbers[k : k + 3]) for k in (0, 3, 6))
    grip, index_grip, wrist_deg = numbers[9:]
    collar = rolled(-side * 0.3 * max(upper[2] + 0.3, 0.0))  # it shrugs as the arm rises
    # The upper arm is twisted so that the elbow is a hinge.
    swung = arc(DOWN, upper)
    x, y, _ = rotated(fore, undone(swung))
    shoulder = times(swung, yawed(math.atan2(-x, y + 0.15)))
    forearm = times(shoulder, arc(DOWN, rotated(fore, undone(shoulder))))
    inwards = rotated((-side, 0.0, 0.0), forearm)
    twist = -math.atan2(dot3(cross3(inwards, palm), fore), dot3(inwards, palm))
    put_turn(pose, on_side(joints.COLLAR, side), collar)
    put_turn(pose, on_side(joints.SHOULDER, side), times(undone(collar), shoulder))
    elbow = times(times(undone(shoulder), forearm), yawed(0.2 * twist))
    put_turn(pose, on_side(joints.ELBOW, side), elbow)
    wrist = times(yawed(0.8 * twist), rolled(side * math.radians(wrist_deg)))
    put_turn(pose, on_side(joints.WRIST, side), wrist)
    posture.curl_fingers(pose, side, grip, index_grip)


def _pose_lower_body(pose: Any, parts: Mapping[str, Sequence[float]]) -> None:
    yaw, pitch, roll = map(math.radians, parts["pelvis"])
    pelvis = turn_of(yaw, pitch, roll)
    root = moved(joints.place_of(joints.ROOT), cast("Vec", parts["hips"]), 1.0)
    put_turn(pose, joints.ROOT, pelvis)
    put_turn(pose, posture.ROOT_PLACE, (*root, 0.0))
    for name, side in _SIDES.items():
        out_m, ahead_m, up_m, heel_deg = parts[f"{name}_leg"]
        heel, sole = math.radians(heel_deg), yawed(-0.14 * side)
        ankle = moved((side * out_m, ahead_m, up_m), rotated(posture.ankle_over(heel), sole), 1.0)
        hip = moved(root, rotated(joints.offset_of(on_side(joints.HIP, side)), pelvis), 1.0)
        foot = times(sole, pitched(-heel))
        posture.reach_with_leg(pose, side, minus(ankle, hip), yaw / 2 - 0.14 * side, foot)
        put_turn(pose, on_side(joints.TOES, side), pitched(max(heel, 0.0)))


def _joints_moved_by(parts: Mapping[str, Keys]) -> list[int]:
    if "hips" in parts:
        return list(range(joints.JOINT_COUNT))
    arm = [*range(joints.COLLAR, joints.HIP), *range(joints.INDEX, joints.THUMB + 1)]
    sides = [side for name, side in _SIDES.items() if f"{name}_arm" in parts]
    head = [joints.NECK, joints.SKULL] * ("head" in parts)
    return [on_side(joint, side) for side in sides for joint in arm] + head


def choreographed(duration_s: float, **parts: Keys) -> Animation:
    """With no `hips`, only the named arms and head move, so the animation suits any gait."""
    frames = round(duration_s * FPS)
    animation = Animation(frames, _joints_moved_by(parts))
    tracks = {
        name: _track(parts.get(name, [(0.0, rest)]), frames).tolist()
        for name, rest in _AT_REST.items()
    }
    for frame, rows in enumerate(animation.poses):
        pose, now = rows.ravel(), {name: track[frame] for name, track in tracks.items()}
        for name, lower in (("spine", joints.WAIST), ("head", joints.NECK)):
            rows[lower : lower + 2] = turn_of(*(math.radians(one / 2) for one in now[name]))
        for name, side in _SIDES.items():
            if animation.takes_legs or f"{name}_arm" in parts:
                _pose_arm(pose, side, now[f"{name}_arm"])
        if animation.takes_legs:
            _pose_lower_body(pose, now)
    return animation
