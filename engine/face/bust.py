"""A neck and shoulders, for a head in close-up."""

import numpy as np

from engine.face.appearance import Appearance
from engine.face.dyes import shaded
from engine.face.pieces import Piece, ball, curve, joined, paint, ramp, tube

NECK_JOINT = (0.0, -1.0, -7.0)
_AHEAD = (0, 1, 0)


def build_bust(appearance: Appearance, complexion: str) -> Piece:
    knots = [(0, -1.2, -15, 3.6, 3.3), (0, -1.0, -10.5, 2.9, 3.0), (0, -1.4, -4.5, 3.6, 3.9)]
    spine = curve(knots, 6)
    light = 0.95 - 0.3 * ramp(spine[:, 2], -13.0, -8.5)
    neck = tube(spine, _AHEAD, shaded(paint(complexion, 0.1), light)[:, None], 12)
    angles = np.linspace(-0.5, 1.6, 18) * np.pi
    out, y = 3.8 * np.cos(angles), 3.9 * np.sin(angles)
    band = np.column_stack([out, y - 1.0, -13.6 - 0.2 * y, 1.1 + 0 * y, 1.45 + 0 * y])
    scarf = paint(appearance.scarf)
    ends = []
    for x, shade in (-1.4, 0.9), (3.4, 1.0):
        way = [(x, 7.6, -24, 0.1, 0.1), (0.8 * x, 6.6, -20, 1.7, 0.5), (0.6, 4.2, -15.2, 0.7, 0.5)]
        ends.append(tube(curve(way, 6), _AHEAD, shaded(scarf, shade), 6))
    knot = ball((0.6, 4.2, -15.0), (1.5, 1.2, 1.4), scarf)
    coat = [
        (0, -1, -40, 12.2, 8.2),
        (0, -0.5, -30, 13.2, 8.9),
        (0, -1.2, -22.5, 14.4, 7.4),
        (0, -1.5, -17.4, 12.6, 5.4),
        (0, -1.4, -13.4, 3.6, 3.4),
    ]
    shoulders = tube(curve(coat, 10), _AHEAD, paint(appearance.coat), 16)
    return joined(neck, tube(band, (0, 0, 1), scarf, 6), knot, *ends, shoulders)
