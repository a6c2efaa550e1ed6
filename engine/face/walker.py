"""A player's body: one light mesh for everybody, which walker.vert dresses and poses.

It is in centimetres from between the feet. In place of a colour, each vertex says which colour of
an `Outfit` it takes, how shaded it is, and which bone moves it.
"""

import colorsys
import functools
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.core.materials import Colour
from engine.core.performing import VISEMES
from engine.face.head import Model
from engine.face.pieces import Floats, Numbers, Piece, ball, curve, joined, paint, pair, sheet, tube
from engine.face.traits import Face

HEIGHT_M = 1.8
HIP_M, NECK_M = 0.9, 1.52  # as walker.vert has them
_OUTLINES = {
    **dict.fromkeys(("Bob", "Long", "Plaits", "Curls", "Fringe"), "bob"),
    **dict.fromkeys(("Bun", "Two buns", "Ponytail"), "bun"),
    "Bald": "bald",
}
_HEAD, _HEAD_RADII = (0.0, 0.5, 163.0), (12.2, 12.6, 14.0)
_TROUSERS = ("#2f3548", "#3d5578", "#4a4640", "#8a7a5c", "#2c3f3a", "#5a3a44")
# How wide the mouth is and how far open, for each viseme.
_MOUTHS = {
    **{"sil": (1.0, 0.0), "PP": (0.85, 0.0), "FF": (1.0, 0.1), "TH": (0.95, 0.3)},
    **{"DD": (1.0, 0.35), "kk": (0.95, 0.45), "CH": (0.7, 0.35), "SS": (1.1, 0.18)},
    **{"nn": (0.95, 0.25), "RR": (0.7, 0.3), "aa": (0.95, 1.0), "E": (1.1, 0.6)},
    **{"I": (1.15, 0.35), "O": (0.65, 0.85), "U": (0.5, 0.45)},
}
_MOUTH_TABLE = np.array([complex(*_MOUTHS[name]) for name in VISEMES])
SHUT_MOUTH = complex(*_MOUTHS["sil"])


class Bone(IntEnum):
    """Those from `HEAD` on turn with the head."""

    TRUNK = 0
    LEG = 1
    ARM = 2
    HEAD = 3
    EYE = 4
    MOUTH = 5


class Outfit(NamedTuple):
    skin: Colour
    hair: Colour
    jacket: Colour
    trousers: Colour
    pack: Colour
    pale: Colour = (0.93, 0.92, 0.88)
    dark: Colour = (0.12, 0.09, 0.1)
    lips: Colour = (0.42, 0.13, 0.14)


def colour_of(key: bytes) -> Colour:
    """What a player is known by: their jacket, their name and their markers have it."""
    return colorsys.hsv_to_rgb(key[0] / 256, 0.52 + key[1] / 256 * 0.18, 0.84)


def outfit_of(key: bytes, face: Face) -> Outfit:
    colours = face.skin, face.hair, _TROUSERS[key[4] % len(_TROUSERS)]
    skin, hair, trousers = (tuple(paint(one)[:3].tolist()) for one in colours)
    pack = colorsys.hsv_to_rgb((key[0] / 256 + 0.42) % 1.0, 0.4, 0.55)
    return Outfit(skin, hair, colour_of(key), trousers, pack)


def outline_of(face: Face) -> str:
    """As much of its hair style as can be seen from afar."""
    return _OUTLINES.get(face.choice("hair"), "short")


def mouth_of(visemes: NDArray[np.float32]) -> complex:
    """Its width + i its opening."""
    return complex(visemes @ _MOUTH_TABLE)


def _wear(colour: str, bone: Bone, light: float = 1.0) -> Floats:
    return np.array([Outfit._fields.index(colour) / 255, light, bone / 255, 0.0])


def _column(knots: Numbers, wear: Floats, steps: int, sides: int) -> Piece:
    return tube(curve(knots, steps), (0, 1, 0), wear, sides)


def _trunk(detail: int) -> Piece:
    jacket = [
        (0, 0, 87, 18.2, 12.4),
        (0, 0, 106, 16.2, 11.2),
        (0, 0.3, 126, 18.2, 12.2),
        (0, -0.6, 140, 18.0, 9.6),
        (0, -0.8, 147.5, 4.5, 4.5),
    ]
    return joined(
        _column(jacket, _wear("jacket", Bone.TRUNK), 5 * detail - detail // 2, 6 * detail),
        ball((0, 0, 89), (15.0, 8.2, 11.0), _wear("trousers", Bone.TRUNK), 5 * detail),
        ball((0, -14, 123), (13.5, 8.5, 18.5), _wear("pack", Bone.TRUNK), 5 * detail),
    )


def _limbs(detail: int) -> Piece:
    leg = [
        (8.6, -0.5, 6, 5.2, 5.4),
        (8.6, -0.6, 32, 6.0, 6.4),
        (8.6, 0.6, 50, 6.5, 6.9),
        (8.4, 0.4, 70, 7.6, 8.3),
        (7.4, 0, 92, 7.8, 8.8),
    ]
    arm = [
        (24.0, 0, 90, 4.0, 4.2),
        (23.4, -1, 104, 4.6, 4.9),
        (22.6, -1, 117, 5.0, 5.3),
        (19.6, -0.6, 134, 5.6, 6.2),
        (12.5, -0.6, 141.5, 3.0, 4.4),
    ]
    steps, sides = 4 * detail + 1, 4 * detail
    return pair(
        joined(
            _column(leg, _wear("trousers", Bone.LEG), steps, sides),
            ball((8.8, 4.2, 4.2), (6.2, 13.5, 5.4), _wear("pale", Bone.LEG), sides),
            _column(arm, _wear("jacket", Bone.ARM, 0.92), steps, sides),
            ball((24.2, 0.6, 85), (3.6, 4.8, 6.8), _wear("skin", Bone.ARM), 2 + 2 * detail),
        )
    )


def _cap(wear: Floats, brow_deg: float, nape_deg: float, swell: float, detail: int) -> Piece:
    """Over the skull, down to these latitudes in front and behind."""
    turns = np.linspace(0.0, 2 * np.pi, 7 * detail, endpoint=False)
    aheadness = np.clip(0.42 + 0.85 * np.sin(turns), 0.0, 1.0)
    rim = np.radians(nape_deg + (brow_deg - nape_deg) * aheadness)
    slopes = rim + (np.pi / 2 - rim) * np.linspace(0.0, 1.0, 1 + 3 * detail)[:, None]
    slopes = np.concatenate([slopes[:1], slopes])
    ways = [np.cos(slopes) * np.cos(turns), np.cos(slopes) * np.sin(turns), np.sin(slopes)]
    sizes = np.full((len(slopes), 1, 1), swell)
    sizes[0] = 0.9  # tucked in, so that the rim has a thickness
    return sheet(np.stack(ways, axis=-1) * _HEAD_RADII * sizes + _HEAD, wear)


def _hair(outline: str, detail: int) -> list[Piece]:
    hair = _wear("hair", Bone.HEAD)
    short = _cap(hair, 32, -32, 1.09, detail)
    return {
        "bald": [],
        "short": [short],
        "bob": [_cap(hair, 24, -52, 1.16, detail)],
        "bun": [short, ball((0, -10.5, 176.5), (5.8, 5.8, 5.8), hair, 4 * detail)],
    }[outline]


def _collar() -> Piece:
    pale, neck = _wear("pale", Bone.TRUNK), [(0, -0.8, 148, 4.8, 4.8), (0, -1, 158, 4.6, 4.8)]
    collar = [(0, -0.6, 144, 8.2, 7.6), (0, -0.8, 149.5, 6.4, 6.4)]
    zip_ = [(0, y, z, 0.7, 0.5) for y, z in ((12.4, 87), (11.2, 106), (12.5, 126), (9, 140))]
    return joined(
        _column(collar, pale, 2, 10),
        _column(zip_, pale, 7, 4),
        _column(neck, _wear("skin", Bone.TRUNK, 0.85), 2, 10),
    )


def _features() -> Piece:
    skin = _wear("skin", Bone.HEAD, 0.93)
    return joined(
        ball((0, 12.9, 160.6), (1.7, 1.9, 1.9), skin, 6),
        ball((0, 11.4, 156.4), (3.0, 1.2, 1.0), _wear("lips", Bone.MOUTH), 8),
        pair(ball((4.6, 11.5, 164), (1.45, 1.0, 2.1), _wear("dark", Bone.EYE), 6)),
        pair(ball((4.8, 11.2, 167.9), (2.4, 0.8, 0.55), _wear("hair", Bone.HEAD, 0.8), 4)),
        pair(ball((12.1, 0, 162), (1.4, 2.2, 3.0), skin, 4)),
    )


@functools.cache
def build_walker(outline: str | None, *, is_near: bool) -> Model:
    """With no `outline` it has no head, and wears the player's real one."""
    detail = 2 if is_near else 1
    pieces = [_trunk(detail), _limbs(detail), *[_collar()] * is_near]
    if outline:
        head = ball(_HEAD, _HEAD_RADII, _wear("skin", Bone.HEAD), 7 * detail)
        pieces += [*_hair(outline, detail), head, *[_features()] * is_near]
    return Model.of(joined(*pieces))
