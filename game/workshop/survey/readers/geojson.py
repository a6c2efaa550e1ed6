"""GeoJSON, whole or with one feature to a line; and the other maps that come as JSON."""

import cmath
import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from engine.core.plane import CM_PER_M
from game.workshop.survey.network import Network
from game.workshop.survey.projection import METRES
from game.workshop.survey.readers.common import MapData, is_street, steps
from game.workshop.survey.readers.osm import read_overpass
from game.workshop.survey.source import MAX_JSON_BYTES, MAX_JSON_MARKS, SMALLER, Source

_GAP = re.compile(r"[\s\x1e]*")  # RFC 8142 starts each feature with 0x1E
_KIND_KEYS = ("highway", "fclass")  # the second is Geofabrik's
_MALFORMED = (LookupError, TypeError, ValueError, AttributeError, OverflowError, RecursionError)

_Line = list[complex]


def _texts(source: Source, *, keeps_names: bool) -> Iterator[str]:
    marks = 0
    for text in source.texts(MAX_JSON_BYTES):
        marks += sum(map(text.count, ",[{"))
        if marks > MAX_JSON_MARKS:
            cause = f"has more than {MAX_JSON_MARKS:,} commas and brackets"
            raise source.error(f"{cause}; keep only its streets, or {SMALLER}")
        plain = text.replace("\ufeff", " ")
        # One name in another script would make the whole text up to four times as large.
        yield plain if keeps_names else plain.encode("ascii", "replace").decode()


def json_documents(source: Source, *, keeps_names: bool = False) -> Iterator[Any]:
    text, decoder, at = "".join(_texts(source, keeps_names=keeps_names)), json.JSONDecoder(), 0
    while (gap := _GAP.match(text, at)) and gap.end() < len(text):
        try:
            document, at = decoder.raw_decode(text, gap.end())
        except json.JSONDecodeError as error:
            is_cut = not text[error.pos :].strip() or error.msg.startswith("Unterminated")
            cause = "ends too soon; was it downloaded whole?" if is_cut else error.msg.lower()
            raise source.error(
                f"not valid JSON: {cause}", f"{error.lineno}:{error.colno}"
            ) from None
        except (RecursionError, ValueError):
            raise source.error("not a map: it is nested too deep, or has a huge number") from None
        yield from document if isinstance(document, list) else [document]


def _line(positions: list[list[float]]) -> _Line:
    if not all(isinstance(position, list) for position in positions):
        raise TypeError
    line = [complex(float(x), float(y)) for x, y, *_ in positions]
    if not all(map(cmath.isfinite, line)):
        raise ValueError
    return line


def _lines(geometry: dict[str, Any] | None) -> list[_Line]:
    if not geometry:
        return []
    kind = geometry["type"].lower()
    if kind == "geometrycollection":
        return [line for part in geometry["geometries"] for line in _lines(part)]
    if kind == "linestring":
        return [_line(geometry["coordinates"])]
    return list(map(_line, geometry["coordinates"])) if kind == "multilinestring" else []


def _is_tagged_street(feature: dict[str, Any]) -> bool | None:
    """Return whether a feature's tags say that it is a street, or None if it has no such tag."""
    properties = feature.get("properties") or {}
    nested = properties.get("tags")
    tags = properties | nested if isinstance(nested, dict) else properties
    tags = {key.lower(): value for key, value in tags.items()}
    kinds = next((tags[key] for key in _KIND_KEYS if tags.get(key)), None)
    if kinds is None:
        return None
    # GDAL keeps the rarer tags in one text, and OSMnx lists the kinds of a merged street.
    area = "yes" if '"area"=>"yes"' in str(tags.get("other_tags")) else str(tags.get("area"))
    return any(is_street(kind, area) for kind in re.findall(r"\w+", str(kinds)))


def _network(source: Source, lines: list[_Line]) -> Network:
    sizes = [len(line) for line in lines]
    source.check_points(sum(sizes))
    points = np.array([point for line in lines for point in line], complex)
    return Network.of_ends(points[steps(sizes)])


def _crs(document: dict[str, Any]) -> str | None:
    crs = document.get("crs")
    if isinstance(crs, dict) and isinstance(properties := crs.get("properties"), dict):
        crs = properties.get("name") or properties.get("code")
    return str(crs) if crs else None


def _read_features(source: Source, documents: list[dict[str, Any]]) -> MapData:
    """If any line has a `highway`, those with none are rivers, railways and the like."""
    found: dict[bool | None, list[_Line]] = {True: [], False: [], None: []}
    lists = (
        one["features"] if isinstance(one.get("features"), list) else [one] for one in documents
    )
    for count, feature in enumerate((one for features in lists for one in features), 1):
        try:
            if lines := _lines(feature.get("geometry", feature)):
                found[_is_tagged_street(feature)] += lines
        except _MALFORMED:
            cause = "should have a geometry with a type, and coordinates that are pairs of numbers"
            raise source.error(f"feature {count}: {cause}") from None
    lines = found[True] if found[True] or found[False] else found[None]
    return MapData(_network(source, lines), _crs(documents[0]))


def _read_plan(source: Source, plan: dict[str, Any]) -> MapData:
    """Read what `everstreet map OUT.json` writes, cut to its square."""
    try:
        (centre,) = _line([plan["centre_cm"]])
        lines = [
            [(point - centre) / CM_PER_M for point in _line(street["points"])]
            for street in plan["streets"]
        ]
        radius_m = plan["radius_cm"] / CM_PER_M
    except _MALFORMED:
        raise source.error("not a plan as 'everstreet map' writes it") from None
    return MapData(_network(source, lines).cut(radius_m), METRES)


def read_json(source: Source) -> MapData:
    documents = list(json_documents(source))
    first = documents[0] if documents and all(isinstance(one, dict) for one in documents) else {}
    if isinstance(first.get("elements"), list):
        return read_overpass(source, first)
    if "streets" in first:
        return _read_plan(source, first)
    if first.get("type") == "Topology" or "type" not in first:
        raise source.error("not a map: it is JSON, but neither GeoJSON nor from Overpass")
    return _read_features(source, documents)
