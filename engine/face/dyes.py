"""Shading and mixing colours. Heads are built white, and each point is marked with its dye."""

from enum import IntEnum

import numpy as np

from engine.face.pieces import Floats, Numbers

WHITE = "#ffffff"


class Dye(IntEnum):
    NONE = 0
    SKIN = 1
    LIPS = 2
    HAIR = 3
    BROW = 4


def shaded(colour: Floats, light: Numbers) -> Floats:
    """Darken a colour with a warm shadow, as skin has."""
    return np.asarray(colour * np.asarray(light)[..., None] ** np.array([0.8, 1.1, 1.15, 1.0]))


def mixed(first: Numbers, second: Numbers, share: Numbers) -> Floats:
    return np.asarray(first + np.subtract(second, first) * np.asarray(share)[..., None])
