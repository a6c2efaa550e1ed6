"""The controls of a face that is known only by its neutral look."""

import numpy as np
from numpy.typing import NDArray

from engine.face.cloning import Controls
from engine.tracking.features import Features

Vector = NDArray[np.float64]

# How far each feature moves from neutral when a control is at 1, on a typical face.
_MOVES = {
    "smile": {"mouth_width": 0.13, "corner_height": 0.06, "corner_curl": 0.04},
    "jaw": {"lip_gap": 0.2, "chin_drop": 0.15},
    "pucker": {"mouth_width": -0.1},
    "brows": {"inner_brow_height": 0.05, "outer_brow_height": 0.05},
    "blink": {"eye_opening": -0.06},
    "turn_deg": {"turn_deg": 1.0},
    "nod_deg": {"nod_deg": 1.0},
    "tilt_deg": {"tilt_deg": 1.0},
}


def usual_map() -> Vector:
    """Return the matrix that takes a change of features to controls."""
    moves = [
        [_MOVES.get(control, {}).get(feature, 0.0) for feature in Features._fields]
        for control in Controls._fields
    ]
    return np.linalg.pinv(np.array(moves))
