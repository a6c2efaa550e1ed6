"""Drivers, porters and draught animals."""

import math

import numpy as np

from engine.core.shapes import units
from engine.core.space import Vec, moved
from engine.traffic.pieces import (
    AHEAD,
    RIGHT,
    ROLE,
    UP,
    Piece,
    Role,
    Tint,
    ball,
    both_sides,
    cycling,
    placed,
    rod,
    tube,
    whole,
)

SKIN, _HAIR = Tint((0.76, 0.57, 0.45)), Tint((0.17, 0.12, 0.09))
COAT, TUNIC = Tint((0.2, 0.24, 0.32)), Tint((0.66, 0.58, 0.44))
_THIGH_M = 0.45


def as_driver(*pieces: Piece) -> Piece:
    return whole(pieces).having(ROLE, Role.DRIVER)


def upper_body(hips: Vec, lean_m: float, hands: Vec, clothes: Tint, sides: int = 6) -> Piece:
    """`hands` is the right one, from the hips. The top of the head is 0.84 m above them."""
    path = [(0.0, lean_m * up_m / 0.56, up_m) for up_m in (0.0, 0.48, 0.58)]
    trunk = placed(tube(path, (0.13, 0.15, 0.04), clothes, sides), scale=(1.4, 1.0, 1.0))
    parts = [trunk, ball((0.0, lean_m + 0.04, 0.7), (0.09, 0.1, 0.12), SKIN, sides)]
    if sides > 4:
        shoulder = (0.18, lean_m * 0.85, 0.48)
        elbow = (0.23, (shoulder[1] + hands[1]) / 2 - 0.03, (shoulder[2] + hands[2]) / 2 - 0.07)
        arm = tube([shoulder, elbow], (0.055, 0.048), clothes), rod(elbow, hands, 0.038, SKIN)
        parts += [both_sides(*arm), ball((0.0, lean_m + 0.01, 0.74), (0.1, 0.11, 0.1), _HAIR)]
    return placed(whole(parts), hips)


def leg(hip: Vec, foot: Vec, tint: Tint, sides: int = 4) -> Piece:
    """The knee bends forwards, as far as the foot's nearness to the hip makes it."""
    way = np.subtract(foot, hip)
    bent_m = math.sqrt(max(_THIGH_M**2 - way @ way / 4, 0.0))
    x, y, z = (np.add(hip, foot) / 2 + units(np.cross(RIGHT, way)) * bent_m).tolist()
    limb = tube([hip, (x, y, z), foot], (0.095, 0.07, 0.045), tint, sides)
    toes = tube([moved(foot, AHEAD, -0.05), moved(foot, AHEAD, 0.19)], (0.055, 0.025), _HAIR)
    return whole([limb, toes]) if sides > 3 else limb


def _step(angle: float, reach_m: float) -> tuple[float, float]:
    """Return how far ahead a foot is, and how high. It is highest as it swings forwards."""
    return -reach_m * math.cos(angle), 0.08 + 0.035 * math.sin(angle)


def walker(along_m: float, hands: Vec, sides: int = 6) -> Piece:
    """Make a porter in a tunic, who leans into the load."""

    def legs(angle: float) -> Piece:
        feet = [(x, *_step(angle + turn, 0.3)) for x, turn in ((0.1, 0.0), (-0.1, math.pi))]
        return whole(leg((foot[0], 0.0, 0.92), foot, SKIN, sides // 2 + 1) for foot in feet)

    skirt = tube([(0.0, 0.0, 0.58), (0.0, 0.0, 0.95)], (0.25, 0.16), TUNIC, sides)
    body = upper_body((0.0, 0.0, 0.88), 0.14, hands, TUNIC, sides)
    return placed(as_driver(body, skirt, cycling(legs, 1.5, strides=True)), (0.0, along_m, 0.0))


def animal(along_m: float, *, is_ox: bool, sides: int = 8) -> Piece:
    """Make an ox or a mule, which reaches 0.85 m behind its middle and 1.4 m ahead."""
    hide = Tint((0.78, 0.72, 0.62) if is_ox else (0.4, 0.3, 0.23))
    girth_m, poll_m, stout = (0.4, 1.27, 1.3) if is_ox else (0.31, 1.52, 1.0)
    spine = [(0.0, y, 1.0) for y in (-0.8, -0.62, 0.0, 0.5, 0.74)]
    radii = [share * girth_m for share in (0.0, 0.9, 1.0, 0.98, 0.0)]
    trunk = placed(tube(spine, radii, hide, sides), scale=(0.85, 1.0, 1.0))
    poll, nose = (0.0, 1.0, poll_m), (0.0, 1.3, poll_m - 0.3)
    neck = tube([(0.0, 0.45, 1.05), poll], (0.8 * girth_m, 0.11 * stout), hide, sides - 2 or 3)
    skull = [moved(poll, (0.0, -1.0, 1.0), 0.07), poll, nose, moved(nose, (0.0, 1.0, -1.0), 0.03)]
    head = tube(skull, (0.0, 0.135 * stout, 0.075 * stout, 0.0), hide, max(sides - 2, 3))

    def legs(angle: float) -> Piece:
        parts = []
        for quarter, (x, y) in enumerate(
            ((-0.16, -0.52), (-0.16, 0.45), (0.16, -0.52), (0.16, 0.45))
        ):
            ahead_m, up_m = _step(angle - quarter * math.pi / 2, 0.27)
            knee = (x, y + ahead_m / 2 + math.copysign(up_m, y), 0.45)
            path = [(x, y, 0.98), knee, (x, y + ahead_m, up_m - 0.04)]
            parts.append(
                tube(path, (0.13 * stout, 0.055 * stout, 0.05 * stout), hide, sides // 4 + 3)
            )
        return whole(parts)

    parts = [trunk, neck, head, cycling(legs, 1.5, strides=True)]
    if sides > 4:
        parts.append(
            tube(
                [(0.0, -0.72, 1.2), (0.0, -0.83, 0.9), (0.0, -0.8, 0.5)], (0.02, 0.03, 0.04), _HAIR
            )
        )
        root = moved(moved(poll, UP, 0.07), RIGHT, 0.07)
        if is_ox:
            horn = [root, moved(root, (0.2, 0.02, 0.06), 1.0), moved(root, (0.26, 0.1, 0.24), 1.0)]
            ear = tube(horn, (0.04, 0.03, 0.0), Tint((0.3, 0.27, 0.22)))
        else:
            ear = tube([root, moved(root, (0.05, -0.05, 0.25), 1.0)], (0.05, 0.012), hide)
            parts.append(rod((0.0, 0.4, 1.3), (0.0, 0.93, poll_m + 0.09), 0.04, _HAIR))
        parts.append(
            both_sides(
                ear, ball((0.095 * stout, 1.1, poll_m - 0.04), (0.02, 0.025, 0.025), _HAIR, 4)
            )
        )
    return placed(whole(parts), (0.0, along_m, 0.0))
