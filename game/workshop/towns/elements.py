"""OpenStreetMap's nodes, ways and relations with all their tags, from XML, PBF or Overpass JSON."""

import contextlib
import json
from array import array
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from game.workshop.survey.readers.pbf import checked_pbf, is_pbf
from game.workshop.survey.readers.xml import Attributes, ElementError, number, read_xml
from game.workshop.survey.source import MAX_JSON_BYTES, SMALLER, Source

MOST_NODES = 1_500_000
Tags = dict[str, str]


class Way(NamedTuple):
    nodes: list[int]
    tags: Tags


class Relation(NamedTuple):
    ways: list[int]
    tags: Tags


class Elements:
    def __init__(self, source: Source) -> None:
        self._source = source
        self.node_ids, self.degrees = array("q"), array("d")  # longitude and latitude in turn
        self.node_tags: dict[int, Tags] = {}
        self.ways: dict[int, Way] = {}
        self.relations: dict[int, Relation] = {}
        self.bounds: tuple[float, ...] = ()  # west, south, east and north

    def add_node(self, node: int, longitude: float, latitude: float, tags: Tags) -> None:
        if not (abs(longitude) <= 180 and abs(latitude) <= 90):
            raise ElementError(f"longitude {longitude:g}, latitude {latitude:g} is not on Earth")
        if len(self.node_ids) == MOST_NODES:
            raise self._source.error(f"has more than {MOST_NODES:,} nodes; {SMALLER}")
        self.node_ids.append(node)
        self.degrees.extend((longitude, latitude))
        if tags:
            self.node_tags[node] = tags


class _Xml:
    def __init__(self, source: Source) -> None:
        self._found = Elements(source)
        self._element: Attributes = {}
        self._tags: Tags = {}
        self._members: list[int] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in ("node", "way", "relation"):
            self._element, self._tags, self._members = dict(attributes), {}, []
        elif tag == "tag":
            self._tags[attributes.get("k", "")] = attributes.get("v", "")
        elif tag == "nd" or (tag == "member" and attributes.get("type") == "way"):
            self._members.append(int(number(attributes.get("ref"), "ref")))
        elif tag == "bounds":
            keys = "minlon", "minlat", "maxlon", "maxlat"
            self._found.bounds = tuple(number(attributes.get(key), key) for key in keys)

    def end(self, tag: str, text: str) -> None:  # noqa: ARG002
        element = self._element
        if tag not in ("node", "way", "relation") or element.get("action") == "delete":
            return
        own = int(number(element.get("id"), "id"))
        if tag == "node":
            place = (number(element.get(key), key) for key in ("lon", "lat"))
            self._found.add_node(own, next(place), next(place), self._tags)
        elif tag == "way":
            self._found.ways[own] = Way(self._members, self._tags)
        else:
            self._found.relations[own] = Relation(self._members, self._tags)

    def finish(self) -> Elements:
        return self._found


def _read_overpass(source: Source) -> Elements:
    found = Elements(source)
    for element in json.loads("".join(source.texts(MAX_JSON_BYTES)))["elements"]:
        tags = element.get("tags", {})
        if element["type"] == "node":
            found.add_node(element["id"], element["lon"], element["lat"], tags)
        elif element["type"] == "way":
            found.ways[element["id"]] = Way(element["nodes"], tags)
        elif element["type"] == "relation":
            ways = [one["ref"] for one in element["members"] if one["type"] == "way"]
            found.relations[element["id"]] = Relation(ways, tags)
    return found


def _read_pbf(source: Source) -> Elements:
    file, found = checked_pbf(source), Elements(source)
    import osmium

    processor: Any = osmium.FileProcessor(file)
    if (box := processor.header.box()).valid():
        found.bounds = (
            box.bottom_left.lon,
            box.bottom_left.lat,
            box.top_right.lon,
            box.top_right.lat,
        )
    for one in processor:
        tags = dict(one.tags) if one.tags else {}
        if one.is_node():
            found.add_node(one.id, one.lon, one.lat, tags)
        elif one.is_way():
            found.ways[one.id] = Way([node.ref for node in one.nodes], tags)
        elif one.is_relation():
            ways = [member.ref for member in one.members if member.type == "w"]
            found.relations[one.id] = Relation(ways, tags)
    return found


def read_elements(path: Path, report: Callable[[float], None] = lambda _: None) -> Elements:
    """A bad file raises `InputError`."""
    with contextlib.closing(Source(path, report)) as source:
        opening = source.opening_text()[:1]
        if is_pbf(source.start):
            return _read_pbf(source)
        if opening == "<":
            return read_xml(source, {"osm": _Xml})
        if opening == "{":
            return _read_overpass(source)
    raise source.error("not an OpenStreetMap extract: it is none of OSM XML, PBF and Overpass JSON")
