"""OpenStreetMap's nodes and ways, from XML and from Overpass's JSON."""

import logging
from array import array
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from game.workshop.survey.network import Network
from game.workshop.survey.projection import DEGREES
from game.workshop.survey.readers.common import MapData, is_street, steps
from game.workshop.survey.readers.xml import Attributes, ElementError, number
from game.workshop.survey.source import Source

FIRST_NAMELESS_ID = -(2**63)
NO_NODES = "has ways but not their nodes; in Overpass, end with '(._;>;); out;'"
_log = logging.getLogger(__name__)


def check_place(longitude: float, latitude: float) -> None:
    if not (abs(longitude) <= 180 and abs(latitude) <= 90):
        raise ElementError(f"longitude {longitude:g}, latitude {latitude:g} is not on Earth")


def check_remark(source: Source, text: str) -> None:
    if "error" in text:
        raise source.error(f"Overpass did not finish it: {text.strip():.200}")


class Ways:
    """This collects nodes and streets in any order, and joins them at the end."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._ids, self._coordinates = array("q"), array("d")
        self._nameless: dict[tuple[float, float], int] = {}
        self.references = array("q")
        self._sizes: list[int] = []

    def add_node(self, node: int | None, longitude: float, latitude: float) -> int:
        """Overpass may give a way's points with no ids. Those are told apart by place."""
        check_place(longitude, latitude)
        if node is None:
            fresh = FIRST_NAMELESS_ID + len(self._nameless)
            node = self._nameless.setdefault((longitude, latitude), fresh)
        self._ids.append(node)
        self._coordinates.extend((longitude, latitude))
        return node

    def add_street(self, nodes: Sequence[int]) -> None:
        self._source.check_points(len(self.references) + len(nodes))
        self.references.extend(nodes)
        self._sizes.append(len(nodes))

    def finish(self) -> MapData:
        """A street is broken off where an extract lacks its nodes."""
        wanted, nodes = np.unique(self.references, return_inverse=True)
        is_wanted = np.isin(self._ids, wanted)
        points = np.full(len(wanted), np.nan, complex)
        places = wanted.searchsorted(np.asarray(self._ids)[is_wanted])
        points[places] = np.asarray(self._coordinates).view(complex)[is_wanted]
        is_known = ~np.isnan(points)
        if len(wanted) and not is_known.any():
            raise self._source.error(NO_NODES)
        if lacking := (~is_known).sum():
            _log.info("%s lacks %d nodes, so their streets end early", self._source.path, lacking)
        pieces = nodes[steps(self._sizes)]
        pieces = (is_known.cumsum() - 1)[pieces[is_known[pieces].all(axis=1)]]
        return MapData(Network.of_nodes(points[is_known], pieces), DEGREES)


def element_id(text: str | None, kind: str = "node") -> int:
    try:
        if abs(value := int(text or "")) < 2**62:
            return value
    except ValueError:
        pass
    raise ElementError(f"a {kind}'s id should be a whole number, not '{text or '':.40}'")


def is_deleted(attributes: Attributes) -> bool:
    """JOSM keeps what was deleted in the file, until it is uploaded."""
    return attributes.get("action") == "delete" or attributes.get("visible") == "false"


class OsmXml:
    def __init__(self, source: Source) -> None:
        self._source, self._ways = source, Ways(source)
        self._way: list[int] | None = None
        self._tags: dict[str | None, str | None] = {}

    def _add_node(self, node: int | None, attributes: Attributes) -> int:
        longitude, latitude = (number(attributes.get(key), key) for key in ("lon", "lat"))
        return self._ways.add_node(node, longitude, latitude)

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "node" and not is_deleted(attributes):
            if "lat" in attributes or "lon" in attributes:
                self._add_node(element_id(attributes.get("id")), attributes)
        elif tag == "way" and not is_deleted(attributes):
            self._way, self._tags = [], {}
        elif tag == "nd" and self._way is not None:
            node = element_id(attributes["ref"]) if "ref" in attributes else None
            has_place = node is None or "lat" in attributes
            self._way.append(self._add_node(node, attributes) if has_place else node or 0)
            self._source.check_points(len(self._way))
        elif tag == "tag" and attributes.get("k") in ("highway", "area"):
            self._tags[attributes.get("k")] = attributes.get("v")

    def end(self, tag: str, text: str) -> None:
        if tag == "way" and self._way is not None:
            if is_street(self._tags.get("highway"), self._tags.get("area")):
                self._ways.add_street(self._way)
            self._way = None
        elif tag == "remark":
            check_remark(self._source, text)

    def finish(self) -> MapData:
        return self._ways.finish()


def _add_element(ways: Ways, element: dict[str, Any]) -> None:
    tags = element.get("tags", {})
    if element["type"] == "node" and "lat" in element:
        ways.add_node(element["id"], element["lon"], element["lat"])
    elif element["type"] == "way" and is_street(tags.get("highway"), tags.get("area")):
        places = element.get("geometry", [])
        nodes = element.get("nodes") or [None] * len(places)
        for index, place in enumerate(places):
            if place:
                nodes[index] = ways.add_node(nodes[index], place["lon"], place["lat"])
        ways.add_street([node or 0 for node in nodes])


def each_element(
    source: Source, document: dict[str, Any], add: Callable[[dict[str, Any]], None]
) -> None:
    check_remark(source, str(document.get("remark", "")))
    for count, element in enumerate(document["elements"], 1):
        try:
            add(element)
        except ElementError as error:
            raise source.error(f"element {count}: {error}") from None
        except (LookupError, TypeError, AttributeError, OverflowError):
            raise source.error(f"element {count}: not a node or a way of Overpass") from None


def read_overpass(source: Source, document: dict[str, Any]) -> MapData:
    ways = Ways(source)
    each_element(source, document, lambda element: _add_element(ways, element))
    return ways.finish()
