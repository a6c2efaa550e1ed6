"""How each key expression moves a face's features, and the linear map back to the controls."""

import numpy as np
from numpy.typing import NDArray

from engine.face.cloning import Controls
from engine.tracking.features import Features

Array = NDArray[np.float64]

KEYS = {
    "smile": Controls(smile=1.0),
    "open": Controls(jaw=1.0),
    "pucker": Controls(pucker=1.0),
    "stretch": Controls(stretch=1.0),
    "sad": Controls(smile=-1.0),
    "brows_up": Controls(brows=1.0),
    "frown": Controls(brows=-1.0),
    "eyes_shut": Controls(blink=1.0),
    "turn_left": Controls(turn_deg=20.0),
    "turn_right": Controls(turn_deg=-20.0),
    "look_up": Controls(nod_deg=12.0),
    "look_down": Controls(nod_deg=-12.0),
}
# A tilt only rotates the picture, so nobody has to imitate it.
_BASIS = np.array([*KEYS.values(), Controls(tilt_deg=12.0)])
_THOUSANDTHS = np.array([0.001] * 12 + [1.0] * 3)  # of the lengths; angles are in degrees
# A row for each of the basis, and a column for each of `Features`. They lie between those of
# photographed people and of the game's heads.
_USUAL_MOVES = _THOUSANDTHS * [
    [105, 45, 21, 30, -16, 29, 18, 5, 2, -2, -12, 0, 0, -3.5, 0],
    [45, -15, -25, 200, -4, -10, 105, -3, 3, 0, 5, 0, 0, 4, 0],
    [-110, -45, -35, 65, 25, -35, 20, 0, 3, 2, 5, 0, 0, 2, 0],
    [130, 15, 0, 80, -10, 20, 20, -5, -1, -3, 0, 0, 0, 3, 0],
    [-25, -28, -25, 0, -4, -12, -12, -6, -8, -1, -7, 0, 0, 3, 0],
    [0, 2, 1, 0, 0, 0, -3, 32, 32, 6, 8, 0, 0, 1, 0],
    [-15, -10, -10, 0, 4, -5, -2, -33, -26, -6, -13, 0, 0, -1, 0],
    [-3, -5, -3, -2, 2, 1, 10, -3, -10, 1, -52, 0, 0, -2.5, 0],
    [10, -3, 1, 0, 4, 5, 12, -3, 2, -5, -4, 800, 17, 0, 0],
    [10, -3, 1, 0, 4, 5, 12, -3, 2, -5, -4, 800, -17, 0, 0],
    [5, 0, 0, 0, 2, -3, 35, -20, -15, -10, -4, 0, 0, 11.5, 0],
    [-5, 5, 0, 0, -2, 3, -25, 16, 13, 12, 0, 0, 0, -11.5, 0],
    [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 12],
]
# How far each feature strays from what the moves predict: by itself, and together with others.
SCATTER = _THOUSANDTHS * [11, 7, 4, 10, 7, 5, 13, 5, 5, 4, 4, 40, 0.4, 0.7, 0.2]
_SHARED_ERRORS = _THOUSANDTHS * [
    [10, 12, 6, 0, -5, 0, -9, 0, 0, 0, 0, 0, 0, 0, 0],
    [13, 0, 1, 6, 0, 6, 8, 0, 0, 0, 0, 0, 0, 0, 0],
    [0, 0, 0, 0, 3, 1, 0, 11, 10, 4, 0, 0, 0, 0, 0],
]
_DOUBT = 6.0  # how much the errors weigh in the regression, against the keys
_STRETCH_WEIGHT, _UNKNOWN_STRETCH_WEIGHT = 0.4, 0.05
_LEAST_REACH, _MOST_GAIN = 0.7, 1.5
_EYE = Features._fields.index("eye_opening")
_USUAL_EYE_OPENING = 0.1
_STRETCH = list(KEYS).index("stretch")


def usual_moves(neutral: Array) -> Array:
    """Narrow eyes have less far to close."""
    moves: Array = _USUAL_MOVES.copy()
    moves[:, _EYE] *= np.clip(neutral[_EYE] / _USUAL_EYE_OPENING, 0.6, 1.4)
    return moves


def amounts_of(controls: Array) -> Array:
    """Give rows of controls as amounts of the basis."""
    amounts: Array = np.maximum(controls @ _BASIS.T / (_BASIS**2).sum(axis=1), 0.0)
    amounts[..., -1] = controls[..., -1] / _BASIS[-1, -1]
    return amounts


def map_of(moves: Array, *, knows_stretch: bool = False) -> Array:
    """Return the matrix from a change of features to controls: a ridge regression on the keys."""
    weights = np.ones((len(moves), 1))
    # A stranger's stretched lips cannot be told from a smile with teeth, which is far likelier.
    weights[_STRETCH] = _STRETCH_WEIGHT if knows_stretch else _UNKNOWN_STRETCH_WEIGHT
    seen, shared = moves / SCATTER, _SHARED_ERRORS / SCATTER
    ridge = seen.T @ (weights * seen) + _DOUBT * (np.eye(len(SCATTER)) + shared.T @ shared)
    matrix = np.linalg.solve(ridge, seen.T @ (weights * _BASIS))
    # The ridge shrinks every control, so that a whole expression would fall short.
    reach = (seen @ matrix * _BASIS).sum(axis=0) / (_BASIS**2).sum(axis=0)
    gains = np.clip(_LEAST_REACH / np.maximum(reach, 1e-6), 1.0, _MOST_GAIN)
    scaled: Array = matrix * gains / SCATTER[:, None]
    return scaled
