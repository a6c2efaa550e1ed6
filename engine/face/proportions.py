"""The ways in which the builder's example heads differ, and the warp that gives most of them."""

from dataclasses import dataclass, field, fields
from typing import Any, Self

import numpy as np

from engine.face.pieces import Floats, blob, ramp
from engine.face.skull import EYE_CENTRE


def _size(usual: float, least: float, most: float) -> Any:
    return field(default=usual, metadata={"range": (least, most)})


@dataclass(frozen=True)
class Proportions:
    """Sizes are in centimetres. Those that are usually 0 add to the plain skull, or scale it."""

    eye_width: float = _size(3.75, 3.2, 4.05)
    eye_opening: float = _size(1.0, 0.62, 1.12)  # a factor
    eye_slant: float = _size(0.2, -0.1, 0.45)
    brow_lift: float = _size(0.0, -0.45, 0.45)
    mouth_width: float = _size(4.7, 4.0, 5.5)
    upper_lip: float = _size(0.6, 0.36, 0.9)
    lower_lip: float = _size(0.84, 0.5, 1.15)
    eyes_apart: float = _size(0.0, -0.35, 0.4)
    skull_width: float = _size(0.0, -0.6, 0.7)
    jaw_scale: float = _size(0.0, -0.14, 0.24)
    cheeks: float = _size(0.0, -0.25, 0.35)
    nose_drop: float = _size(0.0, -0.45, 0.9)
    mouth_drop: float = _size(0.0, -0.3, 0.5)
    nose_scale: float = _size(0.0, -0.25, 0.65)
    nose_out: float = _size(0.0, -0.35, 0.9)
    nose_up: float = _size(0.0, -0.4, 0.35)
    bridge_out: float = _size(0.0, -0.2, 0.8)
    chin_drop: float = _size(0.0, -0.6, 1.2)
    chin_scale: float = _size(0.0, -0.2, 0.4)
    chin_out: float = _size(0.0, -0.5, 0.8)

    @classmethod
    def drawn(cls, chance: np.random.Generator) -> Self:
        return cls(*(chance.uniform(*one.metadata["range"]) for one in fields(cls)))


def _shifts(sizes: Proportions, points: Floats) -> Floats:
    x, y, z = points.T
    nose = blob(points, (0, 9.3, -2.5), (1.4, 1.15, 1.1))
    chin = blob(points, (0, 6.2, -8.4), (4.2, 4.5, 1.7))
    cheek = sizes.cheeks * blob(points, (4.4, 5.6, -3.6), (2.0, 3.0, 1.8))
    wider = sizes.jaw_scale * ramp(z, -1.0, -7.0) * ramp(np.abs(x), 1.5, 4.5)
    wider += sizes.nose_scale * blob(points, (0, 8.4, -2.7), (2.1, 1.9, 1.0))
    wider += sizes.chin_scale * chin
    lower = sizes.nose_drop * ramp(z, -0.3, -3.2) + sizes.mouth_drop * ramp(z, -3.2, -4.8)
    lower += sizes.chin_drop * ramp(z, -6.3, -8.8)
    ahead = sizes.nose_out * nose + sizes.chin_out * chin + 0.7 * cheek
    ahead += sizes.bridge_out * blob(points, (0, 7.8, -0.7), (1.0, 2.0, 1.7))
    outwards = sizes.skull_width * ramp(np.abs(x), 2.5, 7.5) + 0.7 * cheek * ramp(np.abs(x), 0, 3)
    up = sizes.nose_up * nose - lower * ramp(y, -3.0, 4.0)
    return np.column_stack([x * wider + np.sign(x) * outwards, ahead, up])


def moulded(sizes: Proportions, points: Floats) -> Floats:
    """Warp points to these sizes. All round an eye moves as one, so the lids still fit the ball."""
    x = points[:, 0]
    folded = np.column_stack([np.abs(x), points[:, 1:]])
    with_eye = ramp(np.linalg.norm(folded - EYE_CENTRE, axis=1), 4.6, 2.9) * ramp(np.abs(x), 0, 1.3)
    shifts = _shifts(sizes, points) * (1.0 - with_eye[:, None])
    shifts[:, 0] += sizes.eyes_apart * np.sign(x) * with_eye
    return np.asarray(points + shifts)
