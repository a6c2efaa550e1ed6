"""A bus with two doors on its right, and seats for those who ride in it."""

from itertools import pairwise

from engine.core.space import Vec
from engine.traffic.pieces import (
    AHEAD,
    BACK,
    DOWN,
    LEFT,
    RIGHT,
    ROLE,
    SINE,
    UP,
    Finish,
    Piece,
    Role,
    Tint,
    both_sides,
    box,
    face,
    lined,
    mirrored,
    panel,
    placed,
    rod,
    sheet,
    steered,
    whole,
)
from engine.traffic.vehicle_model import VehicleModel
from engine.traffic.vehicles import fittings
from engine.traffic.vehicles.figures import COAT, as_driver, upper_body
from engine.traffic.vehicles.fittings import (
    DARK_GLASS,
    HEADLAMP,
    INDICATOR,
    METAL,
    PAINT,
    RUBBER,
    TAIL_LAMP,
    TRIM,
    WHITE,
    window,
)

_SIZE_M = (9.6, 2.36, 2.95)
_END_M, _HALF_M, _FLOOR_M, _WAIST_M, _LINTEL_M, _EAVES_M = 4.76, 1.13, 0.32, 1.2, 2.35, 2.66
_AXLES_M, _WHEEL_M, _ARCH_M = (-2.45, 2.6), 0.45, 0.55
_BAYS_M = (-_END_M, -3.1, -1.8, -0.6, 0.6, 1.95, 3.4, 4.6, _END_M)
_DOORS_M = (-0.6, 3.4)  # where their bays begin
_WALL, _FLOOR = Tint((0.66, 0.66, 0.62), Finish.LIT), Tint((0.27, 0.28, 0.3), Finish.LIT)
_CLOTH, _POLE = Tint((0.16, 0.27, 0.52), Finish.LIT), Tint((0.9, 0.72, 0.12), Finish.LIT)
_BLIND = Tint((1.0, 0.68, 0.12), Finish.LIT)
_DRIVER = (-0.6, 3.85, 1.05)
_SEATS = tuple(
    (side * x, y, 1.12 if min(abs(y - one) for one in _AXLES_M) < 0.8 else 0.85)
    for y in (1.2, 2.5, 0.3, -0.55, -1.4, -2.5, -3.45, -4.3)
    for side in (1, -1)
    for x in (0.84, 0.42)
    if side < 0 or not -0.9 < y < 0.9
)


def _upright(start_m: float, end_m: float, low_m: float, high_m: float) -> list[Vec]:
    places = (start_m, low_m), (end_m, low_m), (end_m, high_m), (start_m, high_m)
    return [(_HALF_M, y, z) for y, z in places]


def _skirt(start_m: float, end_m: float) -> Piece:
    """Make the wall under one bay's window, round any wheel that is there."""
    edge = [(start_m, _FLOOR_M), (end_m, _FLOOR_M)]
    for axle_m in (one for one in _AXLES_M if start_m < one < end_m):
        arch = [(axle_m + y, _WHEEL_M + z) for _, y, z in fittings.circle(0, _ARCH_M, 12)]
        edge[1:1] = [(arch[9][0], _FLOOR_M), *arch[9:], *arch[:4], (arch[3][0], _FLOOR_M)]
    grid = [[(_HALF_M, y, z), (_HALF_M, y, _WAIST_M)] for y, z in edge]
    return lined(sheet(grid, (0, 0, 1), PAINT), _WALL)


def _door(start_m: float, end_m: float) -> Piece:
    leaves, middle_m = [], (start_m + end_m) / 2
    for low_m, high_m, slide_m in ((start_m, middle_m, -0.5), (middle_m, end_m, 0.5)):
        leaf = window(
            _upright(low_m, high_m, _FLOOR_M, _LINTEL_M), RIGHT, (0.05, 0.05, 0.2, 0.08), TRIM, TRIM
        )
        slide = (0.045, slide_m if end_m + slide_m < _END_M else -1.05, 0.0)
        leaves.append(leaf.having(SINE, slide).having(ROLE, Role.DOOR))
    return whole(leaves)


def _side(*, has_doors: bool) -> Piece:
    parts = [lined(face(_upright(-_END_M, _END_M, _LINTEL_M, _EAVES_M), RIGHT, PAINT), _WALL)]
    for bay in pairwise(_BAYS_M):
        pane = _upright(*bay, _WAIST_M, _LINTEL_M)
        if has_doors and bay[0] in _DOORS_M:
            parts.append(_door(*bay))
        elif bay[1] - bay[0] < 0.5:
            parts += [_skirt(*bay), lined(face(pane, RIGHT, TRIM), _WALL)]
        else:
            parts += [_skirt(*bay), window(pane, RIGHT, (0.06, 0.06, 0.04, 0.04), TRIM, _WALL)]
    wheels = [fittings.road_wheel(_HALF_M + 0.02, y, _WHEEL_M) for y in _AXLES_M]
    parts += [wheels[0], steered(wheels[1], _HALF_M - 0.1, _AXLES_M[1], _AXLES_M[1] - _AXLES_M[0])]
    for y in _AXLES_M:
        low, high = (
            (0.65, y - _ARCH_M, _FLOOR_M),
            (_HALF_M - 0.01, y + _ARCH_M, _WHEEL_M + _ARCH_M + 0.01),
        )
        parts.append(lined(box(low, high, _FLOOR, (UP, AHEAD, BACK, LEFT)), RUBBER))
    parts.append(box((_HALF_M, _END_M - 0.1, 1.85), (_HALF_M + 0.05, _END_M, 2.25), RUBBER))
    return whole([*parts, _lamps()])


def _lamps() -> Piece:
    parts = []
    for y, up_m, tint, out in (
        (_END_M + 0.02, 0.62, HEADLAMP, AHEAD),
        (-_END_M - 0.02, 0.95, TAIL_LAMP, BACK),
    ):
        parts.append(panel((0.58, y, up_m), (0.92, y, up_m + 0.2), out, tint))
        parts.append(
            box((0.94, y * 0.98, up_m), (_HALF_M + 0.01, y, up_m + 0.2), INDICATOR, (out, RIGHT))
        )
    return whole(parts)


def _end(sign: int) -> Piece:
    y, out, sill_m = sign * _END_M, AHEAD if sign > 0 else BACK, 1.05 if sign > 0 else 1.5
    corners = [
        (-_HALF_M, y, sill_m),
        (_HALF_M, y, sill_m),
        (_HALF_M, y, _EAVES_M),
        (-_HALF_M, y, _EAVES_M),
    ]
    parts = [window(corners, out, (0.07, 0.07, 0.04, 0.34), TRIM if sign > 0 else PAINT, _WALL)]
    parts.append(lined(panel((-_HALF_M, y, _FLOOR_M), (_HALF_M, y, sill_m), out, PAINT), _WALL))
    parts.append(
        box((-_HALF_M, y, 0.28), (_HALF_M, y + sign * 0.03, 0.52), TRIM, (out, UP, LEFT, RIGHT))
    )
    y += sign * 0.01
    words_m = ((0.85, 0.6), (0.45, -0.1), (-0.18, -0.85)) if sign > 0 else ((0.2, -0.2),)
    return whole([*parts, *(panel((a, y, 2.42), (b, y, 2.57), out, _BLIND) for a, b in words_m)])


def _roof() -> Piece:
    grid = [
        [
            (x, y, _EAVES_M + 0.14 * (abs(x) < _HALF_M and abs(y) < _END_M))
            for x in (-_HALF_M, -0.9, 0.9, _HALF_M)
        ]
        for y in (-_END_M, 0.3 - _END_M, _END_M - 0.3, _END_M)
    ]
    return whole(
        [sheet(grid, (0, 0, 0), WHITE), box((-0.7, -3.0, 2.78), (0.7, -0.8, _SIZE_M[2]), METAL)]
    )


def _inside() -> Piece:
    low, high = (-_HALF_M, -_END_M, _FLOOR_M), (_HALF_M, _END_M, _FLOOR_M)
    parts = [
        panel(low, high, UP, _FLOOR),
        placed(panel(low, high, DOWN, _WALL), (0, 0, _EAVES_M - _FLOOR_M)),
    ]
    for x, y, z in (one for one in _SEATS if abs(one[0]) > 0.8):
        middle_m = x * 0.75
        parts.append(fittings.seat((middle_m, y, z), 0.86, 0.58, _CLOTH))
        parts.append(rod((x / 2, y, _FLOOR_M), (x / 2, y, z - 0.1), 0.04, TRIM))
    parts += [
        rod((x, y, _FLOOR_M), (x, y, _EAVES_M), 0.02, _POLE)
        for x, y in ((0.2, 0.9), (-0.2, -1.7), (0.7, -0.7), (-0.2, 3.3))
    ]
    parts += [
        fittings.seat(_DRIVER, 0.5, 0.7, TRIM),
        box((-_HALF_M, 4.4, _FLOOR_M), (0.0, _END_M - 0.01, 1.3), TRIM, (UP, BACK, RIGHT)),
    ]
    parts.append(box((-1.1, 3.5, _FLOOR_M), (-0.25, 4.4, 0.9), _FLOOR))
    return whole([*parts, as_driver(upper_body(_DRIVER, 0.0, (0.2, 0.5, 0.3), COAT))])


def _far(*, is_coarse: bool) -> Piece:
    x, y, glass = _HALF_M + 0.03, _END_M + 0.03, DARK_GLASS
    low, high = (-_HALF_M, -_END_M, 0.28), (_HALF_M, _END_M, _EAVES_M + 0.1 * is_coarse)
    parts = [
        box(low, high, PAINT, (LEFT, RIGHT, AHEAD, BACK)),
        fittings.far_shadow(_HALF_M, _END_M),
    ]
    parts += [
        panel((-1.05, y, 1.1), (1.05, y, 2.35), AHEAD, glass),
        panel((-1.05, -y, 1.55), (1.05, -y, 2.35), BACK, glass),
    ]
    right = [
        fittings.disc((x, one, _WHEEL_M + 0.05), 0.5, 4 if is_coarse else 8, RUBBER)
        for one in _AXLES_M
    ]
    right.append(panel((x, -4.6, _WAIST_M), (x, 4.6, _LINTEL_M), RIGHT, glass))
    if is_coarse:
        return whole(
            [
                *parts,
                both_sides(*right),
                panel(low, high, UP, WHITE),
                fittings.far_lamps(y, _HALF_M, 0.9, 1.2),
            ]
        )
    right += [fittings.disc((x + 0.01, one, _WHEEL_M), 0.28, 5, METAL) for one in _AXLES_M]
    right += [
        panel((x, at - 0.05, _WAIST_M), (x + 0.01, at + 0.05, _LINTEL_M), RIGHT, TRIM)
        for at in _BAYS_M[1:-2]
    ]
    parts += [panel((x, at, _FLOOR_M), (x, at + 1.2, _WAIST_M), RIGHT, glass) for at in _DOORS_M]
    parts.append(panel((-0.85, y, 2.42), (0.85, y, 2.57), AHEAD, _BLIND))
    return whole([*parts, both_sides(*right, _lamps()), _roof()])


def bus() -> VehicleModel:
    parts = [
        _side(has_doors=True),
        mirrored(_side(has_doors=False)),
        _end(1),
        _end(-1),
        _roof(),
        _inside(),
    ]
    parts += [
        fittings.plates(_END_M + 0.04, 0.42, 0.42),
        fittings.shadow(_HALF_M, _END_M),
        fittings.beam(_END_M),
    ]
    return VehicleModel(
        _SIZE_M, whole(parts), _far(is_coarse=False), _far(is_coarse=True), (_DRIVER, *_SEATS)
    )
