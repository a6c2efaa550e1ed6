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
    """What body.vert moves by itself, on a plain head."""

    NONE = 0
    EYE = 1
    MOUTH = 2


def wear(colour: str, light: float = 1.0, feature: FacePart = FacePart.NONE) -> Floats:
    """What a vertex has in place of a colour."""
    return np.array([Outfit._fields.index(colour) / 255, light, feature / 255, 0.0])


def _colour(text: str) -> Colour:
    red, green, blue = paint(text)[:3].tolist()
    return red, green, blue


def colour_of(key: bytes) -> Colour:
    """What a player is known by: their jacket, their name and their markers have it."""
    return colorsys.hsv_to_rgb(key[0] / 256, 0.52 + key[1] / 256 * 0.18, 0.84)


def players_outfit(key: bytes, face: Face) -> Outfit:
    trousers = _colour(_TROUSERS[key[4] % len(_TROUSERS)])
    rucksack = colorsys.hsv_to_rgb((key[0] / 256 + 0.42) % 1.0, 0.4, 0.55)
    return Outfit(_colour(face.skin), _colour(face.hair), colour_of(key), trousers, rucksack)


def guides_outfit(looks: Appearance, complexion: str) -> Outfit:
    colours = complexion, looks.face.hair, looks.coat, _TROUSERS[0], looks.scarf, "#5a3524"
    return Outfit(*map(_colour, colours))
