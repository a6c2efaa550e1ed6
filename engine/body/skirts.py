"""What hangs from the waist: skirts, aprons and the folds of a toga, in centimetres."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.body.outfits import wear
from engine.body.skinning import FAR, NEAR, Ring, column, shared, tied
from engine.face.pieces import Floats, Piece, curve, joined, ramp, sheet, tube

_SIDES = (4, 10, 20)
_WAIST: list[Ring] = [(0, -1.0, 91, 17.2, 12.2, 1), (0, -0.3, 107, 12.6, 8.9, 0)]
_KNEE_CM, _BORDER_CM = 49.0, 4.5


class Skirt(NamedTuple):
    hem_cm: float
    half_width_cm: float  # at the hem
    colour: str = "top"
    has_border: bool = False
    has_apron: bool = False


def _ring(skirt: Skirt, z: float, least_detail: int, proud_cm: float = 0.0) -> Ring:
    share = ((91 - z) / (91 - skirt.hem_cm)) ** 0.75
    wide = 17.2 + (skirt.half_width_cm - 17.2) * share + proud_cm
    deep = 12.2 + (0.8 * skirt.half_width_cm - 12.2) * share + proud_cm
    return 0, -1.0, z, wide, deep, least_detail


def _pleated(piece: Piece, detail: int) -> Piece:
    """Every other line of points lies further in, and in shade."""
    if detail == FAR:
        return piece
    folds = (np.arange(len(piece.points)) % 2) * ramp(piece.points[:, 2], 104.0, 75.0)
    points, colours = piece.points.copy(), piece.colours.copy()
    points[:, :2] *= 1.0 - 0.07 * (detail == NEAR) * folds[:, None]
    colours[:, 1] *= 1.0 - 0.15 * folds
    return replace(piece, points=points, colours=colours)


def _apron(skirt: Skirt, levels: list[float], detail: int) -> Piece:
    rings = [_ring(skirt, z, 0, 1.2) for z in levels] + [(0, -0.3, 106, 13.6, 10.0, 0)]
    _, y, z, wide, deep = np.array(rings)[:, :5].T[:, :, None]
    # Where the skirt has points, so that the two bend alike.
    angles = np.radians([54, 72, 90, 108, 126] if detail == NEAR else [50, 72, 108, 130])
    parts = wide * np.cos(angles), y + deep * np.sin(angles), z + 0 * angles
    return sheet(np.stack(parts, axis=-1), wear("pale"), closed=False)


def _on_the_legs(piece: Piece) -> Piece:
    """Each half goes with its own leg, and bends at the knee, so that its wearer can sit."""
    x, _, z = piece.points.T
    right, hips, knees = ramp(x, -9.0, 9.0), 0.96 * ramp(z, 99.0, 76.0), ramp(z, 58.0, 34.0)
    piece = tied(piece, "HumanoidRoot")
    piece = shared(piece, "vl5", ramp(z, 95.0, 109.0))
    marks = {name: weight * (1.0 - hips) for name, weight in piece.marks.items()}
    for side, share in (("r", right), ("l", 1.0 - right)):
        marks[f"{side}_hip"] = hips * share * (1.0 - 0.85 * knees)
        marks[f"{side}_knee"] = hips * share * 0.85 * knees
    return replace(piece, marks=marks)


def build_skirt(skirt: Skirt, detail: int) -> Piece:
    hem_cm = skirt.hem_cm
    levels = [(26.0, 2), (40.0, 1), (_KNEE_CM, 0), (57.0, 2), (66.0, 2), (78.0, 1)]
    levels = [(z, least) for z, least in levels if z > hem_cm + 6]
    # It is closed underneath, since only the outside of a face is drawn.
    floor: Ring = (0, -1.0, hem_cm + 3, 0, 0, 1)
    rings = [floor, _ring(skirt, hem_cm, 0), *(_ring(skirt, *one) for one in levels), *_WAIST]
    pieces = [_pleated(column(rings, wear(skirt.colour), _SIDES, detail), detail)]
    if skirt.has_border and detail != FAR:
        border = [_ring(skirt, hem_cm + up, 0, 0.5) for up in (-0.3, _BORDER_CM)]
        pieces.append(_pleated(column(border, wear("trim"), _SIDES, detail), detail))
    if skirt.has_apron and detail != FAR:
        pieces.append(_apron(skirt, [z for z, least in levels if least <= detail] + [91.0], detail))
    return _on_the_legs(joined(*pieces))


def togas_folds(detail: int) -> list[Piece]:
    """Make a roll of cloth from the right hip over the left shoulder and back, with a stripe."""
    way = [(17.5, -1, 97), (11, 9.5, 101), (1, 11.5, 115), (-8, 9.5, 133), (-11.5, -1.5, 145)]
    way += [(-8, -10.5, 133), (1, -11.5, 115), (11, -11, 101), (17.5, -1, 97)]
    middle = curve(way, (0, 9, 25)[detail])

    def roll(shift: tuple[float, float, float], half_cm: float, colour: Floats) -> Piece:
        spine = np.hstack([middle + shift, np.broadcast_to((3.0, half_cm), (len(middle), 2))])
        return tube(spine, (0.85, 0, 0.5), colour, (0, 4, 8)[detail])

    return [roll((0, 0, 0), 6.5, wear("top", 0.93)), roll((4.2, 0, 2.6), 2.0, wear("trim"))]
