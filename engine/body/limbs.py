"""A right arm and a right leg, in centimetres."""

from dataclasses import replace

import numpy as np

from engine.body.outfits import wear
from engine.body.skinning import FAR, MIDDLING, NEAR, chained, column, shared, tied
from engine.face.pieces import Piece, joined, ramp, tube

_ARM_X, _LEG_X = 17.5, 8.2
_UNDER_HEM_CM = 12.0
_FINGERS = (
    (1.55, 8.2, "index"),
    (-0.5, 8.9, "middle"),
    (-2.5, 8.2, "middle"),
    (-4.4, 6.6, "middle"),
)


def _thinned(piece: Piece, x: float, y: float, girth: float) -> Piece:
    return replace(piece, points=(piece.points - (x, y, 0)) * (girth, girth, 1) + (x, y, 0))


def _finger(y: float, length: float, name: str) -> Piece:
    levels = [(76.5 - length, 0.0), (77.1 - length, 0.85), (71.6, 1.05), (73.0, 1.1)]
    levels += [(75.8, 1.12), (78.0, 1.2)]
    rings = [(_ARM_X, y, z, half, half, NEAR) for z, half in levels]
    finger = column(rings, wear("skin"), (0, 0, 5), NEAR)
    return chained(finger, "r_wrist", (f"r_{name}1", 1.2), (f"r_{name}2", 0.9))


def _hand(detail: int) -> Piece:
    x, skin = _ARM_X, wear("skin")
    wrist = [(x, -1.4, 82, 2.0, 4.0, 1), (x, -1.5, 86, 1.9, 2.7, 0), (x, -1.5, 90, 2.3, 2.8, 2)]
    if detail < NEAR:
        mitten = [(x - 2, -1.3, 70, 0.0, 1.6, 0), (x - 0.3, -1.3, 76, 2.2, 4.2, 0), *wrist]
        return tied(column(mitten, skin, (3, 4), detail), "r_wrist")
    palm = [(x, -1.4, 75.2, 0.0, 3.4, 2), (x, -1.4, 76.6, 1.5, 4.4, 2), *wrist]
    joints_of_thumb = [(x - 0.9, 5.6, 75.4, 0.0, 0.0), (x - 0.9, 5.3, 76.1, 1.0, 1.0)]
    joints_of_thumb += [(x - 0.9, 4.0, 79.6, 1.25, 1.25), (x - 0.4, 0.4, 84.2, 1.5, 1.8)]
    thumb = tied(tube(np.array(joints_of_thumb), (0, 1, 0), skin, 6), "r_wrist")
    return joined(
        chained(column(palm, skin, (0, 0, 8), detail), "r_elbow", ("r_wrist", 3.5)),
        shared(thumb, "r_thumb1", ramp(thumb.points[:, 2], 84.0, 80.0)),
        *(_finger(*one) for one in _FINGERS),
    )


def _bare_arm(detail: int) -> Piece:
    levels = [(85, 2.2, 2.7, 0), (92, 2.6, 3.0, 2), (104, 3.7, 3.9, 1), (110.5, 3.5, 3.7, 0)]
    levels += [(116, 3.8, 4.1, 2), (126, 4.0, 4.4, 0)]
    rings = [(_ARM_X, -1.5, *one) for one in levels]
    arm = column(rings, wear("skin"), (3, 5, 10), detail)
    return chained(arm, "r_shoulder", ("r_elbow", 5.0))


def build_arm(girth: float, detail: int, *, has_sleeve: bool) -> Piece:
    """The sleeve's top is a dome about the shoulder, so that it is right at any angle."""
    x, y = _ARM_X, -1.5
    rings = [
        *((x, y, 87.6, 2.0, 2.4, 2), (x, y, 87.5, 3.2, 3.4, 0), (x, y, 92, 3.9, 4.0, 2)),
        *((x, y, 103, 4.5, 4.6, 2), (x, y, 107.5, 4.5, 4.6, 1), (x, y, 110.5, 4.5, 4.7, 0)),
        *((x, y, 113.5, 4.6, 4.8, 2), (x, y, 119, 4.9, 5.2, 2), (x, y, 131, 5.3, 5.7, 2)),
        *((x - 0.3, y, 137.5, 5.1, 5.6, 0), (x - 1.3, y, 140.6, 4.5, 4.8, 2)),
        *((x - 2.8, y, 142.5, 3.2, 3.2, 2), (x - 4.0, y, 143.3, 0, 0, 1)),
    ]
    if not has_sleeve:
        end = [(x, y, 122, 3.0, 3.0, 2), (x, y, 121, 5.7, 6.2, 0)]
        rings = end + [ring for ring in rings if ring[2] > 121]
    sleeve = _thinned(column(rings, wear("top", 0.95), (3, 6, 10), detail), x, y, girth)
    pieces = [chained(sleeve, "r_shoulder", ("r_elbow", 5.0)), _hand(detail)]
    if not has_sleeve:
        pieces.append(_bare_arm(detail))
    elif detail == NEAR:
        cuff = [(x, y, 87, 2.2, 2.6, 2), (x, y, 87, 3.5, 3.7, 2), (x, y, 91, 4.1, 4.2, 2)]
        band = column(cuff, wear("top", 0.72), (0, 0, 10), detail)
        pieces.append(tied(_thinned(band, x, y, girth), "r_elbow"))
    return joined(*pieces)


def _shoe(colour: str, detail: int) -> Piece:
    """Each station along the shoe is y, the height of its top, and half its width."""
    stations = [(-7.0, 5.5, 0.0, 0), (-6.0, 9.5, 3.3, 1), (-2, 11, 4.4, 2), (3, 10.5, 4.6, 0)]
    stations += [(9, 7.0, 5.1, 2), (12.5, 5.9, 5.2, 1), (16.5, 5.2, 4.6, 2), (19, 4.3, 3.0, 1)]
    stations += [(20, 3.0, 0.0, 0)]
    spine = np.array([(_LEG_X, y, 0, half, 1) for y, _, half, least in stations if least <= detail])
    tops = np.array([top for _, top, _, least in stations if least <= detail])
    sides = (4, 6, 10)[detail]
    piece = tube(spine, (0, 0, 1), wear(colour), sides)
    points = piece.points.copy()
    points[:, 2] = np.maximum((0.36 + 0.64 * points[:, 2]) * tops.repeat(sides), 0.0)
    colours = np.where(points[:, 2:] > 0.0, piece.colours, wear(colour, 0.5))
    shoe = replace(piece, points=points, colours=colours)
    return chained(shoe, "r_ankle", ("r_metatarsal", 3.0), axis=1)


def build_leg(girth: float, detail: int, colour: str, hem_cm: float, *, has_boots: bool) -> Piece:
    """A leg ends a little above a skirt's hem, so that it cannot show through."""
    x, sides = _LEG_X, (3, 6, 10)
    rings = [
        *((x, -0.3, 8.5, 4.7, 5.1, 0), (x, -0.5, 20, 4.9, 5.3, 2), (x, -1.0, 35, 5.9, 6.5, 1)),
        *((x, -0.2, 44, 5.8, 6.3, 2), (x, 0.2, 49, 5.9, 6.4, 0), (x, 0.3, 54, 6.2, 6.7, 1)),
        *((x, 0.6, 68, 7.4, 8.0, 2), (x, 0.1, 81, 8.0, 9.0, 1), (x - 0.6, -0.6, 89, 8.0, 9.3, 0)),
        (x - 2, -0.6, 97, 6.5, 7.5, 2),
    ]
    if colour == "skin":
        rings[:2] = (x, -0.6, 7, 3.4, 4.0, 0), (x, -0.6, 17, 3.6, 4.0, 2)
    if (top_cm := hem_cm + _UNDER_HEM_CM) < rings[-1][2]:
        _, _, levels, *halves, _ = np.array(rings).T
        wide, deep = (float(np.interp(top_cm, levels, one)) for one in halves)
        rings = [*(ring for ring in rings if ring[2] < top_cm), (x, 0, top_cm, wide, deep, 0)]
    leg = _thinned(column(rings, wear(colour), sides, detail), x, 0, girth)
    leg = chained(leg, "HumanoidRoot", ("r_hip", 7.0), ("r_knee", 6.0))
    pieces = [leg, _shoe("shoes", detail)]
    if has_boots and detail >= MIDDLING:
        shaft = [(x, -0.8, 6, 4.3, 5.6, 1), (x, -0.4, 12, 4.5, 4.9, 2), (x, -0.5, 20, 4.7, 5.1, 1)]
        shaft += [(x, -1.0, 34, 5.8, 6.4, 1), (x, -1.0, 34, 4.5, 5.0, 2)]
        boot = column(shaft, wear("shoes"), sides, detail)
        pieces.append(chained(boot, "r_knee", ("r_ankle", 4.0)))
    return joined(*pieces[: 1 if detail == FAR else None])
