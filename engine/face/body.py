"""Neck, shoulders and the rest: rigid pieces, of which the limbs swing."""

from typing import NamedTuple

import numpy as np

from engine.face.looks import Looks
from engine.face.pieces import (
    Floats,
    Numbers,
    Piece,
    ball,
    curve,
    joined,
    paint,
    ramp,
    shaded,
    tube,
)

EYE_LEVEL = 150.0  # above the ground
NECK_JOINT = (0.0, -1.0, -7.0)
_AHEAD = (0, 1, 0)
_TROUSERS, _BOOTS = paint("#2f3548"), paint("#5a3524", 0.3)


class Limb(NamedTuple):
    piece: Piece
    joint: tuple[float, float, float]


def _column(knots: Numbers, colour: Floats, steps: int, sides: int) -> Piece:
    return tube(curve(knots, steps), _AHEAD, colour, sides)


def build_bust(looks: Looks, complexion: str) -> Piece:
    spine = curve(
        [(0, -1.2, -15, 3.6, 3.3), (0, -1.0, -10.5, 2.9, 3.0), (0, -1.4, -4.5, 3.6, 3.9)], 6
    )
    light = 0.95 - 0.3 * ramp(spine[:, 2], -13.0, -8.5)
    neck = tube(spine, _AHEAD, shaded(paint(complexion, 0.1), light)[:, None], 12)
    angles = np.linspace(-0.5, 1.6, 18) * np.pi
    x, y = 3.8 * np.cos(angles), 3.9 * np.sin(angles)
    band = np.column_stack([x, y - 1.0, -13.6 - 0.2 * y, 1.1 + 0 * x, 1.45 + 0 * x])
    scarf = paint(looks.scarf)
    ends = [
        _column(
            [
                (tip, 7.6, -24, 0.1, 0.1),
                (0.8 * tip, 6.6, -20, 1.7, 0.5),
                (0.6, 4.2, -15.2, 0.7, 0.5),
            ],
            shaded(scarf, light),
            6,
            6,
        )
        for tip, light in ((-1.4, 0.9), (3.4, 1.0))
    ]
    knot = ball((0.6, 4.2, -15.0), (1.5, 1.2, 1.4), scarf)
    coat = [
        (0, -1, -40, 12.2, 8.2),
        (0, -0.5, -30, 13.2, 8.9),
        (0, -1.2, -22.5, 14.4, 7.4),
        (0, -1.5, -17.4, 12.6, 5.4),
        (0, -1.4, -13.4, 3.6, 3.4),
    ]
    return joined(
        neck, tube(band, (0, 0, 1), scarf, 6), knot, *ends, _column(coat, paint(looks.coat), 10, 16)
    )


def build_coat(looks: Looks) -> Piece:
    """From the hem up to where the bust begins."""
    knots = [
        (0, -1, -90, 18.5, 13.5),
        (0, -1.5, -68, 15.5, 11),
        (0, -1, -50, 11.2, 7.8),
        (0, -1, -40, 12.2, 8.2),
    ]
    belt = [(0, -1, -52, 12.1, 8.6), (0, -1, -48, 11.7, 8.3)]
    buttons = [
        ball((0, y, z), (0.9, 0.5, 0.9), paint(looks.scarf, 0.8), 6)
        for y, z in ((8.3, -33), (7.2, -41), (7.7, -50))
    ]
    return joined(_column(knots, paint(looks.coat), 8, 16), _column(belt, _BOOTS, 2, 16), *buttons)


def build_arm(looks: Looks, complexion: str) -> Limb:
    knots = [
        (20.5, 1.5, -67, 2.9, 3.0),
        (18, -2.5, -45, 3.4, 3.6),
        (14.4, -1.5, -25, 4.1, 4.4),
        (12.4, -1.5, -20, 3.2, 3.6),
        (10.5, -1.5, -17.6, 0.1, 0.1),
    ]
    skin = paint(complexion, 0.1)
    hand, thumb = (
        ball((21, 2.4, -72), (1.7, 3.2, 6.2), skin),
        ball((20, 5.2, -70.5), (1, 1.1, 3), skin, 6),
    )
    return Limb(
        joined(_column(knots, shaded(paint(looks.coat), 0.95), 11, 8), hand, thumb),
        (14.0, -1.5, -21.0),
    )


def build_leg() -> Limb:
    leg = [(6.5, -1.5, -130, 3.6, 3.9), (6.5, 0, -106, 4.6, 4.9), (6.5, -1, -70, 6.2, 6.6)]
    boot = [(6.5, -2, -EYE_LEVEL, 3.7, 4.4), (6.5, -2, -141, 3.4, 3.9), (6.5, -1.5, -126, 4.5, 4.8)]
    foot = ball((6.7, 3, 3 - EYE_LEVEL), (4.1, 10, 3.6), _BOOTS)
    return Limb(
        joined(_column(leg, _TROUSERS, 5, 8), _column(boot, _BOOTS, 4, 8), foot), (6.5, -1.0, -68.0)
    )
