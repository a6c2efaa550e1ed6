"""Turning a face's features, frame after frame, into steady controls."""

import math

import numpy as np

from engine.face.cloning import MOST, Controls
from engine.tracking.calibration import Calibration
from engine.tracking.features import POSE, Features
from engine.tracking.linear_map import Array, map_of, usual_moves

# A control under this share of its range is at rest.
_SLACK = np.array(Controls(0.04, 0.06, 0.12, 0.12, 0.1))
# The points of a turned face are less sure, so this much is taken off at each of these angles.
_TURNED_SLACK, _TURNED_DEG = 0.08, (20.0, 12.0, 24.0)
_STILL_LAG_S = 0.15
_BRISK_CHANGE = np.array(Controls(0.1, 0.06, 0.12, 0.12, 0.12, 0.12, 1.5, 1.5, 1.5))
_BLINK = Controls._fields.index("blink")
_AJAR, _SHUT = 0.25, 0.7  # lids waver when open, and the model leaves a gap between closed ones


class ExpressionReader:
    """The first face is neutral. A calibration has its own neutral look, but not pose."""

    def __init__(self, calibration: Calibration | None = None, neutral_frames: int = 15) -> None:
        """Neutral is the median of so many frames, which by default outlast a blink."""
        self.calibration, self._neutral_frames = calibration, neutral_frames
        self._first: list[Features] = []
        self._neutral = np.zeros(len(Features._fields))
        self._usual = map_of(usual_moves(self._neutral))
        self._smoothed: Array | None = None

    def of_picture(self, features: Features) -> Controls:
        if not self._first:
            self._learn_neutral(features)
        return _shown(self._unsmoothed(features))

    def of_frame(self, features: Features, elapsed_s: float) -> Controls:
        if len(self._first) < self._neutral_frames:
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
        self._usual = map_of(usual_moves(self._neutral))

    def _unsmoothed(self, features: Features) -> Array:
        calibration, change = self.calibration, np.subtract(features, self._neutral)
        matrix = np.array(calibration.matrix) if calibration else self._usual
        values: Array = change @ matrix
        if calibration and calibration.neutral:  # not for the pose, as the camera may have moved
            own = np.subtract(features, calibration.neutral) @ matrix
            values[: POSE.start] = own[: POSE.start]
        return values


def _shown(values: Array) -> Controls:
    shares = np.abs(values) / MOST
    # Rest is widened, and from twice the slack on nothing is changed.
    kept = np.minimum(shares, 2 * (shares - _SLACK))
    kept[:_BLINK] -= _TURNED_SLACK * math.hypot(*values[POSE] / _TURNED_DEG)
    controls = Controls(*(np.sign(values) * kept.clip(min=0.0) * MOST + 0.0).tolist()).clamped()
    smile, brows = controls.smile, controls.brows
    return controls._replace(
        # Pursed or parted lips lower their corners, and a grin seems to lower the brows.
        smile=smile * (1.0 - max(controls.pucker, controls.jaw)) if smile < 0 else smile,
        brows=brows * (1.0 - smile) if brows < 0 < smile else brows,
        blink=float(np.interp(values[_BLINK], (_AJAR, _SHUT), (0.0, 1.0))),
    )
