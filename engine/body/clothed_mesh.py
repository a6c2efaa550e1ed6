"""A whole clothed body, in centimetres, at three levels of detail."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.body import skinning
from engine.body.limbs import build_arm, build_leg
from engine.body.outfits import wear
from engine.body.plain_head import build_plain_head
from engine.body.skinning import FAR, NEAR, Ring, Skinned, chained, column, shared
from engine.body.skirts import Skirt, build_skirt, togas_folds
from engine.body.wardrobe import Cut
from engine.face.pieces import Floats, Piece, ball, curve, joined, pair, ramp, tube

_SIDES = (4, 8, 16)
_SHOULDERS: list[Ring] = [
    (0, -1.0, 137, 16.2, 9.0, 0),
    (0, -1.5, 141.5, 15.8, 7.4, 2),
    (0, -1.7, 144.8, 11.5, 5.9, 1),
    (0, -1.8, 148.2, 4.4, 4.4, 0),
]
_JACKET: list[Ring] = [
    (0, -0.6, 88, 16.9, 11.4, 0),
    (0, -0.4, 95, 16.6, 11.5, 2),
    (0, -0.2, 103, 15.2, 10.7, 1),
    (0, 0.0, 112, 15.0, 10.6, 2),
    (0, 0.2, 122, 15.6, 11.2, 1),
    (0, -0.1, 130, 16.0, 10.9, 2),
    *_SHOULDERS,
]
_COAT: list[Ring] = [
    (0, -0.5, 64, 19.4, 13.4, 0),
    (0, -0.7, 73, 18.6, 13.0, 2),
    (0, -1.0, 82, 17.7, 12.4, 1),
    (0, -1.0, 91, 16.4, 11.6, 2),
    (0, -0.6, 99, 14.2, 9.9, 2),
    (0, -0.3, 107, 12.4, 8.7, 0),
    (0, 0.0, 115, 13.2, 9.3, 2),
    (0, 0.8, 125, 14.4, 11.0, 1),
    (0, 0.0, 131, 15.2, 10.4, 2),
    *_SHOULDERS,
]
_RUCKSACK: list[Ring] = [
    (0, -12, 105, 0, 0, 0),
    (0, -13.5, 106, 9.5, 5, 1),
    (0, -14.5, 112, 12, 7, 0),
    (0, -14, 127, 11.5, 6.8, 2),
    (0, -12.5, 136, 9.5, 5.2, 0),
    (0, -11.5, 139, 6.5, 3.4, 2),
    (0, -10.5, 140, 0, 0, 0),
]
_POCKET: list[Ring] = [
    (0, -17, 107.5, 0, 0, 2),
    (0, -18, 108, 7.5, 3.6, 2),
    (0, -18.5, 111, 8.2, 4.4, 2),
    (0, -18.5, 120, 8.2, 4.2, 2),
    (0, -17, 121.5, 7.0, 3.0, 2),
]


def _surface(rings: Sequence[Ring], x: Floats, z: Floats, proud_cm: float) -> Floats:
    _, y, levels, wide, deep, _ = np.array(rings).T
    y, wide, deep = (np.interp(z, levels, one) for one in (y, wide, deep))
    return np.column_stack([x, y + deep * np.sqrt(1 - (x / wide) ** 2) + proud_cm, z])


def _strip(rings: Sequence[Ring], way: Floats, half_cm: float, colour: Floats) -> Piece:
    """Make a strip up a garment's front, through rows of x and z."""
    sizes = np.broadcast_to((half_cm, 0.45), (len(way), 2))
    spine = np.hstack([_surface(rings, way[:, 0], way[:, 1], 0.0), sizes])
    return tube(spine, (0, 1, 0), colour, 4)


def _band(rings: Sequence[Ring], low: float, high: float, colour: Floats, detail: int) -> Piece:
    _, y, levels, wide, deep, _ = np.array(rings).T
    rows = [
        (0, np.interp(z, levels, y), z, *(np.interp(z, levels, r) + out for r in (wide, deep)), 0)
        for z, out in ((low, -2.0), (low, 0.5), (high, 0.5), (high, -0.5))
    ]
    return column(rows, colour, _SIDES, detail)  # type: ignore[arg-type]


def _round_the_neck(colour: Floats, thickness_cm: float, detail: int) -> Piece:
    angles = np.linspace(-0.5, 1.55, 6 * detail + 1) * np.pi
    x, y = 5.4 * np.cos(angles), 5.6 * np.sin(angles)
    sizes = np.broadcast_to((thickness_cm, 1.9), (len(x), 2))
    spine = np.column_stack([x, y - 1.5, 147.9 - 0.24 * y, sizes])
    return tube(spine, (0, 0, 1), colour, 3 * detail)


def _jackets_trimmings(detail: int) -> list[Piece]:
    levels = np.array([ring[2] for ring in _JACKET if ring[5] <= detail])
    zip_ = _strip(_JACKET, np.column_stack([0 * levels, levels]), 0.6, wear("pale"))
    pieces = [zip_, _round_the_neck(wear("top", 0.72), 1.5, detail)]
    if detail == NEAR:
        pocket = _strip(_JACKET, np.array([(11.0, 96), (8.0, 105)]), 0.55, wear("top", 0.6))
        pieces += [_band(_JACKET, 86.5, 90.5, wear("top", 0.72), detail), pair(pocket)]
    return pieces


def _rucksack(detail: int) -> list[Piece]:
    pieces = [column(_RUCKSACK, wear("trim"), (4, 6, 12), detail)]
    if detail == NEAR:
        way = [(14.6, 3, 113), (12.2, 7.6, 120), (10.2, 8.5, 130), (9.6, 5.6, 139.5)]
        way += [(9.4, -1.6, 146), (8.6, -7, 142.5), (8, -10.5, 136)]
        spine = curve([(*one, 0.55, 1.7) for one in way], 13)
        pieces += [pair(tube(spine, (1, 0, 0), wear("trim", 0.85), 4))]
        pieces += [column(_POCKET, wear("trim", 0.8), (0, 0, 12), detail)]
    return pieces


def _coats_trimmings(detail: int) -> list[Piece]:
    pieces = [_band(_COAT, 104.5, 109, wear("shoes"), detail)]
    if detail == NEAR:
        places = _surface(_COAT, np.zeros(4), np.array([97.0, 106.8, 116.0, 124.0]), 0.4)
        pieces += [ball(at, (1.1, 0.6, 1.1), wear("trim"), 6) for at in places]
        pieces += [_band(_COAT, 63.5, 66, wear("top", 0.72), detail)]
    return pieces


def _scarf(detail: int) -> list[Piece]:
    ends = []
    for x, light in (-1.8, 0.88), (4.0, 1.0):
        way = [(x, 11.6, 131, 0.1, 0.1), (0.8 * x, 9.6, 137, 2.2, 0.6), (0.6, 5, 144, 1, 0.6)]
        ends.append(tube(curve(way, 5), (0, 1, 0), wear("trim", light), 2 + 2 * detail))
    knot = ball((0.6, 5.4, 145.6), (1.9, 1.5, 1.8), wear("trim"), 2 + 2 * detail)
    return [_round_the_neck(wear("trim"), 1.5, detail), knot, *ends]


def _on_the_trunk(piece: Piece) -> Piece:
    """Skin a piece to the trunk. A hem follows the thighs, and a shoulder its collarbone."""
    x, _, z = piece.points.T
    piece = chained(piece, "HumanoidRoot", ("vl5", 7.0), ("vt10", 9.0))
    hem, right = 0.92 * ramp(z, 98.0, 72.0), ramp(x, -9.0, 9.0)
    piece = shared(piece, "l_hip", hem * (1 - right) / (1 - hem * right))
    piece = shared(piece, "r_hip", hem * right)
    for side, out in (("r", x), ("l", -x)):
        piece = shared(piece, f"{side}_sternoclavicular", ramp(out, 4, 15) * ramp(z, 122, 137))
    return piece


def _neck(detail: int) -> Piece:
    rings = [
        (0, -1.6, 144, 4.5, 4.3, 0),
        (0, -1.2, 150.5, 3.8, 3.9, 2),
        (0, -1.6, 159, 4.4, 4.8, 0),
    ]
    neck = column(rings, wear("skin"), (3, 5, 12), detail)
    lights = 0.93 - 0.22 * ramp(neck.points[:, 2], 146.0, 155.0)
    neck = replace(neck, colours=np.array([wear("skin", light) for light in lights]))
    return chained(neck, "vt10", ("vc7", 3.0), ("skullbase", 5.0))


def _belt(detail: int) -> list[Piece]:
    rings = [
        (0, -0.4, 104, 14.4, 10.5, 0),
        (0, -0.3, 108.5, 13.4, 9.6, 0),
        (0, -0.3, 109, 11, 8, 0),
    ]
    return [column(rings, wear("trim"), (0, 10, 20), detail)]


def _collar(detail: int) -> list[Piece]:
    return [_round_the_neck(wear("pale"), 1.9, detail)]


def _seat(detail: int) -> list[Piece]:
    return [ball((0, -1.2, 89.5), (13.5, 8.8, 8.0), wear("trousers"), 3 + 3 * detail)]


class _Pattern(NamedTuple):
    trunk: Sequence[Ring]
    trimmings: Sequence[Callable[[int], list[Piece]]]  # not at the least detail
    girth: float = 1.0
    has_sleeves: bool = True  # long ones
    legs: str = "trousers"  # their colour
    has_boots: bool = False
    skirt: Skirt | None = None


_BODICE = [(*_COAT[4][:2], 103, 12.0, 8.4, 0), *_COAT[5:]]
_PATTERNS: dict[Cut, _Pattern] = {
    "jacket": _Pattern(_JACKET, (_jackets_trimmings, _seat)),
    "rucksack": _Pattern(_JACKET, (_jackets_trimmings, _seat)),
    "shirt": _Pattern(_JACKET, (_seat,), has_sleeves=False),
    "coat": _Pattern(_COAT, (_coats_trimmings,), 0.88, has_boots=True),
    "scarf": _Pattern(_COAT, (_coats_trimmings, _scarf), 0.88, has_boots=True),
    "skirt": _Pattern(_BODICE, (), 0.82, legs="skin", skirt=Skirt(50, 20, "trousers")),
    "dress": _Pattern(_BODICE, (_belt,), 0.82, False, "skin", skirt=Skirt(47, 22)),
    "gown": _Pattern(_BODICE, (_collar,), 0.85, skirt=Skirt(9, 28, "trousers", has_apron=True)),
    "doublet": _Pattern(_BODICE, (_belt, _collar), has_boots=True, skirt=Skirt(72, 21)),
    "tunic": _Pattern(_BODICE, (_belt,), 0.9, False, "skin", skirt=Skirt(52, 22, has_border=True)),
    "robe": _Pattern(_BODICE, (_belt,), 0.92, legs="skin", skirt=Skirt(10, 25, has_border=True)),
    "toga": _Pattern(_BODICE, (togas_folds,), 1.05, False, "skin", skirt=Skirt(14, 25)),
}


@functools.cache
def build_body(cut: Cut, detail: int, outline: str | None = None) -> Skinned:
    """With no `outline` of hair the body is headless, so that it can wear a full head."""
    own = _PATTERNS[cut]
    clothes = [column(own.trunk, wear("top"), _SIDES, detail)]
    clothes += [piece for make in own.trimmings if detail != FAR for piece in make(detail)]
    clothes += _rucksack(detail) if cut == "rucksack" else []
    hem_cm = own.skirt.hem_cm if own.skirt else math.inf
    limbs = joined(
        build_arm(own.girth, detail, has_sleeve=own.has_sleeves),
        build_leg(own.girth, detail, own.legs, hem_cm, has_boots=own.has_boots),
    )
    pieces = [_on_the_trunk(joined(*clothes)), skinning.on_both_sides(limbs), _neck(detail)]
    pieces += [build_skirt(own.skirt, detail)] if own.skirt else []
    pieces += [build_plain_head(outline, detail)] if outline else []
    return skinning.skinned(joined(*pieces))
