"""Bending a skeleton in the wind. Each piece between two balls is a beam, fixed at one end."""

import math

import numpy as np

from engine.trees.skeleton import Skeleton
from engine.trees.splines import Floats

_SAIL_SHARE = 0.5  # of a tuft's disc: leaves give way, and shelter each other


def end_angle(load_n_m: float, length_m: float, modulus_pa: float, radius_m: float) -> float:
    """Of a round beam under an even load: equation 3 of Ao, Wu and Zhou."""
    return load_n_m * length_m**3 / (6.0 * modulus_pa * math.pi * radius_m**4 / 4.0)


def _rotation(turn: Floats) -> Floats:
    """About a vector, by its length."""
    angle = float(np.linalg.norm(turn))
    skew = np.cross(np.eye(3), turn / (angle or 1.0))
    return np.asarray(np.eye(3) + math.sin(angle) * skew + (1.0 - math.cos(angle)) * skew @ skew)


def bent(skeleton: Skeleton, pressures_pa: Floats, modulus_pa: float) -> Floats:
    """The balls' centres, given the wind's pressure on each piece as a vector.

    A piece takes the load of all the leaves beyond it, and turns all that is beyond it.
    """
    rest, tuft_m2 = skeleton.centres, _SAIL_SHARE * math.pi * skeleton.tuft_m**2
    centres, turns = rest.copy(), [np.eye(3)]
    for ball, parent in enumerate(skeleton.parents[1:], start=1):
        piece = turns[parent] @ (rest[ball] - rest[parent])
        length_m = float(np.linalg.norm(piece))
        load_n_m = pressures_pa[ball] * tuft_m2 * skeleton.tufts[ball] / length_m
        across = np.cross(piece / length_m, load_n_m)
        turn = _rotation(across * end_angle(1.0, length_m, modulus_pa, skeleton.radii[ball]))
        centres[ball] = centres[parent] + turn @ piece
        turns.append(turn @ turns[parent])
    return centres
