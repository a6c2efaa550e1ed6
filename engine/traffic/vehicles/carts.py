"""Carts behind an ox, a mule or a porter. The load's cloth takes the vehicle's colour."""

from engine.traffic.pieces import (
    AHEAD,
    BACK,
    DOWN,
    LEFT,
    RIGHT,
    UP,
    Piece,
    Tint,
    ball,
    both_sides,
    box,
    lined,
    placed,
    rod,
    tube,
    whole,
)
from engine.traffic.vehicle_model import VehicleModel
from engine.traffic.vehicles import fittings
from engine.traffic.vehicles.figures import SKIN, TUNIC, animal, as_driver, leg, upper_body, walker
from engine.traffic.vehicles.fittings import DARK_WOOD, PAINT, WOOD

_CLAY = Tint((0.7, 0.4, 0.26))
_WALLS = (AHEAD, BACK, LEFT, RIGHT)


def _bed(half_m: float, back_m: float, front_m: float, floor_m: float, *, is_fine: bool) -> Piece:
    """Make a cart's planks, and its two wheels, whose axle is just under the floor."""
    axle = (half_m + 0.1, (back_m + front_m) / 2, floor_m - 0.15)
    if not is_fine:
        wheel = lined(fittings.disc(axle, axle[2], 8, DARK_WOOD), DARK_WOOD)
        return whole(
            [
                box((-half_m, back_m, floor_m - 0.06), (half_m, front_m, floor_m + 0.3), WOOD),
                both_sides(wheel),
            ]
        )
    parts = [
        box(
            (-half_m, back_m, floor_m - 0.08), (half_m, front_m, floor_m), WOOD, (*_WALLS, UP, DOWN)
        )
    ]
    for up_m in (floor_m + 0.04, floor_m + 0.2):
        parts.append(
            lined(box((-half_m, back_m, up_m), (half_m, front_m, up_m + 0.12), WOOD, _WALLS), WOOD)
        )
    posts = [
        rod((half_m, y, floor_m - 0.1), (half_m, y, floor_m + 0.38), 0.04, DARK_WOOD)
        for y in (back_m + 0.04, axle[1], front_m)
    ]
    hub = tube(
        [(0.0, *axle[1:]), (half_m + 0.14, *axle[1:]), (half_m + 0.15, *axle[1:])],
        (0.05, 0.08, 0.0),
        DARK_WOOD,
        6,
    )
    return whole(
        [
            *parts,
            both_sides(*posts, hub, fittings.spoked_wheel(axle, 0.09, 0.07, 8, (DARK_WOOD, WOOD))),
        ]
    )


def _jar(x: float, y: float, floor_m: float) -> Piece:
    path = [(x, y, floor_m + up_m) for up_m in (0.0, 0.4, 0.58, 0.66, 0.8, 0.78)]
    return tube(path, (0.08, 0.2, 0.17, 0.06, 0.075, 0.0), _CLAY, 6)


def _drawn_cart(*, is_ox: bool) -> VehicleModel:
    hips, levels = (0.0, -0.5, 1.08), []
    for sides in (8, 4):
        is_fine = sides > 4
        parts = [
            _bed(0.6, -2.15, -0.25, 0.7, is_fine=is_fine),
            animal(0.75, is_ox=is_ox, sides=sides),
        ]
        parts.append(both_sides(rod((0.5, -0.3, 0.66), (0.36, 1.3, 1.15), 0.035, DARK_WOOD, 3)))
        driver = [upper_body(hips, 0.08, (0.1, 0.42, 0.2), TUNIC, 6 if is_fine else 4)]
        parts.append(ball((0.0, -1.15, 0.95), (0.56, 0.42, 0.4), PAINT, sides))
        if is_fine:
            parts += (
                [_jar(x, -1.85, 0.7) for x in (-0.38, 0.0, 0.38)]
                if is_ox
                else [ball((x, -1.8, 1.0), (0.28, 0.32, 0.36), TUNIC) for x in (-0.28, 0.28)]
            )
            parts += [
                box((-0.6, -0.7, 1.02), (0.6, -0.35, 1.07), DARK_WOOD),
                fittings.shadow(0.55, 2.0, 0.35),
            ]
            top_m = 1.42 if is_ox else 1.35
            parts.append(
                both_sides(
                    tube(
                        [(0.0, 1.22, top_m), (0.26, 1.24, top_m - 0.06), (0.38, 1.27, 1.1)],
                        (0.06, 0.06, 0.04),
                        DARK_WOOD,
                    )
                )
            )
            rein = rod((0.1, -0.08, 1.28), (0.1, 1.2, top_m + 0.04), 0.008, DARK_WOOD, 3)
            driver.append(both_sides(leg((0.1, -0.5, 1.13), (0.14, -0.17, 0.62), SKIN), rein))
        levels.append(whole([*parts, as_driver(*driver)]))
    hide = Tint((0.78, 0.72, 0.62) if is_ox else (0.4, 0.3, 0.23))
    coarse = [
        box((-0.6, -2.15, 0.55), (0.6, -0.25, 1.2), WOOD),
        box((-0.28, 0.0, 0.4), (0.28, 1.8, 1.35), hide),
    ]
    coarse.append(both_sides(fittings.disc((0.7, -1.2, 0.55), 0.55, 6, DARK_WOOD)))
    return VehicleModel(
        (4.3, 1.5, 1.92), levels[0], levels[1], whole(coarse), (hips, (0.38, *hips[1:]))
    )


def ox_cart() -> VehicleModel:
    return _drawn_cart(is_ox=True)


def mule_cart() -> VehicleModel:
    return _drawn_cart(is_ox=False)


def handcart() -> VehicleModel:
    levels = []
    for sides in (6, 4):
        parts = [
            _bed(0.38, -1.25, 0.0, 0.57, is_fine=sides > 4),
            walker(0.72, (0.3, 0.05, 0.0), sides),
        ]
        parts.append(both_sides(rod((0.34, -0.1, 0.54), (0.3, 0.9, 0.92), 0.028, DARK_WOOD, 3)))
        parts += [
            ball((0.0, y, 0.82), (0.35, 0.3, 0.28), tint, sides)
            for y, tint in ((-0.92, PAINT), (-0.34, TUNIC))
        ]
        levels.append(whole([*parts, *([fittings.shadow(0.4, 1.1, 0.3)] if sides > 4 else [])]))
    porter = as_driver(placed(box((-0.2, -0.12, 0.1), (0.2, 0.12, 1.65), TUNIC), (0.0, 0.75, 0.0)))
    wheels = both_sides(fittings.disc((0.48, -0.62, 0.42), 0.42, 5, DARK_WOOD))
    coarse = whole([box((-0.38, -1.25, 0.5), (0.38, 0.0, 0.95), WOOD), wheels, porter])
    return VehicleModel((2.5, 1.06, 1.72), levels[0], levels[1], coarse, ((0.0, 0.72, 0.88),))
