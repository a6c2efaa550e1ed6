"""Saloons, hatchbacks, vans and taxis."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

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
    back_of,
    both_sides,
    box,
    face,
    lined,
    panel,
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
    LINING,
    METAL,
    PAINT,
    RUBBER,
    TAIL_LAMP,
    TRIM,
    window,
)

_SILL_M, _MIRROR_M, _BUMPER_M, _CROWN_M = 0.2, 0.04, 0.03, 0.05
_SIGN_M = 0.14
_CLOTH, _SIGN = Tint((0.3, 0.29, 0.28)), Tint((0.98, 0.92, 0.62), Finish.LIT)
_SEAM = Tint((0.45, 0.45, 0.45), Finish.PAINT)


@dataclass(frozen=True)
class _Car:
    size_m: Vec
    axles_m: tuple[float, float]
    wheel_m: float  # the radius
    waist_m: float
    tail_m: float  # the heights of the body's two ends
    nose_m: float
    posts_m: tuple[tuple[float, float], ...]  # how far along each is, at the waist and the roof
    driver: Vec
    roof_share: float = 0.72  # of the width
    is_van: bool = False
    sign_m: float = 0.0

    @property
    def end_m(self) -> float:
        return self.size_m[0] / 2 - _BUMPER_M

    @property
    def half_m(self) -> float:
        return self.size_m[1] / 2 - _MIRROR_M

    @property
    def eaves_m(self) -> float:
        return self.size_m[2] - self.sign_m - _CROWN_M

    def post(self, number: int, side: int = 1) -> tuple[Vec, Vec]:
        foot_m, top_m = self.posts_m[number]
        return (
            (side * self.half_at(foot_m) * 0.92, foot_m, self.waist_m),
            (side * self.half_m * self.roof_share, top_m, self.eaves_m),
        )

    def half_at(self, along_m: float) -> float:
        tip = 0.94 if self.is_van and along_m < 0 else 0.8
        shares = tip, 0.45 * tip + 0.53, 1.0
        return self.half_m * float(np.interp(self.end_m - abs(along_m), (0, 0.12, 0.45), shares))

    def top_at(self, along_m: float) -> float:
        end_m, back_m, front_m = self.end_m, self.posts_m[0][0], self.posts_m[-1][0]
        places_m = (
            -end_m,
            min(0.12 - end_m, back_m),
            back_m,
            front_m,
            end_m - 0.45,
            end_m - 0.12,
            end_m,
        )
        waist_m, nose_m = self.waist_m, self.nose_m
        boot_m = waist_m - 0.03 * (back_m > 0.2 - end_m)
        heights_m = self.tail_m, boot_m, waist_m, waist_m, nose_m + 0.14, nose_m + 0.06, nose_m
        return float(np.interp(along_m, places_m, heights_m))


_SALOON = _Car(
    (4.4, 1.76, 1.44), (-1.28, 1.36), 0.32, 0.92, 0.84, 0.68,
    ((-1.62, -1.0), (-0.3, -0.36), (1.0, 0.28)), (-0.36, -0.1, 0.5),
)  # fmt: skip
_HATCHBACK = _Car(
    (3.9, 1.72, 1.48), (-1.24, 1.2), 0.31, 0.94, 0.9, 0.7,
    ((-1.85, -1.45), (-0.32, -0.38), (1.0, 0.26)), (-0.35, -0.1, 0.54),
)  # fmt: skip
_VAN = _Car(
    (5.0, 1.9, 2.1), (-1.5, 1.6), 0.35, 1.2, 1.2, 0.88,
    ((-2.46, -2.4), (0.4, 0.4), (1.78, 1.12)), (-0.42, 0.75, 0.9), roof_share=0.84, is_van=True,
)  # fmt: skip


def _section(car: _Car, along_m: float) -> list[Vec]:
    """Return the right half of a cut across the body, from its lower edge to its middle."""
    arch_m, half_m, top_m = car.wheel_m + 0.06, car.half_at(along_m), car.top_at(along_m)
    gap_m = min(abs(along_m - one) for one in car.axles_m)
    low_m = _SILL_M + 0.07 * (abs(along_m) > car.end_m - 0.01)
    if gap_m < arch_m - 1e-6:
        low_m = car.wheel_m + math.sqrt(arch_m**2 - gap_m**2)
    points = [(0.97 if low_m < 0.3 else 1.0, low_m), (1.0, max(low_m, 0.5))]
    points += [
        (0.99, max(low_m, top_m - 0.11)),
        (0.92, top_m),
        (0.5, top_m + 0.03),
        (0, top_m + 0.04),
    ]
    return [(share * half_m, along_m, up_m) for share, up_m in points]


def _body(car: _Car) -> Piece:
    end_m, back_m, front_m, arch_m = (
        car.end_m,
        car.posts_m[0][0],
        car.posts_m[-1][0],
        car.wheel_m + 0.06,
    )
    ends_m = {sign * (end_m - inset_m) for sign in (-1, 1) for inset_m in (0, 0.12, 0.45)}
    arches_m = {
        axle_m + sign * share * arch_m
        for axle_m in car.axles_m
        for sign in (-1, 1)
        for share in (0.25, 0.68, 0.95, 1.0)
    }
    inside, inner_m = (0.0, 0.0, 0.4), car.half_m - 0.25
    flank = [_section(car, y)[:4] for y in sorted(ends_m | arches_m | {back_m, front_m})]
    bonnet = [_section(car, y)[2:] for y in sorted({front_m} | {y for y in ends_m if y > front_m})]
    boot = [_section(car, y)[2:] for y in sorted({back_m} | {y for y in ends_m if y < back_m})]
    parts = [sheet(flank, inside, PAINT)]
    for lid, out in ((bonnet, BACK), (boot, AHEAD)):
        parts.append(sheet([row[1:] for row in lid], inside, PAINT))
        edge = lid[0 if out == BACK else -1][1:]
        parts.append(face([*edge, (0.0, *edge[0][1:])], out, LINING))
    for y, out in ((end_m, AHEAD), (-end_m, BACK)):
        cut = _section(car, y)
        parts.append(face([*cut, (0.0, y, cut[0][2])], out, PAINT))
    for axle_m in car.axles_m:  # a wheel's well, which is seen from within
        low, high = (
            (inner_m, axle_m - arch_m, 0.16),
            (
                car.half_at(abs(axle_m) + arch_m) * 0.96,
                axle_m + arch_m,
                car.wheel_m + arch_m + 0.01,
            ),
        )
        parts.append(lined(box(low, high, RUBBER, (UP, AHEAD, BACK, LEFT)), RUBBER))
    for y in (car.posts_m[1][0], car.axles_m[1] - arch_m - 0.1):
        seam = [[(x + 0.003, y + dy, z) for x, _, z in _section(car, y)[:4]] for dy in (0, 0.014)]
        parts.append(sheet(seam, (0.0, y, 0.5), _SEAM))
    for y in (car.posts_m[1][0] + 0.1, car.posts_m[1][0] - (0.3 if car.is_van else 0.8)):
        x, z = car.half_m + 0.002, car.waist_m - 0.16
        parts.append(panel((x, y, z), (x, y + 0.17, z + 0.035), RIGHT, TRIM))
    return both_sides(*parts)


def _cabin(car: _Car) -> Piece:
    posts = [car.post(number) for number in range(3)]
    (back, back_top), (middle, middle_top), (front, front_top) = posts
    rear_side = [back, middle, middle_top, back_top]
    side = [
        lined(face(rear_side, RIGHT, PAINT), LINING)
        if car.is_van
        else window(rear_side, RIGHT, (0.26, 0.045, 0.02, 0.04)),
        window(
            [middle, front, front_top, middle_top],
            RIGHT,
            (0.045, 0.09, 0.02, 0.04 + 0.16 * car.is_van),
        ),
    ]
    x, edge_m, reach_m = (
        back_top[0],
        car.eaves_m,
        (back_top[1], back_top[1] + 0.2, front_top[1] - 0.2, front_top[1]),
    )
    roof = [
        [
            (x * share, y, edge_m + rise * (abs(share) < 1) * _CROWN_M)
            for share in (-1, -0.7, 0.7, 1)
        ]
        for y, rise in zip(reach_m, (0, 1, 1, 0), strict=True)
    ]
    parts = [both_sides(*side), sheet(roof, (0, 0, 0), PAINT)]
    parts.append(panel((-x, reach_m[0], edge_m), (x, reach_m[-1], edge_m), DOWN, LINING))
    for number, out, margins_m in (
        (0, BACK, (0.14, 0.14, 0.2, 0.2) if car.is_van else (0.09, 0.09, 0.08, 0.03)),
        (2, AHEAD, (0.05, 0.05, 0.04, 0.03 + 0.16 * car.is_van)),
    ):
        (left, left_top), (right, right_top) = car.post(number, -1), car.post(number)
        parts.append(window([left, right, right_top, left_top], out, margins_m))
    if car.is_van:
        y = -car.end_m - 0.004
        parts.append(panel((-0.012, y, 0.55), (0.012, y, car.waist_m), BACK, _SEAM))
        (left, left_top), (right, right_top) = car.post(1, -1), car.post(1)
        parts.append(lined(face([left, right, right_top, left_top], AHEAD, LINING), LINING))
    return whole(parts)


def _seats(car: _Car) -> tuple[Vec, ...]:
    x, y, z = car.driver
    rows_m = (y,) if car.is_van else (y, y - 0.8)
    return tuple((side * x, along_m, z) for along_m in rows_m for side in (1, -1))


def _inside(car: _Car) -> Piece:
    (x, y, z), waist_m = car.driver, car.waist_m
    back_m, front_m, half_m = car.posts_m[0][0], car.posts_m[-1][0], car.post(0)[0][0]
    tub = box(
        (-half_m, back_m, _SILL_M),
        (half_m, front_m, waist_m),
        LINING,
        (DOWN, LEFT, RIGHT, AHEAD, BACK),
    )
    parts = [back_of(tub, LINING)]
    ledge = [*(car.post(number)[0] for number in range(3)), (half_m, front_m, waist_m)]
    parts.append(both_sides(face(ledge, UP, LINING)))
    parts.append(
        box(
            (-half_m, y + 0.68, waist_m - 0.25),
            (half_m, front_m, waist_m + 0.005),
            TRIM,
            (UP, BACK),
        )
    )
    for at in _seats(car):
        parts.append(fittings.seat(at, 0.42, 0.5, _CLOTH))
        parts.append(
            box(
                (at[0] - 0.11, at[1] - 0.26, z + 0.52),
                (at[0] + 0.11, at[1] - 0.18, z + 0.7),
                _CLOTH,
            )
        )
    rim = [(x + a, y + 0.52 + 0.35 * b, z + 0.36 + b) for _, a, b in fittings.circle(0, 0.17, 10)]
    parts += [rod(*pair, 0.018, RUBBER, 3) for pair in pairwise([*rim, rim[0]])]
    return whole([*parts, as_driver(upper_body((x, y, z - 0.02), -0.04, (0.16, 0.5, 0.4), COAT))])


def _lamps(car: _Car, *, is_fine: bool) -> Piece:
    """Make the right-hand lamps. Fine ones stand out, so that they show from the side too."""
    end_m, parts = car.end_m, []
    for sign, top_m, tint, out in (
        (1, car.nose_m, HEADLAMP, AHEAD),
        (-1, min(car.tail_m, 0.95), TAIL_LAMP, BACK),
    ):
        x, y = car.half_at(sign * end_m) + 0.03, sign * (end_m + 0.012)
        sides = (out, RIGHT, UP, LEFT) if is_fine else (out,)
        for inner_m, outer_m, own in ((0.4, 0.11, tint), (0.11, 0.0, INDICATOR)):
            low, high = (x - inner_m, y - sign * 0.12, top_m - 0.15), (x - outer_m, y, top_m - 0.02)
            parts.append(box(low, high, own, sides))
    return whole(parts)


def _fittings(car: _Car) -> Piece:
    end_m, half_m, (rear_m, front_m) = car.end_m, car.half_m, car.axles_m
    (x, y, z), tip_m = car.post(2)[0], end_m + _BUMPER_M - 0.01
    low, high = (x - 0.025, y - 0.3, z + 0.03), (half_m + _MIRROR_M, y - 0.21, z + 0.15)
    wheels = [fittings.road_wheel(half_m - 0.005, one, car.wheel_m) for one in car.axles_m]
    wheels[1] = steered(wheels[1], half_m - 0.1, front_m, front_m - rear_m)
    right = [
        _lamps(car, is_fine=True),
        *wheels,
        box(low, high, PAINT, (UP, DOWN, AHEAD, LEFT, RIGHT)),
    ]
    right.append(panel(low, high, BACK, Tint(METAL.colour, Finish.GLASS)))
    right.append(
        panel(
            (half_m, front_m - 0.56, z - 0.22),
            (half_m + 0.004, front_m - 0.46, z - 0.18),
            RIGHT,
            INDICATOR,
        )
    )
    parts = [both_sides(*right), fittings.plates(tip_m + 0.01, 0.38, min(car.tail_m - 0.2, 0.68))]
    for sign, out in ((1, AHEAD), (-1, BACK)):
        x = car.half_at(sign * end_m)
        parts.append(
            box(
                (-x, sign * (end_m - 0.1), 0.23),
                (x, sign * tip_m, 0.42),
                TRIM,
                (out, UP, LEFT, RIGHT),
            )
        )
    x = car.half_at(end_m) - 0.4
    parts.append(
        panel((-x, end_m, car.nose_m - 0.16), (x, end_m + 0.006, car.nose_m - 0.03), AHEAD, RUBBER)
    )
    _, y, z = car.post(0)[1]
    parts.append(box((-0.16, y - 0.06, z - 0.03), (0.16, y, z), TAIL_LAMP, (BACK, UP)))
    return whole([*parts, fittings.shadow(half_m, end_m), fittings.beam(end_m)])


def _sign(car: _Car, *, is_fine: bool) -> list[Piece]:
    if not car.sign_m:
        return []
    top_m, y = car.size_m[2], car.posts_m[1][1]
    parts = [box((-0.26, y - 0.07, top_m - car.sign_m - 0.03), (0.26, y + 0.07, top_m), _SIGN)]
    # The strokes of TAXI, as (from, to) in hundredths of a metre.
    strokes = ((-20, 4, -11, 4), (-15.5, 4, -15.5, -4), (-10, -4, -5, 4), (-5, 4, 0, -4))
    more = ((-8, -1.5, -2, -1.5), (3, -4, 11, 4), (3, 4, 11, -4), (17, -4, 17, 4))
    for sign in (1, -1) if is_fine else ():
        for a, b, c, d in (*strokes, *more):
            start, end = (
                (-sign * u / 100, y + sign * 0.07, top_m - 0.07 + v / 100)
                for u, v in ((a, b), (c, d))
            )
            parts.append(rod(start, end, 0.011, RUBBER, 3))
    return parts


def _outline(car: _Car, *, is_coarse: bool) -> Piece:
    """Make the body and the cabin of flat faces, with glass that hides the inside."""
    end_m, half_m, waist_m = car.end_m, car.half_m, car.waist_m
    (back, back_top), (middle, middle_top), (front, front_top) = (car.post(k) for k in range(3))
    rise_m, low_m = _CROWN_M * 0.7, _SILL_M - 0.08 * is_coarse
    back_top, middle_top, front_top = (
        (x, y, z + rise_m) for x, y, z in (back_top, middle_top, front_top)
    )
    if is_coarse:
        back, middle, front = ((half_m, y, z) for _, y, z in (back, middle, front))
    tail, nose = (
        (half_m if is_coarse else car.half_at(y), y, z)
        for y, z in ((-end_m, car.tail_m), (end_m, car.nose_m + 0.04))
    )
    feet = [(x, y, low_m) for x, y, _ in (tail, nose)]
    top = [feet[0], tail, back, back_top, front_top, front, nose, feet[1]]
    tints = [PAINT, PAINT, PAINT if car.is_van else DARK_GLASS, PAINT, DARK_GLASS, PAINT, PAINT]
    if is_coarse:
        side = [face([feet[0], (half_m, -end_m, waist_m), front, nose, feet[1]], RIGHT, PAINT)]
        top[1] = (half_m, -end_m, waist_m)
    else:
        grid = [
            [
                (car.half_at(y) * share, y, z)
                for share, z in ((1, low_m), (1, car.top_at(y) - 0.12), (0.92, car.top_at(y)))
            ]
            for y in (-end_m, 0.45 - end_m, front[1], end_m - 0.3, end_m)
        ]
        side = [sheet(grid, (0, 0, 0.5), PAINT)]
        top[6:] = [grid[3][2], grid[4][2], feet[1]]
        top[1] = grid[0][2]
        tints.append(PAINT)
    if car.is_van:
        side.append(face([back, middle, middle_top, back_top], RIGHT, PAINT))
        back, back_top = middle, middle_top
    side.append(face([back, front, front_top, back_top], RIGHT, DARK_GLASS))
    parts = [both_sides(*side)]
    for (a, b), tint in zip(pairwise(top), tints, strict=True):
        if math.dist(a[1:], b[1:]) > 0.1:
            out = (0.0, a[2] - b[2], b[1] - a[1])
            parts.append(face([a, b, (-b[0], *b[1:]), (-a[0], *a[1:])], out, tint))
    return whole(parts)


def _middling(car: _Car) -> Piece:
    end_m, half_m, wheel_m = car.end_m, car.half_m, car.wheel_m
    right = [_lamps(car, is_fine=False)]
    for y in car.axles_m:
        right.append(fittings.disc((half_m + 0.01, y, wheel_m + 0.03), wheel_m + 0.03, 8, RUBBER))
        right.append(fittings.disc((half_m + 0.02, y, wheel_m), 0.58 * wheel_m, 5, METAL))
    for y, out in zip(car.axles_m, (BACK, AHEAD), strict=True):
        right.append(panel((half_m - 0.24, y - 0.1, 0.0), (half_m, y + 0.1, 0.3), out, RUBBER))
    for number, width_m in ((0, 0.25), (1, 0.1), (2, -0.1))[car.is_van :]:
        post = [(x + 0.012, y, z) for x, y, z in car.post(number)]
        right.append(face([*post, *((x, y + width_m, z) for x, y, z in post[::-1])], RIGHT, PAINT))
    parts = [_outline(car, is_coarse=False), both_sides(*right), fittings.far_shadow(half_m, end_m)]
    for y, out in ((end_m + 0.01, AHEAD), (-end_m - 0.01, BACK)):
        parts.append(panel((-car.half_at(y), y, _SILL_M), (car.half_at(y), y, 0.42), out, TRIM))
    return whole([*parts, *_sign(car, is_fine=False)])


def _coarse(car: _Car) -> Piece:
    x, size_m = car.half_m + 0.03, 0.9 * car.wheel_m
    wheels = (
        panel((x, y - size_m, 0.0), (x, y + size_m, 2 * size_m), RIGHT, RUBBER) for y in car.axles_m
    )
    lamps = fittings.far_lamps(
        car.end_m + _BUMPER_M, car.half_m, car.nose_m + 0.04, min(car.tail_m, 0.95)
    )
    return whole(
        [
            _outline(car, is_coarse=True),
            both_sides(*wheels),
            lamps,
            fittings.far_shadow(car.half_m, car.end_m),
        ]
    )


def _model(car: _Car) -> VehicleModel:
    fine = whole([_body(car), _cabin(car), _inside(car), _fittings(car), *_sign(car, is_fine=True)])
    return VehicleModel(car.size_m, fine, _middling(car), _coarse(car), _seats(car))


def saloon() -> VehicleModel:
    return _model(_SALOON)


def hatchback() -> VehicleModel:
    return _model(_HATCHBACK)


def van() -> VehicleModel:
    return _model(_VAN)


def taxi() -> VehicleModel:
    return _model(replace(_SALOON, size_m=(4.4, 1.76, 1.46 + _SIGN_M), sign_m=_SIGN_M))
