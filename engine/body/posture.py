"""The pose that goes with a body's footwork, or with being in the air.

A pose is a turn for each joint against its parent, and then the place of the root.
"""

import math

from engine.body.footwork import (
    ARM_SWING,
    BOUNCE_M,
    CROUCH_M,
    DUTY,
    ELBOW_BEND,
    LEAN,
    SPEED,
    Foot,
    Footwork,
    ahead_of,
    ramp,
    wrapped,
)
from engine.body.joints import (
    ANKLE,
    ANKLE_M,
    BALL_AHEAD_M,
    CHEST,
    COLLAR,
    ELBOW,
    HEEL_BACK_M,
    HIP,
    INDEX,
    JOINT_COUNT,
    KNEE,
    LEFT,
    MIDDLE,
    NECK,
    PLACES_M,
    RIGHT,
    ROOT,
    SHIN_M,
    SHOULDER,
    SKULL,
    THIGH_M,
    THUMB,
    TOES,
    WAIST,
    WRIST,
    offset_of,
    on_side,
)
from engine.body.quaternions import (
    Turn,
    arc,
    blend,
    pitched,
    put_turn,
    rolled,
    rotated,
    times,
    turn_at,
    turn_of,
    undone,
    yawed,
)
from engine.core.jit import helper
from engine.core.plane import clamp, dot, length
from engine.core.space import Vec, length3, minus, moved, unit3
from engine.core.structs import Array, Float32, Struct, array

ROOT_PLACE = JOINT_COUNT
POSE_NUMBERS = 4 * (JOINT_COUNT + 1)
DOWN = (0.0, 0.0, -1.0)
RELAXED_GRIP = 0.3
_LONGEST_LEG_M = 0.997 * (THIGH_M + SHIN_M)  # a locked knee snaps
_DEEPEST_CROUCH_M, _FASTEST_SINKING_M_S = 0.3, 1.5


class Posture(Struct):
    pose: Array[Float32] = array(POSE_NUMBERS)
    work: Footwork
    age_s: float
    air: float  # from 0 on foot to 1 when jumping or flying
    flight: float
    sunk_m: float  # how far the hips have sunk


@helper
def curl_fingers(pose: Array[Float32], side: int, grip: float, index_grip: float) -> None:
    """A grip runs from 0 for a flat hand to 1 for a fist."""
    for finger, share in ((INDEX, index_grip), (MIDDLE, grip)):
        put_turn(pose, on_side(finger, side), rolled(side * 1.4 * share))
        put_turn(pose, on_side(finger, side) + 1, rolled(side * 1.7 * share))
    put_turn(pose, on_side(THUMB, side), turn_of(side * 0.9 * grip, -0.35 * grip, 0.0))


@helper
def reach_with_leg(pose: Array[Float32], side: int, to_ankle: Vec, yaw: float, foot: Turn) -> None:
    """`to_ankle` is from the hip, the knee points along `yaw`, and `foot` is against the world."""
    bend = math.acos(min(length3(to_ankle), _LONGEST_LEG_M) / (THIGH_M + SHIN_M))
    straight = times(yawed(yaw), arc(DOWN, unit3(rotated(to_ankle, yawed(-yaw)))))
    thigh, shin = times(straight, pitched(bend)), times(straight, pitched(-bend))
    put_turn(pose, on_side(HIP, side), times(undone(turn_at(pose, ROOT)), thigh))
    put_turn(pose, on_side(KNEE, side), pitched(-2.0 * bend))
    put_turn(pose, on_side(ANKLE, side), times(undone(shin), foot))


@helper
def ankle_over(roll: float) -> Vec:
    """Return the ankle's offset from the ground under it, with the foot rolled to ball or heel."""
    pivot = (0.0, BALL_AHEAD_M, 0.02) if roll > 0.0 else (0.0, -HEEL_BACK_M, 0.0)
    return moved(pivot, rotated(minus((0.0, 0.0, ANKLE_M), pivot), pitched(-roll)), 1.0)


@helper
def _sole_of(foot: Foot, grade: complex) -> Turn:
    return turn_of(foot.yaw, math.atan(dot(grade, ahead_of(foot.yaw))), 0.0)


@helper
def _to_ankle(posture: Posture, side: int, root: Vec) -> Vec:
    foot = posture.work.feet[0 if side == RIGHT else 1]
    over = rotated(ankle_over(foot.roll), _sole_of(foot, posture.work.grade))
    hip = rotated(offset_of(on_side(HIP, side)), turn_at(posture.pose, ROOT))
    return minus(moved((foot.at.real, foot.at.imag, foot.up), over, 1.0), moved(root, hip, 1.0))


@helper
def _stand_on_feet(posture: Posture, elapsed_s: float, root: Vec) -> None:
    """The hips sink as far as the legs need, but do not lurch for a foot that is left behind."""
    work, pose, sunk_m = posture.work, posture.pose, 0.0
    for side in (RIGHT, LEFT):
        x, y, z = _to_ankle(posture, side, root)
        slack_m = 0.6 * math.sin(math.pi * work.feet[0 if side == RIGHT else 1].swing)
        sunk_m = max(sunk_m, -z - slack_m - math.sqrt(max(_LONGEST_LEG_M**2 - x * x - y * y, 0.0)))
    most_m = _FASTEST_SINKING_M_S * elapsed_s
    posture.sunk_m += clamp(min(sunk_m, _DEEPEST_CROUCH_M) - posture.sunk_m, -most_m, most_m)
    root = moved(root, DOWN, posture.sunk_m * (1.0 - posture.air))
    put_turn(pose, ROOT_PLACE, (root[0], root[1], root[2], 0.0))
    for side in (RIGHT, LEFT):
        foot = work.feet[0 if side == RIGHT else 1]
        yaw = foot.yaw + 0.5 * wrapped(work.yaw - foot.yaw)
        turn = times(_sole_of(foot, work.grade), pitched(-foot.roll))
        reach_with_leg(pose, side, _to_ankle(posture, side, root), yaw, turn)
        flex = max(foot.roll, 0.0) * (1.0 - ramp(foot.swing, 0.0, 0.25))
        put_turn(pose, on_side(TOES, side), pitched(flex))


@helper
def _dangle_legs(posture: Posture, dash: float) -> None:
    for side in (RIGHT, LEFT):
        drift = 0.08 * side * posture.flight * math.sin(1.7 * posture.age_s)
        tuck = (0.75 - 0.4 * posture.flight + 0.22 * side + drift) * (1.0 - 0.7 * dash)
        for joint, angle in (
            (HIP, 0.8 * tuck - 0.1),
            (KNEE, -1.5 * tuck),
            (ANKLE, -0.55),
            (TOES, 0.0),
        ):
            own = on_side(joint, side)
            wanted = times(pitched(angle), rolled(-0.06 * side if joint == HIP else 0.0))
            put_turn(posture.pose, own, blend(turn_at(posture.pose, own), wanted, posture.air))


@helper
def _swing_arms(posture: Posture, stride: float, run: float, dash: float) -> None:
    pose, gait, air = posture.pose, posture.work.gait, posture.air
    breath = math.sin(1.7 * posture.age_s)
    for side in (RIGHT, LEFT):
        forwards = -side * stride * gait[ARM_SWING]
        out = 0.13 + 0.012 * breath + 0.05 * run + air * (0.42 - 0.25 * dash)
        swing = forwards - 0.05 - 0.22 * run - 0.25 * dash
        inwards = side * (0.2 + 0.15 * run)
        bend = gait[ELBOW_BEND] * (1.0 - air) + 0.45 * air + 0.42 * forwards * (1 - run / 2)
        put_turn(pose, on_side(COLLAR, side), turn_of(0.1 * side * forwards, 0.0, 0.0))
        shoulder = times(turn_of(0.0, swing, -side * out), yawed(inwards))
        put_turn(pose, on_side(SHOULDER, side), shoulder)
        put_turn(pose, on_side(ELBOW, side), pitched(bend))
        put_turn(pose, on_side(WRIST, side), rolled(0.1 * side))
        curl_fingers(pose, side, RELAXED_GRIP + 0.55 * run, 0.7 * RELAXED_GRIP + 0.6 * run)


@helper
def take_posture(posture: Posture, elapsed_s: float, yaw: float, pitch: float) -> None:
    """The head looks along `yaw` and `pitch`."""
    pose, work, gait, on_foot = posture.pose, posture.work, posture.work.gait, 1.0 - posture.air
    speed, age_s = gait[SPEED], posture.age_s
    going, run = ramp(speed, 0.05, 1.3) * on_foot, ramp(speed, 2.1, 2.8) * on_foot
    onwards = dot(work.velocity, ahead_of(work.yaw))
    dash = posture.flight * ramp(onwards, 1.0, 22.0)
    sense = clamp(onwards / 0.5, -1.0, 1.0) * on_foot
    # The first is 1 with the right leg ahead, and the second with the body over that leg.
    stride = math.cos(math.tau * (work.phase + 0.03 + 0.09 * run)) * sense
    over = math.cos(math.tau * (work.phase - gait[DUTY] / 2))
    resting = (1.0 - going) * on_foot * math.sin(0.45 * age_s + math.sin(0.9 * age_s) / 2)

    uphill = dot(work.grade, work.velocity) / max(length(work.velocity), 0.5)
    lean = (gait[LEAN] + 0.3 * uphill) * sense
    twist, tilt = stride * going * (0.1 + 0.04 * run), -0.045 * over * going - 0.04 * resting
    put_turn(pose, ROOT, turn_of(work.yaw + twist, -0.6 * lean - 1.15 * dash, tilt))
    aside = clamp(wrapped(yaw - work.yaw), -1.4, 1.4)
    counter, breath = stride * going * (0.07 + 0.2 * run), 0.012 * math.sin(1.7 * age_s)
    put_turn(pose, WAIST, turn_of(0.25 * aside - twist, -0.4 * lean, -0.8 * tilt))
    put_turn(pose, CHEST, turn_of(0.3 * aside - counter, breath + 0.1 * dash, -0.4 * tilt))
    nod = clamp(0.65 * pitch + 0.8 * lean + 0.8 * dash - breath, -0.8, 1.0)
    put_turn(pose, NECK, turn_of(0.2 * aside + counter / 2, 0.4 * nod, 0.0))
    put_turn(pose, SKULL, turn_of(0.25 * aside + counter / 2, 0.6 * nod, 0.2 * tilt))
    _swing_arms(posture, stride, run, dash)

    sway = ahead_of(work.yaw) * -1j * (0.018 * over * going * (1.0 - run / 2) + 0.025 * resting)
    bounce_m = gait[BOUNCE_M] * (2.0 * over * over - 1.0) - gait[CROUCH_M]
    hover_m = 0.03 * posture.flight * math.sin(1.7 * age_s)
    level_m = PLACES_M[ROOT, 2] + bounce_m * on_foot + hover_m
    _stand_on_feet(posture, elapsed_s, (sway.real, sway.imag, level_m))
    if posture.air > 1e-3:
        _dangle_legs(posture, dash)
