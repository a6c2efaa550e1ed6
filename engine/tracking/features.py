"""A face's measurements with the head's pose taken out, and that pose."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

# Points of MediaPipe's mesh. Pairs are the face's own right, then its left.
_RIGHT, _LEFT = [33, 133, 127, 234, 162], [263, 362, 356, 454, 389]
_FOREHEAD, _UNDER_NOSE = [10, 151, 109, 338], [2, 98, 327, 94]
_EYE_CORNERS = [33, 133, 362, 263]
_UPPER_LIDS, _LOWER_LIDS = [160, 159, 158, 385, 386, 387], [144, 145, 153, 380, 374, 373]
_INNER_BROWS, _OUTER_BROWS = [107, 55, 336, 285], [105, 52, 334, 282]
_MOUTH_CORNERS = [61, 291]
_INSIDE_UPPER_LIP, _INSIDE_LOWER_LIP = [82, 13, 312], [87, 14, 317]
_UPPER_LIP, _LOWER_LIP = [37, 0, 267], [84, 17, 314]
_CHIN = [148, 152, 377]


class Features(NamedTuple):
    """Lengths are in distances between the outer corners of the eyes."""

    mouth_width: float
    corner_height: float  # of the mouth, over the base of the nose
    corner_curl: float  # their height over the middle of the upper lip
    lip_gap: float
    lip_thickness: float
    lip_reach: float  # forwards of the mouth's corners
    chin_drop: float
    inner_brow_height: float
    outer_brow_height: float
    brow_gap: float
    eye_opening: float
    asideness: float  # 1 at 20° to either side, since a turn each way distorts the rest alike
    turn_deg: float
    nod_deg: float
    tilt_deg: float


POSE = slice(-3, None)


def features_of(points: NDArray[np.float64]) -> Features:
    # The axes come from points that no expression moves.
    leftwards = _unit((points[_LEFT] - points[_RIGHT]).sum(axis=0))
    upwards = points[_FOREHEAD].mean(axis=0) - points[_UNDER_NOSE].mean(axis=0)
    upwards = _unit(upwards - leftwards * (upwards @ leftwards))
    forwards = np.cross(leftwards, upwards)
    eyes_px = np.linalg.norm(points[263] - points[33])
    x, y, z = np.array([leftwards, upwards, forwards]) @ points.T / eyes_px

    def over(upper: list[int], lower: list[int]) -> float:
        return float(y[upper].mean() - y[lower].mean())

    gap = over(_INSIDE_UPPER_LIP, _INSIDE_LOWER_LIP)
    turn_deg = math.degrees(math.atan2(forwards[0], -forwards[2]))
    return Features(
        mouth_width=float(x[291] - x[61]),
        corner_height=over(_MOUTH_CORNERS, _UNDER_NOSE),
        corner_curl=over(_MOUTH_CORNERS, _INSIDE_UPPER_LIP),
        lip_gap=gap,
        lip_thickness=over(_UPPER_LIP, _LOWER_LIP) - gap,
        lip_reach=float(z[_UPPER_LIP + _LOWER_LIP].mean() - z[_MOUTH_CORNERS].mean()),
        chin_drop=over(_UNDER_NOSE, _CHIN),
        inner_brow_height=over(_INNER_BROWS, _EYE_CORNERS),
        outer_brow_height=over(_OUTER_BROWS, _EYE_CORNERS),
        brow_gap=float(x[[336, 285]].mean() - x[[107, 55]].mean()),
        eye_opening=over(_UPPER_LIDS, _LOWER_LIDS),
        asideness=(math.hypot(turn_deg, 5.0) - 5.0) / 15.6,
        turn_deg=turn_deg,
        nod_deg=math.degrees(math.atan2(-forwards[1], math.hypot(forwards[0], forwards[2]))),
        tilt_deg=math.degrees(math.atan2(-leftwards[1], -upwards[1])),
    )


def _unit(vector: NDArray[np.float64]) -> NDArray[np.float64]:
    return vector / max(math.hypot(*vector), 1e-9)
