"""The colours that a body is drawn in. Its mesh says only which of them each vertex takes."""

import colorsys
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from engine.core.materials import Colour
from engine.face.appearance import Appearance
from engine.face.pieces import Floats, paint
from engine.face.traits import Face

_TROUSERS = ("#2f3548", "#3d5578", "#4a4640", "#8a7a5c", "#2c3f3a", "#5a3a44")


class Outfit(NamedTuple):
    skin: Colour
    hair: Colour
    top: Colour
    trousers: Colour
    trim: Colour  # a rucksack, or a scarf
    shoes: Colour = (0.93, 0.92, 0.88)
    pale: Colour = (0.93, 0.92, 0.88)
    dark: Colour = (0.12, 0.09, 0.1)
    lips: Colour = (0.42, 0.13, 0.14)


class FacePart(IntEnum):
    """These parts of a plain head are moved by body.vert itself."""

    NONE = 0
    EYE = 1
    MOUTH = 2


def wear(colour: str, light: float = 1.0, feature: FacePart = FacePart.NONE) -> Floats:
    """Return what a vertex holds in place of a colour: an outfit's field, a shade and a part."""
    return np.array([Outfit._fields.index(colour) / 255, light, feature / 255, 0.0])


def _colour(text: str) -> Colour:
    red, green, blue = paint(text)[:3].tolist()
    return red, green, blue


def colour_of(key: bytes) -> Colour:
    """Return the colour of a player's jacket, name and markers."""
    return colorsys.hsv_to_rgb(key[0] / 256, 0.52 + key[1] / 256 * 0.18, 0.84)


def players_outfit(key: bytes, face: Face) -> Outfit:
    trousers = _colour(_TROUSERS[key[4] % len(_TROUSERS)])
    rucksack = colorsys.hsv_to_rgb((key[0] / 256 + 0.42) % 1.0, 0.4, 0.55)
    return Outfit(_colour(face.skin), _colour(face.hair), colour_of(key), trousers, rucksack)


def guides_outfit(appearance: Appearance, complexion: str) -> Outfit:
    hair, coat, scarf = appearance.face.hair, appearance.coat, appearance.scarf
    return Outfit(*map(_colour, (complexion, hair, coat, _TROUSERS[0], scarf, "#5a3524")))
