"""Bending a skeleton in the wind. Each piece between two balls is a beam, fixed at one end."""

import math

import numpy as np

from engine.trees.skeleton import Skeleton
from engine.trees.splines import Floats

_SAIL_SHARE = 0.5  # a share of a tuft's disc: leaves give way, and shelter each other


def end_angle(load_n_m: float, length_m: float, modulus_pa: float, radius_m: float) -> float:
    """Return the end angle of a round beam under an even load: equation 3 of Ao, Wu and Zhou."""
    return load_n_m * length_m**3 / (6.0 * modulus_pa * math.pi * radius_m**4 / 4.0)


def _rotations(turns: Floats) -> Floats:
    """Return the rotation about each vector, by its length."""
    angles = np.linalg.norm(turns, axis=-1)[..., None, None]
    skews = np.cross(np.eye(3), turns[..., None, :]) / np.maximum(angles, 1e-300)
    return np.asarray(np.eye(3) + np.sin(angles) * skews + (1.0 - np.cos(angles)) * skews @ skews)


def bent(skeleton: Skeleton, pressures_pa: Floats, modulus_pa: float) -> Floats:
    """Return the balls' centres, given the wind's pressure on each piece as a vector.

    A piece takes the load of all the leaves beyond it, and turns all that is beyond it. Leading
    axes are for several winds at once.
    """
    rest, tuft_m2 = skeleton.centres, _SAIL_SHARE * math.pi * skeleton.tuft_m**2
    centres, turns = np.broadcast_to(rest, pressures_pa.shape).copy(), [np.eye(3)]
    for ball, parent in enumerate(skeleton.parents[1:], start=1):
        piece = rest[ball] - rest[parent]
        length_m = float(np.linalg.norm(piece))
        load_n_m = pressures_pa[..., ball, :] * tuft_m2 * skeleton.tufts[ball] / length_m
        across = np.cross(turns[parent] @ piece / length_m, load_n_m)
        own = _rotations(across * end_angle(1.0, length_m, modulus_pa, skeleton.radii[ball]))
        turns.append(own @ turns[parent])
        centres[..., ball, :] = centres[..., parent, :] + turns[ball] @ piece
    return centres
