"""A bicycle. Its size leaves out the rider."""

import math

from engine.core.space import Vec
from engine.traffic.pieces import (
    AHEAD,
    BACK,
    RIGHT,
    Piece,
    both_sides,
    box,
    cycling,
    face,
    lined,
    rod,
    sheet,
    steered,
    whole,
)
from engine.traffic.vehicle_model import VehicleModel
from engine.traffic.vehicles import fittings
from engine.traffic.vehicles.figures import COAT, as_driver, leg, upper_body
from engine.traffic.vehicles.fittings import HEADLAMP, METAL, PAINT, RUBBER, TAIL_LAMP, TRIM

_REAR, _FRONT, _CRANK = (0.0, -0.535, 0.34), (0.0, 0.535, 0.34), (0.0, -0.08, 0.29)
_POST, _HEAD, _SADDLE = (0.0, -0.24, 0.8), (0.0, 0.36, 0.84), (0.0, -0.28, 0.94)
_BARS = (0.0, 0.31, 1.03)
_GEAR_M = 4.2  # for one turn of the pedals


def _pedals(angle: float) -> list[Vec]:
    y, z = 0.16 * math.sin(angle), 0.16 * math.cos(angle)
    return [(side * 0.11, _CRANK[1] + side * y, _CRANK[2] + side * z) for side in (1, -1)]


def _rider(sides: int) -> Piece:
    def legs(angle: float) -> Piece:
        feet = [(x, y - 0.08, z + 0.06) for x, y, z in _pedals(angle)]
        return whole(leg((foot[0], *_SADDLE[1:]), foot, TRIM, sides // 2 + 1) for foot in feet)

    return as_driver(
        upper_body(_SADDLE, 0.24, (0.24, 0.57, 0.1), COAT, sides), cycling(legs, _GEAR_M)
    )


def _fine() -> Piece:
    def cranks(angle: float) -> Piece:
        arms = [
            rod((x / 2, *_CRANK[1:]), (x / 2, y, z), 0.012, METAL, 3) for x, y, z in _pedals(angle)
        ]
        return whole(
            [
                *arms,
                *(rod((x / 2, y, z), (1.5 * x, y, z), 0.02, TRIM, 3) for x, y, z in _pedals(angle)),
            ]
        )

    rear, front = (
        fittings.spoked_wheel(at, 0.04, 0.045, 8, (RUBBER, METAL)) for at in (_REAR, _FRONT)
    )
    frame = [
        rod(*ends, 0.022, PAINT) for ends in ((_CRANK, _POST), (_POST, _HEAD), (_CRANK, _HEAD))
    ]
    frame += [
        both_sides(*(rod((0.05, *_REAR[1:]), end, 0.013, PAINT, 3) for end in (_POST, _CRANK)))
    ]
    frame += [
        rod(_POST, _SADDLE, 0.014, METAL, 3),
        box((-0.07, -0.4, 0.91), (0.07, -0.15, 0.95), TRIM),
    ]
    frame.append(box((-0.03, -0.36, 0.8), (0.03, -0.3, 0.86), TAIL_LAMP))
    fork = [
        front,
        both_sides(rod((0.05, *_FRONT[1:]), _HEAD, 0.015, PAINT, 3)),
        rod(_HEAD, _BARS, 0.016, METAL),
    ]
    fork += [
        both_sides(rod(_BARS, (0.265, 0.27, 1.03), 0.016, TRIM)),
        box((-0.035, 0.37, 0.86), (0.035, 0.45, 0.93), HEADLAMP),
    ]
    turning = steered(whole(fork), 0.0, 0.4, 1.07)
    return whole(
        [
            rear,
            *frame,
            turning,
            cycling(cranks, _GEAR_M),
            _rider(6),
            fittings.shadow(0.14, 0.8, 0.3),
        ]
    )


def _far(sides: int) -> list[Piece]:
    parts = []
    for _, y, z in (_REAR, _FRONT):
        rings = [
            [(0.0, y + b, z + c) for _, b, c in fittings.circle(0, r, sides)] for r in (0.34, 0.28)
        ]
        parts.append(lined(sheet(rings, (1, 0, 0), RUBBER, is_closed=True), RUBBER))
    return parts


def bicycle() -> VehicleModel:
    bars = [
        rod(*ends, 0.025, PAINT, 3)
        for ends in ((_CRANK, _SADDLE), (_POST, _HEAD), (_CRANK, _HEAD), (_FRONT, _BARS))
    ]
    middling = whole(
        [*_far(7), *bars, rod((-0.26, 0.3, 1.02), (0.26, 0.3, 1.02), 0.02, TRIM, 3), _rider(4)]
    )
    discs = (fittings.disc((0.01, y, z), 0.3, 4, TRIM) for _, y, z in (_REAR, _FRONT))
    body = box(
        (-0.18, -0.35, 0.5), (0.18, -0.05, 1.65), COAT, (AHEAD, BACK, RIGHT, (-1.0, 0.0, 0.0))
    )
    coarse = whole(
        [both_sides(*discs, face([_CRANK, _POST, _HEAD], RIGHT, PAINT)), as_driver(body)]
    )
    return VehicleModel((1.75, 0.55, 1.05), _fine(), middling, coarse, (_SADDLE,))
