"""Reading the streets of a map file in any format, in metres."""

import contextlib
import dataclasses
from collections.abc import Callable
from pathlib import Path

from game.workshop.survey.network import Network
from game.workshop.survey.projection import to_metres
from game.workshop.survey.readers.common import MapData
from game.workshop.survey.readers.geojson import read_json
from game.workshop.survey.readers.graphml import GraphMl
from game.workshop.survey.readers.osm import OsmXml
from game.workshop.survey.readers.pbf import is_pbf, read_pbf
from game.workshop.survey.readers.xml import Format, read_xml
from game.workshop.survey.source import Source

_XML_FORMATS: dict[str, Callable[[Source], Format[MapData]]] = {"osm": OsmXml, "graphml": GraphMl}
_CONVERTIBLE = {b"SQLite format 3": "a GeoPackage", b"\x00\x00\x27\x0a": "a shapefile"}


def _read(source: Source) -> MapData:
    if is_pbf(source.start):
        return read_pbf(source)
    opening = source.opening_text()[:1]
    if opening == "<":
        return read_xml(source, _XML_FORMATS)
    if opening in ("{", "[", "\x1e"):
        return read_json(source)
    for magic, name in _CONVERTIBLE.items():
        if source.start.startswith(magic):
            raise source.error(f"is {name}; save it as GeoJSON, with QGIS or ogr2ogr")
    known = "not a map: it is none of OSM XML, OSM PBF, GeoJSON and GraphML"
    raise source.error(known if opening else "is empty, or starts with nothing but blanks")


def read_map(
    path: Path, crs: str | None = None, report: Callable[[float], None] = lambda _: None
) -> Network:
    """`crs` overrules the file's own coordinate system. A bad map raises `InputError`."""
    with contextlib.closing(Source(path, report)) as source:
        network, own_crs = _read(source)
    if len(network.pieces) == 0:
        raise source.error("has no streets; footways, tracks and service roads do not count")
    return dataclasses.replace(network, points=to_metres(source, network.points, crs or own_crs))
