"""Tying a mesh to the joints. A piece's marks are its weights, by the joint's name."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.body import joints
from engine.face.head import Model
from engine.face.pieces import Floats, Numbers, Piece, joined, ramp, sheet

INFLUENCES = 3
FAR, MIDDLING, NEAR = range(3)  # levels of detail
Ring = tuple[float, float, float, float, float, int]


class Skinned(NamedTuple):
    model: Model
    bones: NDArray[np.uint8]  # the joints that move each vertex, and then their weights out of 255


def column(rings: Sequence[Ring], colour: Floats, sides: Sequence[int], detail: int) -> Piece:
    """Each ring, upwards, is x, y, z, half width, half depth, and the least detail that has it."""
    kept = np.array([ring[:5] for ring in rings if ring[5] <= detail], float)
    x, y, z, wide, deep = kept.T[:, :, None]
    angles = np.linspace(0.0, 2 * np.pi, sides[detail], endpoint=False)
    parts = x + wide * np.cos(angles), y + deep * np.sin(angles), z + 0 * angles
    return sheet(np.stack(parts, axis=-1), colour)


def tied(piece: Piece, joint: str) -> Piece:
    return piece.marked(**{joint: 1.0})


def shared(piece: Piece, joint: str, share: Numbers) -> Piece:
    """Give a joint a share of each point's weight, taken from the joints that have it."""
    marks = {name: weight * (1.0 - np.asarray(share)) for name, weight in piece.marks.items()}
    return replace(piece, marks=marks).marked(**{joint: marks.get(joint, 0.0) + np.asarray(share)})


def chained(piece: Piece, first: str, *bends: tuple[str, float], axis: int = 2) -> Piece:
    """Each joint of `bends` takes over within so many centimetres of its place along `axis`."""
    piece, before = tied(piece, first), joints.NAMES.index(first)
    for name, half_cm in bends:
        joint = joints.NAMES.index(name)
        at_cm, from_cm = 100 * joints.PLACES_M[[joint, before], axis]
        half_cm *= np.sign(at_cm - from_cm)  # noqa: PLW2901
        piece = shared(piece, name, ramp(piece.points[:, axis], at_cm - half_cm, at_cm + half_cm))
        before = joint
    return piece


def on_both_sides(piece: Piece) -> Piece:
    marks = {joints.opposite(name): weight for name, weight in piece.marks.items()}
    return joined(piece, replace(piece.mirrored(), marks=marks))


def skinned(piece: Piece) -> Skinned:
    none = np.zeros(len(piece.points))
    weights = np.column_stack([piece.marks.get(name, none) for name in joints.NAMES])
    strongest = np.argsort(-weights, axis=1, kind="stable")[:, :INFLUENCES]
    kept = np.take_along_axis(weights, strongest, axis=1)
    bones = np.zeros((len(none), 2, 4), np.uint8)
    bones[:, 0, :INFLUENCES] = strongest
    bones[:, 1, :INFLUENCES] = np.rint(255 * kept / kept.sum(axis=1, keepdims=True))
    return Skinned(Model.of(piece), bones.reshape(-1, 8))


def posed(mesh: Skinned, skin: Floats) -> tuple[Floats, Floats]:
    """Return a mesh's posed points and normals, as body.vert computes them."""
    each = skin.reshape(-1, 8)[mesh.bones[:, :INFLUENCES]]
    signs = np.where((each[:, :, :4] * each[:, :1, :4]).sum(axis=2) < 0, -1.0, 1.0)
    dual = (each * (signs * mesh.bones[:, 4 : 4 + INFLUENCES])[..., None]).sum(axis=1)
    dual /= np.linalg.norm(dual[:, :4], axis=1, keepdims=True)
    axis, w, shift, shift_w = np.split(dual, [3, 4, 7], axis=1)
    points, normals = (
        one + 2 * np.cross(axis, np.cross(axis, one) + w * one)
        for one in np.split(mesh.model.shape, 2, axis=1)
    )
    return points + 2 * (w * shift - shift_w * axis + np.cross(axis, shift)), normals
