"""The vehicles and people of a square as plain data, frame by frame."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

from engine.city import City
from engine.core.hashing import key_id
from engine.core.plane import CM_PER_M
from engine.schedules import Schedules
from engine.traffic.design import Service, VehicleKind
from engine.traffic.movers import LAYER_M, PERSON
from engine.world.terrain import ground_height_m

_ON_THE_WATER = -1
_FIELDS = ["key", "kind", "looks", "at", "height_m", "ahead"]


def _vehicle(kind: VehicleKind, looks: float, ahead: complex) -> dict[str, Any]:
    colour = bytes(round(255 * channel) for channel in kind.colour_of(looks))
    heading_deg = math.degrees(math.atan2(ahead.real, ahead.imag))  # noqa: TID251 - only shown
    return {
        "kind": "boat" if kind.service == Service.BOAT else kind.name,
        "model": kind.name,
        "colour": f"#{colour.hex()}",
        "heading_deg": round(heading_deg, 1) % 360.0,
        "length_cm": round(kind.length_m * CM_PER_M),
        "width_cm": round(kind.width_m * CM_PER_M),
    } | ({"level": _ON_THE_WATER} if kind.service == Service.BOAT else {})


def _level(city: City, at: complex, height_m: float) -> int:
    """Return how many layers something is above the land. Only a real town has flyovers."""
    return max(round((height_m - ground_height_m(city.layout.rules, at)) / LAYER_M), 0)


def frames_of(
    city: City, centre: complex, radius_cm: int, first_minute: float, clocks_s: Iterable[float]
) -> Iterator[dict[str, Any]]:
    """List whatever has its middle in the square. `first_minute` is the time at a clock of 0."""
    flow = Schedules(city).flow(centre, radius_cm, radius_cm, first_minute)
    reach_m, kinds = 1.5 * radius_cm / CM_PER_M + 5.0, city.design.traffic.vehicles
    for clock_s in clocks_s:
        frame: dict[str, Any] = {"clock_s": clock_s, "vehicles": [], "people": []}
        rows = flow.movers(clock_s, 0j, reach_m, reach_m)
        for key, kind, looks, at, height_m, ahead in rows[_FIELDS].tolist():
            # The nudge settles a half centimetre alike from every centre.
            east, north = (math.floor(part * CM_PER_M + 0.5001) for part in (at.real, at.imag))
            if max(abs(east), abs(north)) <= radius_cm:
                one: dict[str, Any] = {
                    "id": key_id(key),
                    "at_cm": [int(centre.real) + east, int(centre.imag) + north],
                }
                if city.design.town and (level := _level(city, complex(*one["at_cm"]), height_m)):
                    one["level"] = level
                if kind == PERSON:
                    frame["people"].append(one)
                else:
                    frame["vehicles"].append(one | _vehicle(kinds[kind], looks, ahead))
        yield frame
