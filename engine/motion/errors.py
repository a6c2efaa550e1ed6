"""How far one clip is from another."""

from typing import NamedTuple

import numpy as np

from engine.motion.clips import Clip
from engine.motion.kinematics import distances_cm, poses_of, twists_deg

_FRAMES_AT_ONCE = 2000  # to bound memory


class Errors(NamedTuple):
    """Errors are taken over all frames, joints and tips."""

    mean_error_cm: float
    max_error_cm: float
    max_error_deg: float


def errors_between(first: Clip, second: Clip) -> Errors:
    sums, worst, count = 0.0, np.zeros(2), len(first.values)
    for own in (
        slice(start, start + _FRAMES_AT_ONCE) for start in range(0, count, _FRAMES_AT_ONCE)
    ):
        poses = [poses_of(clip.skeleton, clip.values[own]) for clip in (first, second)]
        sums += (apart := distances_cm(*poses)).mean(axis=1).sum()
        worst = np.maximum(worst, (apart.max(), twists_deg(*poses).max()))
    return Errors(float(sums / count), *worst.tolist())
