"""Ears, earrings, glasses and moustaches, on a head of the usual proportions."""

import numpy as np

from engine.face.dyes import WHITE, Dye, mixed, shaded
from engine.face.pieces import Piece, ball, curve, joined, paint, pair, ramp, sheet, tube
from engine.face.skull import MOUTH_LEVEL, on_face

_GOLD = paint("#f2b63c", 1.0)
_LOBE = np.array([7.55, 0.65, -3.15])
# A frame has a squareness, a lens's half width and height, and a rim's thickness and colour.
_FRAMES = {"Round": (1.0, 2.35, 2.1, 0.13, "#b98a3e"), "Square": (0.5, 2.45, 1.75, 0.19, "#33262a")}


def ears() -> Piece:
    angles = np.linspace(0.0, 2 * np.pi, 14, endpoint=False)
    outline = np.cos(angles) * (1.15 + 0.25 * np.sin(angles)) + 1.85j * np.sin(angles)
    # Rows of size, thickness and shade run from behind, over the rim and into the hollow.
    size = np.array([0.5, 1, 0.95, 0.72, 0.6, 0.36, 0])[:, None]
    proud = np.array([-0.9, -0.2, 0.2, 0.22, -0.1, 0.02, -0.4])[:, None]
    light = np.array([0.8, 0.95, 1, 0.98, 0.78, 0.9, 0.5])[:, None]
    places = (outline * size)[..., None]
    back, out = np.array([0.66, -0.75, 0.0]), np.array([0.75, 0.66, 0.0])
    rows = places.real * back + places.imag * (0.14, -0.1, 1) + proud[..., None] * out
    skin = paint(WHITE, 0.1)
    colours = shaded(mixed(skin, skin * (1, 0.8, 0.8, 1), ramp(size, 0.2, 1.4)), light)
    ear = sheet(rows + np.array([7.65, 0.2, -1.4]), colours).flipped()
    return pair(ear).marked(dye=Dye.SKIN)


def earrings(kind: str) -> Piece:
    if kind == "Studs":
        return pair(ball(_LOBE, (0.36,) * 3, _GOLD, 6))
    ring = np.exp(1j * np.linspace(0.0, 2 * np.pi, 13))[:, None]
    line = _LOBE + (ring.real - 0.9) * (0, 0, 1.05) + ring.imag * (0.7, 0.75, 0)
    return pair(tube(np.hstack([line, np.full((13, 2), 0.14)]), (0.75, -0.7, 0), _GOLD, 4))


def glasses(kind: str) -> Piece:
    squareness, wide, high, thickness, colour = _FRAMES[kind]
    turn = np.linspace(0.0, 2 * np.pi, 25)
    across, up = (np.sign(one) * np.abs(one) ** squareness for one in (np.cos(turn), np.sin(turn)))
    x = 3.35 + wide * across
    rim = np.column_stack([x, 8.6 - 0.035 * x**2, high * up - 0.05])
    bridge = curve([(0, 8.85, 0.65), (0.55, 8.75, 0.58), (3.4 - wide, 8.55, 0.35)], 4)
    arm = curve([rim[1], (7.1, 6.2, 0.6), (7.75, 2.5, 0.6), (7.7, -0.4, 0.3)], 7)
    wires = (
        tube(np.hstack([line, np.full((len(line), 2), thickness)]), facing, paint(colour, 0.6), 4)
        for line, facing in ((rim, (0, 1, 0)), (bridge, (0, 1, 0)), (arm, (0, 0, 1)))
    )
    return pair(joined(*wires))


def moustache() -> Piece:
    knots = [(0, 1.02, 0.3), (0.7, 1.05, 0.46), (1.8, 0.88, 0.42), (2.9, 0.3, 0.05)]
    x, z, width = curve(knots, 8).T
    line = on_face(x + 1j * (z + MOUTH_LEVEL)) + np.array([0, 0.16, 0])
    spine = np.column_stack([line, width, 0.7 * width])
    return pair(tube(spine, (0, 1, 0), shaded(paint(WHITE), 0.9), 6)).marked(dye=Dye.HAIR)
