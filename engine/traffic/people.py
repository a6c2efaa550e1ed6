"""Passers-by: the players' body at less detail, and the numbers that dress and pose each copy.

They have no skeletons. Each vertex says how far it goes with each joint of its own limb, and
passer_by.vert turns those joints, so a street full of people is a few draw calls.
"""

import functools
from collections.abc import Sequence
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from engine.body import joints
from engine.body.clothed_mesh import build_body
from engine.body.outfits import Outfit, lower_colours
from engine.body.skinning import FAR, INFLUENCES, MIDDLING, Skinned
from engine.body.walk_cycle import WALK
from engine.body.wardrobe import Cut, Garment, Head, thresholds
from engine.core.materials import Colour
from engine.core.shapes import Floats, InstancedMesh, shape
from engine.traffic.flow import Rows
from engine.traffic.movers import Activity

SMALLEST, LARGEST = 0.9, 1.03  # relative to a player; passer_by.vert has these too
_FULL_STRIDE_M_S = 0.7
_TRIMS = ((0.3, 0.22, 0.17), (0.2, 0.2, 0.22))


class _Dye(IntEnum):
    """This is the fourth number of a vertex's tint. The first three multiply its colour."""

    NONE = 0
    TOP = 1
    LOWER = 2
    TRIM = 3
    SKIN = 4
    HAIR = 5


_TINTS = {
    "skin": (1, 1, 1, _Dye.SKIN),
    "hair": (1, 1, 1, _Dye.HAIR),
    "top": (1, 1, 1, _Dye.TOP),
    "trousers": (1, 1, 1, _Dye.LOWER),
    "trim": (1, 1, 1, _Dye.TRIM),
    "shoes": (0.25, 0.18, 0.14, _Dye.NONE),
    "pale": (0.88, 0.86, 0.8, _Dye.NONE),
    "dark": (0.12, 0.09, 0.1, _Dye.NONE),
    "lips": (0.72, 0.5, 0.52, _Dye.SKIN),
}


def _going_with(mesh: Skinned, *tops: int) -> Floats:
    """Return each vertex's weight on some joints and on all that hang from them."""
    is_below = np.isin(np.arange(joints.JOINT_COUNT), tops)
    for joint in range(1, joints.JOINT_COUNT):
        is_below[joint] |= is_below[joints.PARENTS[joint]]
    weights = mesh.bones[:, 4 : 4 + INFLUENCES] / 255
    return np.asarray((is_below[mesh.bones[:, :INFLUENCES]] * weights).sum(axis=1))


def _jointed(mesh: Skinned) -> InstancedMesh:
    def both(*tops: int) -> Floats:
        return _going_with(mesh, *tops, *(joints.on_side(one, joints.LEFT) for one in tops))

    upper, arm = both(joints.HIP, joints.SHOULDER), both(joints.SHOULDER)
    side = (2 * _going_with(mesh, joints.HIP, joints.SHOULDER) - upper) / np.maximum(upper, 1e-6)
    limb = np.column_stack([upper, both(joints.KNEE, joints.ELBOW), both(joints.ANKLE), side])
    part = np.column_stack([arm > 0, _going_with(mesh, joints.SKULL)])
    colours = mesh.model.colours
    tints = np.array([_TINTS[name] for name in Outfit._fields], float)[colours[:, 0]]
    tints[:, :3] *= colours[:, 1:2] / 255
    points, normals = np.split(mesh.model.shape.astype(float), 2, axis=1)
    triangles = mesh.model.triangles.astype(np.int64)
    return shape(points, normals, triangles, tint=tints, limb=limb, part=part)


@functools.cache
def person_shapes(cut: Cut, head: Head) -> tuple[InstancedMesh, InstancedMesh]:
    return _jointed(build_body(cut, MIDDLING, head)), _jointed(build_body(cut, FAR, head))


def packed(shares: Floats, bits: int) -> Floats:
    """Put each row of numbers from 0 to 1 into the 24 bits that a float keeps."""
    places = 2.0 ** (bits * np.arange(shares.shape[-1]))
    return np.asarray(np.rint(np.clip(shares, 0.0, 1.0) * (2**bits - 1)) @ places)


def _draw(looks: Floats, factor: int) -> Floats:
    return np.asarray(looks * factor % 1.0)


class _Palette:
    """Each garment has its own list of colours."""

    def __init__(self, lists: Sequence[Sequence[Colour]]) -> None:
        self._colours = packed(np.concatenate([np.array(one) for one in lists]), 8)
        self._counts = np.array([len(one) for one in lists])
        self._firsts = np.cumsum(self._counts) - self._counts

    def pick(self, garments: NDArray[np.intp], draws: Floats) -> Floats:
        picks = (draws * self._counts[garments]).astype(int)
        return np.asarray(self._colours[self._firsts[garments] + picks])


class Dresser:
    """A dresser turns `looks` into shapes and colours. Garments of one cut share a shape."""

    def __init__(self, garments: Sequence[Garment]) -> None:
        forms = list(dict.fromkeys((one.cut, one.head) for one in garments))
        self.shapes = [person_shapes(*form) for form in forms]
        self._kinds = np.array([forms.index((one.cut, one.head)) for one in garments])
        self._thresholds = np.array(thresholds(garments))
        self._palettes = (
            (_Palette([one.colours for one in garments]), 97),
            (_Palette([lower_colours(one) for one in garments]), 1009),
            (_Palette([one.trim_colours or _TRIMS for one in garments]), 3571),
        )

    def dress(self, looks: Floats) -> tuple[NDArray[np.int64], Floats]:
        """Return each one's shape; and its three colours, and its skin, hair and size, packed."""
        garments = np.searchsorted(self._thresholds, looks, side="right")
        colours = [one.pick(garments, _draw(looks, factor)) for one, factor in self._palettes]
        build = np.column_stack([_draw(looks, factor) for factor in (313, 7919, 541)])
        return self._kinds[garments], np.column_stack([*colours, packed(build, 8)])


def strides_gone(people: Rows) -> Floats:
    sizes = SMALLEST + (LARGEST - SMALLEST) * _draw(people["looks"], 541)
    return np.asarray(people["gone_m"] / (WALK.stride_m * sizes) + _draw(people["looks"], 59))


def stances(people: Rows, pointing: Floats) -> Floats:
    """Return how far each is walking, sitting, talking and pointing, packed."""
    sits, talks = (people["activity"] == one for one in (Activity.SITTING, Activity.TALKING))
    going = people["speed_m_s"] / _FULL_STRIDE_M_S
    parts = going, people["settled"] * sits, people["settled"] * talks, pointing
    return packed(np.column_stack(parts), 6)
