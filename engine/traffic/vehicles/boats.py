"""A gondola and a water-bus. Heights are from the water, and low enough for footbridges."""

import math
from collections.abc import Sequence
from itertools import pairwise

from engine.core.space import Vec
from engine.traffic.pieces import (
    AHEAD,
    BACK,
    DOWN,
    LEFT,
    RIGHT,
    UP,
    Finish,
    Piece,
    Tint,
    ball,
    both_sides,
    box,
    cycling,
    face,
    lined,
    panel,
    placed,
    sheet,
    tube,
    whole,
)
from engine.traffic.vehicle_model import VehicleModel
from engine.traffic.vehicles import fittings
from engine.traffic.vehicles.figures import COAT, as_driver, leg, upper_body
from engine.traffic.vehicles.fittings import DARK_GLASS, HEADLAMP, METAL, PAINT, TRIM, WHITE, WOOD

Rib = tuple[float, float, float, float]  # along, half the width, and the heights of edge and keel

_GONDOLA: tuple[Rib, ...] = (
    (-4.75, 0.0, 1.15, 1.05), (-4.1, 0.2, 0.68, 0.3), (-3.1, 0.48, 0.45, -0.05),
    (-1.9, 0.66, 0.38, -0.05), (0.0, 0.72, 0.36, -0.05), (1.9, 0.62, 0.4, -0.05),
    (3.1, 0.42, 0.5, -0.05), (4.0, 0.18, 0.7, 0.25), (4.5, 0.0, 0.95, 0.75),
)  # fmt: skip
_WATER_BUS: tuple[Rib, ...] = (
    (-5.5, 0.0, 0.6, 0.0), (-5.45, 0.8, 0.6, -0.05), (-4.4, 1.25, 0.58, -0.05),
    (2.6, 1.25, 0.58, -0.05), (4.2, 0.85, 0.7, -0.05), (5.5, 0.0, 0.9, 0.2),
)  # fmt: skip
_VELVET, _STRAW = Tint((0.6, 0.08, 0.1)), Tint((0.85, 0.75, 0.45))
_LANTERN, _CABIN = Tint((1.0, 0.8, 0.4), Finish.LIT), Tint((0.7, 0.68, 0.6), Finish.LIT)


def _hull(ribs: Sequence[Rib], deck: Tint, open_m: tuple[float, float] = (0.0, 0.0)) -> Piece:
    """The hull is decked, except between the ribs at `open_m`."""
    grid = [
        [(0.65 * half, y * (0.97 if half < 0.1 else 1), keel), (half, y, edge)]
        for y, half, edge, keel in ribs
    ]
    parts = [both_sides(sheet(grid, (0, 0, 0.5), PAINT))]
    for (y0, half0, z0, _), (y1, half1, z1, _) in pairwise(ribs):
        if open_m[0] <= y0 and y1 <= open_m[1]:
            x0, x1 = 0.75 * half0, 0.75 * half1
            parts.append(
                face([(x0, y0, 0.08), (x1, y1, 0.08), (-x1, y1, 0.08), (-x0, y0, 0.08)], UP, WOOD)
            )
            parts.append(
                both_sides(
                    face(
                        [(x0, y0, 0.08), (x1, y1, 0.08), (half1, y1, z1), (half0, y0, z0)],
                        LEFT,
                        WOOD,
                    )
                )
            )
        else:
            corners = [(half0, y0, z0), (half1, y1, z1), (-half1, y1, z1), (-half0, y0, z0)]
            parts.append(face(list(dict.fromkeys(corners)), UP, deck))
    for y, half, z, _ in (rib for rib in ribs if rib[0] in open_m and open_m[0] < open_m[1]):
        corners = [(half, y, z), (-half, y, z), (-0.75 * half, y, 0.08), (0.75 * half, y, 0.08)]
        parts.append(face(corners, AHEAD if y == open_m[0] else BACK, WOOD))
    return whole(parts)


def _gondolier(sides: int) -> Piece:
    def rowing(angle: float) -> Piece:
        push_m = 0.5 + 0.5 * math.cos(angle)
        hands = (0.1, 0.3 + 0.3 * push_m, 0.22)
        body = upper_body((0.0, -2.6, 1.08), 0.08 + 0.22 * push_m, hands, WHITE, sides)
        grip, blade = (
            (-0.1, hands[1] - 2.55, 1.36),
            (0.68, -3.5 - 0.9 * push_m, 0.02 + 0.04 * math.sin(angle)),
        )
        parts = [body, tube([grip, blade], (0.022, 0.04), WOOD, 3)]
        y = -2.5 + 0.22 * push_m
        parts.append(
            tube(
                [(0.0, y, z) for z in (1.85, 1.87, 1.94, 1.95)],
                (0.2, 0.11, 0.1, 0.0),
                _STRAW,
                sides,
            )
        )
        return whole(parts)

    legs = [
        leg((x, -2.6, 1.12), (x, y, 0.45), TRIM, sides // 2 + 1)
        for x, y in ((0.1, -2.35), (-0.1, -3.0))
    ]
    return as_driver(cycling(rowing, 5.0), *legs)


def gondola() -> VehicleModel:
    seats = ((0.0, -2.6, 1.08), (0.25, -1.4, 0.3), (-0.25, -1.4, 0.3), (0.0, 0.9, 0.3))
    blade = [(0.0, 4.35, 0.7), (0.0, 4.52, 0.85), (0.0, 4.56, 1.3), (0.0, 4.42, 1.3)]
    prow = [
        face(blade, RIGHT, METAL),
        face(
            [(0.0, 4.36, 1.3), (0.0, 4.75, 1.28), (0.0, 4.68, 1.5), (0.0, 4.45, 1.55)], RIGHT, METAL
        ),
    ]
    hull = [
        _hull(_GONDOLA, PAINT, (-1.9, 1.9)),
        fittings.seat((0.0, -1.4, 0.3), 0.95, 0.5, _VELVET),
    ]
    hull.append(box((-0.05, 3.3, 0.55), (0.05, 3.4, 0.78), _LANTERN))
    teeth = [
        panel((0.0, 4.5, z), (0.0, 4.73, z + 0.035), RIGHT, METAL)
        for z in (0.92, 0.99, 1.06, 1.13, 1.2)
    ]
    rail = tube([(half - 0.02, y, z) for y, half, z, _ in _GONDOLA[1:-1]], [0.02] * 7, _STRAW, 3)
    fine = [
        *hull,
        both_sides(*prow, *teeth, rail),
        fittings.seat(seats[3], 0.5, 0.3, _VELVET),
        _gondolier(6),
    ]
    middling = whole([*hull, both_sides(*prow), _gondolier(4)])
    standing = as_driver(box((-0.2, -2.7, 0.5), (0.2, -2.45, 1.9), WHITE))
    coarse = whole([_hull([_GONDOLA[k] for k in (0, 2, 6, 8)], PAINT), standing])
    return VehicleModel((9.5, 1.44, 1.95), whole(fine), middling, coarse, seats)


def water_bus() -> VehicleModel:
    x, back_m, front_m, sill_m, eaves_m = 1.15, -4.4, 2.6, 0.85, 1.8
    helm = (0.0, 1.9, 0.6)
    seats = tuple((side * 0.7, y, 0.5) for y in (0.7, -0.4, -1.5, -2.6, -3.7) for side in (1, -1))
    roof = box(
        (-x - 0.08, back_m - 0.5, eaves_m),
        (x + 0.08, front_m + 0.25, eaves_m + 0.08),
        WHITE,
        (UP, AHEAD, BACK, LEFT, RIGHT),
    )
    shared = [roof, box((-0.08, 2.5, eaves_m), (0.08, 2.7, 2.0), HEADLAMP)]
    shared.append(box((-x, back_m, 0.55), (x, front_m, sill_m), WHITE, (AHEAD, BACK, LEFT, RIGHT)))

    def pane(start: tuple[float, float], end: tuple[float, float], out: Vec) -> Piece:
        corners = [(*start, sill_m), (*end, sill_m), (*end, eaves_m), (*start, eaves_m)]
        return fittings.window(corners, out, (0.07, 0.07, 0.05, 0.14), WHITE, _CABIN)

    right = [pane((x, back_m + k), (x, back_m + k + 1), RIGHT) for k in range(7)]
    right += [pane((0.0, y), (x, y), out) for y, out in ((front_m, AHEAD), (back_m, BACK))]
    right.append(tube([(half - 0.02, y, z) for y, half, z, _ in _WATER_BUS[1:]], [0.045] * 5, TRIM))
    right.append(lined(panel((x, back_m, 0.55), (1.25, front_m, 0.58), UP, WHITE), WHITE))
    right.append(panel((x - 0.01, back_m, 0.4), (x - 0.01, front_m, sill_m), LEFT, _CABIN))
    right += [
        panel((0.0, y, 0.4), (x, y, sill_m), out, _CABIN)
        for y, out in ((front_m - 0.01, BACK), (back_m + 0.01, AHEAD))
    ]
    right.append(
        placed(ball((0, 0, 0), (0.06, 0.2, 0.2), Tint((0.9, 0.35, 0.1))), (x + 0.02, -0.4, 0.82))
    )
    fine = [_hull(_WATER_BUS, WOOD, (back_m, front_m)), *shared, both_sides(*right)]
    fine.append(panel((-x, back_m, eaves_m), (x, front_m, eaves_m), DOWN, _CABIN))
    fine += [fittings.seat(at, 0.6, 0.5, Tint((0.2, 0.4, 0.32), Finish.LIT)) for at in seats]
    fine.append(as_driver(upper_body(helm, 0.0, (0.18, 0.45, 0.3), COAT)))
    low, high = (-x, back_m, sill_m), (x, front_m, eaves_m)
    glass = box(low, high, DARK_GLASS, (AHEAD, BACK, LEFT, RIGHT))
    posts = (
        panel((x, y - 0.07, sill_m), (x + 0.02, y + 0.07, eaves_m), RIGHT, WHITE)
        for y in (back_m + k for k in range(8))
    )
    middling = whole([_hull(_WATER_BUS, WOOD), *shared, glass, both_sides(*posts)])
    coarse = [
        _hull([_WATER_BUS[k] for k in (1, 3, 5)], WHITE),
        glass,
        shared[2],
        panel(low, high, UP, WHITE),
    ]
    coarse.append(panel((-0.8, -5.45, 0.0), (0.8, -5.45, 0.6), BACK, PAINT))
    return VehicleModel((11.0, 2.56, 2.0), whole(fine), middling, whole(coarse), (helm, *seats))
