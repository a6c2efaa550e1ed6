"""The key expressions that a player imitates, and the linear map that is fitted to them."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.face.cloning import Controls
from engine.tracking.controls import usual_map
from engine.tracking.features import Features
from engine.tracking.models import TrackingError

VERSION = 1
KEY_EXPRESSIONS: Sequence[tuple[str, Controls]] = (
    ("neutral", Controls()),
    ("smile", Controls(smile=1.0)),
    ("open", Controls(jaw=1.0)),
    ("pucker", Controls(pucker=1.0)),
    ("stretch", Controls(stretch=1.0)),
    ("sad", Controls(smile=-1.0)),
    ("brows_up", Controls(brows=1.0)),
    ("frown", Controls(brows=-1.0)),
    ("eyes_shut", Controls(blink=1.0)),
    ("turn_left", Controls(turn_deg=20.0)),
    ("turn_right", Controls(turn_deg=-20.0)),
    ("look_up", Controls(nod_deg=12.0)),
    ("look_down", Controls(nod_deg=-12.0)),
)


@dataclass(frozen=True)
class Calibration:
    neutral: tuple[float, ...]  # the features at rest
    matrix: tuple[tuple[float, ...], ...]  # a row for each feature, a column for each control

    @classmethod
    def fitted(cls, samples: Sequence[tuple[Controls, ArrayLike]]) -> "Calibration":
        if not samples:
            raise TrackingError("a calibration needs samples")
        wanted = np.array([one for one, _ in samples])
        seen = np.array([one for _, one in samples], float)
        neutral = seen[np.abs(wanted).sum(axis=1).argmin()]
        moved = seen - neutral
        ridge = moved.T @ moved + 1e-3 * np.eye(len(neutral))
        matrix = usual_map() + np.linalg.solve(ridge, moved.T @ (wanted - moved @ usual_map()))
        return cls(tuple(neutral.tolist()), tuple(map(tuple, matrix.tolist())))

    def to_json(self) -> str:
        return json.dumps({"version": VERSION, "neutral": self.neutral, "matrix": self.matrix})

    @classmethod
    def from_json(cls, text: str | bytes) -> "Calibration":
        try:
            data = json.loads(text)
            version = data["version"]
            neutral, matrix = (np.array(data[name], float) for name in ("neutral", "matrix"))
        except (ValueError, TypeError, KeyError, OverflowError, RecursionError) as error:
            raise TrackingError("this is not a calibration of a face") from error
        if version != VERSION:
            raise TrackingError(f"the calibration has version {version}, and not {VERSION}")
        count = len(Features._fields)
        is_whole = neutral.shape == (count,) and matrix.shape == (count, len(Controls._fields))
        if not (is_whole and np.isfinite(neutral).all() and np.isfinite(matrix).all()):
            raise TrackingError("the calibration is damaged")
        return cls(tuple(neutral.tolist()), tuple(map(tuple, matrix.tolist())))
