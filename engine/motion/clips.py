"""A skeleton, and a clip of its motion. Both keep the axes and the unit of their file."""

import functools
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[Any]
Triple = tuple[float, float, float]
Channel = Literal["x", "y", "z", "X", "Y", "Z"]  # a place along an axis, or degrees about it

MAX_JOINTS = 256
MAX_TIPS = 8  # the limit for one joint
MAX_FRAMES = 72_000  # ten minutes of motion capture
MAX_VALUES = 8_000_000  # frames times channels
MAX_VALUE = 1e7
LONGEST_NAME = 100
FRAME_TIMES_S = (0.001, 5.0)
NO_PARENT = -1


class Joint(NamedTuple):
    name: str
    parent: int  # always an earlier joint
    offset: Triple  # from the parent; a channel of position takes the place of its part
    channels: tuple[Channel, ...] = ()  # the first turn is the outermost, as in BVH
    axes_deg: Triple = (0.0, 0.0, 0.0)  # the frame that it turns in: about x, then y, then z
    tips: tuple[Triple, ...] = ()  # ends of bones that have no joint


@dataclass(frozen=True)
class Skeleton:
    joints: tuple[Joint, ...]
    cm_per_unit: float = 1.0

    @functools.cached_property
    def owners(self) -> NDArray[np.int64]:
        return np.repeat(np.arange(len(self.joints)), [len(one.channels) for one in self.joints])

    @functools.cached_property
    def is_turn(self) -> NDArray[np.bool_]:
        return np.array([name.isupper() for one in self.joints for name in one.channels], bool)


@dataclass(frozen=True, eq=False)
class Clip:
    skeleton: Skeleton
    frame_s: float
    values: Floats  # a row for each frame, and a column for each channel

    @property
    def duration_s(self) -> float:
        return len(self.values) * self.frame_s

    @property
    def raw_bytes(self) -> int:
        return 4 * int(self.values.size)
