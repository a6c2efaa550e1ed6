"""A pack's traffic and vehicles, as the engine takes them."""

from content import schema
from engine.traffic.design import Service, Traffic, VehicleKind


def _vehicle(name: str, own: schema.Vehicle, traffic: schema.Traffic) -> VehicleKind:
    length_m, width_m, height_m = own.size_m
    return VehicleKind(
        name=name,
        service=Service[own.service.upper()],
        share=own.share,
        parked_share=own.parked_share,
        length_m=length_m,
        width_m=width_m,
        height_m=height_m,
        top_m_s=own.speed_km_h / 3.6,
        colours=own.colours or traffic.car_colours,
    )


def traffic_of(settings: schema.Settings) -> Traffic:
    own, districts = settings.traffic, settings.districts.values()
    return Traffic(
        main_cars=own.main_cars_per_km,
        cars=tuple(district.cars_per_km for district in districts),
        people=tuple(district.people_per_km for district in districts),
        car_colours=own.car_colours,
        coat_colours=own.coat_colours,
        has_signs=own.signs,
        sign_colour=own.sign_colour,
        vehicles=tuple(_vehicle(name, one, own) for name, one in settings.vehicles.items()),
        keeps_left=own.side == "left",
        has_signals=own.signals,
        parked=own.parked_share,
        vehicles_by_hour=own.vehicles_by_hour,
        people_by_hour=own.people_by_hour,
    )
