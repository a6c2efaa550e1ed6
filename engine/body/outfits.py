"""The colours that a body is drawn in. Its mesh says only which of them each vertex takes."""

import colorsys
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from engine.body.wardrobe import Garment
from engine.core.materials import Colour
from engine.face.appearance import Appearance
from engine.face.pieces import Floats, paint
from engine.face.traits import Face

_TROUSERS = ("#2f3548", "#3d5578", "#4a4640", "#8a7a5c", "#2c3f3a", "#5a3a44")
_LEATHER = "#5a3524"


class Outfit(NamedTuple):
    skin: Colour
    hair: Colour
    top: Colour
    trousers: Colour  # or a skirt
    trim: Colour  # a rucksack, a scarf, a belt or a border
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


def lower_colours(garment: Garment) -> tuple[Colour, ...]:
    return garment.lower_colours or tuple(map(_colour, _TROUSERS))


def players_outfit(key: bytes, face: Face, garment: Garment) -> Outfit:
    """Whatever the garment, its top has the colour by which others know the player."""
    lowers = lower_colours(garment)
    trims = garment.trim_colours or [colorsys.hsv_to_rgb((key[0] / 256 + 0.42) % 1.0, 0.4, 0.55)]
    lower, trim = lowers[key[4] % len(lowers)], trims[key[5] % len(trims)]
    outfit = Outfit(_colour(face.skin), _colour(face.hair), colour_of(key), lower, trim)
    has_trainers = garment.cut in ("jacket", "rucksack", "shirt")
    return outfit if has_trainers else outfit._replace(shoes=_colour(_LEATHER))


def guides_outfit(appearance: Appearance, complexion: str, garment: Garment) -> Outfit:
    """Her top and its trim match her portrait's."""
    colours = complexion, appearance.face.hair, appearance.coat, appearance.scarf, _LEATHER
    skin, hair, top, trim, shoes = map(_colour, colours)
    return Outfit(skin, hair, top, lower_colours(garment)[0], trim, shoes)
