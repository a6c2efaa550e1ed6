"""Turning a face's features, frame after frame, into steady controls."""

import math

import numpy as np

from engine.face.cloning import MOST, Controls
from engine.tracking.calibration import Calibration
from engine.tracking.controls import Vector, usual_map
from engine.tracking.features import POSE, Features

_NEUTRAL_FRAMES = 15  # their median outlasts a blink
# A control under this share of its range is at rest.
_SLACK = np.array(Controls(0.06, 0.05, 0.12, 0.12, 0.1, 0.2))
_STILL_LAG_S = 0.15
_BRISK_CHANGE = np.array(Controls(0.1, 0.06, 0.12, 0.12, 0.12, 0.12, 1.5, 1.5, 1.5))
_SHUT = 0.85  # the model leaves a gap between closed lids


class ExpressionReader:
    """The first face is neutral. A calibration has its own neutral look, but not pose."""

    def __init__(self, calibration: Calibration | None = None) -> None:
        self.calibration = calibration
        self._usual = usual_map()
        self._first: list[Features] = []
        self._neutral = np.zeros(len(Features._fields))
        self._smoothed: Vector | None = None

    def of_picture(self, features: Features) -> Controls:
        if not self._first:
            self._learn_neutral(features)
        return _shown(self._unsmoothed(features))

    def of_frame(self, features: Features, elapsed_s: float) -> Controls:
        if len(self._first) < _NEUTRAL_FRAMES:
            self._learn_neutral(features)
        now = self._unsmoothed(features)
        if self._smoothed is not None:
            # Small changes are noise, and are averaged. Large ones, as in a blink, pass at once.
            change = now - self._smoothed
            haste = 1.0 + (change / _BRISK_CHANGE) ** 2
            now = self._smoothed - change * np.expm1(-elapsed_s / _STILL_LAG_S * haste)
        self._smoothed = now
        return _shown(now)

    def _learn_neutral(self, features: Features) -> None:
        self._first.append(features)
        self._neutral = np.median(self._first, axis=0)

    def _unsmoothed(self, features: Features) -> Vector:
        if self.calibration is None:
            return (features - self._neutral) @ self._usual
        matrix = np.array(self.calibration.matrix)
        values: Vector = (features - np.array(self.calibration.neutral)) @ matrix
        values[POSE] = ((features - self._neutral) @ matrix)[POSE]  # the camera may have moved
        return values


def _shown(values: Vector) -> Controls:
    shares = np.abs(values) / MOST
    # Rest is widened, and from twice the slack on nothing is changed.
    kept = np.minimum(shares, np.maximum(2 * (shares - _SLACK), 0.0)) * MOST
    controls = Controls(*(math.copysign(a, b) + 0.0 for a, b in zip(kept, values, strict=True)))
    return controls._replace(blink=controls.blink / _SHUT).clamped()
