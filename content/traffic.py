"""A pack's traffic and vehicles, as the engine takes them."""

import posixpath

from content import schema
from content.assets.library import AssetLibrary
from content.assets.vehicles import read_vehicle
from content.items import vehicle_name
from content.listing import MODEL_SUFFIXES
from content.mistakes import Mistakes, hint
from content.packs import PackStack
from engine.grammar.keys import owner_in, path_in
from engine.traffic.design import Service, Traffic, VehicleKind
from engine.traffic.vehicle_model import VehicleModel
from engine.traffic.vehicles.catalogue import SHAPES

_USUAL_SHAPES = {"private": "saloon", "bus": "bus", "boat": "water_bus"}
_GARAGE_LENGTH_M, _GARAGE_HEIGHT_M = 6.0, 2.4  # its door is wider than any vehicle


def _model(
    name: str, own: schema.Vehicle, library: AssetLibrary
) -> tuple[str, VehicleModel | None]:
    """Return a built-in shape's name, or a file's name and its model; or raise ValueError."""
    if own.model is None:
        return name if name in SHAPES else _USUAL_SHAPES[own.service], None
    path = path_in(own.model)
    if (shape := path.strip().lower().replace("-", "_").replace(" ", "_")) in SHAPES:
        return shape, None
    if path.lower().endswith(MODEL_SUFFIXES):
        key = own.model if owner_in(own.model) else library.find(own.model, "")
        return path, read_vehicle(library, key, own.size_m, floats=own.service == "boat")
    if posixpath.splitext(path)[1]:
        raise ValueError(f"{path[:200]} is not a .glb, .gltf or .obj file; export it as .glb")
    others = (
        hint(shape, SHAPES) or f"; give a .glb, .gltf or .obj file, or one of {', '.join(SHAPES)}"
    )
    raise ValueError(f"there is no shape '{path[:60]}'{others}")


def _check_size(name: str, stack: PackStack, mistakes: Mistakes) -> None:
    own = stack.settings.vehicles[name]
    length_m, width_m, height_m = own.size_m
    if own.service == "private" and (length_m > _GARAGE_LENGTH_M or height_m > _GARAGE_HEIGHT_M):
        cause = (
            f"is {length_m:g} m long and {height_m:g} m high, but a private vehicle must fit a "
            f"garage {_GARAGE_LENGTH_M:g} m long and {_GARAGE_HEIGHT_M:g} m high"
        )
        mistakes.add(stack.error(("vehicles", name, "size_m"), cause))
    for x, y, z in own.seats_m:
        if abs(x) > width_m / 2 or abs(y) > length_m / 2 or not 0 <= z <= height_m:
            cause = f"[{x:g}, {y:g}, {z:g}] is outside size_m; give [right, ahead, up] in metres"
            mistakes.add(stack.error(("vehicles", name, "seats_m"), cause))


def _vehicle(name: str, stack: PackStack, library: AssetLibrary, mistakes: Mistakes) -> VehicleKind:
    own, traffic = stack.settings.vehicles[name], stack.settings.traffic
    _check_size(name, stack, mistakes)
    try:
        model, own_model = _model(name, own, library)
    except ValueError as error:
        mistakes.add(stack.error(("vehicles", name, "model"), str(error)))
        model, own_model = _USUAL_SHAPES[own.service], None
    length_m, width_m, height_m = own.size_m
    return VehicleKind(
        name=vehicle_name(name, stack.settings),
        service=Service[own.service.upper()],
        share=own.share,
        parked_share=own.parked_share,
        length_m=length_m,
        width_m=width_m,
        height_m=height_m,
        top_m_s=own.speed_km_h / 3.6,
        colours=own.colours or traffic.car_colours,
        model=model,
        own_model=own_model,
        seats=own.seats_m,
    )


def traffic_of(stack: PackStack, library: AssetLibrary, mistakes: Mistakes) -> Traffic:
    settings = stack.settings
    own, districts = settings.traffic, settings.districts.values()
    return Traffic(
        main_cars=own.main_cars_per_km,
        cars=tuple(district.cars_per_km for district in districts),
        people=tuple(district.people_per_km for district in districts),
        car_colours=own.car_colours,
        coat_colours=own.coat_colours,
        has_signs=own.signs,
        sign_colour=own.sign_colour,
        vehicles=tuple(_vehicle(name, stack, library, mistakes) for name in settings.vehicles),
        keeps_left=own.side == "left",
        has_signals=own.signals,
        parked=own.parked_share,
        vehicles_by_hour=own.vehicles_by_hour,
        people_by_hour=own.people_by_hour,
    )
