"""A light head, for passers-by and for players who are too far off to show their own."""

import numpy as np
from numpy.typing import NDArray

from engine.body.outfits import FacePart, wear
from engine.body.skinning import FAR, NEAR, column, tied
from engine.core.performing import VISEMES
from engine.face.cloning import Controls
from engine.face.pieces import Piece, ball, joined, pair, sheet
from engine.face.traits import Face

_MIDDLE, _RADII = (0.0, 0.6, 164.0), (9.8, 11.0, 12.8)
_HAIRS_RADII = (10.1, 11.0, 12.4)
_OUTLINES = {
    **dict.fromkeys(("Bob", "Long", "Plaits", "Curls", "Fringe"), "bob"),
    **dict.fromkeys(("Bun", "Two buns", "Ponytail"), "bun"),
    "Bald": "bald",
}
OUTLINES = ("short", *dict.fromkeys(_OUTLINES.values()))
# Each viseme has a width of the mouth and an opening.
_MOUTHS = {
    **{"sil": (1.0, 0.0), "PP": (0.85, 0.0), "FF": (1.0, 0.1), "TH": (0.95, 0.3)},
    **{"DD": (1.0, 0.35), "kk": (0.95, 0.45), "CH": (0.7, 0.35), "SS": (1.1, 0.18)},
    **{"nn": (0.95, 0.25), "RR": (0.7, 0.3), "aa": (0.95, 1.0), "E": (1.1, 0.6)},
    **{"I": (1.15, 0.35), "O": (0.65, 0.85), "U": (0.5, 0.45)},
}
_MOUTH_TABLE = np.array([complex(*_MOUTHS[name]) for name in VISEMES])
SHUT_MOUTH = complex(*_MOUTHS["sil"])


def outline_of(face: Face) -> str:
    """Return as much of a face's hair style as can be seen from afar."""
    return _OUTLINES.get(face.choice("hair"), "short")


def mouth_of(visemes: NDArray[np.float32]) -> complex:
    """Return the mouth's width + i its opening."""
    return complex(visemes @ _MOUTH_TABLE)


def cloned_mouth(controls: Controls, spoken: complex) -> complex:
    """Return the mouth of a tracked face. It opens as far as the face or its speech asks."""
    wider = 0.45 * max(controls.smile, 0.0) + 0.2 * controls.stretch - 0.5 * controls.pucker
    opening = controls.jaw + 0.3 * (controls.pucker + controls.stretch)
    return complex(spoken.real * (1.0 + wider), max(spoken.imag, min(opening, 1.0)))


def _cap(
    brow_deg: float, nape_deg: float, swell: float, detail: int, colour: str = "hair"
) -> Piece:
    """Make a cap over the skull, down to these latitudes in front and behind."""
    turns = np.linspace(0.0, 2 * np.pi, (4, 8, 14)[detail], endpoint=False)
    aheadness = np.clip(0.42 + 0.85 * np.sin(turns), 0.0, 1.0)
    rim = np.radians(nape_deg + (brow_deg - nape_deg) * aheadness)
    slopes = rim + (np.pi / 2 - rim) * np.linspace(0.0, 1.0, (3, 5, 7)[detail])[:, None]
    sizes = np.full(len(slopes), swell)
    if detail == NEAR:  # tucked in, so that the rim has a thickness
        slopes, sizes = np.concatenate([slopes[:1], slopes]), np.array([0.9, *sizes])
    ways = [np.cos(slopes) * np.cos(turns), np.cos(slopes) * np.sin(turns), np.sin(slopes)]
    rows = np.stack(ways, axis=-1) * _HAIRS_RADII * sizes[:, None, None] + _MIDDLE
    return sheet(rows, wear(colour))


def _hat(detail: int) -> Piece:
    levels = [(171.5, 9.0, 0), (170.5, 18.0, 0), (173.0, 11.4, 0), (182.0, 9.0, 1), (183.5, 0.0, 0)]
    rings = [(0, 0.6, z, half, 1.08 * half, least) for z, half, least in levels]
    return column(rings, wear("trim", 0.8), (4, 8, 14), detail)


def _hair(outline: str, detail: int) -> list[Piece]:
    if outline == "kerchief":
        return [_cap(30, -68, 1.2, detail, "pale")]
    short = _cap(32, -32, 1.11, detail)
    bun = ball((0, -9.5, 176), (5.0, 5.0, 5.0), wear("hair"), (3, 5, 8)[detail])
    bob = _cap(26, -55, 1.18, detail)
    if outline == "hat":
        return [short, _hat(detail)]
    return {"bald": [], "short": [short], "bob": [bob], "bun": [short, bun]}[outline]


def _features(detail: int) -> list[Piece]:
    """The heights of the eyes and the lips must match those in body.vert."""
    sides, skin = 2 + 2 * detail, wear("skin", 0.93)
    eye = ball((3.9, 10.2, 165), (1.25, 0.9, 1.6), wear("dark", 1, FacePart.EYE), sides)
    mouth = ball((0, 9.8, 157.8), (2.6, 1.1, 0.9), wear("lips", 1, FacePart.MOUTH), sides)
    features = [pair(eye), mouth, ball((0, 11.2, 161.8), (1.4, 1.7, 1.8), skin, sides)]
    if detail == NEAR:
        features.append(pair(ball((4.0, 10.1, 168.4), (2.1, 0.7, 0.5), wear("hair", 0.8), 4)))
        features.append(pair(ball((9.7, 0, 163), (1.2, 1.9, 2.7), skin, 4)))
    return features


def build_plain_head(outline: str, detail: int) -> Piece:
    skull = ball(_MIDDLE, _RADII, wear("skin"), (4, 8, 14)[detail])
    features = [] if detail == FAR else _features(detail)
    return tied(joined(*_hair(outline, detail), skull, *features), "skullbase")
