"""The kinds of vehicle that a player may drive."""

from engine.items import EARNED
from engine.sim.handling import Handling
from engine.traffic.design import Service, Traffic, VehicleKind


def kinds_to_drive(traffic: Traffic) -> list[int]:
    """Those that are found parked, or where nothing parks, all that have no fixed route."""
    private = [k for k, one in enumerate(traffic.vehicles) if one.service == Service.PRIVATE]
    private = [k for k in private if not traffic.vehicles[k].name.startswith(EARNED)]
    return [k for k in private if traffic.vehicles[k].parked_share > 0] or private


def kind_named(traffic: Traffic, name: str) -> int | None:
    """An edit to the packs may have removed it, and then another stands in."""
    private = (k for k, one in enumerate(traffic.vehicles) if one.service == Service.PRIVATE)
    own = next((k for k in private if traffic.vehicles[k].name == name), None)
    return next(iter(kinds_to_drive(traffic)), None) if own is None else own


def handling_of(kind: VehicleKind) -> Handling:
    return Handling.of(kind.top_m_s, kind.length_m, kind.width_m)
