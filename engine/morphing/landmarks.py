"""The named points of a face, and the measurements between them.

Axes are x to the face's right, y ahead and z up. Left and right are the face's own.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[Any]
Landmarks = Mapping[str, Floats]


class Landmark(NamedTuple):
    where: str  # for someone who is looking for it
    among_68: tuple[int, ...]  # its points in the iBUG numbering, which scans often come with
    is_needed: bool = False  # whether rigging a head needs it


def _paired(
    name: str, where: str, right: tuple[int, ...], left: tuple[int, ...], *, is_needed: bool = False
) -> dict[str, Landmark]:
    return {
        f"{side}_{name}": Landmark(where.format(side), numbers, is_needed)
        for side, numbers in (("right", right), ("left", left))
    }


LANDMARKS = {
    **_paired("eye_outer", "the outer corner of the {} eye", (36,), (45,), is_needed=True),
    **_paired("eye_inner", "the inner corner of the {} eye", (39,), (42,), is_needed=True),
    "nose_tip": Landmark("the tip of the nose", (30,), True),
    **_paired("mouth_corner", "the {} corner of the mouth", (48,), (54,), is_needed=True),
    "lips_meet": Landmark("where the lips meet, in the middle", (62, 66), True),
    "chin": Landmark("the lowest point of the chin's front", (8,), True),
    "upper_lip": Landmark("the top of the upper lip, in the middle", (51,)),
    "lower_lip": Landmark("the bottom of the lower lip, in the middle", (57,)),
    **_paired("eye_top", "the middle of the {} upper lid's edge", (37, 38), (43, 44)),
    **_paired("eye_bottom", "the middle of the {} lower lid's edge", (40, 41), (46, 47)),
    "nose_bridge": Landmark("the dip of the nose, between the eyes", (27,)),
    "nose_base": Landmark("where the nose meets the upper lip", (33,)),
    **_paired("nose_wing", "the foot of the nose's {} wing", (31,), (35,)),
    **_paired("brow", "the middle of the {} brow", (19,), (24,)),
    **_paired("cheek", "the side of the face, in front of the {} ear", (1,), (15,)),
    **_paired("jaw", "the {} edge of the jaw, level with the lower lip", (4,), (12,)),
    **_paired("chin_side", "the {} side of the chin", (6,), (10,)),
}
NEEDED = tuple(name for name, one in LANDMARKS.items() if one.is_needed)
_ACROSS, _AHEAD, _UP = range(3)


class Measurement(NamedTuple):
    """A measurement is linear in the points: how far one landmark is beyond another on an axis."""

    feature: str
    axis: int
    to: str
    start: str


MEASUREMENTS = {
    "face_width": Measurement("outline", _ACROSS, "right_cheek", "left_cheek"),
    "jaw_width": Measurement("outline", _ACROSS, "right_jaw", "left_jaw"),
    "nose_length": Measurement("outline", _UP, "nose_bridge", "nose_base"),
    "nose_to_mouth": Measurement("outline", _UP, "nose_base", "lips_meet"),
    "eye_gap": Measurement("eyes", _ACROSS, "right_eye_inner", "left_eye_inner"),
    "eye_width": Measurement("eyes", _ACROSS, "right_eye_outer", "right_eye_inner"),
    "eye_height": Measurement("eyes", _UP, "right_eye_top", "right_eye_bottom"),
    "eye_slant": Measurement("eyes", _UP, "right_eye_outer", "right_eye_inner"),
    "brow_height": Measurement("eyes", _UP, "right_brow", "nose_bridge"),
    "nose_width": Measurement("nose", _ACROSS, "right_nose_wing", "left_nose_wing"),
    "nose_depth": Measurement("nose", _AHEAD, "nose_tip", "nose_base"),
    "nose_tilt": Measurement("nose", _UP, "nose_tip", "nose_base"),
    "nose_bridge": Measurement("nose", _AHEAD, "nose_bridge", "right_brow"),
    "mouth_width": Measurement("mouth", _ACROSS, "right_mouth_corner", "left_mouth_corner"),
    "upper_lip": Measurement("mouth", _UP, "upper_lip", "lips_meet"),
    "lower_lip": Measurement("mouth", _UP, "lips_meet", "lower_lip"),
    "chin_height": Measurement("chin", _UP, "lips_meet", "chin"),
    "chin_width": Measurement("chin", _ACROSS, "right_chin_side", "left_chin_side"),
    "chin_depth": Measurement("chin", _AHEAD, "chin", "lips_meet"),
}
_AXES = [one.axis for one in MEASUREMENTS.values()]
_TO = [list(LANDMARKS).index(one.to) for one in MEASUREMENTS.values()]
_FROM = [list(LANDMARKS).index(one.start) for one in MEASUREMENTS.values()]


def measured(places: Floats) -> Floats:
    """Return every measurement, from (..., landmark, axis) in the order of `LANDMARKS`."""
    return np.asarray(places[..., _TO, _AXES] - places[..., _FROM, _AXES])
