"""What several vehicles share: their tints, wheels, windows, lamps and shadows."""

import math
from collections.abc import Sequence

import numpy as np

from engine.core.space import Vec
from engine.traffic.pieces import (
    AHEAD,
    BACK,
    LEFT,
    OPACITY,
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
    piece,
    placed,
    rolling,
    sheet,
    whole,
)

PAINT = Tint((1.0, 1.0, 1.0), Finish.PAINT)
DARK_GLASS = Tint((0.1, 0.13, 0.16), Finish.GLASS)
GLASS = DARK_GLASS._replace(opacity=0.45)
RUBBER, TRIM, LINING = Tint((0.08, 0.08, 0.09)), Tint((0.13, 0.13, 0.14)), Tint((0.2, 0.2, 0.21))
METAL, WHITE = Tint((0.7, 0.71, 0.73)), Tint((0.88, 0.88, 0.85))
WOOD, DARK_WOOD = Tint((0.56, 0.41, 0.26)), Tint((0.33, 0.23, 0.15))
HEADLAMP = Tint((0.86, 0.88, 0.86), Finish.HEADLAMP)
TAIL_LAMP = Tint((0.48, 0.04, 0.04), Finish.TAIL_LAMP)
INDICATOR = Tint((0.62, 0.36, 0.1), Finish.RIGHT_INDICATOR)
_SHADE = Tint((0.15, 0.15, 0.17))
_LIFT_M = 0.035  # clear of a road that is not quite flat


def circle(across_m: float, radius_m: float, sides: int) -> list[Vec]:
    """Return points round the x axis."""
    angles = (math.tau * k / sides for k in range(sides))
    return [(across_m, radius_m * math.sin(one), radius_m * math.cos(one)) for one in angles]


def _on_axle(wheel: Piece, at: Vec, radius_m: float) -> Piece:
    return rolling(placed(wheel, at), at[1], at[2], radius_m)


def road_wheel(outside_m: float, along_m: float, radius_m: float, rim: Tint = METAL) -> Piece:
    """Make a right-hand wheel, whose gaps between spokes show that it turns."""
    rings = ((-0.22, 1.0), (-0.035, 1.0), (-0.005, 0.68))
    tyre = [circle(across_m, share * radius_m, 14) for across_m, share in rings]
    parts = [sheet(tyre, (-0.1, 0, 0), RUBBER, is_closed=True), face(tyre[2], RIGHT, rim)]
    parts.append(face(tyre[0][::2], LEFT, RUBBER))
    outer, inner = circle(0.0, 0.6 * radius_m, 20), circle(0.0, 0.18 * radius_m, 20)
    parts += [face([inner[k + 1], outer[k], outer[k + 2]], RIGHT, TRIM) for k in range(0, 20, 4)]
    return _on_axle(whole(parts), (outside_m, along_m, radius_m), radius_m)


def spoked_wheel(
    at: Vec, rim_m: float, width_m: float, spokes: int, tints: Sequence[Tint]
) -> Piece:
    """Make a wheel that stands on the ground. Its tints are of the rim and the spokes."""
    radius_m, half_m = at[2], width_m / 2
    section = [(-half_m, 0.0), (half_m, 0.0), (half_m, rim_m), (-half_m, rim_m), (-half_m, 0.0)]
    section = section if width_m > 0.05 else [(0.0, 0.0), (half_m, rim_m), (-half_m, rim_m), (0, 0)]
    rim = [circle(across_m, radius_m - inset_m, 14) for across_m, inset_m in section]
    parts = [sheet(rim, (0, 0, 0), tints[0], is_closed=True)]
    for _, y, z in circle(0.0, radius_m - rim_m / 2, spokes):
        dy, dz = (0.3 * rim_m * one / radius_m for one in (z, -y))
        corners = [(0.0, dy, dz), (0.0, y + dy, z + dz), (0.0, y - dy, z - dz), (0.0, -dy, -dz)]
        parts.append(lined(face(corners, RIGHT, tints[1]), tints[1]))
    return _on_axle(whole(parts), at, radius_m)


def disc(at: Vec, radius_m: float, sides: int, tint: Tint) -> Piece:
    """Make the right-hand side of a wheel that is too far away to be seen turning."""
    return placed(face(circle(0.0, radius_m, sides), RIGHT, tint), at, (1.0, 1.0, -1.0))


def window(
    corners: Sequence[Vec],
    out: Vec,
    margins_m: tuple[float, float, float, float],
    frame: Tint = PAINT,
    lining: Tint = LINING,
) -> Piece:
    """Make a pane in a frame. Corners start with the lower two, and margins with the first's side.

    The margins are of the two sides, the bottom and the top.
    """
    a, b, c, d = np.array(corners, float)
    first_m, second_m, bottom_m, top_m = margins_m
    height_m, pane = math.dist(a + b, c + d) / 2, []
    for rise, is_reversed in ((bottom_m / height_m, False), (1 - top_m / height_m, True)):
        start, end = a + (d - a) * rise, b + (c - b) * rise
        way = (end - start) / math.dist(start, end)
        pane += [start + way * first_m, end - way * second_m][:: -1 if is_reversed else 1]
    inner = [(float(x), float(y), float(z)) for x, y, z in pane]
    bars = [
        face([corners[k - 1], corners[k], inner[k], inner[k - 1]], out, frame)
        for k, margin_m in enumerate((first_m, bottom_m, second_m, top_m))
        if margin_m
    ]
    return whole([lined(whole(bars), lining), face(inner, out, GLASS)])


def seat(at: Vec, width_m: float, back_m: float, tint: Tint) -> Piece:
    (x, y, z), half_m = at, width_m / 2
    cushion = box((x - half_m, y - 0.15, z - 0.14), (x + half_m, y + 0.33, z), tint)
    return whole(
        [cushion, box((x - half_m, y - 0.27, z - 0.1), (x + half_m, y - 0.15, z + back_m), tint)]
    )


def far_lamps(end_m: float, outside_m: float, head_m: float, tail_m: float) -> Piece:
    """Make lamps of one triangle each, with the heights of their upper edges."""
    ends = ((end_m, head_m, AHEAD, HEADLAMP), (-end_m, tail_m, BACK, TAIL_LAMP))
    return both_sides(
        *(
            face([(outside_m, y, z), (outside_m - 0.55, y, z), (outside_m, y, z - 0.3)], out, tint)
            for y, z, out, tint in ends
        )
    )


def far_shadow(half_width_m: float, end_m: float) -> Piece:
    return panel((-half_width_m, -end_m, _LIFT_M), (half_width_m, end_m, _LIFT_M), UP, _SHADE)


def _soft_patch(
    inner: Sequence[tuple[float, float]], outer: Sequence[tuple[float, float]], tint: Tint
) -> Piece:
    """Make a patch on the ground that fades out between two quadrilaterals, both anticlockwise."""
    triangles = [(0, 1, 2), (0, 2, 3)]
    for k in range(4):
        triangles += [(k, k + 4, (k + 1) % 4 + 4), (k, (k + 1) % 4 + 4, (k + 1) % 4)]
    patch = piece([(x, y, _LIFT_M) for x, y in (*inner, *outer)], UP, triangles, tint)
    patch.rows[4:, OPACITY] = 0.0
    return patch


def shadow(half_width_m: float, end_m: float, opacity: float = 0.7) -> Piece:
    signs, blur_m = ((-1, -1), (1, -1), (1, 1), (-1, 1)), min(0.25, half_width_m / 2)
    inner, outer = (
        [(x * (half_width_m + grown_m), y * (end_m + grown_m)) for x, y in signs]
        for grown_m in (-blur_m, blur_m)
    )
    return _soft_patch(inner, outer, Tint((0.0, 0.0, 0.0), Finish.SHADOW, opacity))


def beam(end_m: float) -> Piece:
    inner = [(-0.55, end_m + 1.5), (0.55, end_m + 1.5), (0.6, end_m + 3), (-0.6, end_m + 3)]
    outer = [(-0.95, end_m + 0.2), (0.95, end_m + 0.2), (2.1, end_m + 8), (-2.1, end_m + 8)]
    return _soft_patch(inner, outer, Tint((1.0, 0.93, 0.74), Finish.BEAM, 0.3))


def plates(end_m: float, front_m: float, back_m: float) -> Piece:
    """Make number plates, with the heights of their middles."""
    parts = []
    for sign, up_m, out in ((1, front_m, AHEAD), (-1, back_m, BACK)):
        y = sign * (end_m - 0.005)
        parts.append(panel((-0.25, y, up_m - 0.055), (0.25, y, up_m + 0.055), out, WHITE))
        for x in (-0.2, -0.13, -0.02, 0.05, 0.15):
            low, high = (x, sign * end_m, up_m - 0.03), (x + 0.04, sign * end_m, up_m + 0.03)
            parts.append(panel(low, high, out, LINING))
    return whole(parts)
