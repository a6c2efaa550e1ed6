"""A plan as GeoJSON (RFC 7946)."""

import json
from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any, BinaryIO

from engine.city import City
from engine.core.day import clock_face
from engine.plan import Plan, Points
from engine.world.kinds import Hours
from game.core.credit import credit_of, json_member
from game.workshop.maps.globe import Globe
from game.workshop.maps.places import addressed_places


def _features(plan: Plan, globe: Globe, origin_cm: complex) -> Iterator[dict[str, Any]]:
    east_cm, north_cm = origin_cm.real, origin_cm.imag

    def feature(
        kind: str, record: Mapping[str, Any], points: Points, **more: Any
    ) -> dict[str, Any]:
        line = [globe.degrees((x - east_cm) / 100, (y - north_cm) / 100) for x, y in points]
        geometry: dict[str, Any] = {"type": "LineString", "coordinates": line}
        if kind not in ("street", "path"):
            geometry = {"type": "Polygon", "coordinates": [[*line, line[0]]]}
        texts = {key: value for key, value in record.items() if isinstance(value, str)}
        if "kind" in texts:  # a feature's own `kind` says what it is
            texts["highway"] = texts.pop("kind")
        own = {"type": "Feature", "id": texts.pop("id"), "geometry": geometry}
        return own | {"properties": {"kind": kind, **texts, **more}}

    names = {one["id"]: {"name": one["name"]} for one in plan["landmarks"]}
    for area in plan.get("areas", ()):
        yield feature("area", area, area["polygon"])
    for water in plan.get("waters", ()):
        yield feature("water", water, water["polygon"])
    for path in plan.get("paths", ()):
        yield feature("path", path, path["points"], width_m=path["width_cm"] / 100)
    for lot in plan["lots"]:
        yield feature("lot", lot, lot["polygon"], **names.get(lot["id"], {}))
    for street in plan["streets"]:
        flags = {key: value for key, value in street.items() if isinstance(value, bool)}
        yield feature("street", street, street["points"], width_m=street["width_cm"] / 100, **flags)
    for lake in plan["lakes"]:
        yield feature("lake", lake, lake["polygon"])
    for one in plan["buildings"]:
        yield feature("building", one, one["footprint"], height_m=one["height_cm"] / 100)


def _opening_hours(hours: Hours) -> str:
    """Write them as OpenStreetMap does."""
    return "24/7" if hours.is_always else "-".join(clock_face(60 * hour) for hour in hours)


def _places(city: City, plan: Plan, globe: Globe, origin_cm: complex) -> Iterator[dict[str, Any]]:
    for record, address in addressed_places(city, plan):
        kind = city.design.places.kinds[record["kind"]]
        door_m = (complex(*record["door_cm"]) - origin_cm) / 100
        yield {
            "type": "Feature",
            "id": f"place-{record['id']}",  # a landmark has its lot's id, and a park its lake's
            "geometry": {"type": "Point", "coordinates": globe.degrees(door_m.real, door_m.imag)},
            "properties": {
                **{key: record[key] for key in ("id", "kind", "name", "building")},
                "label": kind.label,
                "group": kind.group,
                "address": address,
                "opening_hours": _opening_hours(kind.hours),
            },
        }


def _json(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode(errors="replace")


def write_geojson(city: City, plan: Plan, globe: Globe, origin_cm: complex, file: BinaryIO) -> None:
    """`origin_cm` is the point of the city that lies at the globe's origin."""
    about = {key: plan[key] for key in ("generator", "seed", "centre_cm", "radius_cm")}
    file.write(b'{"type":"FeatureCollection",%b' % json_member(credit_of(city.design)))
    file.write(b'"everstreet":%b,"features":[' % _json(about))
    features = chain(_features(plan, globe, origin_cm), _places(city, plan, globe, origin_cm))
    for index, feature in enumerate(features):
        file.write((b",\n" if index else b"\n") + _json(feature))
    file.write(b"\n]}\n")
