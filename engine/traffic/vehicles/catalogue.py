"""The built-in shapes by name, and each kind's model at its own size."""

import functools
from collections.abc import Callable

from engine.core.space import Vec
from engine.traffic.design import VehicleKind
from engine.traffic.pieces import placed
from engine.traffic.vehicle_model import VehicleModel
from engine.traffic.vehicles import bicycles, boats, buses, cars, carts

SHAPES: dict[str, Callable[[], VehicleModel]] = {
    build.__name__: functools.cache(build)
    for build in (
        *(cars.saloon, cars.hatchback, cars.van, cars.taxi, buses.bus, bicycles.bicycle),
        *(carts.ox_cart, carts.mule_cart, carts.handcart, boats.gondola, boats.water_bus),
    )
}


@functools.lru_cache(maxsize=64)
def model_of(kind: VehicleKind, *, keeps_left: bool = False) -> VehicleModel:
    """Where traffic keeps left, a built-in shape has its driver and its doors on the other side."""
    model = kind.own_model or SHAPES[kind.model]()
    length_m, width_m, height_m = model.size_m
    side = -1.0 if keeps_left and not kind.own_model else 1.0
    scale = side * kind.width_m / width_m, kind.length_m / length_m, kind.height_m / height_m
    fine, middling, coarse = (
        placed(one, scale=scale) for one in (model.fine, model.middling, model.coarse)
    )
    hand = -abs(scale[0]) if keeps_left else abs(scale[0])
    seats = kind.seats or tuple((x * hand, y * scale[1], z * scale[2]) for x, y, z in model.seats)
    return VehicleModel((kind.length_m, kind.width_m, kind.height_m), fine, middling, coarse, seats)


def seats_of(kind: VehicleKind, *, keeps_left: bool = False) -> tuple[Vec, ...]:
    """Return where hips rest, the driver's first: right of the middle, ahead of it, and up."""
    return model_of(kind, keeps_left=keeps_left).seats
