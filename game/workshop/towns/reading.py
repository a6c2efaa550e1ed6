"""Reading an extract's elements from XML, PBF or Overpass JSON."""

import contextlib
import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

from game.workshop.survey.readers.geojson import json_documents
from game.workshop.survey.readers.osm import check_remark, each_element, element_id, is_deleted
from game.workshop.survey.readers.pbf import checked_pbf, is_pbf
from game.workshop.survey.readers.xml import Attributes, ElementError, number, read_xml
from game.workshop.survey.source import Source
from game.workshop.towns.elements import NO_NODE, Elements, Tags
from game.workshop.towns.limits import Crop

_KINDS = ("node", "way", "relation")
_BOUNDS = ("minlon", "minlat", "maxlon", "maxlat")
_WANTED = "a town needs OpenStreetMap's own XML or PBF, or Overpass's raw JSON"


def _place(attributes: Attributes) -> tuple[float, float]:
    return number(attributes.get("lon"), "lon"), number(attributes.get("lat"), "lat")


class _Xml:
    def __init__(self, source: Source, crop: Crop | None) -> None:
        self._found = Elements(source, crop)
        self._element: Attributes | None = None
        self._tags: Tags = {}
        self._nodes: list[int] = []  # of a way, or of a relation's member
        self._members: list[tuple[int, str]] = []
        self._member: int | None = None
        self._centre: tuple[float, float] | None = None

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in _KINDS:
            self._element, self._tags, self._centre = attributes, {}, None
            self._nodes, self._members = [], []
        elif self._element is None:
            self._add_bounds(tag, attributes)
        elif tag == "nd":
            node = element_id(attributes["ref"]) if "ref" in attributes else None
            if "lat" in attributes:
                node = self._found.add_node(node, *_place(attributes), {})
            self._nodes.append(NO_NODE if node is None else node)
        elif tag == "tag":
            self._tags[attributes.get("k", "").strip()] = attributes.get("v", "").strip()
        elif tag == "member" and attributes.get("type") == "way":
            self._member, self._nodes = element_id(attributes.get("ref"), "way"), []
            self._members.append((self._member, attributes.get("role", "")))
        elif tag == "center":
            self._centre = _place(attributes)

    def _add_bounds(self, tag: str, attributes: Attributes) -> None:
        if tag == "bounds":
            self._found.add_bounds(*(number(attributes.get(key), key) for key in _BOUNDS))
        elif tag == "bound" and len(box := attributes.get("box", "").split(",")) == 4:  # Osmosis
            south, west, north, east = (number(one, "box") for one in box)
            self._found.add_bounds(west, south, east, north)

    def end(self, tag: str, text: str) -> None:
        if tag in _KINDS and self._element is not None:
            if not is_deleted(self._element):
                self._add(tag, self._element)
            self._element = None
        elif tag == "member":
            if self._member is not None and self._nodes:
                self._found.add_way(self._member, self._nodes, {})
            self._member = None
        elif tag == "remark":
            check_remark(self._found.source, text)

    def _add(self, kind: str, element: Attributes) -> None:
        own = element_id(element.get("id"), kind)
        if kind == "way":
            self._found.add_way(own, self._nodes, self._tags)
        elif kind == "relation":
            self._found.add_relation(own, self._members, self._tags)
        elif "lat" in element or "lon" in element:
            self._found.add_node(own, *_place(element), self._tags)
        if self._centre:
            self._found.add_centre(f"{kind[0]}{own}", *self._centre, self._tags)

    def finish(self) -> Elements:
        return self._found


def _json_nodes(found: Elements, way: dict[str, Any]) -> list[int]:
    places = way.get("geometry") or []
    nodes = [element_id(str(one)) for one in way.get("nodes") or ()] or [NO_NODE] * len(places)
    for index, place in enumerate(places):
        if place:
            node = None if nodes[index] == NO_NODE else nodes[index]
            nodes[index] = found.add_node(node, *_place(_texts(place)), {})
    return nodes


def _texts(values: dict[str, Any]) -> dict[str, str]:
    return {key: str(value).strip() for key, value in values.items() if value is not None}


def _add_json(found: Elements, element: dict[str, Any]) -> None:
    if (kind := element["type"]) in ("area", "count"):
        return
    if kind not in _KINDS:
        raise ElementError(f"its type should be node, way or relation, not '{kind!s:.40}'")
    own, tags = element_id(str(element["id"]), kind), _texts(element.get("tags") or {})
    if kind == "way":
        found.add_way(own, _json_nodes(found, element), tags)
    elif kind == "relation":
        ways = [one for one in element.get("members", ()) if one["type"] == "way"]
        members = [(element_id(str(one["ref"]), "way"), str(one.get("role"))) for one in ways]
        for (member, _), way in zip(members, ways, strict=True):
            if way.get("geometry"):
                found.add_way(member, _json_nodes(found, way), {})
        found.add_relation(own, members, tags)
    elif "lat" in element:
        found.add_node(own, *_place(_texts(element)), tags)
    if "center" in element:
        found.add_centre(f"{kind[0]}{own}", *_place(_texts(element["center"])), tags)


def _read_json(source: Source, crop: Crop | None) -> Elements:
    found = Elements(source, crop)
    for document in json_documents(source, keeps_names=True):
        if not (isinstance(document, dict) and isinstance(document.get("elements"), list)):
            is_geojson = isinstance(document, dict) and "Feature" in str(document.get("type"))
            raise source.error(f"is {'GeoJSON' if is_geojson else 'other JSON'}, and {_WANTED}")
        if isinstance(bounds := document.get("bounds"), dict):  # from OpenStreetMap's own API
            with contextlib.suppress(ElementError):
                found.add_bounds(*(number(str(bounds.get(key)), key) for key in _BOUNDS))
        each_element(source, document, functools.partial(_add_json, found))
    return found


def _add_pbf(found: Elements, one: Any) -> None:
    """Tags are slow to fetch, so those of what a crop drops are not."""
    if one.is_node():
        if (place := one.location).valid():
            node = found.add_node(one.id, place.lon, place.lat, {})
            if node in found.places and one.tags:
                found.node_tags[node] = dict(one.tags)
    elif one.is_way():
        nodes = [node.ref for node in one.nodes]
        if not all(node in found.places for node in nodes):
            for node in one.nodes:
                if node.location.valid():  # as `osmium add-locations-to-ways` leaves them
                    found.add_node(node.ref, node.lon, node.lat, {})
        if not found.crop or any(node in found.places for node in nodes):
            found.add_way(one.id, nodes, dict(one.tags))
    elif one.is_relation():
        ways = [(member.ref, member.role) for member in one.members if member.type == "w"]
        found.add_relation(one.id, ways, dict(one.tags))


def _read_pbf(source: Source, crop: Crop | None) -> Elements:
    file, found = checked_pbf(source), Elements(source, crop)
    import osmium

    try:
        processor: Any = osmium.FileProcessor(file)
        if (box := processor.header.box()).valid():
            low, high = box.bottom_left, box.top_right
            found.add_bounds(low.lon, low.lat, high.lon, high.lat)
        for one in processor:
            if one.visible:
                _add_pbf(found, one)
    except (RuntimeError, ValueError, ElementError) as error:
        raise source.error(f"is damaged: {error}") from None
    return found


def read_elements(
    path: Path, report: Callable[[float], None] = lambda _: None, crop: Crop | None = None
) -> Elements:
    """A bad file raises `InputError`."""
    with contextlib.closing(Source(path, report)) as source:
        opening = source.opening_text()
        if is_pbf(source.start):
            return _read_pbf(source, crop)
        if "<graphml" in opening[:1000]:
            raise source.error(f"is GraphML, and {_WANTED}")
        if opening.startswith("<"):
            return read_xml(source, {"osm": functools.partial(_Xml, crop=crop)})
        if opening.startswith(("{", "[")):
            return _read_json(source, crop)
    raise source.error(f"is {'not an extract' if opening else 'empty'}; {_WANTED}")
