"""Signal poles and bus shelters.

A pole's y runs along its arm, away from the junction, and its x points at the road. A shelter's y
points at the road. A lamp's PIVOT is its middle, across its face and up, which roadside.vert grows
it from.
"""

import math
from collections.abc import Sequence

from engine.core.materials import Colour
from engine.core.space import Vec
from engine.traffic.pieces import (
    AHEAD,
    BACK,
    DOWN,
    LEFT,
    PIVOT,
    RIGHT,
    UP,
    Finish,
    Piece,
    Tint,
    both_sides,
    box,
    face,
    lined,
    panel,
    rod,
    whole,
)

MAST_M, TALLEST_M = 3.0, 6.2  # how far a mast reaches over the road; of anything here
SHELTER_M = 2.7  # from its middle to its furthest end
_POLE, _CASE, _BORDER = Tint((0.33, 0.35, 0.36)), Tint((0.05, 0.05, 0.06)), Tint((0.9, 0.9, 0.86))
_RED, _GREEN = (1.0, 0.16, 0.1), (0.15, 1.0, 0.5)
_LAMPS = Tint(_RED, Finish.RED), Tint((1.0, 0.7, 0.08), Finish.AMBER), Tint(_GREEN, Finish.GREEN)
_GLASS = Tint((0.5, 0.6, 0.62), Finish.GLASS, 0.25)
_ALL_ROUND = (UP, DOWN, AHEAD, BACK, LEFT, RIGHT)
_FOOT_M = -0.6  # so that it reaches a sloping pavement
# A figure is strokes from one point to another, with a width, in centimetres.
_STANDING = (
    (0, 15, 0, 9.5, 5.5),
    (0, 8.5, 0, -2, 10),
    (-2.8, -2, -2.8, -15, 4),
    (2.8, -2, 2.8, -15, 4),
)
_WALKING = (
    (1.5, 15, 1.5, 9.5, 5.5), (1, 8.5, 0, -2, 7), (-1, -1, -7.5, -15, 4), (1, -1, 7.5, -15, 4),
    (0, 7.5, -8, 0, 3), (2, 7.5, 9, 1, 3),
)  # fmt: skip


def _disc(middle: Vec, radius_m: float, sides: int, tint: Tint) -> Piece:
    (x, y, z), angles = middle, [math.tau * (k + 0.5) / sides for k in range(sides)]
    return face(
        [(x + radius_m * math.sin(a), y, z + radius_m * math.cos(a)) for a in angles], AHEAD, tint
    )


def _head(x: float, z: float, *, is_fine: bool) -> Piece:
    """Make the three lamps that face arriving traffic."""
    low, high = (x - 0.18, -0.1, z - 0.54), (x + 0.18, 0.16, z + 0.54)
    parts = [box(low, high, _CASE, _ALL_ROUND if is_fine else (LEFT, RIGHT))]
    board = (x - 0.3, 0.1, z - 0.66), (x + 0.3, 0.1, z + 0.66)
    parts.append(
        lined(panel(*board, AHEAD, _BORDER if is_fine else _CASE), _POLE if is_fine else _CASE)
    )
    if is_fine:
        parts.append(panel((x - 0.27, 0.11, z - 0.63), (x + 0.27, 0.11, z + 0.63), AHEAD, _CASE))
    for up_m, tint in zip((z + 0.34, z, z - 0.34), _LAMPS, strict=True):
        parts.append(
            _disc((x, 0.18, up_m), 0.145, 10 if is_fine else 6, tint).having(PIVOT, (x, up_m))
        )
        if is_fine:
            hood = panel((x - 0.15, 0.16, up_m + 0.155), (x + 0.15, 0.32, up_m + 0.155), UP, _CASE)
            parts.append(lined(hood, _CASE))
    return whole(parts)


def _figure(strokes: Sequence[tuple[float, ...]], up_m: float, tint: Tint) -> Piece:
    parts = []
    for a, b, c, d, width in strokes:
        start, end = complex(a, b), complex(c, d)
        side = (end - start) / abs(end - start) * 0.5j * width
        corners = start - side, start + side, end + side, end - side
        parts.append(
            face([(0.24, one.real / 90, up_m + one.imag / 90) for one in corners], RIGHT, tint)
        )
    return whole(parts).having(PIVOT, (0.0, up_m))


def _walkers_head(*, is_fine: bool) -> Piece:
    """Make the two figures that face across the road."""
    wait, walk = (_STANDING, _WALKING) if is_fine else [[(0, 14, 0, -14, 14)]] * 2
    case = box(
        (0.04, -0.17, 1.95),
        (0.22, 0.17, 2.75),
        _CASE,
        _ALL_ROUND if is_fine else (RIGHT, AHEAD, BACK),
    )
    return whole(
        [
            case,
            _figure(wait, 2.54, Tint(_RED, Finish.WAIT)),
            _figure(walk, 2.16, Tint(_GREEN, Finish.WALK)),
        ]
    )


def pole(*, has_mast: bool, is_fine: bool) -> Piece:
    sides, top_m = 6 if is_fine else 3, 5.5 if has_mast else 3.0
    parts = [rod((0, 0, _FOOT_M), (0, 0, top_m), 0.075 if has_mast else 0.06, _POLE, sides)]
    parts += [_head(0.0, 3.45, is_fine=is_fine), _walkers_head(is_fine=is_fine)]
    if has_mast:
        parts.append(rod((-0.08, 0, top_m - 0.05), (MAST_M, 0, top_m + 0.1), 0.055, _POLE, sides))
        parts.append(_head(MAST_M, top_m, is_fine=is_fine))
    return whole(parts)


def walkers_pole(*, is_fine: bool) -> Piece:
    post = rod((0, 0, _FOOT_M), (0, 0, 2.8), 0.06, _POLE, 6 if is_fine else 3)
    return whole([post, _walkers_head(is_fine=is_fine)])


def _stop_sign(colour: Colour, *, is_fine: bool) -> Piece:
    """Make a plate with a bus on it, which faces both ways along the street."""
    x, y, white = SHELTER_M - 0.05, -0.5, _BORDER._replace(finish=Finish.LIT)
    marks = [(-0.3, 2.3, 0.3, 2.95, Tint(colour, Finish.LIT))]
    if is_fine:
        marks += [(-0.24, 2.52, 0.24, 2.78, white)]
        marks += [(at, 2.65, at + 0.085, 2.74, _CASE) for at in (-0.215, -0.1, 0.015, 0.13)]
        marks += [(at, 2.47, at + 0.08, 2.55, _CASE) for at in (-0.17, 0.09)]
    parts = [rod((x, y, _FOOT_M), (x, y, 2.3), 0.035, _POLE)]
    for number, (a, b, c, d, tint) in enumerate(marks):
        proud_m = 0.01 * min(number + 1, 3)
        parts.append(box((x - proud_m, y + a, b), (x + proud_m, y + c, d), tint, (LEFT, RIGHT)))
    return whole(parts)


def shelter(colour: Colour, *, is_fine: bool) -> Piece:
    back_m, end_m, top_m, paint = -1.5, 1.6, 2.3, Tint(colour)
    roof = box(
        (-end_m - 0.15, back_m - 0.1, top_m), (end_m + 0.15, -0.3, top_m + 0.12), paint, _ALL_ROUND
    )
    post = rod((end_m, back_m, _FOOT_M), (end_m, back_m, top_m), 0.055, _POLE)
    parts = [roof, both_sides(post), _stop_sign(colour, is_fine=is_fine)]
    poster = Tint((0.85, 0.82, 0.72), Finish.LIT)
    parts.append(box((0.75, back_m - 0.02, 0.7), (1.45, back_m + 0.02, 1.9), poster, (AHEAD, BACK)))
    parts.append(
        box((-1.4, back_m + 0.05, 0.42), (0.5, back_m + 0.42, 0.48), Tint((0.55, 0.4, 0.25)))
    )
    if is_fine:
        parts.append(panel((-end_m, back_m, 0.2), (end_m, back_m, top_m), AHEAD, _GLASS))
        parts.append(
            both_sides(panel((end_m, back_m, 0.2), (end_m, back_m + 0.55, top_m), RIGHT, _GLASS))
        )
        parts += [rod((-end_m, back_m, z), (end_m, back_m, z), 0.03, _POLE) for z in (0.2, 0.45)]
        parts += [
            rod((x, back_m + 0.25, _FOOT_M), (x, back_m + 0.25, 0.42), 0.03, _POLE)
            for x in (-1.2, 0.3)
        ]
        parts.append(panel((-1.2, -1.0, top_m - 0.01), (1.2, -0.85, top_m - 0.01), DOWN, poster))
        parts.append(panel((0.8, back_m, 1.68), (1.4, back_m + 0.03, 1.84), AHEAD, paint))
        parts += [
            panel((0.83, back_m, z / 10), (1.37, back_m + 0.03, z / 10 + 0.02), AHEAD, _POLE)
            for z in range(8, 16)
        ]
    return whole(parts)
