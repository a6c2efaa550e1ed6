"""How a place's keeper looks and sounds. It all comes from a key, so every player sees the same."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.body.outfits import lower_colours
from engine.body.wardrobe import Garment, garment_for
from engine.core.hashing import chance, mix
from engine.core.materials import Colour
from engine.face.appearance import Appearance
from engine.face.traits import random_face

_TRIM = (0.88, 0.86, 0.8)
_LOW_PITCHES, _HIGH_PITCHES = (0.8, 0.9), (0.96, 1.12)


class KeepersLooks(NamedTuple):
    draw: float  # that picked the garment
    garment: Garment  # with one colour in each list
    appearance: Appearance
    pitch: float  # of the voice, as a factor


def _written(colour: Colour) -> str:
    return "#" + bytes(round(255 * part) for part in colour).hex()


def keepers_looks(key: int, garments: Sequence[Garment]) -> KeepersLooks:
    garment = garment_for(garments, draw := chance(key, 0))
    lists = garment.colours, lower_colours(garment), garment.trim_colours or (_TRIM,)
    top, lower, trim = (one[mix(key, 5 + k) % len(one)] for k, one in enumerate(lists))
    may_be_bearded = garment.head in ("short", "bald", "hat")
    may_be_bearded &= garment.cut not in ("skirt", "dress", "gown")
    face = random_face(mix(key, 1), may_be_bearded=may_be_bearded)
    lowest, highest = _LOW_PITCHES if may_be_bearded else _HIGH_PITCHES
    return KeepersLooks(
        draw,
        garment._replace(colours=(top,), lower_colours=(lower,), trim_colours=(trim,)),
        Appearance(face, _written(top), _written(trim)),
        lowest + (highest - lowest) * chance(key, 3),
    )
