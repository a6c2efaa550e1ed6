"""Everybody's skeleton, with H-Anim's names and its rest pose: arms down, palms to the thighs.

It stands at the origin and looks along y, with x to its right and z up. At rest no joint is turned.
"""

import numpy as np

from engine.core.jit import helper
from engine.core.space import Vec
from engine.motion.clips import NO_PARENT

EYES_M, HEIGHT_M = 1.65, 1.8
HEAD_SCALE = 1.25  # A worn head is a little large, so that its face can be read.

# Each row is a name, its parent's, and a place in centimetres. "l_" mirrors each "r_".
_TRUNK = (
    ("HumanoidRoot", "", (0, 0, 94)),
    ("vl5", "HumanoidRoot", (0, -1, 102)),
    ("vt10", "vl5", (0, -1.5, 119)),
    ("vc7", "vt10", (0, -1.8, 145)),
    ("skullbase", "vc7", (0, -1.2, 156.2)),
)
_LIMBS = (
    ("r_sternoclavicular", "vt10", (3, -1, 140)),
    ("r_shoulder", "r_sternoclavicular", (17.5, -1.5, 138.5)),
    ("r_elbow", "r_shoulder", (17.5, -1.5, 110.5)),
    ("r_wrist", "r_elbow", (17.5, -1.5, 86)),
    ("r_hip", "HumanoidRoot", (8.2, 0, 90)),
    ("r_knee", "r_hip", (8.2, 0, 49)),
    ("r_ankle", "r_knee", (8.2, 0, 8)),
    ("r_metatarsal", "r_ankle", (8.2, 12.5, 2)),
)
_FINGERS = (  # the ring finger and the little one go with the middle one
    ("r_index1", "r_wrist", (17.5, 1.5, 76.5)),
    ("r_index2", "r_index1", (17.5, 1.5, 72.3)),
    ("r_middle1", "r_wrist", (17.5, -1.5, 76.5)),
    ("r_middle2", "r_middle1", (17.5, -1.5, 72.3)),
    ("r_thumb1", "r_wrist", (16.8, 0.8, 83.5)),
)
_Row = tuple[str, str, Vec]


def opposite(name: str) -> str:
    return {"r_": "l_", "l_": "r_"}.get(name[:2], name[:2]) + name[2:]


def _both(rows: tuple[_Row, ...]) -> list[_Row]:
    return [*rows, *((opposite(one), opposite(up), (-x, y, z)) for one, up, (x, y, z) in rows)]


_ROWS = [*_TRUNK, *_both(_LIMBS), *_both(_FINGERS)]
NAMES = tuple(name for name, _, _ in _ROWS)
PARENTS = np.array([NAMES.index(parent) if parent else NO_PARENT for _, parent, _ in _ROWS])
PLACES_M = np.array([place for _, _, place in _ROWS]) / 100
OFFSETS_M = PLACES_M - PLACES_M[PARENTS] * (PARENTS != NO_PARENT)[:, None]
JOINT_COUNT, WITHOUT_FINGERS = len(_ROWS), len(_TRUNK) + 2 * len(_LIMBS)

ROOT, WAIST, CHEST, NECK, SKULL = range(len(_TRUNK))
# These are the joints on the right; `on_side` gives those on the left.
COLLAR, SHOULDER, ELBOW, WRIST, HIP, KNEE, ANKLE, TOES = range(len(_TRUNK), len(_TRUNK) + 8)
INDEX, INDEX_END, MIDDLE, MIDDLE_END, THUMB = range(WITHOUT_FINGERS, WITHOUT_FINGERS + 5)
RIGHT, LEFT = 1, -1
_TO_LEFT_LIMB, _TO_LEFT_FINGER = len(_LIMBS), len(_FINGERS)

THIGH_M = SHIN_M = float(-OFFSETS_M[KNEE, 2])
ANKLE_M, BALL_AHEAD_M, HEEL_BACK_M = float(PLACES_M[ANKLE, 2]), float(PLACES_M[TOES, 1]), 0.05


@helper
def on_side(joint: int, side: int) -> int:
    if side == RIGHT:
        return joint
    return joint + (_TO_LEFT_LIMB if joint < WITHOUT_FINGERS else _TO_LEFT_FINGER)


@helper
def offset_of(joint: int) -> Vec:
    return OFFSETS_M[joint, 0], OFFSETS_M[joint, 1], OFFSETS_M[joint, 2]


@helper
def place_of(joint: int) -> Vec:
    return PLACES_M[joint, 0], PLACES_M[joint, 1], PLACES_M[joint, 2]
