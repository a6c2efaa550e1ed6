"""One frame of one body: its gait, an animation blended over that, and the numbers that skin it."""

import math

from engine.body.footwork import ahead_of, easing, follow, stand, step_feet, wrapped
from engine.body.joints import (
    CHEST,
    COLLAR,
    ELBOW,
    JOINT_COUNT,
    PARENTS,
    ROOT,
    SHOULDER,
    WAIST,
    offset_of,
    on_side,
    place_of,
)
from engine.body.posture import DOWN, POSE_NUMBERS, ROOT_PLACE, Posture, take_posture
from engine.body.quaternions import (
    Turn,
    arc,
    blend,
    put_turn,
    rotated,
    times,
    turn_at,
    undone,
    yawed,
)
from engine.core.jit import helper, short_kernel
from engine.core.plane import clamp, length
from engine.core.space import Vec, load, minus, moved, store, unit3
from engine.core.structs import Array, Float32, Struct, array

ON_FOOT, JUMPING, FLYING = range(3)
SKIN_NUMBERS = 8 * JOINT_COUNT  # a dual quaternion for each joint
_LONGEST_STEP_S, _LONGEST_FRAME_S = 1 / 90, 0.5
_FASTEST_ON_FOOT_M_S = 25.0  # any faster, and the body has been put somewhere else
_UNSEEN_SHARE = 1e-4
_FADE_S, _SETTING_OFF_S = 0.085, 0.22


class PosedBody(Struct):
    posture: Posture
    shown: Array[Float32] = array(
        POSE_NUMBERS
    )  # the animation's pose, which outlasts it to fade out
    shares: Array[float] = array(JOINT_COUNT)  # each joint's share of that pose
    shown_s: float  # since the animation was changed
    facings: Array[Float32] = array(4 * JOINT_COUNT)  # relative to the world
    places: Array[float] = array(3 * JOINT_COUNT)
    has_begun: bool


@helper
def _go(
    body: PosedBody, elapsed_s: float, travel: complex, rise_m: float, yaw: float, how: int
) -> None:
    posture, work = body.posture, body.posture.work
    velocity = travel * (1.0 / max(elapsed_s, 1e-6))
    is_put = how != FLYING and length(travel) + abs(rise_m) > 0.5 + _FASTEST_ON_FOOT_M_S * elapsed_s
    if not body.has_begun:
        body.has_begun, work.yaw, is_put = True, yaw, True
        posture.air, posture.flight = 1.0 * (how != ON_FOOT), 1.0 * (how == FLYING)
    is_put |= elapsed_s > _LONGEST_FRAME_S
    is_still = travel == 0j and not work.is_stepping and abs(wrapped(yaw - work.yaw)) < 0.01
    steps = 1 if is_put or is_still else max(math.ceil(elapsed_s / _LONGEST_STEP_S), 1)
    for _ in range(steps):
        follow(work, elapsed_s / steps, 0j if is_put else velocity, yaw)
        if is_put or how != ON_FOOT or length(work.velocity) > _FASTEST_ON_FOOT_M_S / 2:
            stand(work)
        else:
            step_feet(work, elapsed_s / steps, travel * (1.0 / steps), rise_m / steps)
    posture.age_s += elapsed_s
    lag_s = 0.04 if how == ON_FOOT else 0.08
    posture.air += ((how != ON_FOOT) - posture.air) * easing(elapsed_s, lag_s)
    posture.flight += ((how == FLYING) - posture.flight) * easing(elapsed_s, 0.14)


@helper
def _place_at(numbers: Array[Float32], index: int) -> Vec:
    x, y, z, _ = turn_at(numbers, index)
    return x, y, z


@helper
def _aimed(body: PosedBody, side: int, shoulder: Turn, way: Vec) -> Turn:
    """Return the shoulder's rotation that lays the forearm along a direction in the world."""
    pose, above = body.posture.pose, turn_at(body.posture.pose, ROOT)
    for joint in (WAIST, CHEST, on_side(COLLAR, side)):
        above = times(above, turn_at(pose, joint))
    forearm = rotated(DOWN, times(shoulder, turn_at(body.shown, on_side(ELBOW, side))))
    return times(arc(unit3(forearm), rotated(way, undone(above))), shoulder)


@helper
def _show_animation(
    body: PosedBody, elapsed_s: float, animation: Array[Float32], frame: float, side: int, way: Vec
) -> None:
    """Blend in a frame of `animation`, which is laid out as `Animation.numbers`."""
    rows, shown = JOINT_COUNT + 1, body.shown
    last = len(animation) // POSE_NUMBERS - 2
    at = clamp(frame, 0.0, 1.0 * last)
    first, second, part = (1 + int(at)) * rows, (1 + min(int(at) + 1, last)) * rows, at - int(at)
    body.shown_s += elapsed_s
    # After another animation, the pose sets off gently, closes in, and soon follows exactly.
    closing = easing(elapsed_s, _FADE_S) * min(body.shown_s / _SETTING_OFF_S, 1.0)
    catch_up = 1.0 - (1.0 - closing) * clamp(3.0 - body.shown_s / _SETTING_OFF_S, 0.0, 1.0)
    for joint in range(JOINT_COUNT):
        if animation[4 * joint] > 0.0:
            turn = blend(
                turn_at(animation, first + joint), turn_at(animation, second + joint), part
            )
            if side and joint == on_side(SHOULDER, side):
                turn = _aimed(body, side, turn, way)
            share = catch_up if body.shares[joint] > 0.01 else 1.0
            put_turn(shown, joint, blend(turn_at(shown, joint), turn, share))
    if animation[4 * ROOT] > 0.0:
        share = catch_up if body.shares[ROOT] > 0.01 else 1.0
        for axis in range(4 * ROOT_PLACE, 4 * ROOT_PLACE + 3):
            wanted = (
                animation[4 * first + axis] * (1.0 - part) + animation[4 * second + axis] * part
            )
            shown[axis] += (wanted - shown[axis]) * share


@helper
def _skin(body: PosedBody, skin: Array[Float32]) -> None:
    pose, facing = body.posture.pose, yawed(body.posture.work.yaw)
    for joint in range(JOINT_COUNT):
        turn, shown, share = turn_at(pose, joint), turn_at(body.shown, joint), body.shares[joint]
        if joint == ROOT:
            turn, place = blend(turn, times(facing, shown), share), _place_at(pose, ROOT_PLACE)
            wanted = rotated(_place_at(body.shown, ROOT_PLACE), facing)
            place = moved(place, minus(wanted, place), share)
        else:
            parent = PARENTS[joint]
            above = turn_at(body.facings, parent)
            place = moved(load(body.places, parent), rotated(offset_of(joint), above), 1.0)
            turn = times(above, blend(turn, shown, share) if share > _UNSEEN_SHARE else turn)
        put_turn(body.facings, joint, turn)
        store(body.places, joint, place)
        x, y, z = minus(place, rotated(place_of(joint), turn))
        put_turn(skin, 2 * joint, turn)
        put_turn(skin, 2 * joint + 1, times((x / 2, y / 2, z / 2, 0.0), turn))


@short_kernel
def pose_body(
    alone: Array[PosedBody],
    elapsed_s: float,
    travel: complex,
    rise_m: float,
    heading_deg: float,
    pitch_deg: float,
    how: int,
    animation: Array[Float32],
    frame: float,
    pointing_side: int,
    pointing: complex,
    skin: Array[Float32],
) -> None:
    """Pose a body. `pointing` is yaw + i pitch. An empty `animation`, or side 0, means none.

    The body is `alone` in an array, which Numba takes in a third of the time of a record.
    """
    body, yaw = alone[0], -math.radians(heading_deg)
    _go(body, elapsed_s, travel, rise_m, yaw, how)
    take_posture(body.posture, elapsed_s, yaw, math.radians(pitch_deg))
    if len(animation):
        flat = ahead_of(pointing.real) * math.cos(pointing.imag)
        way = flat.real, flat.imag, math.sin(pointing.imag)
        _show_animation(body, elapsed_s, animation, frame, pointing_side, way)
    for joint in range(JOINT_COUNT):
        # The blend is slow to start as well as to end, as a limb with weight is.
        share, wanted = body.shares[joint], animation[4 * joint] if len(animation) else 0.0
        if abs(wanted - share) > _UNSEEN_SHARE:
            lag_s = _FADE_S * (1.0 + 1.5 * abs(wanted - share))
            body.shares[joint] += (wanted - share) * easing(elapsed_s, lag_s)
    _skin(body, skin)
