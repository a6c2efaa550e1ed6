"""A plan as GeoJSON (RFC 7946), with the middle of its square at the globe's origin."""

import json
from collections.abc import Iterator, Mapping
from typing import Any, BinaryIO

from engine.plan import Plan, Points
from game.workshop.maps.globe import Globe


def _features(plan: Plan, globe: Globe) -> Iterator[dict[str, Any]]:
    east_cm, north_cm = plan["centre_cm"]

    def feature(
        kind: str, record: Mapping[str, Any], points: Points, **more: Any
    ) -> dict[str, Any]:
        line = [globe.degrees((x - east_cm) / 100, (y - north_cm) / 100) for x, y in points]
        geometry: dict[str, Any] = {"type": "LineString", "coordinates": line}
        if kind != "street":
            geometry = {"type": "Polygon", "coordinates": [[*line, line[0]]]}
        texts = {key: value for key, value in record.items() if isinstance(value, str)}
        own = {"type": "Feature", "id": texts.pop("id"), "geometry": geometry}
        return own | {"properties": {"kind": kind, **texts, **more}}

    names = {one["id"]: {"name": one["name"]} for one in plan["landmarks"]}
    for lot in plan["lots"]:
        yield feature("lot", lot, lot["polygon"], **names.get(lot["id"], {}))
    for street in plan["streets"]:
        sizes = {"width_m": street["width_cm"] / 100, "is_canal": street["is_canal"]}
        yield feature("street", street, street["points"], **sizes)
    for lake in plan["lakes"]:
        yield feature("lake", lake, lake["polygon"])
    for one in plan["buildings"]:
        yield feature("building", one, one["footprint"], height_m=one["height_cm"] / 100)


def _json(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode(errors="replace")


def write_geojson(plan: Plan, globe: Globe, file: BinaryIO) -> None:
    about = {key: plan[key] for key in ("generator", "seed", "centre_cm", "radius_cm")}
    file.write(b'{"type":"FeatureCollection","everstreet":%b,"features":[' % _json(about))
    for index, feature in enumerate(_features(plan, globe)):
        file.write((b",\n" if index else b"\n") + _json(feature))
    file.write(b"\n]}\n")
