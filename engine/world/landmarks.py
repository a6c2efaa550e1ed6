"""Landmarks: a rectangle that a quarter keeps free of streets, for one designed building.

Each kind has a fixed point, or one hashed point in each cell of a grid of its own. The quarter that
holds the point takes the landmark, as near to it as there is room. No main street moves.
"""

import math

from engine.core.hashing import mix, mix_cell, spread
from engine.core.jit import helper
from engine.core.plane import dot, length, segments_within, snap
from engine.core.rings import Ring, contains, corner
from engine.core.structs import Struct
from engine.world.lakes import box_point
from engine.world.rules import Landmark, Rules
from engine.world.zones import intensity_at

NO_LANDMARK = -1
FORECOURT_CM = 500.0  # at least this much of its square lies between it and any pavement
_JITTER = 0.35
_TRIES = 15  # along each side of the quarter's box
_SCALES = (1.0, 0.8, 0.6)
_STEP_CM, _STEPS = 400.0, 15  # of the finer search, each way from a point that has a heading


class Precinct(Struct):
    landmark: int  # its kind, or NO_LANDMARK
    centre: complex
    axis: complex  # along its front
    half: complex  # half its width + i half its depth


@helper
def precinct_corner(precinct: Precinct, k: int, margin_cm: float) -> complex:
    """The corners run anticlockwise, with the front first."""
    half = precinct.half + margin_cm * (1 + 1j)
    across = half.real if k % 4 == 1 or k % 4 == 2 else -half.real
    back = half.imag if k % 4 >= 2 else -half.imag
    return precinct.centre + snap(complex(across, back) * precinct.axis)


@helper
def crowds_precinct(precinct: Precinct, a: complex, b: complex, gap_cm: float) -> bool:
    if precinct.landmark == NO_LANDMARK:
        return False
    within = (a - precinct.centre) * precinct.axis.conjugate()
    if abs(within.real) < precinct.half.real and abs(within.imag) < precinct.half.imag:
        return True
    for k in range(4):
        start, end = precinct_corner(precinct, k, 0.0), precinct_corner(precinct, k + 1, 0.0)
        if segments_within(a, b, start, end, gap_cm):
            return True
    return False


@helper
def _has_room(precinct: Precinct, outline: Ring, gap_cm: float) -> bool:
    for k in range(outline.count):
        if crowds_precinct(precinct, outline.points[k], corner(outline, k + 1), gap_cm):
            return False
    return contains(outline, precinct.centre)


@helper
def street_gap_cm(rules: Rules) -> float:
    """Return how far a landmark keeps from the middle of a main street."""
    return rules.main.width_cm / 2.0 + rules.main.pavement_cm + FORECOURT_CM


@helper
def _settle_facing(rules: Rules, outline: Ring, wanted: complex, precinct: Precinct) -> bool:
    """Place a precinct as near the wanted point as it fits, without turning it."""
    best, nearest_cm, side = 0j, math.inf, 2 * _STEPS + 1
    for k in range(-1, _TRIES * _TRIES + side * side):
        if k < 0:
            precinct.centre = wanted
        elif k < side * side:
            precinct.centre = wanted + complex(k % side - _STEPS, k // side - _STEPS) * _STEP_CM
        else:
            row, column = divmod(k - side * side, _TRIES)
            shares = complex(column + 1, row + 1) * (1.0 / (_TRIES + 1))
            precinct.centre = box_point(outline, shares)
        apart_cm = length(precinct.centre - wanted)
        if apart_cm < nearest_cm and _has_room(precinct, outline, street_gap_cm(rules)):
            best, nearest_cm = precinct.centre, apart_cm
    precinct.centre = best
    return nearest_cm < math.inf


@helper
def _settle(rules: Rules, outline: Ring, wanted: complex, precinct: Precinct) -> bool:
    """Place a precinct as near the wanted point as it fits, along its `axis` or square to that."""
    gap_cm = street_gap_cm(rules)
    axis, best, best_axis, nearest_cm = precinct.axis, 0j, 0j, math.inf
    for k in range(-1, _TRIES * _TRIES):
        shares = complex(k % _TRIES + 1, k // _TRIES + 1) * (1.0 / (_TRIES + 1))
        precinct.centre = wanted if k < 0 else box_point(outline, shares)
        for turn in (1 + 0j, 1j):
            precinct.axis, apart_cm = axis * turn, length(precinct.centre - wanted)
            if apart_cm < nearest_cm and _has_room(precinct, outline, gap_cm):
                best, best_axis, nearest_cm = precinct.centre, precinct.axis, apart_cm
    precinct.centre, precinct.axis = best, best_axis if nearest_cm < math.inf else axis
    return nearest_cm < math.inf


@helper
def _scattered(
    rules: Rules, kind: Landmark, outline: Ring, origin: complex
) -> tuple[bool, complex]:
    """Return whether one of a kind's points lies in a quarter, and where."""
    low, high = origin + box_point(outline, 0j), origin + box_point(outline, 1 + 1j)
    size = kind.spacing_cm
    for i in range(math.floor(low.real / size), math.floor(high.real / size) + 1):
        for j in range(math.floor(low.imag / size), math.floor(high.imag / size) + 1):
            key = mix_cell(mix(rules.seed, kind.key), i, j)
            within = complex(0.5 + _JITTER * spread(key, 0), 0.5 + _JITTER * spread(key, 1))
            point = complex(i * size, j * size) + snap(within * size)
            is_suited = kind.min_intensity <= intensity_at(rules, point) <= kind.max_intensity
            if is_suited and contains(outline, point - origin):
                return True, point - origin
    return False, 0j


@helper
def _face_nearest_street(outline: Ring, precinct: Precinct) -> None:
    nearest = outline.points[0] - precinct.centre
    for k in range(outline.count):
        if length(outline.points[k] - precinct.centre) < length(nearest):
            nearest = outline.points[k] - precinct.centre
    if dot(nearest, precinct.axis * 1j) > 0.0:
        precinct.axis = -precinct.axis


@helper
def _place_facing(rules: Rules, outline: Ring, origin: complex, precinct: Precinct) -> bool:
    free_axis = precinct.axis
    for index in range(rules.landmark_count):
        kind = rules.landmarks[index]
        if kind.axis != 0j and contains(outline, kind.spot - origin):
            precinct.landmark, precinct.axis = index, kind.axis
            for scale in _SCALES:
                precinct.half = snap(complex(kind.width_cm, kind.depth_cm) * (scale / 2.0))
                if _settle_facing(rules, outline, kind.spot - origin, precinct):
                    return True
    precinct.axis = free_axis
    return False


@helper
def place_landmark(rules: Rules, outline: Ring, origin: complex, precinct: Precinct) -> None:
    """A quarter has at most one landmark: with a heading, else with a point, else scattered.

    `precinct` brings an axis.
    """
    if _place_facing(rules, outline, origin, precinct):
        return
    for attempt in range(2 * rules.landmark_count):
        precinct.landmark = attempt % rules.landmark_count
        kind, is_wanted, point = rules.landmarks[precinct.landmark], False, 0j
        if attempt < rules.landmark_count:
            point = kind.spot - origin
            is_wanted = kind.has_spot and kind.axis == 0j and contains(outline, point)
        elif kind.spacing_cm > 0.0:
            is_wanted, point = _scattered(rules, kind, outline, origin)
        for k in range(len(_SCALES) if is_wanted else 0):
            precinct.half = snap(complex(kind.width_cm, kind.depth_cm) * (_SCALES[k] / 2.0))
            if _settle(rules, outline, point, precinct):
                _face_nearest_street(outline, precinct)
                return
    precinct.landmark = NO_LANDMARK
