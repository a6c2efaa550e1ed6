"""A motion on the game's own skeleton, ready to play."""

from collections.abc import Iterable

import numpy as np

from engine.body import joints
from engine.body.posture import RELAXED_GRIP, ROOT_PLACE, curl_fingers
from engine.motion.clips import Floats

FPS = 30
EVERY_JOINT = range(joints.JOINT_COUNT)


def resting_pose() -> Floats:
    pose = np.zeros((joints.JOINT_COUNT + 1, 4), np.float32)
    pose[: joints.JOINT_COUNT, 3], pose[ROOT_PLACE, :3] = 1.0, joints.PLACES_M[joints.ROOT]
    for side in (joints.RIGHT, joints.LEFT):
        curl_fingers(pose.ravel(), side, RELAXED_GRIP, RELAXED_GRIP)
    return pose


class Animation:
    """The first row of `numbers` has 1 for each joint that moves. Each later row is a pose."""

    def __init__(self, frames: int, moved: Iterable[int] = EVERY_JOINT) -> None:
        table = np.zeros((1 + frames, joints.JOINT_COUNT + 1, 4), np.float32)
        table[0, list(moved), 0], table[1:] = 1.0, resting_pose()
        self.numbers, self.poses = table.ravel(), table[1:]
        self.duration_s = frames / FPS
        self.ready_s = self.duration_s  # It is less while the animation is still arriving.
        self.takes_legs = bool(table[0, joints.ROOT, 0])


def quaternions_of(turns: Floats) -> Floats:
    """Convert matrices. Each row of `products` is a multiple of the answer; take the longest."""
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = np.moveaxis(turns, (-2, -1), (0, 1))
    rows = [
        [1 + xx - yy - zz, xy + yx, xz + zx, zy - yz],
        [xy + yx, 1 - xx + yy - zz, yz + zy, xz - zx],
        [xz + zx, yz + zy, 1 - xx - yy + zz, yx - xy],
        [zy - yz, xz - zx, yx - xy, 1 + xx + yy + zz],
    ]
    products = np.moveaxis(np.array(rows), (0, 1), (-2, -1))
    longest = np.diagonal(products, axis1=-2, axis2=-1).argmax(axis=-1)
    best = np.take_along_axis(products, longest[..., None, None], axis=-2)[..., 0, :]
    return np.asarray(best / np.linalg.norm(best, axis=-1, keepdims=True))
