"""Where a body's feet go. A foot that is down stays put, and the body moves over it.

Places are metres east + i north of the ground under the body. A yaw is anticlockwise from north.
"""

import cmath
import math

import numpy as np

from engine.core.hashing import smooth_step
from engine.core.jit import helper
from engine.core.plane import clamp, dot, length
from engine.core.structs import Array, Struct, array

# Each is interpolated by speed. `DUTY` is the share of a stride for which a foot is down. `BOUNCE`
# is positive for a walker, who is highest over the foot, and negative for a runner.
SPEED, STRIDES_PER_S, DUTY, LIFT_M, CROUCH_M, BOUNCE_M, LEAN, ARM_SWING, ELBOW_BEND = range(9)
_GAITS = np.array(
    [
        (0.0, 1.15, 0.62, 0.035, 0.002, 0.000, 0.00, 0.00, 0.22),
        (0.5, 0.80, 0.65, 0.040, 0.012, 0.004, 0.02, 0.14, 0.25),
        (1.4, 0.98, 0.60, 0.055, 0.024, 0.016, 0.05, 0.36, 0.36),
        (2.1, 1.22, 0.55, 0.070, 0.036, 0.020, 0.08, 0.48, 0.60),
        (2.8, 1.38, 0.37, 0.170, 0.032, -0.032, 0.12, 0.50, 1.40),
        (8.0, 1.90, 0.20, 0.420, 0.042, -0.030, 0.26, 1.00, 1.55),
    ]
)
_STILL_M_S = 0.08
_ASTRAY_M, _ASTRAY_YAW = 0.09, 0.5  # a foot that is further from its place takes a step
_FURTHEST_M = 0.62  # a foot that is left further behind is lifted before its time
_LANDING_SHARE = 0.37  # the share of a step's ground that lies ahead as the foot lands
_TOE_OUT, _HEEL_STRIKE, _PUSH_OFF = 0.1, -0.3, 1.0
_STEEPEST = 0.6
_BACKWARDS = math.radians(112.0)  # between stepping aside and backing away aslant


class Foot(Struct):
    at: complex  # under the ankle, were the foot flat
    up: float
    yaw: float
    roll: float  # positive on to the ball, and negative on to the heel
    phase: float  # 0 as it lands
    swing: float  # from 0 to 1 while it is in the air
    is_down: bool
    left_at: complex  # these are from when it left the ground
    left_up: float
    left_yaw: float
    left_roll: float
    left_phase: float


class Footwork(Struct):
    feet: Array[Foot] = array(2)  # the right one first
    gait: Array[float] = array(_GAITS.shape[1])
    phase: float  # the right foot's phase
    velocity: complex
    grade: complex  # uphill, by the rise in a metre
    yaw: float  # the hips' yaw
    is_stepping: bool


def stride_m(speed_m_s: float) -> float:
    """Return the length of two steps on level ground."""
    return speed_m_s / float(np.interp(speed_m_s, _GAITS[:, SPEED], _GAITS[:, STRIDES_PER_S]))


@helper
def ramp(value: float, start: float, end: float) -> float:
    return smooth_step(clamp((value - start) / (end - start), 0.0, 1.0))


@helper
def easing(elapsed_s: float, lag_s: float) -> float:
    """Return the share of the remaining way to go in this frame, whatever the frame rate."""
    return 1.0 - math.exp(-elapsed_s / lag_s)


@helper
def wrapped(angle: float) -> float:
    return (angle + math.pi) % math.tau - math.pi


@helper
def ahead_of(yaw: float) -> complex:
    return complex(-math.sin(yaw), math.cos(yaw))


@helper
def _home(work: Footwork, index: int) -> complex:
    """Return a foot's resting place. Feet are closer together the faster they go."""
    apart_m = 0.105 - 0.04 * ramp(work.gait[SPEED], 0.0, 1.4)
    return ahead_of(work.yaw) * complex(0.0, (2 * index - 1) * apart_m)


@helper
def _home_yaw(work: Footwork, index: int) -> float:
    return work.yaw + (2 * index - 1) * _TOE_OUT


@helper
def _choose_gait(work: Footwork) -> None:
    speed, row = min(length(work.velocity), _GAITS[-1, SPEED]), 1
    while _GAITS[row, SPEED] < speed:
        row += 1
    share = (speed - _GAITS[row - 1, SPEED]) / (_GAITS[row, SPEED] - _GAITS[row - 1, SPEED])
    for column in range(len(work.gait)):
        work.gait[column] = _GAITS[row - 1, column] * (1.0 - share) + _GAITS[row, column] * share
    work.gait[STRIDES_PER_S] *= 1.0 + 0.7 * length(work.grade)  # steps are shorter on a hill


@helper
def follow(work: Footwork, elapsed_s: float, velocity: complex, yaw: float) -> None:
    """Follow the body's velocity and yaw. The hips turn most of the way into a sidestep."""
    work.velocity += (velocity - work.velocity) * easing(elapsed_s, 0.07)
    _choose_gait(work)
    aside = cmath.phase(work.velocity * ahead_of(yaw).conjugate())
    aside = wrapped(aside - math.pi) if abs(aside) > _BACKWARDS else aside
    wanted = yaw + 0.8 * clamp(aside, -math.pi / 2, math.pi / 2) * ramp(work.gait[SPEED], 0.2, 1.0)
    work.yaw = wrapped(work.yaw + wrapped(wanted - work.yaw) * easing(elapsed_s, 0.1))


@helper
def stand(work: Footwork) -> None:
    work.is_stepping, work.grade = False, 0j
    for index in range(2):
        foot = work.feet[index]
        foot.at, foot.yaw, foot.is_down = _home(work, index), _home_yaw(work, index), True
        foot.up = foot.roll = foot.swing = 0.0


@helper
def _feel_slope(work: Footwork, travel: complex, rise_m: float) -> None:
    """Estimate the slope from the body's travel, so that it holds on bridges and roofs too."""
    gone_m = length(travel)
    if gone_m > 1e-6:
        way = travel * (1.0 / gone_m)
        own = work.grade * way.conjugate()
        felt = clamp(rise_m / gone_m, -_STEEPEST, _STEEPEST)
        along = own.real + (felt - own.real) * easing(gone_m, 0.4)
        work.grade = way * complex(along, own.imag * (1.0 - easing(gone_m, 2.0)))


@helper
def _strayed(work: Footwork, index: int) -> float:
    """Return how far a foot is out of place. At 1 or more it needs a step."""
    foot = work.feet[index]
    off_m = length(foot.at - _home(work, index)) + 2.0 * abs(foot.up - dot(work.grade, foot.at))
    return max(off_m / _ASTRAY_M, abs(wrapped(foot.yaw - _home_yaw(work, index))) / _ASTRAY_YAW)


@helper
def _swing(work: Footwork, index: int, vigour: float) -> None:
    foot, gait = work.feet[index], work.gait
    share = foot.swing = min((foot.phase - foot.left_phase) / (1.0 - foot.left_phase), 1.0)
    lead_s = (1.0 - foot.phase + _LANDING_SHARE * gait[DUTY]) / gait[STRIDES_PER_S]
    target = _home(work, index) + work.velocity * lead_s
    # A runner's foot that started from rest would be left out of reach.
    eased = smooth_step(share)
    gone = eased + (share - eased) * 0.3 * ramp(gait[SPEED], 2.0, 3.0)
    foot.at = foot.left_at + (target - foot.left_at) * gone
    foot.up = foot.left_up + (dot(work.grade, target) - foot.left_up) * gone
    foot.up += gait[LIFT_M] * math.sin(math.pi * share**0.8)
    foot.yaw = foot.left_yaw + wrapped(_home_yaw(work, index) - foot.left_yaw) * eased
    trailing = foot.left_roll + 2.4 * gait[LIFT_M] * vigour * ramp(share, 0.0, 0.25)
    landing = _HEEL_STRIKE * vigour * (1.0 - 0.8 * ramp(gait[SPEED], 2.1, 5.0))
    foot.roll = trailing + (landing - trailing) * ramp(share, 0.12, 0.9)


@helper
def _step(work: Footwork, index: int, elapsed_s: float) -> None:
    foot, duty = work.feet[index], work.gait[DUTY]
    vigour = clamp(dot(work.velocity, ahead_of(work.yaw)) / 1.3, -0.4, 1.0)
    phase = (work.phase + 0.5 * index) % 1.0
    is_landing = phase < foot.phase and not foot.is_down
    is_overtaken = length(foot.at - _home(work, index)) > _FURTHEST_M
    if foot.is_down and work.is_stepping and (phase >= duty or is_overtaken):
        foot.is_down, foot.left_phase = False, min(phase, 0.8)
        foot.left_at, foot.left_up = foot.at, foot.up
        foot.left_yaw, foot.left_roll = foot.yaw, foot.roll
    foot.phase = 1.0 if is_landing else phase
    if not foot.is_down:
        _swing(work, index, vigour)
    if is_landing:
        foot.is_down, foot.phase, foot.swing = True, phase, 0.0
    elif foot.is_down:
        behind_m = -dot(foot.at, ahead_of(work.yaw))
        wanted = _PUSH_OFF * ramp(behind_m, 0.08, _FURTHEST_M)
        lag_s = 0.07 * duty / work.gait[STRIDES_PER_S] if foot.roll < 0.0 else 0.004
        foot.roll += (wanted - foot.roll) * easing(elapsed_s, lag_s)


@helper
def step_feet(work: Footwork, elapsed_s: float, travel: complex, rise_m: float) -> None:
    """Step the feet after the body has moved. `elapsed_s` must be a small part of a stride."""
    _feel_slope(work, travel, rise_m)
    for index in range(2):
        foot = work.feet[index]
        foot.at, foot.left_at = foot.at - travel, foot.left_at - travel
        foot.up, foot.left_up = foot.up - rise_m, foot.left_up - rise_m
    right, left = _strayed(work, 0), _strayed(work, 1)
    is_settled = work.feet[0].is_down and work.feet[1].is_down and max(right, left) < 1.0
    was_stepping = work.is_stepping
    work.is_stepping = work.gait[SPEED] > _STILL_M_S or not is_settled
    if work.is_stepping and not was_stepping:
        work.phase = work.gait[DUTY] + (0.0 if right >= left else 0.5)
    if work.is_stepping:
        work.phase = (work.phase + work.gait[STRIDES_PER_S] * elapsed_s) % 1.0
    for index in range(2):
        _step(work, index, elapsed_s)
