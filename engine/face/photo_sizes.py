"""A face's sizes from MediaPipe's 468 points on a picture of it."""

import functools
from importlib import resources
from typing import NamedTuple, Self

import numpy as np

from engine.face.pieces import Floats, unit

MAPPING_FILE = "photo_mapping.npz"  # tools/train_photos.py writes it
_ACROSS, _DOWN = 0, 1
_RIGHT_SIDE, _LEFT_SIDE = [33, 133, 234, 93, 129, 61, 172], [263, 362, 454, 323, 358, 291, 397]
_TOP, _BOTTOM = [10, 151, 9], [152, 175, 199]
# Each size is the distance along one axis from the mean of some points to the mean of others.
# Depths, the nose's tilt and the eyes' width are absent: the points do not follow them.
_DISTANCES = {
    "face_width": (_ACROSS, [234, 93, 127], [454, 323, 356]),
    "jaw_width": (_ACROSS, [58, 172, 136], [288, 397, 365]),
    "nose_length": (_DOWN, [33, 133, 263, 362], [2, 98, 327]),
    "nose_to_mouth": (_DOWN, [2, 98, 327], [13, 14]),
    "eye_gap": (_ACROSS, [133], [362]),
    "eye_height": (_DOWN, [159, 386], [145, 374]),
    "eye_slant": (_DOWN, [33, 263], [133, 362]),
    "brow_height": (_DOWN, [105, 52, 334, 282], [33, 133, 263, 362]),
    "nose_width": (_ACROSS, [129, 64, 48], [358, 294, 278]),
    "mouth_width": (_ACROSS, [61], [291]),
    "upper_lip": (_DOWN, [37, 0, 267], [82, 13, 312]),
    "lower_lip": (_DOWN, [87, 14, 317], [84, 17, 314]),
    "chin_height": (_DOWN, [14], [152]),
    "chin_width": (_ACROSS, [149, 150, 176], [378, 379, 400]),
}
SIZES = tuple(_DISTANCES)
# Smiles differ too much in these for the usual one to be taken off.
CHANGED_BY_A_SMILE = ("mouth_width", "upper_lip", "nose_width", "eye_height")
_MIDDLE, _REACH = 128, 127
_RIDGE, _LEAST_CORRELATION, _SPREAD = 0.1, 0.55, 55.0
_UNSURE = ("eye_gap", "nose_length")  # These agree little with marks on people, so they vary less.
_LEAST_SMILE, _WIDEST_LIP_GAP = 0.03, 0.2


def axes_of(points: Floats) -> Floats:
    """Return the head's own directions across, down and away, as rows."""
    across = unit(points[_LEFT_SIDE].sum(axis=0) - points[_RIGHT_SIDE].sum(axis=0))
    away = unit(np.cross(across, points[_BOTTOM].sum(axis=0) - points[_TOP].sum(axis=0)))
    return np.array([across, np.cross(away, across), away])


def upright(points: Floats) -> Floats:
    """Turn the points to face the camera. A picture has no scale, so their spread becomes 1."""
    centred = points - points.mean(axis=0)
    turned = centred @ axes_of(points).T
    return np.asarray(turned / np.sqrt(np.square(turned[:, :2]).sum(axis=1).mean()))


def distances_of(points: Floats) -> Floats:
    face = upright(points)
    ends = _DISTANCES.values()
    return np.array([face[to, axis].mean() - face[start, axis].mean() for axis, start, to in ends])


def turn_and_nod_deg(points: Floats) -> tuple[float, float]:
    turn_deg, nod_deg = np.degrees(np.arcsin(axes_of(points)[2, :2]))
    return float(turn_deg), float(nod_deg)


def is_smiling(points: Floats) -> bool:
    """A smile lifts and parts the mouth's corners. An open mouth spoils the same sizes."""
    right, left, upper, lower = upright(points)[[61, 291, 13, 14]]
    lift, width = (upper + lower - right - left)[_DOWN] / 2, (left - right)[_ACROSS]
    return bool(lift + (width - 1) / 4 > _LEAST_SMILE or (lower - upper)[_DOWN] > _WIDEST_LIP_GAP)


class SizeMapping(NamedTuple):
    usual: Floats  # the distances of a face whose sliders are all in the middle
    smile: Floats  # what a smile adds to them
    weights: Floats  # (size, distance)

    @classmethod
    def fitted(cls, distances: Floats, sizes: Floats, straight: Floats, smiling: Floats) -> Self:
        """Learn from drawn heads of known `sizes`, and take the middle and spread from people."""
        scales, wanted = distances.std(axis=0), sizes - sizes.mean(axis=0)
        scores, own = (distances - distances.mean(axis=0)) / scales, np.eye(len(SIZES))
        weights = np.linalg.solve(scores.T @ scores + _RIDGE * len(scores) * own, scores.T @ wanted)
        fits = np.corrcoef((scores @ weights).T, wanted.T).diagonal(len(SIZES))
        # A weak fit has learnt the drawings' quirks, and may run backwards on people.
        weights = np.where(fits < _LEAST_CORRELATION, own, weights).T / scales
        spreads = np.where(np.isin(SIZES, _UNSURE), _SPREAD / 2, _SPREAD)
        gains, usual = spreads / (straight @ weights.T).std(axis=0), straight.mean(axis=0)
        return cls(usual, smiling.mean(axis=0) - usual, weights * gains[:, None])

    def offsets(self, distances: Floats) -> Floats:
        """Return how far each slider is from its middle, with no limit."""
        return np.asarray((distances - self.usual) @ self.weights.T)

    def sizes(self, points: Floats) -> dict[str, int]:
        offsets = self.offsets(distances_of(points))
        if is_smiling(points):
            offsets -= np.where(np.isin(SIZES, CHANGED_BY_A_SMILE), 0.0, self.weights @ self.smile)
        eased = _MIDDLE + _REACH * np.tanh(offsets / _REACH)
        return {name: round(one) for name, one in zip(SIZES, eased.tolist(), strict=True)}


@functools.cache
def shipped_mapping() -> SizeMapping:
    with (resources.files(__package__) / MAPPING_FILE).open("rb") as file, np.load(file) as arrays:
        return SizeMapping(arrays["usual"], arrays["smile"], arrays["weights"])
